//! A table's members.

use crate::dialog::CloseButton;
use formwork::{Role, SyncServer, prelude::*, protocol::Member, use_server};
use leptos::prelude::*;

const TOPIC: &str = "members";

#[derive(serde::Deserialize)]
struct Invitee {
    email: String,
    role: Role,
}

#[component]
pub fn ShareDialog(table: StoredValue<String>) -> impl IntoView {
    let server = use_server()?;
    let collections = use_collections();
    let is_owner = Memo::new(move |_| {
        collections.info(&table.read_value()).is_some_and(|info| info.role == Role::Owner)
    });
    let load = move || async move { Ok(server.members(&table.get_value()).await?) };
    Some(view! {
        <Dialog id="share" title="Share" opener="Share" actions=CloseButton>
            <UpdatePanel id="members" load triggers=[UpdateTrigger::topic(TOPIC)] loading=|| "Loading…" let:members>
                <ul class="members">{move || members.get().into_iter().map(|member| entry(server, table, member, is_owner)).collect_view()}</ul>
            </UpdatePanel>
            <Show when=move || is_owner.get()><AddMember server table/></Show>
        </Dialog>
    })
}

fn entry(
    server: SyncServer,
    table: StoredValue<String>,
    Member { email, role }: Member,
    is_owner: Memo<bool>,
) -> impl IntoView {
    let is_me = use_login().and_then(Login::user).is_some_and(|user| user.email == email);
    let remove = FormAction::new(move |email: String| async move {
        server.set_member(&table.get_value(), &email, None).await?;
        Ok(Reply::new().stale(TOPIC))
    });
    let button = (is_me || is_owner.get())
        .then(|| view! { <ActionButton action=remove value=email.clone()>{if is_me { "Leave" } else { "Remove" }}</ActionButton> });
    view! { <li><span>{email.clone()}</span> <span class="muted">{role.map(Role::name)}</span> <Scope id=email>{button}</Scope></li> }
}

#[component]
fn AddMember(server: SyncServer, table: StoredValue<String>) -> impl IntoView {
    let add = FormAction::new(move |Invitee { email, role }| async move {
        server.set_member(&table.get_value(), &email, Some(role)).await?;
        Ok(Reply::new().stale(TOPIC))
    });
    let options = [
        ("editor", "Editor: saves changes"),
        ("contributor", "Contributor: proposes changes"),
        ("viewer", "Viewer: reads"),
        ("owner", "Owner: also shares and deletes"),
    ];
    view! {
        <Form id="add" schema=Schema::new().require(["email", "role"]) action=add>
            <TextBox id="email" label="Email" hint="Of someone with an account. For a member, this changes their role."/>
            <Select id="role" label="Role" options default="editor"/>
            <Submit>"Add"</Submit>
        </Form>
    }
}
