//! Where the columns stand across the view. All lengths are in px.

use std::ops::Range;

/// A column that shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    /// Its place among the declared ones.
    pub column: usize,
    /// Its distance from the first.
    pub start: u32,
    /// Its width.
    pub width: u32,
}

impl Placed {
    fn end(self) -> u32 {
        self.start + self.width
    }
}

/// The columns that show, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Arranged {
    /// The columns.
    pub columns: Vec<Placed>,
    /// How many of the first stay in view.
    pub frozen: usize,
}

impl Arranged {
    /// The width of the first columns.
    pub fn width_of(&self, count: usize) -> u32 {
        count.checked_sub(1).and_then(|last| self.columns.get(last)).map_or(0, |last| last.end())
    }

    /// Frozen columns that would leave too little of a narrow view scroll like the others.
    pub fn frozen_in(&self, view: u32) -> usize {
        (0..=self.frozen).rfind(|count| self.width_of(*count) * 4 <= view * 3).unwrap_or(0)
    }

    /// The scrolling columns that can be seen.
    pub fn visible(&self, scroll: u32, view: u32) -> Range<usize> {
        let frozen = self.frozen_in(view);
        let covered = scroll + self.width_of(frozen);
        let start = self.columns.partition_point(|it| it.end() <= covered).max(frozen);
        let end = self.columns.partition_point(|it| it.start < scroll + view);
        start..end.max(start)
    }

    /// The nearest scroll position at which a column shows.
    pub fn scroll_for(&self, place: usize, scroll: u32, view: u32) -> u32 {
        let frozen = self.frozen_in(view);
        match self.columns.get(place) {
            Some(column) if place >= frozen => {
                scroll.max(column.end().saturating_sub(view)).min(column.start - self.width_of(frozen))
            }
            _ => scroll,
        }
    }

    /// The column that shows at a distance from the view's start, or else the last.
    pub fn place_at(&self, distance: u32, scroll: u32, view: u32) -> usize {
        let is_frozen = distance < self.width_of(self.frozen_in(view));
        let distance = if is_frozen { distance } else { distance + scroll };
        self.columns.partition_point(|it| it.end() <= distance).min(self.columns.len().saturating_sub(1))
    }
}
