//! Finds a text's separator and its header, from its first rows.

use super::{ReadError, error::line_after};

const SAMPLE_ROWS: usize = 50;
pub(super) const SAMPLE_BYTES: usize = 4 << 20;
/// The most rows that are taken for a heading above the table.
const HEADING_ROWS: usize = 10;

pub(super) fn reader(text: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text)
}

/// Whether a row holds nothing but spaces.
pub(super) fn is_blank(row: &csv::ByteRecord) -> bool {
    row.as_slice().trim_ascii_start().is_empty()
}

pub(super) struct Sample {
    /// Those that are not blank, each with whether a blank one follows it.
    rows: Vec<(csv::ByteRecord, bool)>,
    /// The number of cells that most of them have.
    width: usize,
}

impl Sample {
    pub fn of(text: &[u8], separator: u8) -> Self {
        let (text, mut rows) = (&text[..text.len().min(SAMPLE_BYTES)], Vec::<(csv::ByteRecord, bool)>::new());
        for row in reader(text, separator).byte_records().flatten().take(SAMPLE_ROWS * 4) {
            // The reader passes over empty lines, which then lie between a row's position and its text.
            let at = row.position().map_or(0, |it| it.byte() as usize).saturating_sub(1);
            let breaks = text[at..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
            let has_gap = is_blank(&row) || line_after(&text[at..at + breaks]) > 2;
            rows.last_mut().into_iter().for_each(|(_, before_gap)| *before_gap |= has_gap);
            rows.extend((!is_blank(&row) && rows.len() < SAMPLE_ROWS).then_some((row, false)));
        }
        let count = |width: &usize| {
            (rows.iter().filter(|(row, _)| row.len() == *width).count(), rows[0].0.len() == *width)
        };
        Self { width: rows.iter().map(|(row, _)| row.len()).max_by_key(count).unwrap_or(0), rows }
    }

    /// The number of rows above the header: those that are much narrower than the table.
    pub fn heading(&self) -> usize {
        let filled = |row: &csv::ByteRecord| row.iter().filter(|cell| !cell.trim_ascii().is_empty()).count();
        // A table need not start in a sheet's first column.
        let start = self
            .rows
            .iter()
            .filter_map(|(row, _)| row.iter().position(|cell| !cell.trim_ascii().is_empty()))
            .min()
            .unwrap_or(0);
        let is_heading = |(at, (row, before_gap)): &(usize, &(csv::ByteRecord, bool))| {
            let is_narrow = filled(row) * 2 + start <= self.width
                && row.get(start).is_some_and(|cell| !cell.trim_ascii().is_empty());
            let is_set_off = *before_gap
                || self.rows[*at..].iter().take(3).any(|(next, gap)| *gap && filled(next) * 2 <= self.width);
            is_narrow
                && (row.len() < self.width || is_set_off || (filled(row) == 1 && self.width > start + 2))
        };
        let heading = self.rows.iter().enumerate().take(HEADING_ROWS).take_while(is_heading).count();
        // A header is wider than the heading above it, has rows below it, and is not the two halves of a decimal number.
        let is_header = |(row, _): &(csv::ByteRecord, bool)| {
            filled(row) > filled(&self.rows[0].0)
                && (self.rows[heading.saturating_sub(1)].1
                    || !row.as_slice().iter().all(|it| it.is_ascii_digit() || b"-.".contains(it)))
                && heading + 1 < self.rows.len()
        };
        if self.rows.get(heading).is_some_and(is_header) { heading } else { 0 }
    }

    /// How well its separator fits, if its header splits: the rows that do, less those that do not, and the header's width.
    ///
    /// A row fits if it splits and has no cell beyond the header's.
    fn fit(&self) -> Option<(isize, usize)> {
        let heading = self.heading();
        let width = Some(self.rows.get(heading)?.0.len()).filter(|width| *width > 1)?;
        let fits = |row: &csv::ByteRecord| row.len() > 1 && row.iter().skip(width).all(<[u8]>::is_empty);
        Some((self.rows[heading..].iter().map(|(row, _)| if fits(row) { 1 } else { -1 }).sum(), width))
    }
}

/// The separator that Excel's `sep=` line names, and that line's length.
pub(super) fn declared(text: &[u8]) -> Option<(u8, usize)> {
    let line = &text[..text.iter().take(2_000).position(|byte| b"\r\n".contains(byte))?];
    match line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)? {
        (word, [separator, rest @ ..]) if word.eq_ignore_ascii_case(b"sep=") && separator.is_ascii() => {
            rest.iter().all(|it| it == separator || *it == b'"').then_some((*separator, line.len()))
        }
        _ => None,
    }
}

pub(super) fn separator(text: &[u8]) -> u8 {
    let fit = |separator: &u8| {
        let sample = Sample::of(text, *separator);
        let header_end = sample
            .rows
            .get(sample.heading() + 1)
            .and_then(|(row, _)| row.position())
            .map_or(text.len(), |it| it.byte() as usize);
        sample.fit().filter(|_| check_quotes(&text[..header_end], *separator, |_| 0).is_ok())
    };
    // Of equals the last wins. Commas are common in text and numbers, so they lose.
    let fitting = b",|;\t".iter().filter_map(|it| Some((fit(it)?, *it))).max_by_key(|(fit, _)| *fit);
    // Else it has one column, whose cells may hold decimal commas.
    let splits_nothing = |it: &u8| Sample::of(text, *it).rows.iter().all(|(row, _)| row.len() == 1);
    fitting
        .map(|(_, separator)| separator)
        .or_else(|| b",;".iter().copied().find(splits_nothing))
        .unwrap_or(b',')
}

/// The csv crate reads on past a broken quote, and would merge rows or drop quotes unnoticed.
pub(super) fn check_quotes(
    body: &[u8],
    separator: u8,
    line_at: impl Fn(usize) -> usize,
) -> Result<(), ReadError> {
    let is_border = |byte: u8| [separator, b'\r', b'\n'].contains(&byte);
    let mut quotes = memchr::memchr_iter(b'"', body);
    while let Some(open) = quotes.next() {
        if open > 0 && !is_border(body[open - 1]) {
            continue;
        }
        loop {
            let close = quotes.next().ok_or_else(|| ReadError::UnclosedQuote { line: line_at(open) })?;
            match body.get(close + 1) {
                Some(b'"') => _ = quotes.next(),
                Some(&byte) if !is_border(byte) => {
                    let line = line_at(open);
                    let runs_on = line_at(close) > line && is_border(body[close - 1]);
                    return Err(if runs_on {
                        ReadError::UnclosedQuote { line }
                    } else {
                        ReadError::TextAfterQuote { line }
                    });
                }
                _ => break,
            }
        }
    }
    Ok(())
}
