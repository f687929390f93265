//! The sync protocol, and the browser's copy of the collections.

pub mod protocol;
mod record;
mod replica;

pub use record::{Batch, Home, Known, Queued, Record, Returned, UnreadableRecord};
pub use replica::{Replica, TooLarge};
