//! A grid's state. `controller` holds the rest together.

pub mod checked;
pub mod controller;
pub mod data;
pub mod drafts;
pub mod focus;
pub mod layout;
pub mod local;
pub mod order;
pub mod popup;
pub mod rows;
pub mod signals;
pub mod surface;
pub mod task;
pub mod upkeep;
