//! Who is signed in, over any account system.

mod accounts;
mod forms;
mod provider;
mod view;

pub use accounts::{Accounts, NewUser};
pub use formwork_core::sync::protocol::User;
pub use {forms::*, provider::*, view::*};
