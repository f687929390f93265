//! What a page and its reader's worker tell each other, as JSON beside a file or chunks.

use super::{Found, ReadError, ReadOptions};
use crate::sync::protocol::Manifest;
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
