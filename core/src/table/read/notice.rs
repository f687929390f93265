//! What the reader guessed, repaired or left out.

use crate::form::Problem;
use serde::{Deserialize, Serialize};

/// A notice keeps this many lines, and its message names `NAMED_RUNS` runs of them.
const KEPT_LINES: usize = 1_000;
const NAMED_RUNS: usize = 20;

/// One thing that the user should know of how a file was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadNotice {
    /// What happened.
    pub cause: NoticeCause,
    /// Where, up to the first 1,000 places.
    pub lines: Vec<usize>,
    /// The lines, or a name, as the message has them.
    detail: String,
}

/// What a [`ReadNotice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`ReadNotice::message` describes each variant")]
pub enum NoticeCause {
    GuessedEncoding,
    MixedEncodings,
    UnusualSeparator,
    OneColumn,
    Backslashes,
    SingleQuotes,
    QuotesAsText,
    TrimmedSpaces,
    StrayQuotes,
    JoinedLines,
    QuotedCodes,
    RowsAbove,
    NoTitles,
    DataAsTitles,
    JoinedTitles,
    RowNumbers,
    Units,
    TitlesAgain,
    ShortRows,
    LongRows,
    NotesLeftOut,
    NotesKept,
    Totals,
    OtherSheets,
    HiddenRows,
    HiddenColumns,
    FormulasAsText,
    MergedDown,
}

/// The option that changes what a notice tells of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadSetting {
    /// Its label in the preview, in English.
    pub label: &'static str,
    /// Its flag in `formwork-server import`.
    pub flag: &'static str,
}

impl ReadNotice {
    pub(super) fn new(cause: NoticeCause, lines: &[usize], name: String) -> Self {
        let detail = if lines.is_empty() { name } else { runs(lines) };
        Self { cause, lines: lines.iter().take(KEPT_LINES).copied().collect(), detail }
    }

    /// In English.
    pub fn text(&self) -> String {
        self.message().text()
    }

    /// Its text and its values apart, for translation.
    #[doc(hidden)]
    pub fn message(&self) -> Problem {
        use NoticeCause::*;
        let english = match self.cause {
            GuessedEncoding => {
                "The file does not say its encoding, and {name} is a guess. Check the letters."
            }
            MixedEncodings => {
                "The file is UTF-8, but some letters are not, and were read as windows-1252. Lines: {lines}."
            }
            UnusualSeparator => "The separator is unusual, and “{name}” is a guess.",
            OneColumn => {
                "The file was read as one column, with each “{name}” as text and not as a separator."
            }
            Backslashes => "A backslash before a quote or a separator was read as an escape, and taken off.",
            SingleQuotes => "Single quotes were read as enclosing cells, and taken off.",
            QuotesAsText => "The quotes do not seem to enclose cells, so they were kept as text.",
            TrimmedSpaces => "Spaces around cells were read as padding, and taken off.",
            StrayQuotes => "A quote that is not closed, or not doubled, was kept as text. Lines: {lines}.",
            JoinedLines => {
                "Quotes join lines that look like rows of their own into one cell. Lines: {lines}."
            }
            QuotedCodes => "A code written as =\"007\" was read as 007. Lines: {lines}.",
            RowsAbove => "The table is taken to begin in row {lines}, and the rows above it are left out.",
            NoTitles => {
                "Row {lines} looks like data, so the table has no header, and its columns are numbered."
            }
            DataAsTitles => "Row {lines} was taken for the titles, but it may be data or a note.",
            JoinedTitles => "Rows {lines} were joined into the titles.",
            RowNumbers => {
                "The first column seems to number the rows and to have no title, so the titles were moved one to the right."
            }
            Units => "Row {lines} may hold units, and not data. It was kept as a row.",
            TitlesAgain => {
                "Some rows look like titles again, or like the start of another table. They were kept. Lines: {lines}."
            }
            ShortRows => {
                "Some rows have fewer cells than there are titles, and were filled with empty ones. Lines: {lines}."
            }
            LongRows => {
                "Some rows have more cells than there are titles, so columns were added. Lines: {lines}."
            }
            NotesLeftOut => "The notes below the table are left out. Lines: {lines}.",
            NotesKept => "The last rows look like notes below the table. They were kept. Lines: {lines}.",
            Totals => "Row {lines} looks like a total. It was kept, so a sum would count its amounts twice.",
            OtherSheets => "Only one sheet is read. These others are left out: {name}.",
            HiddenRows => "Hidden rows were read too. Lines: {lines}.",
            HiddenColumns => "Hidden columns were read too: {name}.",
            FormulasAsText => {
                "Some formulas have no saved result, so their own text was kept. For the results, save the file in a spreadsheet. Lines: {lines}."
            }
            MergedDown => "A cell that is merged over several rows was repeated in each. Lines: {lines}.",
        };
        let placeholder = if self.lines.is_empty() { "name" } else { "lines" };
        Problem::new("", english).with(placeholder, &self.detail)
    }

    /// What to change if the reader chose wrongly.
    #[doc(hidden)]
    pub fn setting(&self) -> ReadSetting {
        use NoticeCause::*;
        let (label, flag) = match self.cause {
            GuessedEncoding | MixedEncodings => ("Encoding", "--encoding"),
            UnusualSeparator | OneColumn | ShortRows | LongRows => ("Separator", "--separator"),
            Backslashes | SingleQuotes | QuotesAsText | StrayQuotes | JoinedLines | QuotedCodes => {
                ("Quotes", "--quotes")
            }
            TrimmedSpaces => ("Spaces", "--spaces"),
            RowsAbove | NoTitles | DataAsTitles => ("Titles are in", "--header-row"),
            JoinedTitles | RowNumbers | Units => ("Rows of titles", "--title-rows"),
            TitlesAgain | NotesLeftOut | NotesKept | Totals => ("Last row", "--last-row"),
            OtherSheets => ("Sheet", "--sheet"),
            HiddenRows | HiddenColumns => ("Leave out hidden rows and columns", "--skip-hidden"),
            FormulasAsText => ("Leave out formulas with no result", "--skip-formulas"),
            MergedDown => ("Do not repeat merged cells", "--no-repeat-merged"),
        };
        ReadSetting { label, flag }
    }
}

/// Ascending numbers as `2, 5–9, 12`.
fn runs(lines: &[usize]) -> String {
    let mut named = Vec::new();
    let mut left = lines.len();
    for run in lines.chunk_by(|line, next| line + 1 == *next).take(NAMED_RUNS) {
        left -= run.len();
        named.push(match run {
            [first, .., last] => format!("{first}–{last}"),
            _ => run[0].to_string(),
        });
    }
    if left > 0 {
        named.push(format!("… (+{left})"));
    }
    named.join(", ")
}
