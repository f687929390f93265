//! Behaviour that every page gets without repeating it.

use crate::{
    browser::{Sheet, use_stylesheet},
    culture::use_culture,
};
use leptos::{context::Provider, prelude::*};

/// What the base pages above a place add up to.
#[derive(Clone, Default)]
pub(super) struct Base {
    /// Outermost first.
    setups: Vec<Callback<()>>,
    titles: Vec<Callback<String, String>>,
    error: Option<Callback<Vec<Error>, AnyView>>,
}

impl Base {
    pub fn set_up(&self) {
        for setup in &self.setups {
            setup.run(());
        }
    }

    pub fn title(&self, title: String) -> String {
        self.titles.iter().rev().fold(title, |title, wrap| wrap.try_run(title.clone()).unwrap_or(title))
    }

    pub fn error_page(&self, errors: ArcRwSignal<Errors>) -> AnyView {
        let custom = self.error;
        let view = move || {
            let errors = errors.get().into_iter().map(|(_, error)| error).collect();
            match custom {
                Some(custom) => custom.run(errors),
                None => plain_error_page(errors),
            }
        };
        view.into_any()
    }
}

fn plain_error_page(errors: Vec<Error>) -> AnyView {
    use_stylesheet(Sheet::PAGE);
    use_stylesheet(Sheet::NOTICE);
    let culture = use_culture();
    view! {
        <section class="fw-error-page" role="alert">
            <h1>{culture.text("This page cannot be shown")}</h1>
            {errors.into_iter().map(|error| view! { <p>{culture.text(&error.to_string())}</p> }).collect_view()}
            <p>{culture.text("What you typed is kept.")}</p>
        </section>
    }
    .into_any()
}

/// Adds behaviour to every [`Page`](crate::Page) inside. Base pages nest, and add up.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # #[component] fn AppRoutes() -> impl IntoView {}
/// # fn app() -> impl IntoView {
/// view! {
///     <BasePage
///         title=|title| format!("{title} – Shop")
///         setup=|()| on_load(|| leptos::logging::log!("a page has loaded"))
///     >
///         <AppRoutes/>
///     </BasePage>
/// }
/// # }
/// ```
#[component]
pub fn BasePage(
    /// Runs in each page before the page's own code, to add hooks, guards or context.
    #[prop(optional, into)]
    setup: Option<Callback<()>>,
    /// Turns a page's title into the document's.
    #[prop(optional, into)]
    title: Option<Callback<String, String>>,
    /// The error page, which shows inside the master and at the same address.
    #[prop(optional, into)]
    error: Option<Callback<Vec<Error>, AnyView>>,
    children: Children,
) -> impl IntoView {
    let mut base = use_context::<Base>().unwrap_or_default();
    base.setups.extend(setup);
    base.titles.extend(title);
    base.error = error.or(base.error);
    view! { <Provider value=base>{children()}</Provider> }
}
