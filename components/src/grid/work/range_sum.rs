//! Adds up the cells of a range, in short slices.

use super::reading::{Reading, Sink};
use crate::{browser::pace, grid::state::controller::Grid};
use formwork_core::{
    grid::{Cells, Rows},
    query::{Aggregate, Figure, Measure, Subtotal},
    table::Kind,
};
use leptos::prelude::*;

/// A larger range would keep the page busy for more than some seconds.
const MOST_CELLS: usize = 20_000_000;
/// Cells between two looks at the clock.
const STEP: usize = 2_048;

#[derive(Clone, PartialEq)]
pub struct RangeSum {
    /// The cells that are not empty.
    pub filled: usize,
    /// If there are numbers, with the kind of their first column.
    pub sum: Option<(Figure, Kind)>,
}

#[derive(Default)]
struct Adding {
    /// For each column of the range, how to read its numbers, if it has such.
    measures: Vec<Option<Measure>>,
    column: usize,
    filled: usize,
    sum: Subtotal,
}

impl Sink for Adding {
    fn cell(&mut self, text: &str) {
        self.filled += usize::from(!text.trim().is_empty());
        if let Some(amount) = self.measures[self.column].as_ref().and_then(|measure| measure.amount_of(text))
        {
            self.sum.add(amount, Aggregate::Sum);
        }
        self.column += 1;
    }

    fn end_row(&mut self) {
        self.column = 0;
    }
}

/// Gives `None` if the range is too large, or not all loaded.
pub async fn range_sum(grid: Grid, cells: Cells) -> Option<RangeSum> {
    let width = cells.columns().count();
    if cells.height().saturating_mul(width) > MOST_CELLS {
        return None;
    }
    let rows = grid.rows.get_untracked()?;
    let columns: Vec<_> = untrack(|| cells.columns().filter_map(|place| grid.layout.at(place)).collect());
    let mut reading = Reading::new(grid, true)?;
    reading.keep_columns(|id| columns.iter().any(|column| column.id == *id));
    let mut adding = Adding::default();
    for column in columns {
        let Some(kind) = column.kind().cloned() else { continue };
        let has_numbers = matches!(kind, Kind::Number(_));
        let sum = Measure { field: column.id, aggregate: Aggregate::Sum, kind };
        adding.measures.push(if has_numbers { Some(sum) } else { None });
    }

    let pace = pace();
    let end = rows.count().min(cells.last().row + 1);
    let step = STEP.div_ceil(width);
    for start in (cells.first().row..end).step_by(step) {
        reading.read_loaded(&rows, start..end.min(start + step), &mut adding).ok()?;
        pace().await;
    }
    let kind = adding.measures.into_iter().flatten().next().map(|measure| measure.kind);
    let kind = kind.filter(|_| adding.sum != Subtotal::default());
    Some(RangeSum {
        filled: adding.filled,
        sum: kind.map(|kind| (adding.sum.figure(Aggregate::Sum, &kind), kind)),
    })
}
