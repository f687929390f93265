//! A row's cells, and the editor.

use super::{
    Column,
    cursor::{Cursor, Editing},
    edits::Unsaved,
    keys,
};
use crate::{
    browser::focus_in_place,
    culture::use_culture,
    list::Row,
    state::{State, use_state},
};
use leptos::{html, prelude::*};
use web_sys::KeyboardEvent;

pub(super) fn cells<T: Send + Sync>(
    row: Row<T>,
    columns: &[Column<T>],
    cursor: Cursor,
) -> impl IntoView + use<T> {
    // By key once there is one, so that an editor stays open while its row moves.
    let current = Memo::new(move |_| {
        let place = cursor.place.read();
        let is_here = place.key.as_ref().map_or_else(|| place.row == row.index(), |key| *key == row.key());
        is_here.then_some((place.column, place.editing))
    });
    columns.iter().enumerate().map(|(place, column)| cell(row, column, place, current, cursor)).collect_view()
}

#[derive(Clone, Copy)]
struct Cell {
    unsaved: State<Option<Unsaved>>,
    saved: Signal<String>,
    cursor: Cursor,
}

impl Cell {
    fn text(self) -> String {
        self.unsaved.get().map_or_else(|| self.saved.get(), |unsaved| unsaved.text)
    }

    /// The saved text that a new edit starts from.
    fn base(self) -> String {
        self.unsaved.get_untracked().map_or_else(|| self.saved.get_untracked(), |unsaved| unsaved.was)
    }

    fn write(self, was: String, text: String) {
        let is_saved = text == self.saved.get_untracked();
        self.unsaved.set((!is_saved).then_some(Unsaved { was, text }));
    }

    fn on_key(self, press: &KeyboardEvent) {
        match press.key().as_str() {
            _ if press.target() != press.current_target() || keys::is_command(press) => return,
            "Enter" | "F2" => self.cursor.edit(Some(Editing::Amending)),
            "Delete" | "Backspace" => self.write(self.base(), String::new()),
            // The editor takes the focus before the browser types the letter, so dead keys and IMEs work too.
            key if key.chars().count() == 1 || matches!(key, "Dead" | "Process") => {
                return self.cursor.edit(Some(Editing::Replacing));
            }
            _ => return,
        }
        press.prevent_default();
    }
}

fn cell<T: Send + Sync>(
    row: Row<T>,
    column: &Column<T>,
    place: usize,
    current: Memo<Option<(usize, Option<Editing>)>>,
    cursor: Cursor,
) -> impl IntoView + use<T> {
    let (text, title, is_editable, culture) =
        (column.text.clone(), column.title.clone(), column.is_editable, use_culture());
    let cell = Cell {
        unsaved: use_state(column.id.clone(), || None),
        saved: Signal::derive(move || text.of(&row.read())),
        cursor,
    };
    let here = move || current.get().filter(|(column, _)| *column == place);
    let editing = Memo::new(move |_| here()?.1);
    let is_unsaved = Memo::new(move |_| cell.unsaved.read().is_some());
    view! {
        <div
            role="gridcell"
            aria-colindex=place + 1
            aria-readonly=(!is_editable).then_some("true")
            data-unsaved=move || is_unsaved.get()
            title=move || is_unsaved.get().then(|| culture.text("Unsaved"))
            tabindex=move || if here().is_some() { 0 } else { -1 }
            style:width=column.css_width()
            on:focus=move |_| cursor.focused(row.index(), row.key(), place)
            on:keydown=move |press| if is_editable { cell.on_key(&press) }
            on:dblclick=move |_| if is_editable && editing.get().is_none() { cursor.edit(Some(Editing::Amending)) }
        >
            {move || cell.text()}
            {move || editing.get().map(|editing| untrack(|| editor(cell, editing, title.clone())))}
        </div>
    }
}

/// A `textarea`, since an `input` would drop a cell's line breaks. Its text is set once, so
/// nothing from outside can replace it or move the caret.
fn editor(cell: Cell, editing: Editing, title: String) -> impl IntoView {
    let (before, was) = (cell.unsaved.get(), cell.base());
    let text = if editing == Editing::Amending { cell.text() } else { String::new() };
    let element = NodeRef::<html::Textarea>::new();
    element.on_load(move |element| {
        element.set_value(&text);
        focus_in_place(&element);
    });
    // A save of this very cell may land while it is open, and move what the edit starts from.
    let saving = before.as_ref().map(|before| before.text.clone());
    let on_input = move |text: String| {
        let has_landed = saving.as_ref() == Some(&cell.saved.get_untracked());
        cell.write(if has_landed { cell.saved.get_untracked() } else { was.clone() }, text);
    };
    let on_key = move |press: KeyboardEvent| {
        if press.is_composing() {
            return;
        }
        if press.key() == "Escape" {
            cell.unsaved.set(before.clone());
        }
        keys::on_editor(cell.cursor, editing, &press);
    };
    // A switch to another window blurs it too, but leaves it the active element.
    let on_blur = move |event: web_sys::FocusEvent| {
        if document().active_element().map(Into::into) != event.target() {
            cell.cursor.edit(None);
        }
    };
    view! {
        <textarea
            rows="1"
            aria-label=title
            node_ref=element
            on:input:target=move |event| on_input(event.target().value())
            on:keydown=on_key
            on:blur=on_blur
        ></textarea>
    }
}
