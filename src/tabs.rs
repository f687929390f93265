//! The tables that are open in this browser tab.

use crate::Desk;
use formwork::{PageTabs, prelude::*};
use leptos::prelude::*;
use leptos_router::hooks::use_query_map;

const OPEN: SessionKey<Vec<String>> = SessionKey::new("open tables", Lasting::Tab, Vec::new);

pub fn keep_open(table: String) {
    let session = use_session();
    let open = untrack(|| session.get(&OPEN));
    if !open.contains(&table) {
        _ = session.set(&OPEN, [open, vec![table]].concat());
    }
}

#[component]
pub fn TableTabs() -> impl IntoView {
    let session = use_session();
    let collections = use_collections();
    let go = use_go::<Desk>();
    let query = use_query_map();
    let page = move |table: String| collections.info(&table).map(|info| (Desk::Table { table }, info.name));
    let pages = Memo::new(move |_| session.get(&OPEN).into_iter().filter_map(page).collect::<Vec<_>>());
    let on_close = move |link: Desk| {
        let Desk::Table { table } = &link else { return };
        let place = pages.read().iter().position(|(other, _)| *other == link).unwrap_or(0);
        _ = session.set(&OPEN, session.get(&OPEN).into_iter().filter(|other| other != table).collect());
        if query.read().get_str("table") == Some(table) {
            let next = pages.with(|left| left.get(place).or(left.last()).map(|(link, _)| link.clone()));
            go.run(next.unwrap_or(Desk::Import));
        }
    };
    view! { <PageTabs label="Open tables" pages on_close/> }
}
