//! The virtual list.

use super::{
    ItemFn, ListBox, Row, Shell, Template,
    engine::{Axis, Sizing},
    handle,
};
use crate::{
    source::Source,
    state::{expose, scoped},
};
use formwork_core::path::Id;
use leptos::prelude::*;

/// A list of any length that builds only the rows in view, and reuses their elements.
///
/// Each row is a scope with its item's key, so state in it follows the item. The template must
/// read its [`Row`] inside closures. Give the list a height with CSS. It needs no provider.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[derive(Clone)]
/// struct Line { id: u64, product: String }
///
/// #[component]
/// fn Lines(lines: Source<Line>) -> impl IntoView {
///     view! {
///         <VirtualList id="lines" source=lines key=|line| line.id row_size=32.0 style:height="400px" let:line>
///             <span>{move || line.read().product.clone()}</span>
///             <input bind:value=use_state("note", String::new)/>
///         </VirtualList>
///     }
/// }
/// ```
#[component]
pub fn VirtualList<T, K, Key, V, View>(
    /// The list is a scope with this id, and its rows lie below it.
    #[prop(into)]
    id: Id,
    /// The items: a [`Source`], a vector, or a signal of one.
    #[prop(into)]
    source: Source<T>,
    /// An item's key, which no other item has.
    key: Key,
    /// The row's template.
    children: View,
    /// Every row's size along the list, in px. Without this or `size_of`, rows are measured.
    #[prop(optional)]
    row_size: Option<f64>,
    /// An item's size in px, where that is known without measuring.
    #[prop(optional, into)]
    size_of: Option<ItemFn<T, f64>>,
    /// The size of rows not yet seen. The default is the mean of the first ones.
    #[prop(optional)]
    estimate: Option<f64>,
    /// Runs along the line of text, so from the right in a right-to-left page.
    #[prop(optional)]
    horizontal: bool,
    /// Scrolls with the window, and not in an element of its own.
    #[prop(optional)]
    window_scroll: bool,
    /// An item's kind. Each kind has its own pool, so a template may branch on it once.
    #[prop(optional, into)]
    kind: Option<ItemFn<T, u8>>,
    /// For an index, that of its group's header row, which then sticks to the start of the view.
    #[prop(optional, into)]
    group_header: Option<Callback<usize, Option<usize>>>,
    /// Starts at the end, and stays there as items are added, until the person scrolls away.
    #[prop(optional)]
    stick_to_end: bool,
    /// Set it to false to build each item's row anew, so that the template may read its item once.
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
    /// Scrolls before the rows.
    #[prop(optional, into)]
    header: Option<ViewFn>,
    /// Scrolls after the rows.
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
    let sizing = match (row_size, &size_of) {
        (Some(size), _) => Sizing::Fixed(size),
        (None, Some(_)) => Sizing::Known(estimate),
        (None, None) => Sizing::Measured(estimate),
    };
    let mut template = Template::new(source, key, children);
    template.kind = kind;
    template.size = size_of.filter(|_| row_size.is_none());
    template.loading = loading;
    template.is_recycled = recycle;
    let mut shell = Shell { label, header, footer, empty, ..Shell::new(template, sizing) };
    let options = &mut shell.options;
    options.axis = if horizontal { Axis::Horizontal } else { Axis::Vertical };
    options.in_window = window_scroll;
    options.recycle = recycle;
    options.stick_to_end = stick_to_end;
    options.group_header = group_header;
    options.index_of = index_of;
    assemble(id, shell, source, list_box)
}

pub(super) fn assemble<T: Clone + Send + Sync>(
    id: Id,
    mut shell: Shell,
    source: Source<T>,
    list_box: Option<ListBox<T>>,
) -> impl IntoView {
    scoped(id, move || {
        let list = handle::VirtualList::new();
        expose(list);
        if let Some(list_box) = list_box {
            list_box.install(list, source, &mut shell.options);
        }
        shell.view(list)
    })
}
