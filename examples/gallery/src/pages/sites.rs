//! Two sites share a page whose layout is data. Each has its own master, controls and settings.

use formwork::prelude::*;
use leptos::prelude::*;

#[derive(Clone)]
struct Currency(&'static str);

const RETAIL: Layout = Layout::new("retail", || {
    view! { <header>"Corner shop"</header><Placeholder region=Region::BODY/> }.into_any()
});
const TRADE: Layout = Layout::new("trade", || {
    view! { <header>"Trade counter"</header><Placeholder region=Region::BODY/> }.into_any()
});

fn field(label: &'static str, id: Id) -> impl IntoView {
    view! { <label>{label} <input bind:value=use_state(id, String::new)/></label> }
}

#[component]
fn Checkout() -> impl IntoView {
    let currency = use_site().get::<Currency>().map(|currency| currency.0);
    view! {
        <MasterHost>
            <p>{["customer", "payment"].map(|name| view! { <LoadControl name/> })}</p>
            <p>"Prices are in " {currency} "."</p>
        </MasterHost>
    }
}

pub fn view() -> impl IntoView {
    let retail = Site::new()
        .master(RETAIL)
        .setting(Currency("euros"))
        .control("customer", |id| field("Name", id))
        .control("payment", |id| field("Voucher", id));
    let trade = retail
        .clone()
        .master(TRADE)
        .setting(Currency("francs"))
        .control("payment", |id| field("Account", id));
    view! {
        <Scope id="retail"><Site site=retail><Checkout/></Site></Scope>
        <Scope id="trade"><Site site=trade><Checkout/></Site></Scope>
    }
}
