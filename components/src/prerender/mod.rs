//! Rendering on a server, with the feature `prerender`, and the ids that both sides must agree on. See `docs/ssr.md`.

mod element_id;
mod stand_in;

pub(crate) use element_id::element_id;
pub use stand_in::*;
