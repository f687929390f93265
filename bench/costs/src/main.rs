//! A form of `?rows=N` controls, for the cost of a lookup and of a keystroke.
//!
//! With `&inputs=yes` each control has an `<input>`, which `&inputs=bare` leaves unbound.
//! With `&list=yes` they are the rows of a
//! measured list instead, for its memory. `bench/costs.ts` and `bench/memory.ts` drive it.
//! With `?shape=` it shows `tree.rs` instead.

#[path = "../../query.rs"]
mod query;
mod tree;

use formwork::prelude::*;
use leptos::prelude::*;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

struct Field;

thread_local! {
    static FORM: Cell<Option<Scope>> = const { Cell::new(None) };
}

fn main() {
    if let Some(shape) = query::setting("shape") {
        return mount_to_body(move || tree::view(&shape, query::rows()));
    }
    let count = query::rows();
    let has_inputs = query::setting("inputs").is_some();
    let is_bare = query::setting("inputs").as_deref() == Some("bare");
    let field = move |number: usize| {
        scoped(format!("field {number}"), move || {
            expose(Field);
            has_inputs.then(|| {
                if is_bare {
                    view! { <div><input/></div> }.into_any()
                } else {
                    view! { <div><input bind:value=use_value(String::new)/></div> }.into_any()
                }
            })
        })
    };
    let line = move |number: usize| scoped(number, move || field(number));
    mount_to_body(move || {
        view! {
            <Formwork name="costs">
                <Draft id="form" let:draft>
                    {FORM.set(Some(use_scope()))}
                    <button disabled=move || !draft.has_changes()>"Save"</button>
                    {match query::setting("list") {
                        Some(_) => list(count).into_any(),
                        None => (0..count).map(line).collect_view().into_any(),
                    }}
                </Draft>
            </Formwork>
        }
    });
}

fn list(count: usize) -> impl IntoView {
    view! {
        <VirtualList id="rows" source=Source::from_fn(move || count, |n| n) key=|n| *n style:height="600px" let:number>
            <Scope id="field">
                {expose(Field)}
                <div style:height=move || format!("{}px", 24 + number.get() % 4 * 10)>
                    <input bind:value=use_value(move || number.get().to_string())/>
                    <input type="checkbox" bind:checked=use_state("done", || false)/>
                </div>
            </Scope>
        </VirtualList>
    }
}

/// Looks up each of these controls, by path or by search, and returns how many were found.
#[wasm_bindgen]
pub fn look_up(numbers: &[u32], by_path: bool) -> usize {
    let Some(form) = FORM.get() else { return 0 };
    let find = |number: &u32| {
        if by_path {
            form.find::<Field>(format!("{number}/field {number}"))
        } else {
            form.search::<Field>(format!("field {number}"))
        }
    };
    numbers.iter().flat_map(find).count()
}
