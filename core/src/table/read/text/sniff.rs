//! Chooses a text's separator, quoting and header together.
//!
//! As in CleverCSV and DuckDB, the first rows are read in each dialect that the text gives cause for. The one wins whose
//! rows are most alike in width, and whose cells are most like whole values of their columns.

use super::{
    dialect::{Dialect, UNUSUAL_SEPARATORS, USUAL_SEPARATORS, dialects},
    scan::Scanner,
};
use crate::table::{
    Found, NoticeCause, Quoting, ReadOptions,
    read::{
        layout::Layout,
        row::{Origin, Place, Row},
        sample::{Sampled, Sampler},
        shape::{Shape, has_bare_comma},
        top::Likeness,
    },
};

/// No sample reaches further into a text.
pub(super) const SAMPLE_BYTES: usize = 4 << 20;
/// A dialect's signs are looked for in this much of it.
const SEARCHED_BYTES: usize = 1 << 17;

/// What a row of one cell is worth, where one of two is worth 0.75, and one of many nearly 1.
const ONE_CELL: f64 = 0.5;

/// The first rows in one dialect.
pub(super) struct Candidate {
    pub dialect: Dialect,
    pub rows: Vec<Sampled>,
}

/// What came of the usual quoting with one separator.
struct Findings {
    has_dittos: bool,
    is_sound: bool,
}

impl Findings {
    fn give_cause_for(&self, quoting: Quoting) -> bool {
        match quoting {
            Quoting::Double => true,
            Quoting::Backslash | Quoting::Single => !self.is_sound,
            // A stray quote is kept as text anyway. Only those that pair up by chance need this.
            Quoting::None => self.has_dittos,
        }
    }
}

impl Candidate {
    /// `options` has the separator of a `sep=` line filled in.
    pub fn best(text: &str, start: Place, options: &ReadOptions) -> Self {
        let text = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let searched = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
        let read = |dialect: Dialect| Self::read(text, dialect, start, options);
        let mut all = dialects(searched, options).into_iter();
        let mut best = read(all.next().expect("there is always a dialect"));
        let mut best_score = best.score(options);
        let mut usual = best.findings();
        for dialect in all {
            if options.quoting.is_none() && !usual.give_cause_for(dialect.quoting) {
                continue;
            }
            let candidate = read(dialect);
            if dialect.quoting == Quoting::Double && dialect.trims_spaces {
                usual.is_sound &= candidate.findings().is_sound;
            } else if dialect.quoting == Quoting::Double {
                usual = candidate.findings();
            }
            let score = candidate.score(options);
            if score > best_score + 1e-9 {
                best = candidate;
                best_score = score;
            }
        }
        // Spaces that follow every separator are padding, though they break nothing.
        if options.trims_spaces.is_none() && !best.dialect.trims_spaces && best.is_padded(options) {
            best = read(Dialect { trims_spaces: true, ..best.dialect });
        }
        best
    }

    fn read(text: &str, dialect: Dialect, start: Place, options: &ReadOptions) -> Self {
        let mut scanner = Scanner::new(text, dialect, start, false);
        let mut sampler = Sampler::new(options);
        let mut row = Row::default();
        while !sampler.has_enough() && scanner.read(&mut row) {
            sampler.push(&row);
        }
        Self { dialect, rows: sampler.finish() }
    }

    fn table(&self, options: &ReadOptions) -> &[Sampled] {
        Layout::of(&self.rows, options).map_or(&[], |layout| &self.rows[layout.first..])
    }

    fn findings(&self) -> Findings {
        let spanning = self.rows.iter().filter(|it| it.row.more_lines > 0);
        let is_odd = |it: &Sampled| it.row.has_stray_quote || it.row.len() != self.rows[0].row.len();
        let is_all_in_apostrophes = |it: &Sampled| it.row.len() > 1 && it.row.cells().all(is_in_apostrophes);
        let has_apostrophes = self.rows.first().is_some_and(|first| first.row.cells().any(is_in_apostrophes))
            || self.rows.iter().filter(|it| is_all_in_apostrophes(it)).count() > 1;
        Findings {
            has_dittos: spanning
                .flat_map(|it| it.row.cells())
                .any(|cell| is_between_dittos(cell, self.dialect.separator)),
            is_sound: !has_apostrophes && !self.rows.iter().any(is_odd),
        }
    }

    fn is_padded(&self, options: &ReadOptions) -> bool {
        let is_padded =
            |it: &Sampled| it.row.cells().skip(1).all(|cell| cell.is_empty() || cell.starts_with(' '));
        let table = self.table(options);
        let padded = table.iter().filter(|it| is_padded(it)).count();
        table.first().is_some_and(|first| first.row.reach() > 1 && is_padded(first))
            && padded * 10 >= table.len() * 9
    }

    /// The worth of an average line, from 0 to about 1.
    fn score(&self, options: &ReadOptions) -> f64 {
        let table = self.table(options);
        let Some(first) = table.first() else { return 0.0 };
        let notes = &self.rows[..self.rows.len() - table.len()];
        let width = first.row.len();
        // Where all rows are wider than the titles, it is the titles that are out of line.
        let usual_width = table[table.len() / 2].row.len();
        let is_usual = |it: &&Sampled| it.row.len() == usual_width;
        let has_few_titles =
            width > 1 && usual_width > width && table.iter().filter(is_usual).count() * 4 >= table.len() * 3;
        let width = if has_few_titles { usual_width } else { width };
        let usual = |column| Shape::usual(table[1..].iter().map(|it| it.shape(column)));
        let columns: Vec<Shape> = (0..first.shapes().len()).map(usual).collect();
        // A title straight above `Lee, Ada` or `1,50` is more likely that of one column.
        let may_be_one_column = self.rows[0].row.len() == 1 && !first.row.place.follows_gap;

        let has_titles = Likeness::of(first.shapes().iter().copied(), &columns).is_titles();
        let of_note = if has_titles { ONE_CELL } else { 0.9 * ONE_CELL };

        let mut worth = 0.0;
        let mut lines = 0.0;
        for (index, it) in self.rows.iter().enumerate() {
            let mut own = self.cleanness(it);
            if index < notes.len() {
                own *= of_note;
            } else {
                own *= fit(&it.row, width) * if index > notes.len() { agreement(it, &columns) } else { 1.0 };
                if may_be_one_column && it.row.len() > 1 && self.is_one_value(&it.row) {
                    own *= 0.4;
                }
            }
            let own_lines = (1 + it.row.more_lines) as f64;
            worth += own * own_lines;
            lines += own_lines;
        }
        let is_even = |it: &Sampled| it.row.len() == width && !self.has_stray_quote(&it.row);
        let has_values = columns.iter().any(|shape| shape.is_value());
        let prior = match self.dialect.separator {
            b' ' | b':' if options.separator.is_none() => {
                let is_table = table.len() > 2 && table[1..].iter().all(is_even) && has_values;
                if is_table && (notes.is_empty() || first.row.place.follows_gap) { 0.62 } else { 0.0 }
            }
            // As most files are.
            _ if width > 1 && self.rows.len() > 1 && self.rows.iter().all(is_even) => 1.25,
            separator if UNUSUAL_SEPARATORS.contains(&separator) || has_few_titles => 0.8,
            _ => 1.0,
        };
        let titles =
            if table.iter().take(2).any(|it| it.row.cells().any(is_in_apostrophes)) { 0.7 } else { 1.0 };
        let quoting = if self.dialect.quoting == Quoting::Double { 1.0 } else { 0.97 };
        worth / lines * prior * titles * quoting
    }

    /// How much a row's cells look like whole values, and not like what a wrong dialect leaves.
    fn cleanness(&self, it: &Sampled) -> f64 {
        let row = &it.row;
        let of_cell = |(column, shape): (usize, &Shape)| {
            let cell = row.cell(column);
            if row.origin(column) == Origin::Quoted {
                return if is_between_dittos(cell, self.dialect.separator) { 0.0 } else { 1.0 };
            }
            let has_loose_quote =
                cell.trim().len() > 1 && (cell.trim().starts_with('"') || cell.ends_with('"'));
            match shape {
                _ if shape.is_value() => 1.0,
                _ if has_loose_quote => 0.4,
                _ if has_bare_comma(cell) || cell.contains(['\t', ';', '|']) || cell.ends_with('\\') => 0.5,
                _ if cell.contains(',') => 0.85,
                _ => 0.9,
            }
        };
        let filled = it.shapes().iter().enumerate().filter(|(column, _)| row.is_filled(*column));
        let sum: f64 = filled.clone().map(of_cell).sum();
        let mean = sum / filled.count().max(1) as f64;
        if self.has_stray_quote(row) { mean * 0.8 } else { mean }
    }

    /// Taking all quotes for text must not win only because it cannot fail.
    fn has_stray_quote(&self, row: &Row) -> bool {
        let opens_quote = |cell: &str| cell.len() > 1 && cell.starts_with('"');
        row.has_stray_quote || (self.dialect.quoting == Quoting::None && row.cells().any(opens_quote))
    }

    fn is_one_value(&self, row: &Row) -> bool {
        let cells: Vec<&str> = row.cells().collect();
        let whole = cells.join(&char::from(self.dialect.separator).to_string());
        let is_prose = cells[1..].iter().all(|cell| cell.starts_with(' ')) || self.dialect.separator == b' ';
        is_prose || Shape::of(&whole).is_value()
    }

    /// Records the dialect, and tells of what is unusual in it and was not asked for.
    pub fn report(&self, found: &mut Found) {
        let Dialect { separator, quoting, trims_spaces } = self.dialect;
        let options = found.options.clone();
        if options.separator.is_none() {
            let table = self.table(&options);
            let is_in_bare_cell = |sign: &u8| {
                let has_it = |it: &Sampled| it.row.text.as_bytes().contains(sign);
                table.iter().any(|it| it.row.origin(0) != Origin::Quoted && has_it(it))
                    || (table.len() > 1 && table.iter().all(has_it))
            };
            if table.iter().all(|it| it.row.len() == 1) {
                if let Some(sign) = USUAL_SEPARATORS.into_iter().rfind(is_in_bare_cell) {
                    found.say(NoticeCause::OneColumn, sign.escape_ascii().to_string());
                }
            } else if !USUAL_SEPARATORS.contains(&separator) {
                found.say(NoticeCause::UnusualSeparator, separator.escape_ascii().to_string());
            }
        }
        match quoting {
            _ if options.quoting.is_some() => {}
            Quoting::Double => {}
            Quoting::Backslash => found.say(NoticeCause::Backslashes, ""),
            Quoting::Single => found.say(NoticeCause::SingleQuotes, ""),
            Quoting::None => found.say(NoticeCause::QuotesAsText, ""),
        }
        if trims_spaces && options.trims_spaces.is_none() {
            found.say(NoticeCause::TrimmedSpaces, "");
        }
        found.options.separator = Some(separator.into());
        found.options.quoting = Some(quoting);
        found.options.trims_spaces = Some(trims_spaces);
    }
}

fn is_in_apostrophes(cell: &str) -> bool {
    let cell = cell.trim_start();
    cell.len() > 1 && cell.starts_with('\'') && cell.ends_with('\'')
}

/// How well a row's width suits the header's.
fn fit(row: &Row, width: usize) -> f64 {
    let of_width = |cells: usize| 1.0 - ONE_CELL / cells as f64;
    if row.reach() > width {
        0.4 * of_width(width)
    } else if row.len() >= width {
        of_width(width)
    } else {
        0.8 * of_width(row.len())
    }
}

/// Less than 1 if a row has other things than its columns do.
fn agreement(it: &Sampled, columns: &[Shape]) -> f64 {
    let differs =
        |(shape, usual): &(&Shape, &Shape)| usual.is_value() && **shape != Shape::Missing && shape != usual;
    let differing = it.shapes().iter().zip(columns).filter(differs).count();
    1.0 - 0.5 * differing as f64 / columns.len() as f64
}

/// Whether a quoted cell is rather the end of one row and the start of another, each with a lone `"` for "the same".
fn is_between_dittos(cell: &str, separator: u8) -> bool {
    let is_border = |sign: char| [char::from(separator), '\r', '\n'].contains(&sign);
    // A doubled quote inside shows that its writer knew how to quote.
    let has_text = !cell.chars().all(is_border) && !cell.contains('"');
    has_text
        && cell.contains(['\r', '\n'])
        && cell.starts_with(is_border)
        && cell.ends_with(is_border)
        && cell.contains(char::from(separator))
}
