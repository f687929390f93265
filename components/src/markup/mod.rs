//! The pieces that the controls' views are made of.

mod fresh;
mod icon;
pub(crate) mod live;
mod reporter;

pub(crate) use fresh::fresh;
pub(crate) use icon::Icon;
pub(crate) use reporter::{Reported, Reporter};
