//! A query that lives in the address.

use crate::browser::{IN_BROWSER, now};
use formwork_core::query::{Query, address};
use leptos::prelude::*;
use leptos_router::{
    NavigateOptions,
    hooks::{use_navigate, use_url},
    location::Url,
};

/// Typing on in a filter within this time is one step in the browser's history.
const ONE_STEP_MS: u64 = 2_000;

/// Unlike the router's own address, a route's does not change while the route is being left.
pub(crate) fn use_route_url() -> Signal<Url> {
    use_context::<ArcRwSignal<Url>>().map_or_else(|| use_url().into(), Signal::from)
}

/// A query that is kept in the address, so that it can be bookmarked and Back undoes a change. It needs a `Router` above.
///
/// Its parameters' names begin with `prefix`. With two on one page, give each its own, such as `"orders."`.
///
/// ```
/// # use {formwork::{prelude::*, QuerySource, use_address_query}, leptos::prelude::*};
/// # fn page(source: QuerySource<String>, columns: Vec<Column<String>>) -> impl IntoView {
/// view! { <DataGrid id="names" label="Names" source key=String::clone columns query=use_address_query("")/> }
/// # }
/// ```
pub fn use_address_query(prefix: &'static str) -> RwSignal<Query> {
    let url = use_route_url();
    let in_address = Memo::new(move |_| Query::from_address(url.read().search(), prefix));
    let query = RwSignal::new(in_address.get_untracked());
    if !IN_BROWSER {
        return query;
    }
    Effect::new(move || {
        let in_address = in_address.get();
        if *query.read_untracked() != in_address {
            query.set(in_address);
        }
    });
    let navigate = use_navigate();
    let mut last_change = 0;
    Effect::new(move || {
        let after = query.get();
        let before = in_address.get_untracked();
        if after == before {
            return;
        }
        let replace = address::is_refinement(&before, &after) && now() < last_change + ONE_STEP_MS;
        last_change = now();
        let url = url.get_untracked();
        let parameters = address::with_query(url.search(), prefix, &after);
        let mark = if parameters.is_empty() { "" } else { "?" };
        let options =
            NavigateOptions { resolve: false, replace, scroll: false, ..NavigateOptions::default() };
        navigate(&[url.path(), mark, &parameters, url.hash()].concat(), options);
    });
    query
}
