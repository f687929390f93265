//! Services in a Leptos app.

use formwork_core::services::{self, Service, ServiceError};
use leptos::{context::Provider, prelude::*};

/// Gives everything inside these [`Services`](struct@crate::Services).
#[component]
pub fn Services(
    /// The services.
    services: services::Services,
    children: Children,
) -> impl IntoView {
    view! { <Provider value=services>{children()}</Provider> }
}

/// The app's or the page's service of a type. Return the error with `?` to show the error page.
pub fn use_service<T: Send + Sync + 'static>() -> Result<Service<T>, ServiceError> {
    use_context::<services::Services>().unwrap_or_default().get()
}
