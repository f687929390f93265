//! What a page puts in a region.

use super::{
    Masters, Region, RegionError,
    board::{ContentEntry, Verdict},
};
use crate::mistake::Reporter;
use leptos::prelude::*;

/// The contents that a place lies in.
#[derive(Clone, Default)]
pub(super) struct Within(pub Vec<u64>);

/// False while the page around shows its error page, when its contents leave their regions.
#[derive(Clone, Copy)]
pub(crate) struct Showing(pub Signal<bool>);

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
        children.map(|children| children()).into_any().build()
    });
    on_cleanup(move || drop(owner));
    view.mount(&backstage, None);
    let entry = ContentEntry {
        masters: chain.iter().map(|(master, _)| *master).collect(),
        region,
        view,
        parent: Some(backstage.clone()),
        backstage,
        is_shown: use_context().map_or_else(|| true.into(), |Showing(showing)| showing),
        verdict: Verdict::here(),
    };
    board.add_content(number, entry);
}
