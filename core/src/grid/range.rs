//! The selected cells.

use std::ops::RangeInclusive;

/// The rectangle between the cursor and another corner, each as a row and a column in view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    /// The cell that has the focus.
    pub cursor: (usize, usize),
    /// The corner that moves as the range is extended.
    pub corner: (usize, usize),
}

impl Cells {
    /// One cell.
    pub fn at(cell: (usize, usize)) -> Self {
        Self { cursor: cell, corner: cell }
    }

    /// The rows.
    pub fn rows(self) -> RangeInclusive<usize> {
        self.cursor.0.min(self.corner.0)..=self.cursor.0.max(self.corner.0)
    }

    /// The columns.
    pub fn columns(self) -> RangeInclusive<usize> {
        self.cursor.1.min(self.corner.1)..=self.cursor.1.max(self.corner.1)
    }

    /// The number of rows and of columns.
    pub fn size(self) -> (usize, usize) {
        (self.cursor.0.abs_diff(self.corner.0) + 1, self.cursor.1.abs_diff(self.corner.1) + 1)
    }

    /// As much of it as lies in a grid of this many rows and columns.
    #[must_use]
    pub fn within(self, rows: usize, columns: usize) -> Self {
        let inside = |(row, column): (usize, usize)| {
            (row.min(rows.saturating_sub(1)), column.min(columns.saturating_sub(1)))
        };
        Self { cursor: inside(self.cursor), corner: inside(self.corner) }
    }

    /// Where a block of this size is pasted. As in a spreadsheet, it repeats over a range that is a multiple of it.
    #[must_use]
    pub fn pasted_with(self, (rows, columns): (usize, usize)) -> Self {
        let (first, own) = ((*self.rows().start(), *self.columns().start()), self.size());
        let size =
            if own.0.is_multiple_of(rows) && own.1.is_multiple_of(columns) { own } else { (rows, columns) };
        Self { cursor: first, corner: (first.0 + size.0 - 1, first.1 + size.1 - 1) }
    }
}
