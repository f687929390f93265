//! Panels and sections can be collapsed or disabled, and still count: a submit opens the one with a problem.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let is_locked = use_state("locked", || false);
    let thank = FormAction::new(|_: serde::de::IgnoredAny| async { Ok(Reply::new().say("Thank you.")) });
    view! {
        <Form id="gift" action=thank>
            <Panel title="Card" disabled=is_locked header=move || view! { <label><input type="checkbox" bind:checked=is_locked/> "Lock"</label> }>
                <TextBox id="greeting" label="Greeting"/>
            </Panel>
            <Panel id="address" title="Address" collapsed=true actions=|| view! { <Submit group="address">"Check the address"</Submit> }>
                <TextBox id="street" label="Street" rules=[required()]/>
            </Panel>
            <div class="fw-actions"><Submit>"Send"</Submit> <FormStatus/></div>
        </Form>
    }
}
