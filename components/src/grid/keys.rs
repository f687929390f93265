//! A grid's keys.

use super::{DataGrid, cursor::Editing, popups::Popup};
use crate::browser::target_of;
use formwork_core::table::Kind;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

const ALL: isize = isize::MAX;

fn is_command(press: &KeyboardEvent) -> bool {
    // Windows reports AltGr, which types letters, as Ctrl and Alt.
    (press.ctrl_key() || press.meta_key()) && !press.get_modifier_state("AltGraph")
}

/// The rows and columns that an arrow key moves by.
fn arrow(press: &KeyboardEvent) -> Option<(isize, isize)> {
    let onward = if target_of(press)?.matches(":dir(rtl)") == Ok(true) { -1 } else { 1 };
    let by = [
        ("ArrowUp", (-1, 0)),
        ("ArrowDown", (1, 0)),
        ("ArrowLeft", (0, -onward)),
        ("ArrowRight", (0, onward)),
    ];
    by.into_iter().find(|(name, _)| *name == press.key() && !press.alt_key()).map(|(_, by)| by)
}

impl DataGrid {
    pub(super) fn listen_to_keys(self, root: &HtmlElement) -> Vec<EventListener> {
        let lets_tab_out = Rc::new(Cell::new(false));
        vec![EventListener::new_with_options(
            root,
            "keydown",
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let (press, role) = (
                    event.unchecked_ref::<KeyboardEvent>(),
                    target_of(event).and_then(|target| target.get_attribute("role")),
                );
                if press.default_prevented() || matches!(&*press.key(), "Shift" | "Control" | "Alt" | "Meta")
                {
                    return;
                }
                self.close_notice();
                let is_leaving = lets_tab_out.replace(press.key() == "Escape") && press.key() == "Tab";
                let is_handled = untrack(|| match role.as_deref() {
                    Some("gridcell") if !is_leaving => {
                        self.on_command(press).or_else(|| self.on_move(press)).or_else(|| self.on_edit(press))
                    }
                    Some("columnheader") => self.on_command(press).or_else(|| self.on_header_key(press)),
                    _ => None,
                });
                is_handled.inspect(|()| press.prevent_default());
            },
        )]
    }

    fn on_command(self, press: &KeyboardEvent) -> Option<()> {
        match (press.key().to_lowercase().as_str(), press.shift_key()) {
            ("f8", backwards) => self.go_to_mark(None, backwards),
            _ if !is_command(press) => return None,
            ("a", _) => {
                _ = (self.rest_on((0, 0), false), self.rest_on((usize::MAX, usize::MAX), true), self.focus())
            }
            ("z", false) => self.undo(),
            ("z" | "y", _) => self.redo(),
            ("d", _) => self.fill_down(),
            ("f", _) => self.open_find(),
            ("+" | "=", _) if press.alt_key() => self.add_row(),
            ("-", _) if press.alt_key() => self.delete_rows(),
            _ => return None,
        }
        Some(())
    }

    fn step(self, (down, across): (isize, isize), extends: bool) {
        let cells = self.now().cells;
        let (row, column) = if extends { cells.corner } else { cells.cursor };
        self.go_to((row.saturating_add_signed(down), column.saturating_add_signed(across)), extends);
    }

    /// Past a row's end it goes to the next row. At the grid's ends it gives `None`.
    fn tab(self, backwards: bool) -> Option<()> {
        let ((row, column), columns) = (self.now().cells.cursor, self.columns().len());
        let next = (row * columns + column)
            .checked_add_signed(if backwards { -1 } else { 1 })
            .filter(|next| *next < self.len() * columns)?;
        self.go_to((next / columns, next % columns), false);
        Some(())
    }

    fn on_move(self, press: &KeyboardEvent) -> Option<()> {
        let (page, extends) =
            (self.list.visible().len().saturating_sub(2).max(1) as isize, press.shift_key());
        let (rows, (row, column)) = (if is_command(press) { ALL } else { 0 }, self.now().cells.cursor);
        match (press.key().as_str(), arrow(press)) {
            ("Tab", _) => self.tab(extends)?,
            (_, Some(by)) if is_command(press) => self.go_to_edge(by, extends),
            ("ArrowUp", Some(_)) if row == 0 && !extends => self.go_to_header(column),
            (_, Some(by)) => self.step(by, extends),
            ("ArrowDown", None) | ("ContextMenu", _) => {
                self.popup.set(Some(Popup::Menu(self.column_at(column)?)))
            }
            ("PageUp", _) => self.step((-page, 0), extends),
            ("PageDown", _) => self.step((page, 0), extends),
            ("Home", _) => self.step((-rows, -ALL), extends),
            ("End", _) => self.step((rows, ALL), extends),
            ("Escape", _) if self.now().cells.size() != (1, 1) => self.step((0, 0), false),
            _ => return None,
        }
        Some(())
    }

    fn on_edit(self, press: &KeyboardEvent) -> Option<()> {
        let (row, column) = Some(self.now().cells.cursor).filter(|_| !is_command(press))?;
        let column = self.column_at(column)?;
        match press.key().as_str() {
            "Delete" | "Backspace" => self.clear(),
            _ if !self.is_editable(row, column) => return None,
            " " if self.toggle(row, column).is_some() => {}
            "Enter" | "F2" => self.begin(Editing::Amending),
            key if key.chars().count() == 1 || matches!(key, "Dead" | "Process") => {
                self.begin(Editing::Replacing);
                // The browser goes on to type the letter, into the editor.
                return None;
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn begin(self, editing: Editing) {
        self.show(self.now().cells.cursor, false);
        self.edit(Some(editing));
    }

    /// Gives `None` unless the column holds ticks.
    pub(super) fn toggle(self, row: usize, column: usize) -> Option<()> {
        let text = self
            .text_at(row, column)
            .filter(|_| *self.specs()[column].kind.read_untracked() == Kind::Tick)?;
        self.write(self.cell_write(row, column, &Kind::toggled(&text), None).into_iter().collect());
        Some(())
    }

    pub(super) fn on_editor_key(self, editing: Editing, press: &KeyboardEvent) {
        let has_list = target_of(press).is_some_and(|target| target.has_attribute("list"));
        match (press.key().as_str(), arrow(press)) {
            ("Enter", _) if !press.shift_key() => self.step((1, 0), false),
            ("Tab", _) => {
                _ = untrack(|| self.tab(press.shift_key())).is_none().then(|| self.step((0, 0), false))
            }
            ("Escape", _) => self.step((0, 0), false),
            (_, Some(by))
                if editing == Editing::Replacing && !press.shift_key() && !is_command(press) && !has_list =>
            {
                self.step(by, false)
            }
            _ => return,
        }
        press.prevent_default();
    }

    fn on_header_key(self, press: &KeyboardEvent) -> Option<()> {
        let place = self.now().cells.cursor.1;
        match (press.key().as_str(), arrow(press)) {
            (_, Some((1, _))) => self.go_to((0, place), false),
            (_, Some((0, by))) if press.shift_key() => self.resize_by(place, by * 16),
            (_, Some((0, by))) if is_command(press) => self.move_column(place, place.checked_add_signed(by)?),
            (_, Some((_, by))) => self.go_to_header(place.saturating_add_signed(by)),
            ("Home", _) => self.go_to_header(0),
            ("End", _) => self.go_to_header(usize::MAX),
            ("Enter" | " ", _) => self.cycle_sort(place, press.shift_key()),
            ("ArrowDown" | "ContextMenu", _) => self.popup.set(Some(Popup::Menu(self.column_at(place)?))),
            _ => return None,
        }
        Some(())
    }
}
