//! What the person has done to a grid's columns.

use crate::path::Id;
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

const WIDTHS: (u32, u32) = (48, 2_000);

/// A grid's order, widths, hidden and frozen columns, sort and filters. It names columns by id, so it outlasts changes to them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct GridLayout {
    /// These come first, and the others after them as they were declared.
    pub order: Vec<Id>,
    /// In px, where they differ from the columns' own.
    pub widths: BTreeMap<Id, u32>,
    /// The columns that do not show.
    pub hidden: BTreeSet<Id>,
    /// How many of the first columns stay in view, where that is not the grid's default.
    pub frozen: Option<usize>,
    /// The columns to sort by, the weightiest first, each with whether it descends.
    pub sort: Vec<(Id, bool)>,
    /// Each column's filter, as it was typed.
    pub filters: BTreeMap<Id, String>,
}

/// A column that shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    /// Its place among the declared ones.
    pub column: usize,
    /// Its distance from the first, in px.
    pub start: u32,
    /// In px.
    pub width: u32,
}

/// The columns that show, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arranged {
    /// The columns.
    pub columns: Vec<Placed>,
    /// How many of the first stay in view.
    pub frozen: usize,
}

impl GridLayout {
    fn ordered(&self, declared: &[(Id, u32)]) -> Vec<usize> {
        let places: BTreeMap<&Id, usize> = self.order.iter().zip(0..).collect();
        let mut columns: Vec<usize> = (0..declared.len()).collect();
        columns.sort_by_key(|column| places.get(&declared[*column].0).copied().unwrap_or(usize::MAX));
        columns
    }

    /// `declared` has each column's id and own width. If all are hidden, all show.
    #[doc(hidden)]
    pub fn arrange(&self, declared: &[(Id, u32)], frozen: usize) -> Arranged {
        let are_all_hidden = declared.iter().all(|(id, _)| self.hidden.contains(id));
        let place = |start: &mut u32, column: usize| {
            let width = self
                .widths
                .get(&declared[column].0)
                .copied()
                .unwrap_or(declared[column].1)
                .clamp(WIDTHS.0, WIDTHS.1);
            Some(Placed { column, start: std::mem::replace(start, *start + width), width })
        };
        let shown = self
            .ordered(declared)
            .into_iter()
            .filter(|column| are_all_hidden || !self.hidden.contains(&declared[*column].0));
        let columns: Vec<Placed> = shown.scan(0, place).collect();
        Arranged { frozen: self.frozen.unwrap_or(frozen).min(columns.len()), columns }
    }

    /// Puts a column in another's place.
    #[doc(hidden)]
    pub fn move_to(&mut self, declared: &[(Id, u32)], column: &Id, other: &Id) {
        self.order = self.ordered(declared).into_iter().map(|at| declared[at].0.clone()).collect();
        if let [Some(from), Some(to)] = [column, other].map(|id| self.order.iter().position(|it| it == id)) {
            let moved = self.order.remove(from);
            self.order.insert(to, moved);
        }
    }

    /// Sorts by a column, or with `None` no longer does. If it `adds`, the columns that are sorted by stay so.
    pub fn sort_by(&mut self, column: &Id, descends: Option<bool>, adds: bool) {
        self.sort.retain(|(id, _)| if id == column { descends.is_some() } else { adds });
        match self.sort.iter_mut().find(|(id, _)| id == column) {
            Some((_, own)) => *own = descends.unwrap_or_default(),
            None => self.sort.extend(descends.map(|descends| (column.clone(), descends))),
        }
    }
}

impl Arranged {
    /// The width of the first columns.
    pub fn width_of(&self, count: usize) -> u32 {
        count.checked_sub(1).and_then(|last| self.columns.get(last)).map_or(0, |last| last.start + last.width)
    }

    /// Frozen columns that would leave too little of a narrow view scroll like the others.
    pub fn frozen_in(&self, view: u32) -> usize {
        (0..=self.frozen).rfind(|count| self.width_of(*count) * 4 <= view * 3).unwrap_or(0)
    }

    /// The scrolling columns that can be seen.
    pub fn visible(&self, scroll: u32, view: u32) -> Range<usize> {
        let (frozen, end) =
            (self.frozen_in(view), self.columns.partition_point(|it| it.start < scroll + view));
        let start = self
            .columns
            .partition_point(|it| it.start + it.width <= scroll + self.width_of(frozen))
            .max(frozen);
        start..end.max(start)
    }

    /// The nearest scroll position at which a column shows.
    pub fn scroll_for(&self, place: usize, scroll: u32, view: u32) -> u32 {
        let frozen = self.frozen_in(view);
        let Some(it) = self.columns.get(place).filter(|_| place >= frozen) else { return scroll };
        scroll.max((it.start + it.width).saturating_sub(view)).min(it.start - self.width_of(frozen))
    }
}
