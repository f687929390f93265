//! The account's own page: what it stores, its password and its API tokens.

use super::tokens::Tokens;
use crate::{Desk, admin::Invitations, master::HEADING};
use formwork::{
    SyncServer,
    prelude::*,
    protocol::{Account, MIN_PASSWORD},
    rule::length,
    use_server,
};
use leptos::prelude::*;

#[derive(serde::Deserialize)]
struct Passwords {
    old: String,
    password: String,
}

#[component]
pub fn AccountPage() -> impl IntoView {
    let server = use_server()?;
    let login = use_login()?;
    let is_admin = move || login.user().is_some_and(|user| user.is("admin"));
    Some(view! {
        <Page title="Account">
            <Content region=HEADING><h1>"Account"</h1></Content>
            <div class="narrow">
                <LoginView signed_out=|| view! { <p><LinkTo link=Desk::SignIn>"Sign in"</LinkTo> " first."</p> }>
                    <Storage server/>
                    <Show when=is_admin><Invitations server/></Show>
                    <ChangePassword server/>
                    <Tokens server/>
                </LoginView>
            </div>
        </Page>
    })
}

#[component]
fn ChangePassword(server: SyncServer) -> impl IntoView {
    let schema = Schema::new().require(["old", "password"]).field("password", [length(MIN_PASSWORD..)]);
    let change = FormAction::new(move |Passwords { old, password }| async move {
        server.change_password(old, password).await?;
        Ok(Reply::new().say("Changed. You are signed out everywhere else."))
    });
    view! {
        <Panel title="Your password">
            <Form id="password" schema action=change>
                <TextBox id="old" label="Current password" password=true attr:autocomplete="current-password"/>
                <TextBox id="password" label="New password" password=true attr:autocomplete="new-password"/>
                <div class="fw-actions"><Submit>"Change password"</Submit> <FormStatus/></div>
            </Form>
        </Panel>
    }
}

#[component]
fn Storage(server: SyncServer) -> impl IntoView {
    let load = move || async move { Ok(server.account().await?) };
    view! {
        <UpdatePanel id="storage" load loading=|| "Loading…" let:account>
            <p class="muted">"Your tables and drafts take " {move || storage_in_words(&account.read())} " on the server."</p>
        </UpdatePanel>
    }
}

/// Such as “3.2 MB of 500 MB”.
pub fn storage_in_words(account: &Account) -> String {
    let culture = use_culture();
    let megabytes = |bytes: u64| format!("{} MB", culture.number((bytes as f64 / 1e5).ceil() / 10.0));
    match account.limit {
        Some(limit) => format!("{} of {}", megabytes(account.bytes), megabytes(limit)),
        None => megabytes(account.bytes),
    }
}
