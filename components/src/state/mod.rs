//! Scopes, the controls in them, and their state by path.

mod command;
mod layer;
mod lookup;
mod node;
mod runtime;
mod scope;
mod setup;
mod value;
mod waiting;
mod watchers;

pub use command::{Raised, on_command};
pub use layer::*;
pub use lookup::Handle;
pub(crate) use node::{Node, Registration};
pub(crate) use runtime::{Runtime, track_quietly};
pub use scope::*;
pub(crate) use setup::as_setup;
pub use value::*;
pub(crate) use waiting::{until, until_true};
