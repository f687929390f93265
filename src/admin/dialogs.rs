//! What an admin can do to one account.

use crate::{
    dialog::{Buttons, CloseButton, closing},
    master::counted,
};
use formwork::{
    Problem, SyncServer,
    prelude::*,
    protocol::{Account, AccountChange, Quota},
    rule::{email, range},
};
use leptos::{prelude::*, task::spawn_local};
use serde::{Deserialize, Serialize};

const MEGABYTE: f64 = 1e6;

#[derive(Clone, Copy)]
pub struct Managed {
    pub server: SyncServer,
    pub account: Row<Account>,
    /// Loads the list again.
    pub changed: Trigger,
}

impl Managed {
    fn id(self) -> String {
        self.account.get_untracked().id
    }

    pub async fn change(self, change: AccountChange) -> Result<(), Problem> {
        self.server.change_account(&self.id(), &change).await?;
        self.changed.notify();
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Limit {
    Usual,
    Own,
    None,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct OwnLimit {
    megabytes: Option<f64>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Settings {
    email: String,
    is_admin: bool,
    limit: Limit,
    own: Option<OwnLimit>,
}

impl Settings {
    fn of(account: &Account) -> Self {
        let (limit, megabytes) = match account.quota {
            Quota::Bytes(bytes) => (Limit::Own, Some(bytes as f64 / MEGABYTE)),
            Quota::Unlimited => (Limit::None, None),
            _ => (Limit::Usual, None),
        };
        Self {
            email: account.email.clone(),
            is_admin: account.is_admin,
            limit,
            own: Some(OwnLimit { megabytes }),
        }
    }

    /// Only what differs, so that it undoes nothing that another admin has done meanwhile.
    fn change_from(self, account: &Account) -> AccountChange {
        let megabytes = self.own.and_then(|own| own.megabytes).unwrap_or_default();
        let quota = match self.limit {
            Limit::Usual => Quota::Default,
            Limit::Own => Quota::Bytes((megabytes * MEGABYTE).round() as u64),
            Limit::None => Quota::Unlimited,
        };
        AccountChange {
            email: Some(self.email).filter(|email| *email != account.email),
            is_admin: Some(self.is_admin).filter(|is_admin| *is_admin != account.is_admin),
            quota: Some(quota).filter(|quota| *quota != account.quota),
            is_disabled: None,
        }
    }
}

#[component]
pub fn EditDialog(managed: Managed) -> impl IntoView {
    let login = use_login();
    let form = move || {
        let account = managed.account.get_untracked();
        let value = Settings::of(&account);
        let action = closing(move |settings: Settings| {
            let change = settings.change_from(&account);
            async move {
                managed.change(change).await?;
                // It may have been the admin's own account.
                if let Some(login) = login {
                    spawn_local(async move { _ = login.refresh().await });
                }
                Ok::<(), Problem>(())
            }
        });
        let schema = Schema::new()
            .require(["email", "limit", "own/megabytes"])
            .field("email", [email()])
            .field("own/megabytes", [range(1..=1_000_000_000)])
            .section("own", Condition::equals("limit", "Own"));
        let options = [("Usual", "As the server says"), ("Own", "A limit of its own"), ("None", "No limit")];
        view! {
            <Form id="settings" value schema action>
                <TextBox id="email" label="Email"/>
                <CheckBox id="is_admin" label="Admin"/>
                <Select id="limit" label="Storage" options/>
                <Section id="own"><NumberBox id="megabytes" label="Megabytes"/></Section>
                <Buttons ok="Apply"/>
            </Form>
        }
    };
    view! { <Dialog id="edit" title="Edit the account" opener="Edit" actions=|| ()>{form()}</Dialog> }
}

#[derive(Deserialize)]
struct Heir {
    to: String,
}

#[component]
pub fn HandOverDialog(managed: Managed) -> impl IntoView {
    let form = move || {
        let account = managed.account.get_untracked();
        let action = closing(move |Heir { to }| async move {
            managed.server.hand_over(&managed.id(), &to).await?;
            managed.changed.notify();
            Ok::<(), Problem>(())
        });
        view! {
            <p>{account.email} " owns " {counted(account.tables as usize, "table")} ", and is taken out of each."</p>
            <Form id="heir" schema=Schema::new().require(["to"]) action>
                <TextBox id="to" label="New owner" hint="The address of someone with an account."/>
                <Buttons ok="Apply"/>
            </Form>
        }
    };
    view! { <Dialog id="hand over" title="Hand the tables over" opener="Hand over" actions=|| ()>{form()}</Dialog> }
}

#[component]
pub fn DeleteDialog(managed: Managed) -> impl IntoView {
    let actions = move || {
        let delete = closing(move |(): ()| async move {
            managed.server.delete_account(&managed.id()).await?;
            managed.changed.notify();
            Ok::<(), Problem>(())
        });
        view! { <CloseButton/> <ActionButton action=delete>"Delete for good"</ActionButton> }
    };
    view! {
        <Dialog id="delete" title="Delete the account" opener="Delete" actions>
            <p>{move || managed.account.get().email} " and its drafts will be gone. Its changes stay in each table's history. This cannot be undone."</p>
        </Dialog>
    }
}
