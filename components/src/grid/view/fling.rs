//! While each frame replaces every row in view, the plain rows are painted as [`Strips`], at a third of the cost.
//!
//! A row with any mark is still built, and so is every row while a column in view has a template or checkboxes.
//! Real cells are back with the first shorter step, or a few frames after the last.

use super::{
    record::Record,
    strips::{Strip, Strips},
};
use crate::{
    grid::state::{controller::Grid, snapshot::Snapshot, surface::Window},
    list::engine::{Sight, Sketch},
};
use formwork_core::grid::Rows;
use gloo::{
    render::{AnimationFrame, request_animation_frame},
    timers::callback::Timeout,
};
use leptos::prelude::*;
use std::fmt::Write;

/// So many jumps in a row are a fling. A single one is a key or a click, whose rows are wanted at once.
const LEAST_JUMPS: u32 = 2;
/// A fling has ended when this time and then a frame have passed with no jump. On a slow machine that frame brings the next.
const QUIET_MS: u32 = 25;

#[derive(Default)]
struct Fling {
    jumps: u32,
    first_row: usize,
    /// Each jump starts the first anew, which then starts the second.
    quiet_time: Option<Timeout>,
    quiet_frame: Option<AnimationFrame>,
    attempt: Option<Attempt>,
}

/// Making strips is tried once in a fling.
struct Attempt {
    /// The columns that it was for.
    window: Window,
    strips: Option<Strips>,
}

#[derive(Clone, Copy)]
struct Sketcher {
    grid: Grid,
    row_size: f64,
    /// It is made in the browser, at the first use.
    fling: StoredValue<Option<send_wrapper::SendWrapper<Fling>>>,
}

pub fn sketch(grid: Grid, row_size: f64) -> Sketch {
    let sketcher = Sketcher { grid, row_size, fling: StoredValue::new(None) };
    Box::new(move |sight| sketcher.with_fling(|fling| sketcher.see(fling, &sight))?)
}

impl Sketcher {
    /// The app's columns must not run under a lock, so it is taken out meanwhile.
    fn with_fling<R>(self, work: impl FnOnce(&mut Fling) -> R) -> Option<R> {
        let taken = self.fling.try_update_value(Option::take)?;
        let mut fling = taken.unwrap_or_else(|| send_wrapper::SendWrapper::new(Fling::default()));
        let result = work(&mut fling);
        self.fling.try_set_value(Some(fling));
        Some(result)
    }

    /// Gives the rows that must be built, if it has painted the others.
    fn see(self, fling: &mut Fling, sight: &Sight) -> Option<Vec<usize>> {
        let has_moved = std::mem::replace(&mut fling.first_row, sight.rows.start) != sight.rows.start;
        if !sight.is_jump {
            fling.jumps = 0;
        } else if has_moved {
            fling.jumps += 1;
            fling.quiet_frame = None;
            fling.quiet_time = Some(Timeout::new(QUIET_MS, move || self.await_frame()));
        }
        let window = self.grid.surface.window();
        let has_other_columns = fling.attempt.as_ref().is_some_and(|it| !it.window.is_same(&window));
        if fling.jumps < LEAST_JUMPS || has_other_columns {
            // The cells of other columns must be there before their style can be copied.
            fling.jumps = fling.jumps.min(1);
            fling.attempt = None;
            return None;
        }
        let attempt = fling.attempt.get_or_insert_with(|| Attempt {
            window: window.clone(),
            strips: self.make_strips(&window, sight),
        });
        let rows = self.grid.rows.get_untracked()?;
        Some(self.paint(attempt.strips.as_mut()?, &window, &rows, sight))
    }

    fn await_frame(self) {
        self.with_fling(|fling| fling.quiet_frame = Some(request_animation_frame(move |_| self.end())));
    }

    fn end(self) {
        let has_attempt = self.with_fling(|fling| {
            fling.jumps = 0;
            fling.attempt.is_some()
        });
        if has_attempt == Some(true) {
            self.grid.surface.list.act(|engine| engine.update());
        }
    }

    fn make_strips(self, window: &Window, sight: &Sight) -> Option<Strips> {
        let has_only_text = window.places(None).into_iter().all(|place| {
            let column = window.arranged.columns[place].column;
            window.columns[column].kind().is_some() && !window.specs[column].has_template
        });
        if !has_only_text {
            return None;
        }
        Strips::new(sight.rows_element, self.grid.surface, window, self.row_size)
    }

    fn paint(self, strips: &mut Strips, window: &Window, rows: &Snapshot, sight: &Sight) -> Vec<usize> {
        let mut to_build = Vec::new();
        for row in sight.rows.clone() {
            let is_painted = !(sight.is_built)(row) && self.add_row(&mut strips.columns, window, rows, row);
            if !is_painted {
                to_build.push(row);
            }
            if let Some(numbers) = &mut strips.numbers {
                _ = write!(numbers.text, "{}", row + 2);
            }
            strips.end_row(is_painted);
        }
        strips.show(sight.top, sight.rows.len() as f64 * self.row_size);
        to_build
    }

    /// Adds a row's texts to the last lines. Says whether that is all there is to it.
    fn add_row(self, strips: &mut [Strip], window: &Window, rows: &Snapshot, row: usize) -> bool {
        let Some(key) = rows.key(row) else { return false };
        let record = Record::new(self.grid, row, &key, rows);
        if !record.look.is_plain() {
            return false;
        }
        rows.with_row(row, &mut |texts| {
            for strip in strips.iter_mut() {
                texts(window.arranged.columns[strip.place].column, &mut |text| {
                    strip.lines.text.push_str(text);
                });
            }
        });
        strips.iter_mut().all(|strip| {
            let column = window.arranged.columns[strip.place].column;
            let text = strip.lines.last_line();
            let look = record.cell_look(strip.place, &window.columns[column], &window.specs[column], text);
            if let Some(is_ticked) = look.text.tick {
                strip.add_tick(is_ticked);
            }
            look.is_plain() && strip.takes(look.text.tick)
        })
    }
}
