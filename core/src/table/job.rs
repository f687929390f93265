//! What a page and its reader's worker tell each other, as JSON beside a file or chunks.

use super::{Found, Kind, ReadError, ReadOptions};
use crate::{form::Problem, sync::protocol::Manifest};
use serde::{Deserialize, Serialize};

/// Sent with the file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Job {
    /// How to read it.
    pub options: ReadOptions,
    /// Rows by their number from 0, in order: the only ones to take, or those to leave out.
    pub rows: Vec<u32>,
    /// Which of those two.
    pub takes_only_those: bool,
}

/// The worker's messages.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "each is sent at once, and never kept")]
pub enum Report {
    /// It is listening.
    Ready,
    /// A share from 0 to 1 is read.
    Progress(f64),
    /// All is read. Sent with the first chunk, so that a preview need not wait while the others are copied out.
    Done(Result<(Manifest, Found), ReadError>),
    /// Sent with the other chunks.
    Rest,
}

/// Sent with CSV that is to become a workbook. The answer is a `Result<(), WriteError>`, with the workbook's bytes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WorkbookJob {
    /// What each column holds.
    pub kinds: Vec<Kind>,
}

impl WorkbookJob {
    /// For columns of these kinds.
    pub fn new(kinds: Vec<Kind>) -> Self {
        Self { kinds }
    }
}

/// Why no workbook was written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[error("{}", self.message().text())]
#[non_exhaustive]
#[allow(missing_docs, reason = "`message` describes each variant")]
pub enum WriteError {
    TooManyCells,
    CellTooLong { row: usize, title: String },
    Stopped(String),
}

impl WriteError {
    /// Its text and its values apart, for translation.
    #[doc(hidden)]
    pub fn message(&self) -> Problem {
        let says = |english| Problem::new("", english);
        match self {
            Self::TooManyCells => says("A workbook can be made of at most 10,000,000 cells. Filter the table, or export it as CSV."),
            Self::CellTooLong { row, title } => says("Row {row} has more than 32,767 characters in “{title}”, which a workbook cannot hold. Shorten it, or export the table as CSV.").with("row", row).with("title", title),
            Self::Stopped(cause) => says("The workbook could not be written: {cause}").with("cause", cause),
        }
    }
}
