//! A master as a value.

use super::{Placeholder, Region};
use leptos::prelude::*;

/// A master's markup, with a [`Placeholder`] for [`Region::BODY`]. Two with one name are the same.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub(super) name: &'static str,
    pub(super) view: fn() -> AnyView,
}

impl Layout {
    /// The page alone.
    pub(super) const BARE: Self = Self::new("", || view! { <Placeholder region=Region::BODY/> }.into_any());

    /// A layout with this name.
    pub const fn new(name: &'static str, view: fn() -> AnyView) -> Self {
        Self { name, view }
    }
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
