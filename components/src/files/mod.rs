//! Files as input: chosen, kept with the draft, and uploaded.
//!
//! The store holds only an [`Attachment`](crate::Attachment) for each. `transfers` watches the store, and
//! gives each attachment in it a `transfer`, which copies the bytes to `disk` and hands them to an `uploader`.
//! So nothing here depends on a file's input being built. A file that is saved in a collection before it is
//! uploaded is held by the `queue` in place of the store.

mod disk;
mod file_box;
mod file_row;
mod provider;
mod queue;
mod queued;
mod source;
mod transfer;
mod transfers;
mod tus;
mod uploader;

pub(crate) use disk::files_name;
pub use file_box::*;
pub(crate) use file_row::file_name;
pub use provider::*;
pub(crate) use queue::{FileQueue, ProvidedQueue};
pub use tus::Tus;
pub use uploader::{Upload, UploadError, Uploader};
