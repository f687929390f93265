//! A row as it stands in a file, before anything is known of the table.

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Origin {
    #[default]
    Plain,
    Quoted,
    /// Covered by a merged cell to its left.
    Merged,
    /// Covered by a merged cell above it.
    MergedDown,
}

#[derive(Clone, Copy)]
struct Cell {
    end: usize,
    origin: Origin,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// Its first, from 1.
    pub line: usize,
    /// The row above it is blank.
    pub follows_gap: bool,
}

#[derive(Clone, Default)]
pub(super) struct Row {
    pub place: Place,
    /// Its cells, end to end.
    pub text: String,
    cells: Vec<Cell>,
    /// The number of lines after its first.
    pub more_lines: usize,
    pub has_stray_quote: bool,
    pub has_quoted_code: bool,
}

impl Row {
    /// Empties it, and keeps its memory.
    pub fn begin(&mut self, place: Place) {
        self.place = place;
        self.text.clear();
        self.cells.clear();
        self.more_lines = 0;
        self.has_stray_quote = false;
        self.has_quoted_code = false;
    }

    /// Makes a cell of what was added to `text` since the last one.
    pub fn end_cell(&mut self, origin: Origin) {
        self.cells.push(Cell { end: self.text.len(), origin });
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Empty past its end.
    pub fn cell(&self, column: usize) -> &str {
        let Some(cell) = self.cells.get(column) else { return "" };
        let start = column.checked_sub(1).map_or(0, |before| self.cells[before].end);
        &self.text[start..cell.end]
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub fn origin(&self, column: usize) -> Origin {
        self.cells.get(column).map_or(Origin::Plain, |cell| cell.origin)
    }

    pub fn has(&self, origin: Origin) -> bool {
        self.cells.iter().any(|cell| cell.origin == origin)
    }

    pub fn is_filled(&self, column: usize) -> bool {
        !self.cell(column).trim_ascii_start().is_empty()
    }

    /// The number of cells up to the last that has text.
    pub fn reach(&self) -> usize {
        (0..self.len()).rposition(|column| self.is_filled(column)).map_or(0, |last| last + 1)
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim_ascii_start().is_empty()
    }
}
