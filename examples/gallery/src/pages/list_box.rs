//! A cursor and a selection over 10,000,000 rows with sticky group headers. Use the arrows, Home, End,
//! Page Up and Page Down; Shift for a range; Ctrl and Space to add one; Ctrl+A for all; digits to search.

use formwork::prelude::*;
use formwork::{ListBox, Selection};
use leptos::prelude::*;

const ROWS: usize = 10_000_000;

pub fn view() -> impl IntoView {
    let selection = use_state("selection", Selection::none);
    let culture = use_culture();
    let list_box = ListBox::multiple(selection).padding(2).type_ahead(usize::to_string);
    let is_header = |number: usize| number.is_multiple_of(25);
    view! {
        <p role="status">{move || culture.number(selection.read().count(ROWS) as f64)} " selected"</p>
        <VirtualList
            id="numbers" label="Numbers" source=Source::from_fn(|| ROWS, |index| index) key=|n| *n
            row_size=32.0 list_box group_header=|index: usize| Some(index - index % 25) let:number
        >
            <div class="line" class:group=move || is_header(number.get())>{move || number.get()}</div>
        </VirtualList>
    }
}
