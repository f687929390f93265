//! What an app has one of, whether or not it added a provider.

use leptos::prelude::*;

/// The nearest context of a type. Failing that, one is made for the app's topmost owner, which
/// on a server is the request's.
pub(crate) fn or_provide<T: Clone + Send + Sync + 'static>(make: impl FnOnce() -> T) -> T {
    use_context().unwrap_or_else(|| match std::iter::successors(Owner::current(), Owner::parent).last() {
        Some(top) => top.with(|| {
            let value = untrack(make);
            provide_context(value.clone());
            value
        }),
        None => make(),
    })
}

/// What an app's stored data is filed under.
#[derive(Clone)]
pub(crate) struct AppName(pub String);

impl AppName {
    pub fn current() -> String {
        use_context().map_or_else(|| "app".into(), |Self(name)| name)
    }
}
