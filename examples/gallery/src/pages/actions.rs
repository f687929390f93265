//! An action runs on the server in place of a postback. Its reply puts errors on their fields, or patches state.
//! These two are in server/examples/orders.rs, so this page needs that example as its server.

use formwork::prelude::*;
use leptos::prelude::*;

#[component]
fn Orders() -> impl IntoView {
    let placed = use_state("placed", || None::<u32>);
    view! {
        // The form has no schema here, so each error that shows is the server's.
        <Form id="order" action=FormAction::server("place")>
            <TextBox id="customer" label="Customer"/>
            <NumberBox id="quantity" label="Quantity"/>
            <div class="fw-actions"><Submit>"Place order"</Submit> <FormStatus/></div>
        </Form>
        <p>
            <ActionButton action=FormAction::server("count")>"Count"</ActionButton>
            <output>{move || placed.get().map(|placed| format!("{placed} placed"))}</output>
        </p>
    }
}

pub fn view() -> impl IntoView {
    view! { <SyncProvider server="/api"><Orders/></SyncProvider> }
}
