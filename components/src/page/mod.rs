//! Pages, and what every page gets.

mod arrival;
mod base;
mod frame;
mod guard;
mod lifecycle;
mod link;
mod query;
mod services;
mod site_map;
mod tabs;

pub use base::*;
pub use frame::*;
pub use guard::guard_leaving;
pub use lifecycle::{on_init, on_load, on_ready, on_unload};
pub use link::*;
pub use query::use_address_query;
pub(crate) use query::use_route_url;
pub use services::*;
pub use site_map::*;
pub use tabs::*;
