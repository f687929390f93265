//! What a page puts in a region.

use super::{
    Masters, Region, RegionError,
    board::{ContentEntry, Verdict},
};
use crate::{mistake::Reporter, surroundings::Surroundings};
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
    let Some(Masters { board, chain, .. }) = use_context() else {
        return Reporter::here().report_while_alive(RegionError::Unknown(region.0));
    };
    let Some((board, backstage)) =
        board.and_then(|board| Some((board, document().create_element("div").ok()?)))
    else {
        return;
    };
    let number = board.number();
    let owner = Owner::new();
    let mut view = owner.with(|| {
        provide_context(Within([use_context::<Within>().unwrap_or_default().0, vec![number]].concat()));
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
