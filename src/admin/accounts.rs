//! The list of all accounts.

use super::dialogs::{DeleteDialog, EditDialog, HandOverDialog, Managed};
use crate::{account::storage_in_words, master::counted};
use formwork::{
    SyncServer,
    prelude::*,
    protocol::{Account, AccountChange},
};
use leptos::prelude::*;

/// A search finds the others.
const SHOWN: usize = 50;

async fn all_accounts(server: SyncServer) -> Result<Vec<Account>, Error> {
    let mut accounts: Vec<Account> = Vec::new();
    loop {
        let page = server.accounts(accounts.last().map_or("", |last| &last.email)).await?;
        accounts.extend(page.accounts);
        if !page.more {
            return Ok(accounts);
        }
    }
}

#[component]
pub fn AccountList(server: SyncServer) -> impl IntoView {
    let changed = Trigger::new();
    let search = RwSignal::new(String::new());
    let load = move || {
        changed.track();
        all_accounts(server)
    };
    let list = move |accounts: Signal<Vec<Account>>| {
        let found = Memo::new(move |_| {
            let wanted = search.read().trim().to_lowercase();
            accounts.read().iter().filter(|it| it.email.contains(&wanted)).cloned().collect::<Vec<_>>()
        });
        let shown = Signal::derive(move || found.read().iter().take(SHOWN).cloned().collect::<Vec<_>>());
        let summary = move || match found.read().len() {
            count if count > SHOWN => format!("The first {SHOWN} of {}", counted(count, "account")),
            count => counted(count, "account"),
        };
        view! {
            <ul class="members accounts" aria-label="Accounts">
                <Repeater id="each" items=shown key=|it| it.id.clone() let:account>
                    {entry(Managed { server, account, changed })}
                </Repeater>
            </ul>
            <p class="muted" role="status">{summary}</p>
        }
    };
    view! {
        <Panel title="Accounts">
            <input class="fw-input" type="search" aria-label="Find an account" placeholder="Find an account" bind:value=search/>
            <UpdatePanel id="accounts" load loading=|| "Loading…" let:accounts>{list(Signal::derive(move || accounts.get()))}</UpdatePanel>
        </Panel>
    }
}

fn facts(account: &Account) -> String {
    let mut facts = Vec::new();
    if account.is_disabled {
        facts.push("Disabled".into());
    }
    if account.is_admin {
        facts.push("Admin".into());
    }
    facts.push(counted(account.tables as usize, "table"));
    facts.push(storage_in_words(account));
    facts.join(" · ")
}

fn entry(managed: Managed) -> impl IntoView {
    let account = managed.account;
    let toggle = FormAction::new(move |(): ()| async move {
        let is_disabled = Some(!account.get_untracked().is_disabled);
        Ok(managed.change(AccountChange { is_disabled, ..AccountChange::default() }).await?)
    });
    view! {
        <li>
            <span>{move || account.get().email} <br/> <span class="muted">{move || facts(&account.read())}</span></span>
            <div class="fw-actions">
                <EditDialog managed/>
                <ActionButton action=toggle>{move || if account.read().is_disabled { "Enable" } else { "Disable" }}</ActionButton>
                <HandOverDialog managed/>
                <DeleteDialog managed/>
            </div>
        </li>
    }
}
