//! The cycle: align the scrollbar, fill the rows, place them, measure them, and go round again.

use super::{
    options::{Item, Sight, Sizing},
    state::Engine,
};
use crate::browser::focus_is_lost;
use formwork_core::{list::MAX_SPACER, path::Id};
use std::ops::Range;
use wasm_bindgen::JsCast;

/// Past this many, the measurements are dropped and gathered anew, which the anchor hides.
const REMEMBERED_SIZES: usize = 16_384;

/// Measuring uncovers more rows, which are measured in turn. Rows of no size would never end that.
const ROUNDS: u8 = 12;

impl Engine {
    pub fn update(&mut self) {
        if self.viewport.view() == 0.0 {
            // A list with no height of its own gets a view only once its spacer has a size.
            if self.viewport.spacer() == 0.0 {
                self.scroller.size_spacer(self.viewport.sizes.total().min(MAX_SPACER));
            }
            return;
        }
        for _ in 0..ROUNDS {
            self.align();
            if !self.fill() {
                break;
            }
        }
        let is_measured = matches!(self.options.sizing, Sizing::Measured(_));
        if !is_measured
            || self.measuring.rounds >= ROUNDS
            || !self.slots.all.iter().any(|slot| slot.needs_measuring && slot.index.is_some())
        {
            self.measuring.rounds = 0;
            self.place_rows();
        } else if !std::mem::replace(&mut self.measuring.is_due, true) {
            // The rows' effects run first. All this is still before the paint.
            self.link.act_soon(Box::new(Self::measure));
        }
    }

    fn align(&mut self) {
        let Some(alignment) = self.viewport.align() else { return };
        self.scroller.size_spacer(alignment.spacer);
        if let Some(scroll) = alignment.scroll {
            self.scroller.scroll_to(scroll);
            self.viewport.landed(self.scroller.position());
        }
    }

    /// Gives the planned items their rows. Says whether their known sizes have changed the plan.
    fn fill(&mut self) -> bool {
        let lines = self.viewport.plan();
        let range = self.items_in(lines);
        let pinned = self.pinned.filter(|&index| index < self.len);
        let header = self.header_of(self.visible().start);
        let plan = Some((range.clone(), pinned, header));
        if self.filled == plan && !self.is_stale && !self.is_sketched {
            return false;
        }
        self.filled = plan;
        let is_stale = std::mem::take(&mut self.is_stale);
        self.options.rows.show(range.clone());

        let (moved, loading) = if is_stale { self.held_after_change() } else { Default::default() };
        let unsketched = self.sketch(range.clone());
        self.is_sketched = unsketched.is_some();
        let mut indexes = unsketched.unwrap_or_else(|| range.collect());
        for extra in pinned.into_iter().chain(header).chain(moved) {
            if !indexes.contains(&extra) {
                indexes.push(extra);
            }
        }
        let stays = |index: usize| if is_stale { loading.contains(&index) } else { indexes.contains(&index) };
        let is_missing = |&&index: &&usize| !stays(index) || self.slots.showing(index).is_none();
        let items: Vec<Item> =
            indexes.iter().filter(is_missing).map(|&index| self.options.rows.item(index)).collect();
        let has_resized = self.take_known_sizes(&items);
        let waiting = self.slots.focused_stand_in();
        self.slots.fill(items, stays, is_stale, &self.options);
        if self.is_sketched {
            self.slots.park_others(|index| indexes.contains(&index));
        }
        if let Some(index) = waiting {
            self.link.act_soon(Box::new(move |engine| {
                if focus_is_lost() {
                    engine.focus_row(index);
                }
            }));
        }
        if self.options.role.is_flat() {
            let count = if self.options.rows.is_complete() { Some(self.len) } else { None };
            self.slots.count(count);
        }
        has_resized
    }

    fn sketch(&self, rows: Range<usize>) -> Option<Vec<usize>> {
        self.options.sketch.as_ref()?(Sight {
            top: self.viewport.sizes.start(rows.start) - self.viewport.shift(),
            rows,
            is_jump: self.viewport.is_jump(),
            is_built: &|index| self.slots.showing(index).is_some(),
            rows_element: &self.scroller.spacer,
        })
    }

    fn take_known_sizes(&mut self, items: &[Item]) -> bool {
        let sizes: Vec<_> =
            items.iter().filter_map(|item| Some((item.index, item.wanted.key.clone(), item.size?))).collect();
        self.take_sizes(sizes)
    }

    fn take_sizes(&mut self, sizes: Vec<(usize, Option<Id>, f64)>) -> bool {
        let mut has_changed = false;
        let real = || sizes.iter().filter(|(_, key, size)| key.is_some() && *size > 0.0);
        if !self.has_estimate && real().next().is_some() {
            self.has_estimate = true;
            self.viewport
                .sizes
                .set_estimate((real().map(|(.., size)| size).sum::<f64>() / real().count() as f64).round());
        }
        if self.viewport.sizes.footprint().max(self.sizes_by_key.len()) > REMEMBERED_SIZES {
            let size_of = |index| Some((index, self.viewport.sizes.measured(index)?));
            let shown: Vec<_> = self
                .slots
                .all
                .iter()
                .filter_map(|slot| slot.index)
                .chain(self.visible())
                .filter_map(size_of)
                .collect();
            self.sizes_by_key.clear();
            self.viewport.sizes.forget();
            for (index, size) in shown {
                _ = self.viewport.sizes.measure(index, size);
            }
        }
        for (index, key, size) in sizes {
            has_changed |= self.viewport.sizes.measure(index, size);
            self.sizes_by_key.extend(key.map(|key| (key, size as f32)));
        }
        has_changed
    }

    /// Reads all sizes before it writes any position, so that the browser lays out once.
    fn measure(&mut self) {
        self.measuring.is_due = false;
        self.measuring.rounds += 1;
        let axis = self.scroller.axis;
        let due =
            self.slots.all.iter_mut().filter_map(|slot| {
                if std::mem::take(&mut slot.needs_measuring) { Some(&*slot) } else { None }
            });
        let sizes: Vec<_> = due
            .filter_map(|slot| Some((slot.index?, slot.shows.key.clone(), axis.size_of(&slot.element))))
            .collect();
        // All of them are 0 if the list was hidden a moment ago.
        if sizes.iter().any(|(.., size)| *size > 0.0) || axis.size_of(&self.scroller.root) > 0.0 {
            self.take_sizes(sizes);
        }
        self.update();
    }

    /// The resize observer has seen the scroller, its header or some rows change.
    pub(super) fn observed(&mut self, entries: &js_sys::Array) {
        let mut has_resized = false;
        let mut has_news = false;
        for entry in entries.iter() {
            let target = entry.unchecked_into::<web_sys::ResizeObserverEntry>().target();
            match self.slots.all.iter_mut().find(|slot| *slot.element == target) {
                None => has_resized = true,
                Some(slot) => {
                    // A recycled row reports the size that was just measured.
                    let size = || Some(self.scroller.axis.size_of(&slot.element));
                    slot.needs_measuring |=
                        slot.index.is_some_and(|index| self.viewport.sizes.measured(index) != size());
                    has_news |= slot.needs_measuring;
                }
            }
        }
        if has_resized {
            self.resized();
        }
        if has_news && self.viewport.view() > 0.0 {
            self.measure();
        }
    }

    pub(super) fn resized(&mut self) {
        let was_hidden = self.viewport.view() == 0.0;
        let was_at_end = !was_hidden && self.viewport.is_at_end();
        let is_at_start = self.viewport.offset() <= 0.0;
        let (view, across) = self.scroller.measure();
        let has_resized = view != self.viewport.view();
        let has_scrolled = view > 0.0 && self.notice_user_scroll();
        let stays_at_end = was_at_end && !has_scrolled;
        self.viewport.resize(view);
        if view == 0.0 {
            return;
        }
        if let Sizing::Tiles(width, _) = self.options.sizing {
            self.set_lanes(((across / width.max(1.0)) as usize).max(1));
        }
        // A view that has grown at the end makes the browser scroll back, which is no step.
        if (was_hidden || (stays_at_end && has_resized)) && !is_at_start {
            self.viewport.displaced(self.scroller.position());
        } else {
            self.viewport.scrolled(self.scroller.position());
        }
        if stays_at_end && self.options.stick_to_end {
            self.viewport.stick_to_end();
        }
        for slot in &mut self.slots.all {
            slot.forget_place();
        }
        self.update();
    }

    fn set_lanes(&mut self, lanes: usize) {
        if lanes == self.lanes {
            return;
        }
        let (line, past) = self.viewport.place();
        // Through a run of changes the item stays the same one, and does not creep to its line's start.
        let first = self.first_tile.filter(|first| first / self.lanes == line).unwrap_or(line * self.lanes);
        self.lanes = lanes;
        self.first_tile = Some(first);
        self.scroller.set_lanes(lanes);
        self.viewport.sizes.set_lines(self.len.div_ceil(lanes));
        self.viewport.set_place(first / lanes, past);
        self.viewport.replan();
    }

    #[allow(clippy::manual_clamp, reason = "its panic message would add 6 KB of float formatting")]
    fn place_rows(&mut self) {
        let shift = self.viewport.shift();
        let spacer = self.viewport.spacer();
        let stuck = self
            .filled
            .as_ref()
            .and_then(|(.., header)| *header)
            .map(|header| (header, self.push_on(header)));
        for slot in &mut self.slots.all {
            let Some(index) = slot.index else { continue };
            // A row far from the view may lie beyond the spacer, which clips it.
            let position = || {
                (self.viewport.sizes.start(index / self.lanes) - shift)
                    .max(-100_000.0)
                    .min(spacer + 100_000.0)
            };
            match stuck {
                Some((header, push)) if header == index => slot.place(&self.scroller, push, 0, true),
                _ => slot.place(&self.scroller, position(), index % self.lanes, false),
            }
        }
    }

    /// How far the next group's header has pushed the stuck one out of view.
    fn push_on(&self, header: usize) -> f64 {
        let next = self.visible().find(|&index| index > header && self.header_of(index) != Some(header));
        let sizes = &self.viewport.sizes;
        next.map_or(0.0, |next| {
            (sizes.start(next) - self.viewport.offset().max(0.0) - sizes.size(header)).min(0.0)
        })
    }

    /// Parks what is left over, and puts the DOM in the order of reading and of the Tab key.
    pub(super) fn tidy(&mut self) {
        if let Some((range, pinned, header)) = self.filled.clone() {
            self.slots.tidy(|index| range.contains(&index) || [pinned, header].contains(&Some(index)));
        }
    }
}
