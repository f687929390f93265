//! Follows changes to the data, so that what the user looks at or works in stays where it is.

use super::{
    options::Rows,
    state::{Engine, Link},
};
use crate::browser::keep_alive;
use formwork_core::{list::outward, path::Id};
use leptos::prelude::*;
use std::sync::Arc;

/// How many items are searched for a key, outward from where it was.
const SEARCHED: usize = 1_000_000;

/// After a reordering, sizes are put back by key for this many items around the view.
const RESIZED: usize = 4_000;

pub(super) fn follow(link: &Link, rows: Arc<dyn Rows>) {
    let link = link.clone();
    keep_alive(RenderEffect::new(move |_| {
        let len = rows.len();
        link.act(move |engine| engine.data_changed(len));
    }));
}

impl Engine {
    /// Where the item with a key is now.
    pub fn index_of(&self, key: &Id, near: usize) -> Option<usize> {
        self.locate(&[(key.clone(), near)], 0).map(|(_, index)| index)
    }

    /// The first of these keys that still exists, as its place among them and its index.
    ///
    /// Each comes with its old index. `growth` is a guess at how far they have moved.
    fn locate(&self, keys: &[(Id, usize)], growth: isize) -> Option<(usize, usize)> {
        let (first, near) = keys.first()?;
        let rows = self.rows();
        if let Some(index_of) = self.options.index_of {
            let found = |(at, (key, _)): (usize, &(Id, usize))| {
                Some((at, index_of.find.try_run(key.clone())??)).filter(|(_, index)| *index < self.len)
            };
            let step = keys.len().div_ceil(index_of.most_tries);
            return keys.iter().enumerate().step_by(step).find_map(found);
        }
        let mut guesses = [Some(*near), near.checked_add_signed(growth)].into_iter().flatten();
        if let Some(index) =
            guesses.find(|&index| index < self.len && rows.key(index).as_ref() == Some(first))
        {
            return Some((0, index));
        }
        let mut best: Option<(usize, usize)> = None;
        for index in outward(*near, self.len).take(SEARCHED) {
            let at = rows.key(index).and_then(|key| keys.iter().position(|(other, _)| *other == key));
            best = best.into_iter().chain(at.map(|at| (at, index))).min();
            if at == Some(0) {
                break;
            }
        }
        best
    }

    /// A caller may have changed the data in this very tick, before the effect that follows it has run.
    pub fn catch_up(&mut self) {
        let len = self.rows().len();
        if len != self.len {
            self.data_changed(len);
        }
    }

    fn data_changed(&mut self, len: usize) {
        let sticks = self.options.stick_to_end && (self.len == 0 || self.viewport.is_at_end());
        let offset = self.viewport.offset();
        let lanes = self.lanes;
        let in_view: Vec<(Id, usize)> = self
            .visible()
            .filter_map(|index| Some((self.slots.showing(index)?.shows.key.clone()?, index)))
            .collect();
        let in_view = if self.is_stale { std::mem::take(&mut self.unshown) } else { in_view };
        let pasts: Vec<f64> =
            in_view.iter().map(|(_, index)| offset - self.viewport.sizes.start(index / lanes)).collect();
        let (line, past) = self.viewport.place();
        let growth = len as isize - self.len as isize;
        self.len = len;
        self.viewport.sizes.set_lines(len.div_ceil(lanes));

        // An item that is being loaded again has not moved, as far as anyone knows.
        let is_in_place = |(key, index): &(Id, usize)| {
            *index < len && self.rows().key(*index).is_none_or(|now| now == *key)
        };
        let has_moved = !in_view.iter().all(is_in_place);
        let restarts = self.rows().restarts();
        let has_restarted = std::mem::replace(&mut self.restarts, restarts) != restarts;
        if sticks {
            self.viewport.stick_to_end();
        } else if has_restarted {
            self.place.forgo();
            self.viewport.set_place(0, 0.0);
        } else if has_moved {
            match self.anchor_after_change(&in_view, growth, offset) {
                Some((at, index)) => self.viewport.set_place(index / lanes, pasts[at]),
                None => self.viewport.set_place(line, past),
            }
        } else if growth != 0 {
            self.viewport.set_place(line, past);
        }
        if has_moved || has_restarted {
            self.resize_by_key();
        }
        self.is_stale = true;
        self.seek_place();
        self.update();
        self.unshown = self
            .visible()
            .filter(|_| self.is_stale)
            .filter_map(|index| Some((self.rows().key(index)?, index)))
            .collect();
        self.await_rest();
    }

    /// The row to hold still, as its place among those that were in view and its new index.
    ///
    /// Rows inserted or removed above carry the view along. After a sort, or when the first row
    /// alone was moved away, its neighbours are no longer behind it, and the view stays.
    fn anchor_after_change(
        &self,
        in_view: &[(Id, usize)],
        growth: isize,
        offset: f64,
    ) -> Option<(usize, usize)> {
        let is_off_screen = offset <= -self.viewport.view();
        let (at, index) = self.locate(in_view, growth).filter(|_| !is_off_screen)?;
        let followers = &in_view[at + 1..];
        let place_of = |index: usize| {
            let key = self.rows().key(index)?;
            followers.iter().position(|(other, _)| *other == key)
        };
        let behind: Vec<usize> = (index + 1..self.len).take(in_view.len()).filter_map(place_of).collect();
        let was_overtaken = index.checked_sub(1).and_then(place_of).is_some();
        let is_followed = behind.len() * 2 >= followers.len() && behind.is_sorted();
        if is_followed && !was_overtaken { Some((at, index)) } else { None }
    }

    fn resize_by_key(&mut self) {
        self.viewport.sizes.forget();
        if self.sizes_by_key.is_empty() {
            return;
        }
        for index in outward(self.viewport.place().0, self.len).take(RESIZED) {
            if let Some(&size) = self.options.rows.key(index).and_then(|key| self.sizes_by_key.get(&key)) {
                self.viewport.sizes.measure(index, size.into());
            }
        }
    }

    /// For the rows that hold the focus or a selection: the new indexes of those whose items are
    /// there, and the old ones of those whose items are not loaded.
    pub(super) fn held_after_change(&self) -> (Vec<usize>, Vec<usize>) {
        let mut moved = Vec::new();
        let mut loading = Vec::new();
        for (slot, _) in self.slots.all.iter().zip(self.slots.held()).filter(|(_, is_held)| *is_held) {
            let Some(key) = &slot.shows.key else { continue };
            let Some(index) = slot.index else { continue };
            if index < self.len && self.rows().key(index).is_none() {
                loading.push(index);
            } else {
                moved.extend(self.index_of(key, index));
            }
        }
        (moved, loading)
    }
}
