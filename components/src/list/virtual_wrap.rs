//! The wrap panel.

use super::{ListBox, Row, Shell, Template, engine::Sizing, virtual_list::assemble};
use crate::source::Source;
use formwork_core::path::Id;
use leptos::prelude::*;

/// Recycled tiles, as many across as fit. When its width changes, the first tile in view stays.
///
/// It is a [`VirtualList`](fn@crate::VirtualList) in all else, and lookups find it as one.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn tiles() -> impl IntoView {
/// let numbers = Source::from_fn(|| 1_000_000, |index| index);
/// view! {
///     <VirtualWrap id="tiles" source=numbers key=|n| *n tile_width=120.0 tile_height=90.0 let:number>
///         {move || number.get()}
///     </VirtualWrap>
/// }
/// # }
/// ```
#[component]
pub fn VirtualWrap<T, K, Key, V, View>(
    /// The panel is a scope with this id, and its tiles lie below it.
    #[prop(into)]
    id: Id,
    /// The items.
    #[prop(into)]
    source: Source<T>,
    /// An item's key, which no other item has.
    key: Key,
    /// The tile's template.
    children: View,
    /// A tile's least width in px. Tiles share what is left over.
    tile_width: f64,
    /// A tile's height in px.
    tile_height: f64,
    /// Scrolls with the window, and not in an element of its own.
    #[prop(optional)]
    window_scroll: bool,
    /// Set it to false to build each item's tile anew.
    #[prop(default = true)]
    recycle: bool,
    /// A key's index, for lists too long to search.
    #[prop(optional, into)]
    index_of: Option<Callback<Id, Option<usize>>>,
    /// Adds a keyboard cursor and a selection.
    #[prop(optional)]
    list_box: Option<ListBox<T>>,
    /// The accessible name.
    #[prop(optional, into)]
    label: Option<TextProp>,
    /// Scrolls before the tiles.
    #[prop(optional, into)]
    header: Option<ViewFn>,
    /// Scrolls after the tiles.
    #[prop(optional, into)]
    footer: Option<ViewFn>,
    /// Shown while there are no items.
    #[prop(optional, into)]
    empty: Option<ViewFn>,
    /// Stands in for each item that is not loaded yet.
    #[prop(optional, into)]
    loading: Option<ViewFn>,
) -> impl IntoView
where
    T: Clone + Send + Sync + 'static,
    K: Into<Id>,
    Key: Fn(&T) -> K + Send + Sync + 'static,
    V: IntoView + 'static,
    View: Fn(Row<T>) -> V + Send + Sync + 'static,
{
    let mut template = Template::new(source, key, children);
    template.loading = loading;
    template.is_recycled = recycle;
    let mut shell = Shell {
        label,
        header,
        footer,
        empty,
        ..Shell::new(template, Sizing::Tiles(tile_width, tile_height))
    };
    shell.options.in_window = window_scroll;
    shell.options.recycle = recycle;
    shell.options.index_of = index_of;
    assemble(id, shell, source, list_box)
}
