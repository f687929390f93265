//! A settings dialog with a nested list. Cancel and Escape take back everything, rows included, and OK applies it at once.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Settings {
    team: String,
    recipients: Vec<Recipient>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Recipient {
    id: u64,
    email: String,
}

#[component]
fn Recipients() -> impl IntoView {
    let rows = use_rows("recipients");
    let scope = use_scope();
    let add = move |_| {
        if let Ok(key) = rows.push(&Recipient { id: rows.next_key(), email: String::new() }) {
            let built = scope.wait_for::<TextBox>(["recipients", key.as_str(), "email"]);
            leptos::task::spawn_local(async move {
                if let Ok(input) = built.await {
                    _ = input.with(|input| input.focus());
                }
            });
        }
    };
    view! {
        <Repeater id="recipients" items=rows.keys() key=Id::clone let:row>
            <div class="fields">
                <TextBox id="email" label=move || format!("Recipient {}", row.index() + 1) hide_label=true/>
                <button type="button" class="fw-button" on:click=move |_| rows.remove(row.key())>"Remove"</button>
            </div>
        </Repeater>
        <button type="button" class="fw-button" on:click=add>"Add a recipient"</button>
    }
}

#[component]
fn Overview() -> impl IntoView {
    let team = use_field::<String>("team");
    let recipients = use_field::<Vec<Recipient>>("recipients");
    let emails =
        move || recipients.read().iter().flatten().map(|it| it.email.as_str()).collect::<Vec<_>>().join(", ");
    view! { <p><output>{team} " reports to " {emails}</output></p> }
}

pub fn view() -> impl IntoView {
    let value = Settings {
        team: "Sales".into(),
        recipients: vec![Recipient { id: 1, email: "ada@example.com".into() }],
    };
    let schema = Schema::new()
        .require(["team", "recipients"])
        .field("recipients/*/email", [required(), email()])
        .label("recipients", "Recipients");
    view! {
        <Form id="settings" value schema>
            <Overview/>
            <Dialog id="edit" title="Settings" opener="Settings…">
                <TextBox id="team" label="Team"/>
                <Section title="Recipients"><Recipients/></Section>
            </Dialog>
        </Form>
    }
}
