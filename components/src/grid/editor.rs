//! The editor in the current cell. Each key press is state at once, so a reload loses none.

use super::{GridCell, cursor::Editing};
use crate::{
    browser::{focus_in_place, is_composing},
    element_id::element_id,
    form::Calendar,
    icon::Icon,
};
use formwork_core::{
    state::Origin,
    table::Kind,
    text::{Date, DateOrder, Notation},
};
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement, KeyboardEvent};

/// Before the browser types the letter that began the edit, so that dead keys and input methods work too.
pub(super) fn focus_in(cell: &HtmlElement) -> Option<()> {
    focus_in_place(cell.query_selector("input, textarea, select, button, [tabindex]").ok()??.unchecked_ref());
    Some(())
}

/// `own` is the column's own editor.
pub(super) fn editor(cell: GridCell, editing: Editing, own: Option<AnyView>) -> AnyView {
    let grid = cell.grid;
    let before = cell.index().and_then(|index| grid.text_at(index, cell.column)).unwrap_or_default();
    // Not that text, since another save may land meanwhile.
    let unsaved = cell
        .index()
        .and_then(|index| grid.cell_path(index, cell.column))
        .map(|(node, path)| (node.runtime.read_exactly(&path), path));
    let view = own
        .unwrap_or_else(|| built_in(cell, if editing == Editing::Amending { before } else { String::new() }));
    let on_key = move |press: KeyboardEvent| {
        if is_composing(&press) || press.default_prevented() {
            return;
        }
        if press.key() == "Escape" {
            grid.write(unsaved.iter().map(|(entry, path)| (path.clone(), entry.clone())).collect());
        }
        grid.on_editor_key(editing, &press);
    };
    // A switch to another window takes the focus too, but leaves the active element.
    let on_leave = move |event: web_sys::FocusEvent| {
        let editor = event.current_target().map(JsCast::unchecked_into::<web_sys::Node>);
        let next = event
            .related_target()
            .map(JsCast::unchecked_into)
            .or_else(|| document().active_element().map(Into::into));
        // The removal of its row takes the focus too, and the cursor must not pass to the next record unannounced.
        let place = grid.now();
        let is_in_place = place.key == untrack(|| grid.key_at(place.cells.cursor.0));
        if place.editing.is_some()
            && is_in_place
            && editor.is_some_and(|editor| !editor.contains(next.as_ref()))
        {
            grid.edit(None);
        }
    };
    view! { <div class="fw-editor" on:keydown=on_key on:focusout=on_leave>{view}</div> }.into_any()
}

/// Its text is set once, so nothing from outside can replace it or move the caret.
fn built_in(cell: GridCell, first: String) -> AnyView {
    let (grid, column, specs) = (cell.grid, cell.column, cell.grid.specs());
    let (label, kind) = (specs[column].title.clone(), specs[column].kind.get());
    let saved = move || grid.saved_at(cell.index()?, column);
    // The saved text that the edit began from, and the last that it wrote.
    let seen = StoredValue::new((saved(), cell.text()));
    let write = move |text: String| {
        let ((began, last), saved) = (seen.get_value(), saved());
        // A save of this very cell may land while it is open.
        let began = if saved.as_ref() == Some(&last) { saved } else { began };
        grid.write_as(
            cell.index()
                .and_then(|index| grid.cell_write(index, column, &text, began.clone()))
                .into_iter()
                .collect(),
            Origin::Typing,
        );
        seen.set_value((began, text));
    };
    let on_input = move |event| write(event_target_value(&event));
    // Setting the value puts the caret at its end.
    let on_focus = move |event: web_sys::FocusEvent| {
        let input = event_target::<HtmlInputElement>(&event);
        if !input.has_attribute("data-begun") {
            input.set_value(&first);
            _ = input.set_attribute("data-begun", "");
        }
    };
    if let Kind::Choice(choices) = kind {
        let (list, options) = (
            element_id(),
            choices.into_iter().map(|choice| view! { <option value=choice></option> }).collect_view(),
        );
        return view! { <input aria-label=label list=list.clone() on:focus=on_focus on:input=on_input/> <datalist id=list>{options}</datalist> }.into_any();
    }
    // An `input` would drop a cell's line breaks. It has no `inputmode`, since iOS's keypads have no minus sign.
    let element = NodeRef::<html::Textarea>::new();
    let picked = move |text: String| {
        if let Some(element) = element.get_untracked() {
            element.set_value(&text);
        }
        write(text);
    };
    let focus_text = move || {
        if let Some(element) = element.get_untracked() {
            focus_in_place(&element);
        }
    };
    let calendar = match kind {
        Kind::Date(order) => Some(calendar(cell, order, picked, focus_text)),
        _ => None,
    };
    view! { <textarea rows="1" aria-label=label node_ref=element on:focus=on_focus on:input=on_input></textarea> {calendar} }.into_any()
}

fn calendar(
    cell: GridCell,
    order: DateOrder,
    picked: impl Fn(String) + 'static,
    focus_text: impl Fn() + Clone + 'static,
) -> impl IntoView {
    let calendar = Calendar::new(cell.grid.culture);
    let open = move |_| calendar.open(Date::read_loosely(&cell.text(), order).map(|(date, _)| date));
    let on_pick = move |date: Option<Date>| {
        let usual = if order == DateOrder::YearFirst { '-' } else { '/' };
        let date_separator = cell.text().chars().find(|it| "./".contains(*it)).unwrap_or(usual);
        let notation = Notation { order, date_separator, ..Notation::default() };
        picked(date.map(|date| notation.date(date)).unwrap_or_default());
    };
    view! {
        <button type="button" tabindex="-1" aria-label=cell.grid.culture.text("Open the calendar") on:mousedown=|event| event.prevent_default() on:click=open>
            {Icon::CALENDAR.view()}
        </button>
        {calendar.view(on_pick, focus_text)}
    }
}
