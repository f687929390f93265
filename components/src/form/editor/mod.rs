//! One object being edited: its schema, the value beneath the input, and the controls that show it.

mod checking;
mod faults;
mod findings;
mod part;
mod place;
mod reveal;
mod state;
mod underlay;
mod viewer;
mod wording;

pub(crate) use faults::FAULT;
pub(crate) use findings::Findings;
pub(crate) use part::Part;
pub(crate) use place::Place;
use state::Claim;
pub(crate) use state::Editor;
pub(super) use state::{Claimant, InStep};
pub(crate) use viewer::{Viewer, stored_entry};
