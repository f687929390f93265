//! A sort, filters, a search, groups and totals, as data. A source answers it, or else [`local`] does.
//!
//! ```
//! use formwork_core::query::{Comparison, Query, Test};
//!
//! let query = Query::new()
//!     .filter("town", Test::OneOf(vec!["Oslo".into()]))
//!     .filter("age", Test::Compare(Comparison::AtLeast, 18.into()))
//!     .sort_descending("age");
//! assert_eq!(query.to_address(""), "sort=age.desc&town.in=Oslo&age.ge=18");
//! ```

pub mod address;
mod filter;
mod group_tree;
pub mod local;
mod magnitude;
mod matcher;
mod pace;
mod request;
mod tally;
mod total;
mod typed;
mod word;

pub use filter::{Comparison, Filter, Operand, Test};
pub use group_tree::{GroupId, GroupTree, MAX_GROUPS};
pub use local::{Compare, Strength};
pub use matcher::Matcher;
pub use pace::Pace;
pub use request::{Query, Sort, ValueCount};
pub use tally::{Measure, Share, Tally, Unsaved};
pub use total::{Aggregate, Figure, Group, Subtotal, Total};
