//! What stands above the page: menus, toasts and a question.

mod confirm;
mod context_menu;
mod menu;
mod menu_button;
mod popup;
mod toast;

pub use confirm::{Confirm, confirm};
pub use context_menu::*;
pub(crate) use menu::menu;
pub use menu::{MenuItem, MenuItemProps, MenuSeparator};
pub use menu_button::*;
pub use toast::{Toast, Toasts, use_toasts};
