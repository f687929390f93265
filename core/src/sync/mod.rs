//! The sync protocol, and a client's state machine for it. `docs/sync.md` describes both.

mod exchange;
mod pace;
pub mod protocol;
mod record;
mod replica;
pub mod roaming;
mod transport;

pub use exchange::{Holder, exchange};
pub use pace::Pace;
pub use record::{Batch, Home, Known, Queued, Record, Returned, Trouble, UnreadableRecord};
pub use replica::{Replica, Touched};
pub use transport::{Answer, Failure, Transport};
