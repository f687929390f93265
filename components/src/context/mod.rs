//! What components share through Leptos's context, and the types that make it safe to share.

pub(crate) mod ambient;
mod listeners;
mod lock;
mod surroundings;

pub(crate) use listeners::Listeners;
pub(crate) use lock::Lock;
pub(crate) use surroundings::Surroundings;
