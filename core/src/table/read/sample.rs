//! A file's first rows, from which its dialect and layout are found.

use super::{MAX_COLUMNS, ReadOptions, row::Row, shape::Shape};

const SAMPLE_ROWS: usize = 200;

/// One of the first rows, with what the search for the titles asks of it again and again.
pub(super) struct Sampled {
    pub row: Row,
    shapes: Vec<Shape>,
    /// The number of cells that have text.
    pub filled: usize,
}

impl Sampled {
    pub fn new(row: &Row) -> Self {
        Self {
            shapes: row.cells().take(MAX_COLUMNS).map(Shape::of).collect(),
            filled: (0..row.len()).filter(|column| row.is_filled(*column)).count(),
            row: row.clone(),
        }
    }

    pub fn shape(&self, column: usize) -> Shape {
        self.shapes.get(column).copied().unwrap_or(Shape::Missing)
    }

    pub fn has_values(&self) -> bool {
        self.shapes.iter().any(|shape| shape.is_value())
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }
}

/// Takes a file's first rows, and so many more as the options say lie above the table.
pub(super) struct Sampler {
    pub rows: Vec<Sampled>,
    notes: usize,
    bytes: usize,
}

impl Sampler {
    /// Past this, and a few rows, it has enough.
    const BYTES: usize = 1 << 17;
    const LEAST_ROWS: usize = 3;
    /// No table begins later.
    const MOST_GIVEN_NOTES: usize = 100_000;

    pub fn new(options: &ReadOptions) -> Self {
        let notes = options.header_line.max(options.heading).unwrap_or(0).min(Self::MOST_GIVEN_NOTES);
        Self { rows: Vec::new(), notes, bytes: 0 }
    }

    pub fn push(&mut self, row: &Row) {
        if self.rows.len() >= self.notes {
            self.bytes += row.text.len() + row.len();
        }
        self.rows.push(Sampled::new(row));
    }

    pub fn has_enough(&self) -> bool {
        let rows = self.rows.len().saturating_sub(self.notes);
        rows >= SAMPLE_ROWS || (self.bytes >= Self::BYTES && rows >= Self::LEAST_ROWS)
    }

    /// A gap means nothing in a file that has one after each row.
    pub fn finish(mut self) -> Vec<Sampled> {
        let gaps = self.rows.iter().filter(|it| it.row.place.follows_gap).count();
        if gaps > 2 && gaps + 1 >= self.rows.len() {
            for it in &mut self.rows {
                it.row.place.follows_gap = false;
            }
        }
        self.rows
    }
}
