//! Who is signed in, and the way in or out.

use crate::Desk;
use formwork::{prelude::*, use_server};
use leptos::prelude::*;

#[component]
pub fn AccountMenu() -> impl IntoView {
    let (login, server, go) = (use_login()?, use_server()?, use_go::<Desk>());
    let sign_out = FormAction::new(move |(): ()| async move {
        login.sign_out().await?.then(|| go.try_run(Desk::SignIn));
        Ok(())
    });
    let signed_out = move || view! { <Show when=move || server.is_there() == Some(true)><LinkTo link=Desk::SignIn>"Sign in"</LinkTo></Show> };
    Some(view! {
        <div class="account">
            <LoginView signed_out>
                <LinkTo link=Desk::Account>{move || login.user().map(|user| user.email)}</LinkTo>
                <ActionButton action=sign_out>"Sign out"</ActionButton>
            </LoginView>
        </div>
    })
}
