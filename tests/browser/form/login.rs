use super::*;
use crate::support::test;
use formwork::{Accounts, ForRole, NewUser, Problem, User};

struct Known(Log);

impl Accounts for Known {
    async fn current(&self) -> Result<Option<User>, Error> {
        Ok(None)
    }

    async fn sign_in(&self, email: String, password: String) -> Result<User, Error> {
        if password != "open sesame" {
            return Err(Problem::new("password", "Wrong.").into());
        }
        Ok(User::new("1", &email).role(email.trim_end_matches("@example.com")))
    }

    async fn create(&self, user: NewUser) -> Result<User, Error> {
        self.0.add(format!("{} {} {}", user.email, user.password, Value::from(user.details)));
        Ok(User::new("2", user.email))
    }

    async fn sign_out(&self) -> Result<(), Error> {
        Ok(())
    }
}

#[test]
async fn a_login_view_follows_the_sign_in_and_the_role_and_no_password_is_stored() {
    let login = Cell::new();
    let mut app = App::new();
    app.load(move || {
        view! {
            <Login accounts=Known(Log::new())>
                {login.set(use_login().unwrap())}
                <LoginView signed_out=|| view! { <SignInForm/> }><ForRole slot role="admin">"All orders"</ForRole>"Your orders"</LoginView>
            </Login>
        }
    })
    .await;
    for (email, shown) in [(" admin@example.com ", "All orders"), ("ada@example.com", "Your orders")] {
        assert_eq!(input("Password").value(), "");
        write("Email", email).await;
        write("Password", "open says me").await;
        press("Show").await;
        press("Sign in").await;
        assert_eq!((description("Password"), input("Password").type_()), ("Wrong.".into(), "text".into()));
        write("Password", "open sesame").await;
        assert!(!app.stored().await.contains("open s"));
        press("Sign in").await;
        assert_eq!(page_text(), shown);
        login.get().sign_out().await.unwrap();
        settle().await;
    }
}

#[test]
async fn creating_a_user_goes_back_for_the_password_that_a_reload_dropped() {
    let made = Log::new();
    let mut app = App::new();
    let page = move || {
        view! {
            <Login accounts=Known(made)>
                <CreateUserWizard><Step slot id="more" title="More"><TextBox id="name" label="Name"/></Step></CreateUserWizard>
            </Login>
        }
    };
    app.load(page).await;
    write("Email", "ada@example.com").await;
    write("Password", "long enough").await;
    press("Next").await;
    write("Name", "Ada").await;
    app.load(page).await;
    press("Create account").await;
    until!(inputs("Password").first().is_some_and(|input| focused() == ***input));
    write("Password", "long enough").await;
    press("Next").await;
    press("Create account").await;
    assert_eq!(made.take(), [r#"ada@example.com long enough {"name":"Ada"}"#]);
}
