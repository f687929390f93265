//! Makes, lists and revokes invitations.

use crate::account::Secret;
use formwork::{SyncServer, prelude::*, protocol::OpenInvitation, rule::email};
use leptos::prelude::*;

const TOPIC: &str = "invitations";

#[derive(serde::Deserialize)]
struct Invitee {
    email: Option<String>,
}

#[component]
pub fn Invitations(server: SyncServer) -> impl IntoView {
    let link = RwSignal::new(None);
    let load = move || async move { Ok(server.invitations().await?) };
    let invite = FormAction::new(move |invitee: Invitee| async move {
        let token = match invitee.email.filter(|email| !email.trim().is_empty()) {
            Some(email) => server.invite_address(&email).await?,
            None => server.invite().await?,
        };
        let origin = location().origin().unwrap_or_default();
        link.try_set(Some(format!("{origin}{}/register?invitation={token}", crate::folder())));
        Ok(Reply::new().stale(TOPIC))
    });
    view! {
        <Panel title="Invite someone">
            <p class="muted">"A link lets one person register, within a week. Then you can share tables with them."</p>
            <UpdatePanel id="invitations" load triggers=[UpdateTrigger::topic(TOPIC)] loading=|| "Loading…" let:open>
                <ul class="members">{move || open.get().into_iter().map(|it| entry(server, it)).collect_view()}</ul>
            </UpdatePanel>
            <Form id="invitation" schema=Schema::new().field("email", [email()]) action=invite>
                <TextBox id="email" label="Only for this address" hint="Leave it empty, and anyone with the link can register."/>
                <Submit>"Make a link"</Submit>
            </Form>
            <Secret label="Invitation link" text=link/>
        </Panel>
    }
}

fn entry(server: SyncServer, invitation: OpenInvitation) -> impl IntoView {
    let revoke = FormAction::new(move |id: String| async move {
        server.revoke_invitation(&id).await?;
        Ok(Reply::new().stale(TOPIC))
    });
    let invitee = invitation.email.unwrap_or_else(|| "Anyone with the link".into());
    let end = format!("Until {}", use_culture().date_time(invitation.expires as f64));
    view! {
        <li>
            <span>{invitee} <br/> <span class="muted">{end}</span></span>
            <Scope id=invitation.id.clone()><ActionButton action=revoke value=invitation.id>"Revoke"</ActionButton></Scope>
        </li>
    }
}
