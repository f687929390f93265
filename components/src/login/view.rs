//! Content by who is signed in.

use super::{provider::NoLogin, use_login};
use crate::markup::{Reporter, fresh};
use leptos::prelude::*;

/// What a [`LoginView`] shows to those with a role.
#[slot]
pub struct ForRole {
    /// The role.
    #[prop(into)]
    role: String,
    /// What they see.
    children: ChildrenFn,
}

/// Shows one of several views, by who is signed in. It shows none until that is known.
///
/// ```
/// # use {formwork::{prelude::*, ForRole}, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// view! {
///     <LoginView signed_out=|| view! { <SignInForm/> }>
///         <ForRole slot role="admin">"All orders"</ForRole>
///         "Your orders"
///     </LoginView>
/// }
/// # }
/// ```
#[component]
pub fn LoginView(
    /// Shown when nobody is signed in.
    #[prop(optional, into)]
    signed_out: ViewFn,
    /// The first of these whose role the user has is shown.
    #[prop(optional)]
    for_role: Vec<ForRole>,
    /// Shown to any other user.
    #[prop(optional)]
    children: Option<ChildrenFn>,
) -> impl IntoView {
    let Some(login) = use_login() else { return Reporter::here().in_place_of_view(NoLogin("LoginView")) };
    let view = move |user: Option<Option<super::User>>| match user {
        None => ().into_any(),
        Some(None) => signed_out.run(),
        Some(Some(user)) => {
            let own = for_role.iter().find(|it| user.roles.contains(&it.role)).map(|it| &it.children);
            own.or(children.as_ref()).map(|view| view()).into_any()
        }
    };
    fresh(move || login.user.get(), view).into_any()
}
