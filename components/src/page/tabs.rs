//! Pages that are open side by side.

use super::{
    Link,
    frame::{page_id, pages_scope},
    link::use_address,
};
use crate::{
    browser::{Sheet, keep_in_strip, use_stylesheet},
    culture::use_culture,
    markup::Icon,
    master::use_site,
};
use formwork_core::state::Origin;
use leptos::{html, prelude::*};

/// A strip of links to [`Pages`](crate::Pages), each with a mark while its draft has changes and a button that closes it.
///
/// Closing frees the page's draft, and asks first if it has changes. For tabs within one page, see [`Tabs`](fn@crate::Tabs).
#[component]
pub fn PageTabs<L: Link>(
    /// Each page's link and title.
    #[prop(into)]
    pages: Signal<Vec<(L, String)>>,
    /// Should take the page out of `pages`, and leave it if it shows.
    #[prop(into)]
    on_close: Callback<L>,
    /// The accessible name.
    #[prop(into)]
    label: TextProp,
) -> impl IntoView {
    use_stylesheet(Sheet::PAGE);
    let culture = use_culture();
    let address = use_address();
    let base = use_site().base.clone();
    let around = RwSignal::from(pages_scope());
    let strip = NodeRef::<html::Ul>::new();
    keep_in_strip("li:has([aria-current])", move || {
        address.track();
        pages.with(|_| strip.get().map(Into::into))
    });
    let tab = move |(link, title): (L, String)| {
        let href = base.clone() + &link.href();
        let own = StoredValue::new((link, title.clone()));
        let draft = move || {
            around
                .get()?
                .located()
                .map(|(node, path)| (node.runtime, path.child(page_id(&own.read_value().0.href()))))
        };
        let has_changes = Memo::new(move |_| {
            draft().is_some_and(|(runtime, page)| {
                runtime.track_within(&page);
                runtime.store.get().input(&page).next().is_some()
            })
        });
        let with_title = move |text: &str| culture.fill(text, &[("title", &own.read_value().1)]);
        let close = move |_| {
            if !has_changes.get()
                || window().confirm_with_message(&with_title(
                    "“{title}” has unsaved changes. Close it and drop them?",
                )) == Ok(true)
            {
                if let Some((runtime, page)) = draft() {
                    let writes =
                        runtime.store.get().within(&page).map(|(path, _)| (path.clone(), None)).collect();
                    runtime.write(writes, Origin::Code(std::panic::Location::caller()));
                }
                on_close.run(own.get_value().0);
            }
        };
        let is_current =
            move || address.read().as_deref().and_then(L::parse).as_ref() == Some(&own.read_value().0);
        view! {
            <li>
                <a href=href aria-current=move || is_current().then_some("page") aria-description=move || has_changes.get().then(|| culture.text("Unsaved"))>{title}</a>
                <button type="button" aria-label=move || with_title("Close {title}") on:click=close>{Icon::CLOSE.view()}</button>
            </li>
        }
    };
    view! {
        <nav class="fw-page-tabs" aria-label=move || label.get() hidden=move || pages.read().is_empty()>
            <ul node_ref=strip><For each=move || pages.get() key=|(link, title)| (link.href(), title.clone()) children=tab/></ul>
        </nav>
    }
}
