//! Loaded data: a cache for it, and panels that reload when it goes stale.

mod cache;
mod handle;
mod loading;
mod panel;

pub use cache::{Cache, use_cache};
pub use handle::{UpdatePanel, UpdateTrigger};
pub use loading::use_updating;
pub use panel::*;
