//! The inputs. Each is declared with [`input!`](crate::input), as an app's own would be.

mod auto_complete;
mod check_box;
mod choice;
mod date_box;
mod group;
mod multi_select;
mod number_box;
mod select;
mod suggestions;
mod text_box;
mod time_box;

pub use choice::{Choice, Choices};
pub(crate) use time_box::{Zone, written_date_time};
pub use {
    auto_complete::*, check_box::*, date_box::*, group::*, multi_select::*, number_box::*, select::*,
    text_box::*, time_box::*,
};
