//! A grid's state. `controller` holds the rest together.

pub mod checked;
pub mod controller;
pub mod data;
pub mod drafts;
pub mod duplicates;
pub mod focus;
pub mod identity;
pub mod layout;
pub mod local;
pub mod local_tally;
pub mod order;
pub mod popup;
pub mod remote_tally;
pub mod room;
pub mod rows;
pub mod signals;
pub mod snapshot;
pub mod summary;
pub mod surface;
pub mod task;
pub mod upkeep;
