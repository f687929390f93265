//! Finds where a table begins among a file's first rows, and which of them are its titles.

use super::{Found, NoticeCause, ReadOptions, row::Origin, sample::Sampled, top::Top};
use crate::table::formula::unguard;

/// The most rows that are taken for notes above the table.
const MOST_NOTES: usize = 150;
const MOST_TITLE_ROWS: usize = 5;

/// Where a table lies in a sample.
pub(super) struct Layout {
    /// The place of its first row.
    pub first: usize,
    /// With none, the first row is data.
    pub title_rows: usize,
    /// The titles begin over the second column.
    lacks_first_title: bool,
}

impl Layout {
    /// Gives `None` if there is no row where the options say.
    pub fn of(rows: &[Sampled], options: &ReadOptions) -> Option<Self> {
        let is_given = options.header_line.is_some() || options.heading.is_some();
        let mut first = if is_given { given_start(rows, options)? } else { start(rows)? };
        let top = Top::at(rows, first);
        let is_data = !is_given && options.title_rows.is_none() && top.is_data();
        if options.has_no_header || is_data {
            return Some(Self { first, title_rows: 0, lacks_first_title: false });
        }
        if let Some(title_rows) = options.title_rows {
            let title_rows = title_rows.min(MOST_TITLE_ROWS).min(rows.len() - first);
            return Some(Self { first, title_rows, lacks_first_title: false });
        }
        let mut title_rows = 1;
        let goes_on = |next: usize| next < rows.len() && Top::at(rows, next).is_lower_titles(&rows[next - 1]);
        while !is_given && title_rows < MOST_TITLE_ROWS && goes_on(first + title_rows) {
            title_rows += 1;
        }
        if title_rows == 1 && !is_given && first > 0 && top.needs_groups_from(&rows[first - 1]) {
            first -= 1;
            title_rows = 2;
        }
        Some(Self { first, title_rows, lacks_first_title: top.lacks_first_title() })
    }

    /// One for each cell of the header. Some may be blank.
    pub fn titles(&self, rows: &[Sampled]) -> Vec<String> {
        let header = &rows[self.first..][..self.title_rows];
        let Some(lowest) = header.last() else {
            return vec![
                String::new();
                Top::at(rows, self.first).usual_len().min(rows[self.first].row.len())
            ];
        };
        let title = |column: usize| {
            let mut parts: Vec<&str> = Vec::new();
            for (level, it) in header.iter().enumerate() {
                let is_group = level + 1 < header.len() && lowest.row.is_filled(column);
                let source = if is_group { group_start(it, column) } else { column };
                let part = unguard(it.row.cell(source)).trim();
                let is_no_unit = level > 0 && part == "-";
                if !part.is_empty() && !is_no_unit && parts.last() != Some(&part) {
                    parts.push(part);
                }
            }
            parts.join(" ")
        };
        let mut titles: Vec<String> =
            (0..header.iter().map(|it| it.row.len()).max().unwrap_or(0)).map(title).collect();
        if self.lacks_first_title {
            titles.insert(0, String::new());
        }
        titles
    }

    /// Records it, and tells of what the user did not ask for.
    pub fn report(&self, rows: &[Sampled], found: &mut Found) {
        let options = found.options.clone();
        let lines: Vec<usize> =
            rows[self.first..].iter().take(self.title_rows.max(1)).map(|it| it.row.place.line).collect();
        let is_guess = options.header_line.is_none() && options.heading.is_none();
        // Counted without the blank lines, the same number would mean a later row.
        let may_mean_other =
            options.heading.is_some_and(|above| above != self.first) && start(rows) != Some(self.first);
        let is_elsewhere = options.header_line.is_some_and(|line| line != lines[0] || may_mean_other);
        if self.first > 0 && (is_guess || is_elsewhere) {
            found.list(NoticeCause::RowsAbove, &lines[..1]);
        }
        let top = Top::at(rows, self.first);
        if self.title_rows > 1 && options.title_rows.is_none() {
            found.list(NoticeCause::JoinedTitles, &lines);
        } else if self.title_rows == 0 && !options.has_no_header && options.title_rows.is_none() {
            found.list(NoticeCause::NoTitles, &lines);
        } else if self.title_rows == 1 && is_guess && top.is_doubtful() {
            found.list(NoticeCause::DataAsTitles, &lines);
        }
        let next = self.first + self.title_rows;
        if self.title_rows == 1
            && options.title_rows.is_none()
            && next < rows.len()
            && Top::at(rows, next).may_be_units()
        {
            found.list(NoticeCause::Units, &[rows[next].row.place.line]);
        }
        if self.lacks_first_title {
            found.say(NoticeCause::RowNumbers, "");
        }
        found.options.heading = Some(self.first);
        found.options.has_no_header = self.title_rows == 0;
        if self.title_rows > 1 {
            found.options.title_rows = Some(self.title_rows);
        }
        found.header_line = lines[0];
        found.title_rows = self.title_rows;
    }
}

/// The column whose title spans this one. A sheet says so, and in a text it is the nearest to the left.
fn group_start(titles: &Sampled, column: usize) -> usize {
    let row = &titles.row;
    let has_merges = row.has(Origin::Merged);
    let is_start =
        |at: &usize| if has_merges { row.origin(*at) != Origin::Merged } else { row.is_filled(*at) };
    (0..=column).rev().find(is_start).unwrap_or(column)
}

fn start(rows: &[Sampled]) -> Option<usize> {
    rows.first()?;
    let mut first = 0;
    for next in 1..rows.len().min(MOST_NOTES + 1) {
        if Top::at(rows, next).is_below_notes(&rows[first..next]) {
            first = next;
        }
    }
    Some(first)
}

fn given_start(rows: &[Sampled], options: &ReadOptions) -> Option<usize> {
    let counted = options.heading.filter(|above| *above < rows.len());
    let Some(line) = options.header_line else { return counted };
    let on_line = rows.iter().position(|it| it.row.place.line >= line)?;
    let is_blank = rows[on_line].row.place.line > line;
    let is_meant = |counted: &usize| is_blank || rows[on_line].filled * 2 <= rows[*counted].filled;
    counted.filter(is_meant).or(Some(on_line))
}
