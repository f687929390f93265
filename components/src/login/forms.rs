//! The forms that sign in and create an account.

use super::{
    NewUser,
    provider::{NoLogin, Request},
    use_login,
};
use crate::{
    container::{Step, Wizard},
    culture::{Culture, use_culture},
    form::{Form, FormAction, Submit, TextBox},
    markup::Reporter,
};
use formwork_core::{
    form::{
        Schema,
        rule::{email, length, required},
    },
    path::Id,
};
use leptos::prelude::*;
use std::sync::Arc;

fn action(
    name: &'static str,
    request: fn(NewUser) -> Request,
    done: Option<Callback<()>>,
) -> Result<FormAction, AnyView> {
    let login = use_login().ok_or_else(|| Reporter::here().in_place_of_view(NoLogin(name)))?;
    Ok(FormAction::new(move |mut user: NewUser| async move {
        user.email = user.email.trim().into();
        login.ask(request(user)).await?;
        if let Some(done) = done {
            done.try_run(());
        }
        Ok(())
    }))
}

fn credentials(culture: Culture, password: &'static str, hint: TextProp) -> AnyView {
    view! {
        <TextBox id="email" label=move || culture.text("Email") attr:autocomplete="username" attr:inputmode="email" attr:autocapitalize="none"/>
        <TextBox id="password" label=move || culture.text("Password") password=true hint attr:autocomplete=password/>
    }
    .into_any()
}

/// Asks for an email address and a password, and signs in with the nearest [`Login`](fn@super::Login).
#[component]
pub fn SignInForm(
    /// The form's id.
    #[prop(into, default = "sign in".into())]
    id: Id,
    /// Runs once the user is signed in.
    #[prop(optional, into)]
    on_done: Option<Callback<()>>,
) -> impl IntoView {
    let culture = use_culture();
    let form = |action| {
        view! {
            <Form id schema=Schema::new().require(["email", "password"]) action>
                {credentials(culture, "current-password", TextProp::default())}
                <div class="fw-actions"><Submit>{move || culture.text("Sign in")}</Submit></div>
            </Form>
        }
        .into_any()
    };
    action("SignInForm", |user| Request::SignIn(user.email, user.password), on_done)
        .map_or_else(|mistake| mistake, form)
}

/// Creates an account with the nearest [`Login`](fn@super::Login). The app's own steps follow the first.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// view! {
///     <CreateUserWizard schema=Schema::new().require(["name"])>
///         <Step slot id="profile" title="About you"><TextBox id="name" label="Name"/></Step>
///     </CreateUserWizard>
/// }
/// # }
/// ```
#[component]
pub fn CreateUserWizard(
    /// The form's id.
    #[prop(into, default = "create user".into())]
    id: Id,
    /// The fewest characters in a password.
    #[prop(default = 8)]
    shortest_password: usize,
    /// More rules.
    #[prop(optional)]
    schema: Schema,
    /// More steps, whose inputs become [`NewUser::details`].
    #[prop(optional)]
    step: Vec<Step>,
    /// Runs once the account is made.
    #[prop(optional, into)]
    on_done: Option<Callback<()>>,
) -> impl IntoView {
    let culture = use_culture();
    let hint = TextProp::from(move || {
        culture.fill("At least {min} characters.", &[("min", &shortest_password.to_string())])
    });
    let first = Step::new(
        "account",
        (move || culture.text("Account")).into(),
        Arc::new(move || credentials(culture, "new-password", hint.clone())),
    );
    let own = Schema::new()
        .field("email", [required(), email()])
        .field("password", [required(), length(shortest_password..)]);
    let step: Vec<Step> = std::iter::once(first).chain(step).collect();
    let form = |action| {
        view! { <Form id schema=own.and(schema) action><Wizard id="fw:steps" step finish=move || culture.text("Create account")/></Form> }.into_any()
    };
    action("CreateUserWizard", Request::Create, on_done).map_or_else(|mistake| mistake, form)
}
