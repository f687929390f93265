//! Extends the range to a pointer that is held down, and scrolls while that is at an edge.

use super::listen::on;
use crate::grid::state::{
    controller::{Grid, Manner},
    surface::Body,
};
use formwork_core::grid::{Cell, Command};
use gloo::{events::EventListener, timers::callback::Interval};
use leptos::prelude::*;
use std::{cell::RefCell, rc::Rc};
use web_sys::{Event, MouseEvent};

const TICK_MS: u32 = 16;
/// Scrolling begins so many px before an edge, which may be the screen's own.
const EDGE: f64 = 12.0;
/// A press that moves fewer px is a click.
const SLACK: f64 = 4.0;

/// What a drag selects.
#[derive(Clone, Copy, PartialEq)]
pub enum Selecting {
    Cells,
    Rows,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn of(event: &MouseEvent) -> Self {
        Self { x: event.client_x().into(), y: event.client_y().into() }
    }

    pub fn is_near(self, other: Self, distance: f64) -> bool {
        (self.x - other.x).abs() <= distance && (self.y - other.y).abs() <= distance
    }
}

struct Held {
    selecting: Selecting,
    start: Point,
    /// It is `None` until the pointer has really moved.
    now: Option<Point>,
    _listeners: [EventListener; 3],
    _ticks: Interval,
}

/// The drag that is going on, if any. It ends when the last clone of this is dropped.
#[derive(Clone)]
pub struct Drag {
    grid: Grid,
    held: Rc<RefCell<Option<Held>>>,
}

/// The px to scroll by in one tick, for a pointer between two edges or beyond one. Further out is faster.
fn speed(at: f64, from: f64, to: f64) -> f64 {
    let of = |beyond: f64| if beyond > 0.0 { (6.0 + beyond / 2.0).min(160.0) } else { 0.0 };
    of(at - to) - of(from - at)
}

impl Drag {
    pub fn new(grid: Grid) -> Self {
        Self { grid, held: Rc::default() }
    }

    pub fn is_on(&self) -> bool {
        self.held.borrow().is_some()
    }

    pub fn begin(&self, selecting: Selecting, start: Point) {
        let grid = self.grid;
        let weak = Rc::downgrade(&self.held);
        let own = move || weak.upgrade().map(|held| Self { grid, held });
        let on_document = |name, handle: fn(&Self, &MouseEvent)| {
            let own = own.clone();
            on(&document(), name, move |event: &MouseEvent| {
                if let Some(drag) = own() {
                    handle(&drag, event);
                }
            })
        };
        let listeners = [
            on_document("pointermove", Self::moved),
            on_document("pointerup", |drag, _| drag.end()),
            on_document("pointercancel", |drag, _| drag.end()),
        ];
        let ticks = Interval::new(TICK_MS, move || {
            if let Some(drag) = own() {
                drag.tick();
            }
        });
        self.held.replace(Some(Held { selecting, start, now: None, _listeners: listeners, _ticks: ticks }));
    }

    fn end(&self) {
        self.held.take();
    }

    /// For a `touchmove`, which would else scroll the grid under the finger.
    pub fn hold_still(&self, event: &Event) {
        if self.is_on() && event.cancelable() {
            event.prevent_default();
        }
    }

    fn moved(&self, event: &MouseEvent) {
        // The button may have been let go outside the window.
        if event.buttons() == 0 {
            return self.end();
        }
        let point = Point::of(event);
        if let Some(held) = self.held.borrow_mut().as_mut()
            && (held.now.is_some() || !point.is_near(held.start, SLACK))
        {
            held.now = Some(point);
        }
        self.extend();
    }

    fn now(&self) -> Option<(Selecting, Point, Body)> {
        let held = self.held.borrow();
        let held = held.as_ref()?;
        Some((held.selecting, held.now?, self.grid.surface.body()?))
    }

    /// Where the scrolling columns begin, if some of them are hidden there that the range could take in.
    fn hidden_before(&self) -> Option<f64> {
        let Grid { surface, layout, .. } = self.grid;
        let frozen = surface.window().frozen;
        let is_scrolled = surface.across.try_get_untracked()?.scroll > 0;
        let cells = self.grid.place().cells;
        if is_scrolled && cells.last().column >= frozen {
            Some((surface.gutter + layout.arranged().width_of(frozen)).into())
        } else {
            None
        }
    }

    fn tick(&self) {
        let Some((selecting, point, body)) = self.now() else { return };
        let Some(root) = self.grid.surface.root() else { return };
        let down = speed(point.y, body.top + EDGE, body.bottom - EDGE);
        let start = self.hidden_before().map_or(f64::MIN, |start| start + EDGE);
        let onward = match selecting {
            Selecting::Cells => speed(body.inset(point.x), start, body.width - EDGE),
            Selecting::Rows => 0.0,
        };
        if down != 0.0 || onward != 0.0 {
            root.scroll_by_with_x_and_y(onward * body.onward, down);
        }
        self.extend();
    }

    fn extend(&self) {
        let Some((selecting, point, body)) = self.now() else { return };
        let y = point.y.min(body.bottom - 1.0).max(body.top + 1.0);
        let inset = body.inset(point.x).min(body.width - 1.0).max(self.hidden_before().unwrap_or(0.0));
        let Some(cell) = self.grid.surface.cell_at(y, inset) else { return };
        let corner = self.grid.place().cells.corner;
        let cell = if selecting == Selecting::Rows { Cell::new(cell.row, corner.column) } else { cell };
        if cell != corner {
            self.grid.run_in(Manner::Still, Command::PointTo(cell));
        }
    }
}
