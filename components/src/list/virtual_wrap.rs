//! The wrap panel.

use super::{
    ListBox, Row, Template,
    engine::Sizing,
    shared_props::{SharedProps, list_component},
};
use crate::source::Source;
use formwork_core::path::Id;
use leptos::prelude::*;

list_component! {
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
    pub fn VirtualWrap(
        shared,
        /// A tile's least width in px. Tiles share what is left over.
        tile_width: f64,
        /// A tile's height in px.
        tile_height: f64,
    ) {
        shared.view(Sizing::Tiles(tile_width, tile_height), |_| {})
    }
}
