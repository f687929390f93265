//! Typed values in the store.

mod managed;
mod pinned;
mod state;
mod underlay;

pub use managed::{Managed, use_managed};
pub use pinned::Pinned;
pub use state::{State, use_state, use_value};
pub(crate) use underlay::{Underlay, Underlying};

use formwork_core::state::Keep;
use leptos::{context::Provider, prelude::*};
use serde::{Serialize, de::DeserializeOwned};

/// A type that can be kept as state: any that serde can write as JSON and read back.
pub trait Storable: Serialize + DeserializeOwned + Clone + Send + Sync + 'static {}

impl<T: Serialize + DeserializeOwned + Clone + Send + Sync + 'static> Storable for T {}

#[derive(Clone, Copy)]
struct ViewStateEnabled(bool);

/// How the view state that is declared here is kept.
pub(crate) fn view_keep() -> Keep {
    match use_context() {
        Some(ViewStateEnabled(false)) => Keep::Memory,
        _ => Keep::View,
    }
}

/// Switches the storing of view state off for a subtree, or on again below that.
///
/// State inside still outlives its controls, but not the page load.
/// [Control state](State::control) ignores the switch.
#[component]
pub fn ViewState(
    /// Whether view state inside is stored.
    enabled: bool,
    children: Children,
) -> impl IntoView {
    view! { <Provider value=ViewStateEnabled(enabled)>{children()}</Provider> }
}
