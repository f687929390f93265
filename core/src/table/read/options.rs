//! What the user can say about a file, and what the reader found.

use super::notice::{NoticeCause, ReadNotice};
use crate::table::Guess;
use serde::{Deserialize, Serialize};

/// How a file marks a cell that holds its separator or a line break.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Quoting {
    /// `"a ""b"""`
    #[default]
    Double,
    /// `"a \"b\""`, or `a\,b`
    Backslash,
    /// `'it''s'`, or `'it\'s'`
    Single,
    /// A quote is text like any other.
    None,
}

/// How to read a file. What is `None` is found out.
///
/// Lines count from 1, as an editor or a spreadsheet shows them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A label such as `windows-1252` or `cp850`.
    pub encoding: Option<String>,
    /// Between cells. It must be ASCII.
    pub separator: Option<char>,
    /// Around cells.
    pub quoting: Option<Quoting>,
    /// Spaces around a cell are only padding, as in `1, "Lee, Ada"`.
    pub trims_spaces: Option<bool>,
    /// The line on which the table begins. What is above it is left out.
    pub header_line: Option<usize>,
    /// The same, as the number of rows above the header without the blank ones.
    ///
    /// If both are given, this counts only where the line is blank, or at most half as full as this row.
    pub heading: Option<usize>,
    /// The first row is data, and the columns get numbers for titles.
    pub has_no_header: bool,
    /// The number of rows that are joined into the titles. It is found out only if their place is too.
    pub title_rows: Option<usize>,
    /// What is below this line is left out, and all above it is kept.
    pub last_line: Option<usize>,
    /// A workbook's sheet. The default is the first that is visible and holds a table.
    pub sheet: Option<String>,
    /// A sheet's hidden rows and columns are left out.
    pub leaves_out_hidden: bool,
    /// A formula with no saved result gives an empty cell, and not its own text.
    pub leaves_out_formulas: bool,
    /// A cell that is merged down over several rows is given only to the first.
    pub leaves_merged_empty: bool,
}

/// How a file was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Found {
    /// With all that applies filled in, except for `header_line` and `last_line`.
    pub options: ReadOptions,
    /// The line on which the table begins.
    pub header_line: usize,
    /// The number of rows that gave the titles.
    pub title_rows: usize,
    /// Nothing in the file names its encoding, so the user should check its letters.
    pub is_encoding_guessed: bool,
    /// A workbook's sheets.
    pub sheets: Vec<String>,
    /// What each column seems to hold.
    pub guesses: Vec<Guess>,
    /// What was guessed, repaired or left out. A clean file has none.
    pub notices: Vec<ReadNotice>,
}

impl Found {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self { options: options.clone(), ..Self::default() }
    }

    pub(super) fn say(&mut self, cause: NoticeCause, detail: impl Into<String>) {
        self.notices.push(ReadNotice::new(cause, &[], detail.into()));
    }

    /// Says nothing if there are no lines.
    pub(super) fn list(&mut self, cause: NoticeCause, lines: &[usize]) {
        if !lines.is_empty() {
            self.notices.push(ReadNotice::new(cause, lines, String::new()));
        }
    }
}
