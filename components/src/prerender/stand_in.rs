//! What a server renders in place of a view that only a browser can build.

use crate::browser::IN_BROWSER;
use leptos::prelude::*;

/// Whether this build is a server's that renders regions and rows.
pub(crate) const ON_SERVER: bool = cfg!(feature = "prerender") && !IN_BROWSER;

#[derive(Clone, Copy)]
struct StandingIn;

/// Whether the current owner is inside a [`stand_in`].
pub(crate) fn is_standing_in() -> bool {
    use_context::<StandingIn>().is_some()
}

/// A view's HTML, for a place that the browser builds anew and does not hydrate.
///
/// Its resources and error boundaries take none of the numbers by which Leptos pairs the two sides.
pub(crate) fn stand_in(view: impl FnOnce() -> AnyView + 'static) -> String {
    let render = move || {
        provide_context(StandingIn);
        view().to_html()
    };
    #[cfg(feature = "prerender")]
    let render = || Owner::with_no_hydration(render);
    let owner = Owner::new();
    let html = owner.with(render);
    on_cleanup(move || drop(owner));
    html
}

/// Put this in the `<head>` that a server renders. It holds the library's styles, and tells the browser to take over.
#[cfg(feature = "prerender")]
#[component]
pub fn Prerendered() -> impl IntoView {
    use crate::browser::{STAND_IN, Sheet};
    let own = Sheet(STAND_IN, include_str!("../../style/prerendered.css"));
    let sheets = [
        Sheet::LAYERS,
        Sheet::THEME,
        Sheet::PAGE,
        Sheet::NOTICE,
        Sheet::LIST,
        Sheet::FORM,
        Sheet::CONTAINER,
        own,
    ];
    sheets.map(|Sheet(id, text)| view! { <style id=id inner_html=text></style> })
}
