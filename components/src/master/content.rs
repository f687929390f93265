//! What a page puts in a region.

use super::{
    Masters, Region, RegionError,
    board::{ContentEntry, Verdict},
};
use crate::{
    browser::{is_hydrating, soon},
    context::Surroundings,
    markup::Reporter,
    prerender::{ON_SERVER, stand_in},
};
use leptos::prelude::*;

/// The contents that a place lies in.
#[derive(Clone, Default)]
pub(super) struct Within(pub Vec<u64>);

/// When the contents that are declared here show.
#[derive(Clone, Copy)]
pub(crate) enum Showing {
    /// While their page does, and not its error page.
    While(Signal<bool>),
    /// In place of the failed page's, which still live.
    AsErrorPage,
}

/// Fills a region of the nearest master that has it. Empty content hides the default too.
///
/// The children show in the master's DOM, but their context, path, error boundary and lifetime
/// are those of the place where this stands.
#[component]
pub fn Content(
    /// The region to fill.
    region: Region,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let owner = Owner::new();
    if untrack(is_hydrating) {
        // Else its resources would take the numbers of those that are hydrated after it.
        let waiting = owner.downgrade();
        soon(move || {
            if let Some(owner) = waiting.upgrade() {
                owner.with(|| fill(region, children));
            }
        });
    } else {
        owner.with(|| fill(region, children));
    }
    on_cleanup(move || drop(owner));
}

fn fill(region: Region, children: Option<Children>) {
    let Some(Masters { board, rendered, chain, .. }) = use_context() else {
        return Reporter::here().report_while_alive(RegionError::Unknown(region.0));
    };
    if ON_SERVER {
        let html = stand_in(move || Surroundings::carry(children.map(|children| children()).into_any()));
        return rendered.get().push((region, html));
    }
    let Some((board, backstage)) =
        board.and_then(|board| Some((board, document().create_element("div").ok()?)))
    else {
        return;
    };
    let number = board.number();
    let owner = Owner::new();
    let mut view = owner.with(|| {
        provide_context(Within([use_context::<Within>().unwrap_or_default().0, vec![number]].concat()));
        let _boundary = use_context().map(leptos::error::set_error_hook);
        Surroundings::carry(children.map(|children| children()).into_any()).build()
    });
    on_cleanup(move || drop(owner));
    view.mount(&backstage, None);
    let showing = use_context();
    let entry = ContentEntry {
        masters: chain.iter().map(|(master, _)| *master).collect(),
        region,
        view,
        parent: Some(backstage.clone()),
        backstage,
        is_shown: if let Some(Showing::While(showing)) = showing { showing } else { true.into() },
        is_error_page: matches!(showing, Some(Showing::AsErrorPage)),
        verdict: Verdict::here(),
    };
    board.add_content(number, entry);
}
