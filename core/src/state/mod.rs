//! Values by path, the layers over them, and the form they are kept in.

pub mod draft;
mod history;
pub mod journal;
mod managed;
mod managed_list;
mod store;

pub use history::History;
pub use managed::{LoadError, StateManager, Tracked};
pub use managed_list::{ListError, ManagedList};
pub use store::{Change, Entry, Keep, Origin, Store, Write, shadowed};
