//! A region's place in its master.

use super::{
    Masters, Region, RegionError,
    board::{PlaceholderEntry, Verdict},
    content::Within,
};
use crate::markup::{Reporter, live};
use leptos::{html, prelude::*};

/// Shows the page's [`Content`](crate::Content) for a region, or else its own children.
///
/// The default is built only once the route has settled and no content has come. The element is
/// a `<slot data-region="NAME">`, which has no box of its own.
#[component]
pub fn Placeholder(
    /// The region that this shows.
    region: Region,
    /// Takes the region's content without showing it, as a print layout does with a toolbar.
    #[prop(optional)]
    hidden: bool,
    /// The default.
    #[prop(optional)]
    children: Option<ChildrenFn>,
) -> impl IntoView {
    let element = NodeRef::<html::Slot>::new();
    let shows_default = ArcRwSignal::new(false);
    match use_context::<Masters>() {
        Some(Masters { board: Some(board), chain, .. }) => board.add_placeholder(PlaceholderEntry {
            master: chain[0].0,
            region,
            within: use_context::<Within>().unwrap_or_default().0,
            element,
            shows_default: shows_default.clone(),
            verdict: Verdict::here(),
        }),
        Some(_) => {}
        None => Reporter::here().report_while_alive(RegionError::NoMaster(region.0)),
    }
    #[cfg(all(feature = "prerender", not(target_arch = "wasm32")))]
    let rendered = rendered(region, children.clone());
    let default =
        live::view(move || children.as_ref().filter(|_| shows_default.get()).map(|default| default()));
    // The name keeps it from taking a shadow host's children, should the app be mounted in one.
    let slot = html::slot()
        .name("formwork")
        .attr("data-region", region.0)
        .style(("display", if hidden { Some("none") } else { None }))
        .node_ref(element)
        .child(default);
    #[cfg(all(feature = "prerender", not(target_arch = "wasm32")))]
    let slot = slot.child(rendered);
    slot
}

/// The content, if the server has met it by the time that it writes this place, and else the default.
#[cfg(all(feature = "prerender", not(target_arch = "wasm32")))]
fn rendered(region: Region, default: Option<ChildrenFn>) -> impl IntoView {
    let contents = use_context::<Masters>().map(|masters| masters.rendered).unwrap_or_default();
    // A `Suspense` runs this more than once.
    let mut content = None;
    move || {
        content = contents.get().extract_if(.., |(filled, _)| *filled == region).last().or(content.take());
        let default = default.clone();
        let html = content.clone().map_or_else(
            || crate::prerender::stand_in(move || default.map(|default| default()).into_any()),
            |(_, html)| html,
        );
        html::span().attr(crate::browser::STAND_IN, "").inner_html(html)
    }
}
