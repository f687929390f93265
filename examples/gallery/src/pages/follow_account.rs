//! A form's draft and a session key can follow the account. Sign in, type, and open this page in another browser.

use formwork::{Bind, prelude::*};
use leptos::prelude::*;

const SIGNATURE: SessionKey<String> = SessionKey::new("signature", Lasting::Account, String::new);

#[component]
fn Letter() -> impl IntoView {
    let session = use_session();
    let signature = Bind::new(move || session.get(&SIGNATURE), move |text| _ = session.set(&SIGNATURE, text));
    let send = FormAction::new(|_: serde::de::IgnoredAny| async { Ok(Reply::new().say("Sent.")) });
    view! {
        <Form id="letter" action=send>
            <FollowAccount/>
            <TextBox id="text" label="Letter" lines=4/>
            <TextBox id="code" label="Door code" hint="A secret stays on this device." secret=true/>
            <div class="fw-actions"><Submit>"Send"</Submit> <FormStatus/> <SyncIndicator/></div>
        </Form>
        <h2>"A setting"</h2>
        <TextBox id="signature" label="Signature" bind=signature/>
    }
}

pub fn view() -> impl IntoView {
    view! {
        <SyncProvider server="/api">
            <LoginView signed_out=|| view! { <Panel title="Sign in with your Desk account" collapsed=true><SignInForm/></Panel> }/>
            <Letter/>
        </SyncProvider>
    }
}
