//! Finds text in all rows, which the browser's own find cannot see. A remote source is searched instead.

use crate::{
    form::enter_in_input,
    grid::{
        state::{
            controller::{Grid, Manner},
            signals::read,
        },
        work::seek::{self, Start},
    },
    live,
};
use formwork_core::grid::Command;
use leptos::prelude::*;
use web_sys::KeyboardEvent;

fn button(grid: Grid, text: &str, press: impl Fn() + 'static) -> AnyView {
    let press: Box<dyn Fn()> = Box::new(press);
    view! { <button type="button" class="fw-button" on:click=move |_| press()>{grid.culture.text(text)}</button> }.into_any()
}

/// `wanted` outlasts the bar.
pub fn view(grid: Grid, wanted: RwSignal<String>) -> AnyView {
    if grid.rows.is_remote() {
        return search_bar(grid);
    }
    let culture = grid.culture;
    let is_found = RwSignal::new(true);
    let find = move |start: Start| {
        let text = wanted.get_untracked();
        if !text.is_empty() {
            seek::find(grid, &text, start, Manner::Scrolling, move |has_found| {
                _ = is_found.try_set(has_found)
            });
        }
    };
    let on_input = move |event| {
        wanted.set(event_target_value(&event));
        find(Start::Here);
    };
    let on_key = move |key: KeyboardEvent| {
        if enter_in_input(&key).is_some() {
            key.prevent_default();
            find(Start::beside(key.shift_key()));
        }
    };
    let status = move || {
        // The header is row 1.
        let row = culture.number(grid.place().cursor.row as f64 + 2.0);
        match read(is_found, |is_found| *is_found) {
            _ if wanted.read().is_empty() => None,
            true => Some(culture.fill("Row {row}", &[("row", &row)])),
            false => Some(culture.text("No matches")),
        }
    };
    let label = culture.text("Find");
    view! {
        <input class="fw-input" aria-label=label.clone() placeholder=label value=wanted.get_untracked() on:input=on_input on:keydown=on_key/>
        <div>
            {button(grid, "Next", move || find(Start::Next))}
            {button(grid, "Previous", move || find(Start::Previous))}
            {button(grid, "Close", move || grid.close_popup())}
        </div>
        <span role="status">{live::text(status)}</span>
    }
    .into_any()
}

fn search_bar(grid: Grid) -> AnyView {
    let clear = move || {
        grid.run(Command::Search(String::new()));
        grid.close_popup();
    };
    view! {
        {search_box(grid, move || grid.close_popup())}
        <div>{button(grid, "Clear", clear)} {button(grid, "Close", move || grid.close_popup())}</div>
    }
    .into_any()
}

/// An input for the query's search.
pub fn search_box(grid: Grid, on_enter: impl Fn() + 'static) -> AnyView {
    let on_enter: Box<dyn Fn()> = Box::new(on_enter);
    let on_key = move |key: KeyboardEvent| {
        if enter_in_input(&key).is_some() {
            key.prevent_default();
            on_enter();
        }
    };
    let search = Memo::new(move |_| read(grid.layout.now, |layout| layout.search.clone()));
    let label = move || live::attribute(move || Some(grid.culture.text("Search")));
    view! {
        <input
            type="search"
            class="fw-input"
            aria-label=label()
            placeholder=label()
            prop:value=search
            on:input=move |event| grid.run_at_pause(Command::Search(event_target_value(&event)))
            on:keydown=on_key
        />
    }
    .into_any()
}
