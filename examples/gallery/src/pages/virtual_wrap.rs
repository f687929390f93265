//! Tiles reflow with the panel’s width, and a list can run sideways. Both are views of one source.

use formwork::prelude::*;
use leptos::prelude::*;

pub fn view() -> impl IntoView {
    let numbers = Source::from_fn(|| 200_000, |index| index + 1);
    let squares = numbers.filter(|n| n.isqrt().pow(2) == *n).sort_by(|a, b| b.cmp(a));
    let tile = |number: Row<usize>| view! { <div class="tile">{move || number.get()}</div> };
    view! {
        <VirtualWrap
            id="tiles" label="Numbers" source=numbers key=|n| *n tile_width=96.0 tile_height=72.0
            children=tile style:resize="horizontal"
        />
        <VirtualList id="squares" label="Squares" source=squares key=|n| *n row_size=96.0 horizontal=true children=tile/>
    }
}
