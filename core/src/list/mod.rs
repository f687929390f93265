//! A virtual list's arithmetic: where rows lie, which are built, and which elements show them.
//!
//! A *line* is one step along the scrolling axis: a row of a list, or a run of tiles.

mod checks;
mod cursor;
mod outline;
mod pages;
mod pool;
mod selection;
mod sizes;
mod track;
mod viewport;

pub use checks::{Check, Checks};
pub use cursor::{Step, TypeAhead, outward};
pub use outline::{Lack, Line, NodeIndex, Outline, Seed, Standing};
pub use pages::{Fetch, Lookup, PageCache};
pub use pool::{Assignment, Occupant, Wanted, assign};
pub use selection::Selection;
pub use sizes::Sizes;
pub use track::MAX_SPACER;
pub use viewport::{Align, Alignment, Viewport};
