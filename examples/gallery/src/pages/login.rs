//! The login controls work over any account system. This one lives in memory, and its first account is the admin.

use formwork::{Accounts, ForRole, NewUser, Problem, User, prelude::*};
use leptos::prelude::*;

#[derive(Default)]
struct InMemory(StoredValue<Vec<(User, String)>>);

impl Accounts for InMemory {
    async fn current(&self) -> Result<Option<User>, Error> {
        Ok(None)
    }

    async fn sign_in(&self, email: String, password: String) -> Result<User, Error> {
        let found =
            self.0.get_value().into_iter().find(|(user, own)| user.email == email && *own == password);
        Ok(found.ok_or(Problem::new("", "The email or the password is wrong."))?.0)
    }

    async fn create(&self, new: NewUser) -> Result<User, Error> {
        let mut users = self.0.write_value();
        if users.iter().any(|(user, _)| user.email == new.email) {
            return Err(Problem::new("email", "This address has an account already.").into());
        }
        let user = User::new(users.len().to_string(), new.email).role(if users.is_empty() {
            "admin"
        } else {
            "member"
        });
        users.push((user.clone(), new.password));
        Ok(user)
    }

    async fn sign_out(&self) -> Result<(), Error> {
        Ok(())
    }
}

#[component]
fn SignOut() -> impl IntoView {
    let login = use_login()?;
    Some(
        view! { <button on:click=move |_| leptos::task::spawn_local(async move { _ = login.sign_out().await })>"Sign out"</button> },
    )
}

fn signed_out() -> impl IntoView {
    view! {
        <Panel title="Sign in"><SignInForm/></Panel>
        <Panel title="Or register">
            <CreateUserWizard>
                <Step slot id="profile" title="Profile"><TextBox id="name" label="Name"/></Step>
            </CreateUserWizard>
        </Panel>
    }
}

pub fn view() -> impl IntoView {
    view! {
        <Login accounts=InMemory::default()>
            <LoginView signed_out>
                <ForRole slot role="admin"><p>"You are the admin."</p> <SignOut/></ForRole>
                <p>"You are signed in."</p> <SignOut/>
            </LoginView>
        </Login>
    }
}
