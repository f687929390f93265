//! A form is a draft over a value. Errors show after a field is left, or on submit. The name “admin” is taken.

use formwork::{prelude::*, rule::*};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
struct Member {
    name: String,
    age: Option<u8>,
    badge: String,
}

async fn is_free(name: String) -> Result<(), String> {
    // A timer is not `Send`, which a rule must be wherever a server could run it.
    send_wrapper::SendWrapper::new(TimeoutFuture::new(300)).await;
    if name == "admin" { Err("This name is taken.".into()) } else { Ok(()) }
}

pub fn view() -> impl IntoView {
    let member = RwSignal::new(Member::default());
    let schema = Schema::new()
        .field("name", [required(), length(3..=20), custom_async("free", is_free)])
        .field("age", [range(16..=120)])
        .field("badge", [pattern("[A-Z]{2}-[0-9]{3}").message("Enter it like AB-123.")]);
    let save = FormAction::new(move |new: Member| async move {
        TimeoutFuture::new(600).await;
        member.try_set(new);
        Ok(Reply::new().say("Saved."))
    });
    view! {
        <Form id="member" value=member schema action=save>
            <TextBox id="name" label="Name"/>
            <NumberBox id="age" label="Age"/>
            <TextBox id="badge" label="Badge" hint="Like AB-123."/>
            <div class="fw-actions">
                <Submit>"Save"</Submit>
                <button type="reset" class="fw-button">"Discard"</button>
                <FormStatus/>
            </div>
        </Form>
    }
}
