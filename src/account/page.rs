//! A new password, and the admin's invitations.

use crate::{Desk, master::HEADING};
use formwork::{ForRole, SyncServer, prelude::*, protocol::MIN_PASSWORD, rule::length, use_server};
use leptos::prelude::*;

#[derive(serde::Deserialize)]
struct Passwords {
    old: String,
    password: String,
}

#[component]
pub fn AccountPage() -> impl IntoView {
    let server = use_server()?;
    Some(view! {
        <Page title="Account">
            <Content region=HEADING><h1>"Account"</h1></Content>
            <div class="narrow">
                <LoginView signed_out=|| view! { <p><LinkTo link=Desk::SignIn>"Sign in"</LinkTo> " first."</p> }>
                    <ForRole slot role="admin"><Invite server/><ChangePassword server/></ForRole>
                    <ChangePassword server/>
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
fn Invite(server: SyncServer) -> impl IntoView {
    let link = RwSignal::new(None::<String>);
    let invite = FormAction::new(move |(): ()| async move {
        let token = server.invite().await?;
        link.try_set(Some(format!(
            "{}{}/register?invitation={token}",
            location().origin().unwrap_or_default(),
            crate::folder()
        )));
        Ok(())
    });
    let shown = |link: String| view! { <input class="fw-input link" aria-label="Invitation link" readonly value=link on:focus:target=|event| event.target().select()/> };
    view! {
        <Panel title="Invite someone">
            <p class="muted">"A link lets one person register, within a week. Then you can share tables with them."</p>
            <div class="fw-actions"><ActionButton action=invite>"Make a link"</ActionButton> {move || link.get().map(shown)}</div>
        </Panel>
    }
}
