//! Looks through many rows, in steps that are each short.

use super::range::{Cell, Cells, Direction};
use crate::query::Pace;
use std::ops::Range;

/// Cells between two calls of the pace.
const STEP: usize = 1_024;

/// The last filled cell of this run, or else the next filled one, or else the last in `bounds`.
///
/// `is_filled` gives `None` for a row that is not loaded. No run is known to end there, so that leads to the last too.
pub async fn edge(
    from: Cell,
    direction: Direction,
    bounds: Cells,
    is_filled: &dyn Fn(Cell) -> Option<bool>,
    pace: Pace<'_>,
) -> Cell {
    let last = from.moved(direction, usize::MAX, bounds);
    let is_in_run =
        is_filled(from) == Some(true) && is_filled(from.moved(direction, 1, bounds)) == Some(true);
    let mut at = from.within(bounds);
    let mut steps = 0_usize;
    while at != last {
        let next = at.moved(direction, 1, bounds);
        match is_filled(next) {
            None => return last,
            Some(false) if is_in_run => return at,
            Some(true) if !is_in_run => return next,
            Some(_) => at = next,
        }
        steps += 1;
        if steps.is_multiple_of(STEP) {
            pace().await;
        }
    }
    last
}

/// The rows of some ranges, which ascend, from the one after `start` and round to the one before it.
pub fn rows_around(
    ranges: &[Range<usize>],
    start: usize,
    backwards: bool,
) -> Box<dyn Iterator<Item = usize> + '_> {
    let after = ranges.iter().flat_map(move |range| range.start.max(start + 1)..range.end);
    let before = ranges.iter().flat_map(move |range| range.start..range.end.min(start));
    let rows = after.chain(before);
    if backwards { Box::new(rows.rev()) } else { Box::new(rows) }
}
