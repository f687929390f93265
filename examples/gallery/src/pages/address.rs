//! One address form on two sites. Which fields are required is each site's configuration.

use formwork::{SchemaError, prelude::*, rule::*};
use leptos::prelude::*;

const RETAIL: &str = r#"{"required": ["name", "street"]}"#;
const TRADE: &str = r#"{"required": ["company", "street", "phone"]}"#;

#[component]
fn AddressForm() -> impl IntoView {
    let schema = use_site().get::<Schema>().unwrap_or_default().field("phone", [length(6..)]);
    let save = FormAction::new(|_: serde::de::IgnoredAny| async { Ok(Reply::new().say("Saved.")) });
    view! {
        <Form id="address" schema action=save>
            <div class="fields">
                <TextBox id="name" label="Name" attr:autocomplete="name"/>
                <TextBox id="company" label="Company" attr:autocomplete="organization"/>
                <TextBox id="street" label="Street" attr:autocomplete="street-address"/>
                <TextBox id="phone" label="Phone" attr:autocomplete="tel"/>
            </div>
            <div class="fw-actions"><Submit>"Save"</Submit> <FormStatus/></div>
        </Form>
    }
}

fn site(title: &'static str, configuration: &str) -> Result<impl IntoView + use<>, SchemaError> {
    let site = Site::new().setting(Schema::from_json(configuration)?);
    Ok(view! { <Site site><Panel id=title title><AddressForm/></Panel></Site> })
}

pub fn view() -> impl IntoView {
    (site("Retail", RETAIL), site("Trade", TRADE))
}
