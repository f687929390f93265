//! Who is signed in, over any account system.

mod accounts;
mod forms;
mod provider;
mod view;

pub use accounts::{Accounts, NewUser, User};
pub use {forms::*, provider::*, view::*};
