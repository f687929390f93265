//! All steps edit one object. The company's step shows only for a company. Try Back, Forward and a reload.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;
use serde::Deserialize;

#[derive(Deserialize)]
struct Application {
    name: String,
    company: Option<Company>,
    start: Date,
}

#[derive(Deserialize)]
struct Company {
    number: String,
}

pub fn view() -> impl IntoView {
    let schema = Schema::new()
        .require(["name", "kind", "start"])
        .section("company", Condition::equals("kind", "company"))
        .field("company/number", [required(), length(8..=8)]);
    let apply = FormAction::new(|Application { name, company, start }| async move {
        let company = company.map(|company| format!(" of company {}", company.number)).unwrap_or_default();
        Ok(Reply::new().say(format!("{name}{company} starts on {start}.")))
    });
    view! {
        <Form id="application" schema action=apply>
            <Wizard id="steps" finish="Apply">
                <Step slot id="who" title="About you">
                    <TextBox id="name" label="Name"/>
                    <RadioGroup id="kind" label="Applying as" options=[("person", "A person"), ("company", "A company")]/>
                </Step>
                <Step slot id="company" title="Your company">
                    <Scope id="company"><TextBox id="number" label="Company number" hint="8 characters."/></Scope>
                </Step>
                <Step slot id="when" title="Start"><DateBox id="start" label="First day"/></Step>
            </Wizard>
            <p><FormStatus/></p>
        </Form>
    }
}
