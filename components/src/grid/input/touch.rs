//! A finger makes a range by dragging the handle at the range's corner, or by resting on a cell and then moving.
//! Any other move scrolls.

use super::{
    drag::{Drag, Point, Selecting},
    listen::on,
    pointer::plain_cell,
};
use crate::{
    browser::{keep_alive, target_of},
    grid::state::{controller::Grid, signals::change},
};
use formwork_core::grid::{Cells, Command};
use gloo::{events::EventListener, timers::callback::Timeout};
use leptos::prelude::*;
use std::{cell::RefCell, rc::Rc};
use web_sys::{Event, HtmlElement, PointerEvent};

const REST_MS: u32 = 400;
/// A resting finger may move so many px.
const SLACK: f64 = 10.0;
/// The handle takes this many px at its cell's end.
const HANDLE_WIDTH: f64 = 32.0;

struct Finger {
    start: Point,
    /// Begins a drag, unless the finger moves first.
    rest: Option<Timeout>,
    /// A touch's events go to where it began even after that has been recycled or removed.
    _hold_still: Option<EventListener>,
}

struct Touch {
    grid: Grid,
    drag: Drag,
    finger: RefCell<Option<Finger>>,
}

pub fn listen(grid: Grid, root: &HtmlElement, drag: Drag) {
    let touch = Rc::new(Touch { grid, drag, finger: RefCell::default() });
    let on_pointer = |name, handle: fn(&Touch, &PointerEvent)| {
        let touch = touch.clone();
        on(&document(), name, move |event| handle(&touch, event))
    };
    // A browser decides when a touch begins whether it can be kept from scrolling.
    let hold_still = |name| {
        let touch = touch.clone();
        on(root, name, move |event: &Event| {
            if touch.finger.borrow().is_some() {
                touch.drag.hold_still(event);
            }
        })
    };
    keep_alive([
        on_pointer("pointerdown", Touch::down),
        on_pointer("pointermove", Touch::moved),
        on_pointer("pointerup", |touch, _| drop(touch.finger.take())),
        on_pointer("pointercancel", |touch, _| drop(touch.finger.take())),
        hold_still("touchmove"),
        hold_still("contextmenu"),
    ]);
}

impl Touch {
    fn down(&self, event: &PointerEvent) {
        let grid = self.grid;
        let is_touch = event.pointer_type() == "touch";
        let had_handle = grid.focus.is_by_touch.get();
        change(grid.focus.is_by_touch, is_touch);
        self.finger.take();
        let is_ours = target_of(event).is_some_and(|target| grid.surface.contains(&target));
        let Some(cell) = plain_cell(event).filter(|_| is_touch && is_ours && event.is_primary()) else {
            return;
        };

        let start = Point::of(event);
        let drag = self.drag.clone();
        let hold_still =
            target_of(event).map(|target| on(&target, "touchmove", move |event| drag.hold_still(event)));
        let drag = self.drag.clone();
        let rest = if had_handle && self.is_on_handle(event) {
            let cells = grid.place().cells;
            grid.run(Command::Select(Cells { anchor: cells.first(), corner: cells.last() }));
            drag.begin(Selecting::Cells, start);
            None
        } else {
            Some(Timeout::new(REST_MS, move || {
                grid.run(Command::Point(cell));
                drag.begin(Selecting::Cells, start);
            }))
        };
        self.finger.replace(Some(Finger { start, rest, _hold_still: hold_still }));
    }

    fn is_on_handle(&self, event: &PointerEvent) -> bool {
        let Some(cell) = target_of(event).filter(|cell| cell.has_attribute("data-corner")) else {
            return false;
        };
        let Some(body) = self.grid.surface.body() else { return false };
        body.inset(Point::of(event).x) > body.inset_of(&cell) + f64::from(cell.client_width()) - HANDLE_WIDTH
    }

    fn moved(&self, event: &PointerEvent) {
        if let Some(finger) = self.finger.borrow_mut().as_mut()
            && !Point::of(event).is_near(finger.start, SLACK)
        {
            finger.rest = None;
        }
    }
}
