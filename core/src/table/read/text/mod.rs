//! Reads text with a separator: CSV and its kin.

mod dialect;
mod parts;
mod plain;
mod scan;
mod sniff;
mod whole;

pub use parts::PartReader;
pub(super) use whole::read;
