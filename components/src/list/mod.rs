//! Lists: templated, virtualized and recycled.
//!
//! `formwork_core::list` decides what is in view. `engine` carries that out in the DOM, and knows
//! nothing of the items' type, which `template` supplies. The other files are components over it.

pub(crate) mod engine;
#[cfg(all(feature = "prerender", not(target_arch = "wasm32")))]
mod first_rows;
mod handle;
pub(crate) mod list_box;
mod repeater;
mod row;
mod shared_props;
mod shell;
mod template;
mod virtual_list;
mod virtual_wrap;

pub use handle::VirtualList;
pub use list_box::ListBox;
pub use repeater::*;
pub use row::Row;
pub(crate) use shell::Shell;
pub use template::ItemFn;
pub(crate) use template::Template;
pub use virtual_list::*;
pub use virtual_wrap::*;
