//! Gathers a table's rows within the limits, and notes those that are out of line.

use super::{
    Found, MAX_COLUMNS, MAX_ROW_BYTES, MAX_ROWS, NoticeCause, ReadError, ReadOptions,
    ending::{Ending, Places},
    error::{FREE_BYTES, MAX_CELLS},
    layout::Layout,
    row::{Place, Row},
    sample::Sampled,
};
use crate::table::{Guess, Table, chunk::Builder, formula::unguard};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// A table with the rows that are read so far.
pub(super) struct Reading {
    pub found: Found,
    /// The table may take this many bytes beyond `FREE_BYTES`.
    pub room: usize,
    /// One for each column so far. Some may be blank.
    titles: Vec<String>,
    /// The number of columns up to the last that has a title.
    titled: usize,
    /// The number of cells in the header, with blank ones at its end.
    declared: usize,
    /// The cells of the header's last row, end to end, to know it if it comes again.
    header: String,
    /// The rows on these lines are data.
    lines: Range<usize>,
    builder: Builder,
    rows: usize,
    text_bytes: usize,
    places: Places,
    /// The lines of the rows that get a notice.
    odd: Vec<(NoticeCause, Vec<usize>)>,
}

impl Reading {
    /// `sample` is the file's first rows. All rows are then to be pushed, those too.
    pub fn new(sample: &[Sampled], mut found: Found) -> Result<Self, ReadError> {
        let layout = Layout::of(sample, &found.options).ok_or_else(|| no_start(sample, &found.options))?;
        let first = &sample[layout.first].row;
        if first.reach() > MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { line: first.place.line, columns: first.reach() });
        }
        let header = &sample[layout.first..][..layout.title_rows];
        if let Some(long) = header.iter().find(|it| it.row.text.len() > MAX_ROW_BYTES) {
            return Err(ReadError::RowTooLong { line: long.row.place.line });
        }
        layout.report(sample, &mut found);
        let mut titles = layout.titles(sample);
        let last_title = titles.iter().rposition(|title| !title.is_empty());
        let titled = last_title.map_or(titles.len(), |last| last + 1).min(MAX_COLUMNS);
        let declared = titles.len();
        titles.truncate(titled);
        let first_line = header.last().map_or(first.place.line, |last| last.row.place.line + 1);
        let end = found.options.last_line.map_or(usize::MAX, |last| last.saturating_add(1));
        let mut reading = Self {
            found,
            room: 0,
            builder: Builder::new(titled),
            titles,
            titled,
            declared,
            header: header.last().map(|last| last.row.text.clone()).unwrap_or_default(),
            lines: first_line..end,
            rows: 0,
            text_bytes: 0,
            places: Places::default(),
            odd: Vec::new(),
        };
        for it in header {
            reading.note_quotes(&it.row);
        }
        Ok(reading)
    }

    pub fn columns(&self) -> usize {
        self.titles.len()
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn is_data(&self, line: usize) -> bool {
        self.lines.contains(&line)
    }

    /// A cause's lines must be noted in order.
    pub fn note(&mut self, cause: NoticeCause, line: usize) {
        match self.odd.iter_mut().find(|(other, _)| *other == cause) {
            Some((_, lines)) if lines.last() == Some(&line) => {}
            Some((_, lines)) => lines.push(line),
            None => self.odd.push((cause, vec![line])),
        }
    }

    fn note_quotes(&mut self, row: &Row) {
        if row.has_stray_quote {
            self.note(NoticeCause::StrayQuotes, row.place.line);
        }
        if row.has_quoted_code {
            self.note(NoticeCause::QuotedCodes, row.place.line);
        }
    }

    /// Adds a row that is not blank, if it is data.
    pub fn push(&mut self, row: &Row) -> Result<(), ReadError> {
        let line = row.place.line;
        if !self.is_data(line) {
            return Ok(());
        }
        let reach = row.reach();
        if row.text.len() > MAX_ROW_BYTES {
            return Err(ReadError::RowTooLong { line });
        }
        if reach > MAX_COLUMNS {
            return Err(ReadError::TooManyColumns { line, columns: reach });
        }
        if reach > self.columns() {
            self.titles.resize(reach, String::new());
            self.builder.widen(reach);
        }
        if reach > self.declared {
            self.note(NoticeCause::LongRows, line);
        } else if row.len() < self.titled {
            self.note(NoticeCause::ShortRows, line);
        }
        if row.text == self.header {
            self.note(NoticeCause::TitlesAgain, line);
        }
        self.note_quotes(row);
        self.count(row.place, row.text.len())?;
        self.builder.push(row.cells().map(unguard));
        Ok(())
    }

    /// The quick way to push a row whose cells lie in `text` as they are. Gives `false` if it needs [`Self::push`].
    pub fn push_plain(
        &mut self,
        text: &[u8],
        cells: &[Range<usize>],
        place: Place,
    ) -> Result<bool, ReadError> {
        let fits = (self.titled..=self.columns()).contains(&cells.len()) && cells.len() <= self.declared;
        if !fits || text.len() > MAX_ROW_BYTES || !self.is_data(place.line) {
            return Ok(false);
        }
        let mut bytes = 0;
        for cell in cells {
            bytes += cell.len();
        }
        let is_blank = cells.iter().all(|cell| text[cell.clone()].trim_ascii_start().is_empty());
        let may_be_header =
            bytes == self.header.len() && self.header.as_bytes().starts_with(&text[cells[0].clone()]);
        if is_blank || may_be_header {
            return Ok(false);
        }
        self.count(place, bytes)?;
        self.builder.push_joined(text, cells.iter().cloned());
        Ok(true)
    }

    fn count(&mut self, place: Place, bytes: usize) -> Result<(), ReadError> {
        self.places.push(self.rows, place);
        self.rows += 1;
        self.text_bytes += bytes;
        let cells = self.rows.saturating_mul(self.columns());
        if self.rows > MAX_ROWS || cells > MAX_CELLS {
            return Err(ReadError::TooManyRows { line: place.line });
        }
        if cells * 4 + self.text_bytes > FREE_BYTES.saturating_add(self.room) {
            return Err(ReadError::OutOfProportion { line: place.line });
        }
        Ok(())
    }

    pub fn finish(self) -> (Table, Found) {
        let Self { mut found, titles, builder, places, mut odd, .. } = self;
        let mut table = Table::from_chunks(titles, builder.finish());
        let ending = Ending::of(&table, &places, found.options.last_line.is_some());
        if let Some(first_note) = ending.notes_left_out.first() {
            table.truncate(table.rows() - ending.notes_left_out.len());
            for (_, lines) in &mut odd {
                lines.retain(|line| line < first_note);
            }
        }
        let mut titles_again = ending.other_titles;
        for (cause, lines) in odd {
            if cause == NoticeCause::TitlesAgain {
                titles_again.extend(lines);
            } else {
                found.list(cause, &lines);
            }
        }
        titles_again.sort_unstable();
        titles_again.dedup();
        found.list(NoticeCause::TitlesAgain, &titles_again);
        found.list(NoticeCause::Totals, ending.total.as_slice());
        found.list(NoticeCause::NotesKept, &ending.notes_kept);
        found.list(NoticeCause::NotesLeftOut, &ending.notes_left_out);

        let table = tidied(table);
        let has_semicolons = found.options.separator == Some(';');
        found.guesses =
            (0..table.titles().len()).map(|column| Guess::of(&table, column, has_semicolons)).collect();
        (table.with_kinds(found.guesses.iter().map(|guess| guess.kind.clone())), found)
    }
}

fn no_start(sample: &[Sampled], options: &ReadOptions) -> ReadError {
    match options.header_line {
        Some(line) if !sample.is_empty() => ReadError::NoSuchLine { line },
        _ => ReadError::Empty,
    }
}

/// Drops the columns that have neither a title nor a cell, and gives each other a title of its own.
fn tidied(table: Table) -> Table {
    let columns = table.titles().len();
    let is_used = |column: &usize| {
        !table.titles()[*column].is_empty()
            || (0..table.rows()).any(|row| !table.cell(row, *column).trim().is_empty())
    };
    let mut used: Vec<usize> = (0..columns).filter(is_used).collect();
    if used.is_empty() {
        used.push(0);
    }
    let titles = distinct(&Vec::from_iter(used.iter().map(|column| table.titles()[*column].as_str())));
    if used.len() == columns && table.chunks().iter().all(|chunk| chunk.columns() == columns) {
        return table.titled(titles);
    }
    let table = &table;
    let cells = |row: usize| used.iter().map(move |column| table.cell(row, *column));
    Table::from_rows(titles, (0..table.rows()).map(cells))
}

fn distinct(given: &[&str]) -> Vec<String> {
    let reserved: FxHashSet<&str> = given.iter().copied().collect();
    let mut taken = FxHashSet::default();
    let mut titles = Vec::new();
    for (place, own) in given.iter().enumerate() {
        let stem = if own.is_empty() { format!("Column {}", place + 1) } else { (*own).to_owned() };
        let mut title = stem.clone();
        let mut number = 1;
        while taken.contains(&title) || (title != *own && reserved.contains(title.as_str())) {
            number += 1;
            title = format!("{stem} ({number})");
        }
        taken.insert(title.clone());
        titles.push(title);
    }
    titles
}
