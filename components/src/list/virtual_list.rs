//! The virtual list.

use super::{
    ItemFn, ListBox, Row, Template,
    engine::{Axis, Sizing},
    shared_props::{SharedProps, list_component},
};
use crate::source::Source;
use formwork_core::path::Id;
use leptos::prelude::*;

list_component! {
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
    pub fn VirtualList(
        shared,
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
        /// An item's kind. Each kind has its own pool, so a template may branch on it once.
        #[prop(optional, into)]
        kind: Option<ItemFn<T, u8>>,
        /// For an index, that of its group's header row, which then sticks to the start of the view.
        #[prop(optional, into)]
        group_header: Option<Callback<usize, Option<usize>>>,
        /// Starts at the end, and stays there as items are added, until the user scrolls away.
        #[prop(optional)]
        stick_to_end: bool,
    ) {
        let sizing = match (row_size, &size_of) {
            (Some(size), _) => Sizing::Fixed(size),
            (None, Some(_)) => Sizing::Known(estimate),
            (None, None) => Sizing::Measured(estimate),
        };
        let mut shared = shared;
        shared.template.kind = kind;
        shared.template.size = size_of.filter(|_| row_size.is_none());
        shared.view(sizing, move |options| {
            options.axis = if horizontal { Axis::Horizontal } else { Axis::Vertical };
            options.stick_to_end = stick_to_end;
            options.group_header = group_header;
        })
    }
}
