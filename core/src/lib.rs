//! Formwork's decisions, with no DOM, no Leptos, no clock and no I/O.
//!
//! Apps use the `formwork` crate, which re-exports what they need from here. A crate with no Leptos
//! may name those same items here, such as all of [`model`]. The rest is public only so that
//! `formwork` and `formwork-server` can share it.
#![deny(missing_docs)]

pub mod cache;
pub mod css;
pub mod form;
pub mod grid;
pub mod link;
pub mod list;
pub mod model;
pub mod path;
pub mod query;
pub mod services;
pub mod state;
pub mod sync;
pub mod table;
pub mod text;
pub mod tree;
