//! The mouse and the focus in a grid's cells.

use super::{DataGrid, cursor::Editing};
use crate::browser::target_of;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use std::{cell::Cell, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, MouseEvent};

/// A tick's box takes this many px at its cell's start.
const TICK_WIDTH: i32 = 32;

/// The row and the column in view of the cell around an element.
fn cell_of(element: &Element) -> Option<(usize, usize)> {
    let cell = element.closest("[role=gridcell]").ok()??;
    let column: usize = cell.get_attribute("aria-colindex")?.parse().ok()?;
    Some((cell.parent_element()?.get_attribute("data-row")?.parse().ok()?, column.checked_sub(1)?))
}

/// An editor and a template's own controls keep their events.
fn plain_cell(event: &Event) -> Option<(usize, usize)> {
    cell_of(&target_of(event).filter(|target| {
        target.closest(".fw-editor, input, button, select, textarea, a").is_ok_and(|it| it.is_none())
    })?)
}

impl DataGrid {
    pub(super) fn listen_to_pointer(self, root: &HtmlElement) -> Vec<EventListener> {
        let is_dragging = Rc::new(Cell::new(false));
        let on =
            |target: &web_sys::EventTarget, name, handle: fn(Self, &Event, &Cell<bool>) -> Option<()>| {
                let is_dragging = is_dragging.clone();
                EventListener::new_with_options(
                    target,
                    name,
                    EventListenerOptions::enable_prevent_default(),
                    move |event| _ = untrack(|| handle(self, event, &is_dragging)),
                )
            };
        vec![
            on(root, "focusin", |grid, event, _| grid.focused(&target_of(event)?)),
            on(root, "mousedown", Self::pressed),
            on(&document(), "mousemove", Self::dragged),
            on(root, "click", |grid, event, _| grid.clicked(event)),
            on(root, "dblclick", |grid, event, _| {
                let (row, place) = plain_cell(event)?;
                grid.is_editable(row, grid.column_at(place)?).then(|| grid.begin(Editing::Amending))
            }),
        ]
    }

    fn focused(self, target: &Element) -> Option<()> {
        let (cell, place) = (cell_of(target)?, self.now());
        let is_there = place.cells.cursor == cell && !place.is_in_header && place.key.is_some();
        (!is_there && target.closest(".fw-editor").ok()?.is_none()).then(|| _ = self.rest_on(cell, false))
    }

    fn pressed(self, event: &Event, is_dragging: &Cell<bool>) -> Option<()> {
        let (cell, mouse) = (
            plain_cell(event)?,
            Some(event.unchecked_ref::<MouseEvent>()).filter(|mouse| mouse.button() == 0)?,
        );
        self.close_notice();
        self.rest_on(cell, mouse.shift_key());
        is_dragging.set(true);
        // The focus stays where the range begins.
        mouse.shift_key().then(|| (event.prevent_default(), self.focus())).map(drop)
    }

    /// Beyond the grid's edge, each move takes in one more row or column.
    fn dragged(self, event: &Event, is_dragging: &Cell<bool>) -> Option<()> {
        let mouse = event.unchecked_ref::<MouseEvent>();
        is_dragging.set(is_dragging.get() && mouse.buttons() == 1);
        let (root, corner) = (self.root().filter(|_| is_dragging.get())?, self.now().cells.corner);
        let (edges, x, y) =
            (root.get_bounding_client_rect(), f64::from(mouse.client_x()), f64::from(mouse.client_y()));
        let beyond = |at: f64, from: f64, to: f64| isize::from(at > to) - isize::from(at < from);
        let across = beyond(x, edges.left(), edges.right())
            * if root.matches(":dir(rtl)") == Ok(true) { -1 } else { 1 };
        match target_of(event)
            .filter(|target| root.contains(Some(target)))
            .and_then(|target| cell_of(&target))
        {
            Some(cell) => _ = (cell != corner).then(|| self.rest_on(cell, true)),
            None => self.show(
                (
                    corner.0.saturating_add_signed(beyond(y, edges.top() + 32.0, edges.bottom() - 16.0)),
                    corner.1.saturating_add_signed(across),
                ),
                true,
            ),
        }
        Some(())
    }

    fn clicked(self, event: &Event) -> Option<()> {
        let ((row, place), cell, mouse) =
            (plain_cell(event)?, target_of(event)?, event.unchecked_ref::<MouseEvent>());
        let inset = if cell.matches(":dir(rtl)") == Ok(true) {
            cell.client_width() - mouse.offset_x()
        } else {
            mouse.offset_x()
        };
        (cell.has_attribute("data-tick") && inset < TICK_WIDTH && !mouse.shift_key())
            .then(|| self.toggle(row, self.column_at(place)?))?
    }
}
