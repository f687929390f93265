//! Signing in, registering, and the account's own page.

mod menu;
mod page;
mod tokens;

pub use menu::AccountMenu;
pub use page::{AccountPage, storage_in_words};
pub use tokens::Secret;

use crate::{Desk, master::HEADING};
use formwork::{prelude::*, use_server};
use leptos::prelude::*;

/// A page for one who is signed out. Once they are in, it leads to their tables.
fn entrance(title: &'static str, body: fn() -> AnyView) -> impl IntoView {
    let login = use_login();
    let server = use_server();
    let go = use_go::<Desk>();
    Effect::new(move || {
        if login.and_then(Login::user).is_some() {
            go.run(Desk::Import);
        }
    });
    let is_missing = Memo::new(move |_| server.and_then(|server| server.is_there()) == Some(false));
    let body = move || {
        if is_missing.get() {
            view! { <p>"This copy of Desk has no server, so it has no accounts. Your tables stay in this browser."</p> }.into_any()
        } else {
            untrack(body)
        }
    };
    view! {
        <Page title>
            <Content region=HEADING><h1>{title}</h1></Content>
            <div class="narrow">{body}</div>
        </Page>
    }
}

#[component]
pub fn SignInPage() -> impl IntoView {
    entrance("Sign in", || {
        view! { <SignInForm/> <p class="muted">"No account yet? " <LinkTo link=Desk::Register>"Register"</LinkTo></p> }.into_any()
    })
}

#[component]
pub fn RegisterPage() -> impl IntoView {
    entrance("Register", || {
        view! { <CreateUserWizard/> <p class="muted">"The first account is the admin's. Later ones need an invitation link from the admin."</p> }.into_any()
    })
}
