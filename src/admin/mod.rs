//! The admin's page: all accounts, and the invitations.

mod accounts;
mod dialogs;
mod invitations;

pub use invitations::Invitations;

use crate::{Desk, master::HEADING};
use accounts::AccountList;
use formwork::{ForRole, prelude::*, use_server};
use leptos::prelude::*;

#[component]
pub fn AdminPage() -> impl IntoView {
    let server = use_server()?;
    Some(view! {
        <Page title="Admin">
            <Content region=HEADING><h1>"Admin"</h1></Content>
            <div class="narrow admin">
                <LoginView signed_out=|| view! { <p><LinkTo link=Desk::SignIn>"Sign in"</LinkTo> " first."</p> }>
                    <ForRole slot role="admin"><AccountList server/><Invitations server/></ForRole>
                    <p>"This page is for admins."</p>
                </LoginView>
            </div>
        </Page>
    })
}
