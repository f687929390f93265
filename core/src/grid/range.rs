//! Cells, by their places in view.

use std::ops::RangeInclusive;

/// A row and a column in view, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    /// Among the rows that pass the filters, in their order.
    pub row: usize,
    /// Among the columns that show, in their order.
    pub column: usize,
}

/// A way to go. In a right-to-left page, onward is to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the first row.
    Up,
    /// To the last row.
    Down,
    /// To the first column.
    Back,
    /// To the last column.
    Onward,
}

impl Direction {
    /// Whether it leads to another row.
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Up | Self::Down)
    }
}

impl Cell {
    /// The cell at a row and a column.
    pub fn new(row: usize, column: usize) -> Self {
        Self { row, column }
    }

    /// The cell so many steps away, or the last one that way in `bounds`.
    #[must_use]
    pub fn moved(self, direction: Direction, steps: usize, bounds: Cells) -> Self {
        let Self { row, column } = self;
        let moved = match direction {
            Direction::Up => Self::new(row.saturating_sub(steps), column),
            Direction::Down => Self::new(row.saturating_add(steps), column),
            Direction::Back => Self::new(row, column.saturating_sub(steps)),
            Direction::Onward => Self::new(row, column.saturating_add(steps)),
        };
        moved.within(bounds)
    }

    /// The nearest cell in `bounds`.
    #[must_use]
    pub fn within(self, bounds: Cells) -> Self {
        let first = bounds.first();
        let last = bounds.last();
        Self::new(self.row.clamp(first.row, last.row), self.column.clamp(first.column, last.column))
    }
}

/// The rectangle between two cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    /// The corner where it began.
    pub anchor: Cell,
    /// The corner that moves as it is extended.
    pub corner: Cell,
}

impl Cells {
    /// One cell.
    pub fn at(cell: Cell) -> Self {
        Self { anchor: cell, corner: cell }
    }

    /// The first row's first cell.
    pub fn first(self) -> Cell {
        Cell::new(self.anchor.row.min(self.corner.row), self.anchor.column.min(self.corner.column))
    }

    /// The last row's last cell.
    pub fn last(self) -> Cell {
        Cell::new(self.anchor.row.max(self.corner.row), self.anchor.column.max(self.corner.column))
    }

    /// The rows.
    pub fn rows(self) -> RangeInclusive<usize> {
        self.first().row..=self.last().row
    }

    /// The columns.
    pub fn columns(self) -> RangeInclusive<usize> {
        self.first().column..=self.last().column
    }

    /// The number of rows.
    pub fn height(self) -> usize {
        self.anchor.row.abs_diff(self.corner.row) + 1
    }

    /// The number of columns.
    pub fn width(self) -> usize {
        self.anchor.column.abs_diff(self.corner.column) + 1
    }

    /// Whether it is one cell.
    pub fn is_single(self) -> bool {
        self.anchor == self.corner
    }

    /// Whether a cell lies in it.
    pub fn contains(self, cell: Cell) -> bool {
        cell.within(self) == cell
    }

    /// As much of it as lies in `bounds`.
    #[must_use]
    pub fn within(self, bounds: Self) -> Self {
        Self { anchor: self.anchor.within(bounds), corner: self.corner.within(bounds) }
    }

    /// The cell after one of its own, line by line. After the last there is none.
    pub fn after(self, cell: Cell, direction: Direction) -> Option<Cell> {
        let next = cell.moved(direction, 1, self);
        if next != cell {
            return Some(next);
        }
        let (to_next_line, to_its_start) = match direction {
            Direction::Up => (Direction::Back, Direction::Down),
            Direction::Down => (Direction::Onward, Direction::Up),
            Direction::Back => (Direction::Up, Direction::Onward),
            Direction::Onward => (Direction::Down, Direction::Back),
        };
        let in_next_line = cell.moved(to_next_line, 1, self);
        if in_next_line == cell {
            return None;
        }
        Some(in_next_line.moved(to_its_start, usize::MAX, self))
    }
}
