//! Presses and clicks in the rows, of the mouse or, as a browser makes them up, of a tap.

use super::{
    drag::{Drag, Point, Selecting},
    listen::on,
};
use crate::{
    browser::{keep_alive, target_of},
    grid::state::{
        controller::{Grid, Manner},
        focus::Whereabouts,
        surface::{Body, cell_of, row_of},
    },
};
use formwork_core::grid::{Cell, Command, EditMode, Holds};
use leptos::prelude::*;
use std::rc::Rc;
use web_sys::{Element, Event, HtmlElement, MouseEvent};

/// A tick's box takes this many px at its cell's start.
const TICK_WIDTH: f64 = 32.0;
const GROUP_LABEL: &str = "[data-group] > [aria-expanded], .fw-group, .fw-group *";
const MAIN_BUTTON: i16 = 0;

/// The cell that an event is for. An editor and a template's own controls keep theirs.
pub fn plain_cell(event: &Event) -> Option<Cell> {
    let target = target_of(event)?;
    let controls = ".fw-editor, input:not([data-fw-check]), button, select, textarea, label, summary, a";
    let control = target
        .closest(controls)
        .ok()?
        .filter(|it| it.closest("[role=gridcell]").is_ok_and(|it| it.is_some()));
    if control.is_some() { None } else { cell_of(&target) }
}

struct Pointer {
    grid: Grid,
    drag: Drag,
    /// The last press was a tap on the cell that had the focus already.
    is_second_tap: std::cell::Cell<bool>,
}

pub fn listen(grid: Grid, root: &HtmlElement, drag: Drag) {
    let pointer = Rc::new(Pointer { grid, drag, is_second_tap: false.into() });
    let on_root = |name, handle: fn(&Pointer, &MouseEvent)| {
        let pointer = pointer.clone();
        on(root, name, move |event| handle(&pointer, event))
    };
    keep_alive([
        on_root("mousedown", Pointer::pressed),
        on_root("click", Pointer::clicked),
        on_root("dblclick", Pointer::double_clicked),
    ]);
}

impl Pointer {
    fn is_by_touch(&self) -> bool {
        self.grid.focus.is_by_touch.get()
    }

    fn pressed(&self, event: &MouseEvent) {
        let Some(target) = target_of(event) else { return };
        self.grid.close_notice();
        self.is_second_tap.set(false);
        if target.matches(".fw-editor *") == Ok(true) {
            self.grid.run_in(Manner::Still, Command::Edit(EditMode::Amending));
        } else if let Some(cell) = plain_cell(event) {
            self.press_cell(cell, event);
        } else if self.is_on_number(&target, event) && event.button() == MAIN_BUTTON {
            self.press_number(row_of(&target), event);
        }
    }

    fn press_cell(&self, cell: Cell, event: &MouseEvent) {
        let place = self.grid.place();
        if event.button() != MAIN_BUTTON {
            // The browser's menu then acts on the whole range.
            if place.cells.contains(cell) && !place.is_in_header {
                event.prevent_default();
                self.grid.run(Command::Finish);
            }
            return;
        }
        // The focus stays where the range begins, and no text is selected.
        event.prevent_default();
        let was_current = place.cursor == cell && place.cells.is_single() && !place.is_in_header;
        self.is_second_tap.set(self.is_by_touch() && was_current && self.grid.focus.is(Whereabouts::Grid));
        self.grid.run(if event.shift_key() { Command::PointTo(cell) } else { Command::Point(cell) });
        if !self.is_by_touch() {
            self.drag.begin(Selecting::Cells, Point::of(event));
        }
    }

    /// A row's number is drawn by the row itself.
    fn is_on_number(&self, target: &Element, event: &MouseEvent) -> bool {
        let surface = self.grid.surface;
        let is_in_gutter =
            surface.body().is_some_and(|body| body.inset(Point::of(event).x) < surface.gutter.into());
        is_in_gutter && target.matches("[role=row]") == Ok(true)
    }

    /// The header's number selects all.
    fn press_number(&self, row: Option<usize>, event: &MouseEvent) {
        event.prevent_default();
        let Some(row) = row else {
            self.grid.run(Command::SelectAll);
            return;
        };
        let cell = Cell::new(row, 0);
        self.grid.run_in(
            Manner::Still,
            if event.shift_key() { Command::PointTo(cell) } else { Command::Point(cell) },
        );
        self.grid.run(Command::SelectRows);
        if !self.is_by_touch() {
            self.drag.begin(Selecting::Rows, Point::of(event));
        }
    }

    fn is_on_checkbox(&self, cell: Cell) -> bool {
        self.grid.layout.at(cell.column).is_some_and(|column| column.holds == Holds::Checkboxes)
    }

    fn is_on_tick(&self, event: &MouseEvent) -> bool {
        let cell = target_of(event).filter(|cell| cell.has_attribute("data-tick"));
        let inset = |(cell, body): (Element, Body)| body.inset(Point::of(event).x) - body.inset_of(&cell);
        cell.zip(self.grid.surface.body()).map(inset).is_some_and(|inset| inset < TICK_WIDTH)
    }

    fn clicked(&self, event: &MouseEvent) {
        let Some(cell) = plain_cell(event) else { return };
        // A screen reader clicks with no press before.
        if event.detail() == 0 || !self.grid.place().cells.contains(cell) {
            self.grid.run(Command::Point(cell));
        }
        if target_of(event).is_some_and(|target| target.matches(GROUP_LABEL) == Ok(true)) {
            self.toggle_group(event);
        } else if self.is_on_checkbox(cell) {
            self.grid.run(Command::CheckRows);
        } else if self.is_on_tick(event) && !event.shift_key() && self.grid.is_editable(cell) {
            self.grid.run(Command::Space);
        } else if self.is_second_tap.take() {
            self.enter(cell);
        }
    }

    fn toggle_group(&self, event: &MouseEvent) {
        if !event.shift_key() {
            self.grid.run(Command::ToggleGroup);
        }
    }

    fn double_clicked(&self, event: &MouseEvent) {
        let Some(cell) = plain_cell(event) else { return };
        if !self.is_by_touch() && !self.is_on_checkbox(cell) && !self.is_on_tick(event) {
            self.enter(cell);
        }
    }

    fn enter(&self, cell: Cell) {
        self.grid.run(if self.grid.is_editable(cell) {
            Command::Edit(EditMode::Amending)
        } else {
            Command::OpenRow
        });
    }
}
