//! Who is signed in, and the way in or out.

use crate::Desk;
use formwork::{prelude::*, use_server};
use leptos::prelude::*;

#[component]
pub fn AccountMenu() -> impl IntoView {
    let login = use_login()?;
    let server = use_server()?;
    let go = use_go::<Desk>();
    let is_admin = move || login.user().is_some_and(|user| user.is("admin"));
    let sign_out = FormAction::new(move |(): ()| async move {
        if login.sign_out().await? {
            go.try_run(Desk::SignIn);
        }
        Ok(())
    });
    let signed_out = move || view! { <Show when=move || server.is_there() == Some(true)><LinkTo link=Desk::SignIn>"Sign in"</LinkTo></Show> };
    Some(view! {
        <div class="account">
            <LoginView signed_out>
                <LinkTo link=Desk::Account>{move || login.user().map(|user| user.email)}</LinkTo>
                <Show when=is_admin><LinkTo link=Desk::Admin>"Admin"</LinkTo></Show>
                <ActionButton action=sign_out>"Sign out"</ActionButton>
            </LoginView>
        </div>
    })
}
