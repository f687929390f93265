//! The yardstick's list page: `?rows=N&heights=fixed|varied`.

#[path = "../../query.rs"]
mod query;

use formwork::{Row, Source, VirtualList};
use leptos::prelude::*;

fn main() {
    let rows = query::rows();
    let is_varied = query::setting("heights").as_deref() == Some("varied");
    mount_to_body(move || {
        let source = Source::from_fn(move || rows, |index| index as u64);
        let row_size = (!is_varied).then_some(32.0);
        view! {
            <VirtualList id="customers" source key=|number| *number nostrip:row_size=row_size attr:class="scroller" let:number>
                {customer(number, is_varied)}
            </VirtualList>
        }
    });
}

fn customer(number: Row<u64>, is_varied: bool) -> impl IntoView {
    let notes = move |n: u64| {
        vec![format!("Note {n}"); if is_varied { 1 + (n * 7 % 4) as usize } else { 1 }].join("\n")
    };
    view! {
        <div class="row" data-row=move || number.get()>
            <input type="checkbox" prop:checked=move || number.get().is_multiple_of(3) readonly/>
            <span>{move || number.get().to_string()}</span>
            <span>{move || format!("Customer {}", number.get() * 31 % 9973)}</span>
            <span>{move || format!("user{}@example.com", number.get())}</span>
            <span>{move || format!("{}.00", number.get() * 37 % 10_000)}</span>
            <span>{move || notes(number.get())}</span>
        </div>
    }
}
