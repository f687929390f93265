//! Builds a view anew when a key changes.

use leptos::{either::Either, prelude::*};

/// Leptos patches a view of the same type in place, which would carry the text of a bare
/// `<input>` over to the next key. Taking the other side of an `Either` each time prevents that.
pub(crate) fn fresh<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    view: impl Fn(K) -> AnyView + Send + 'static,
) -> impl IntoView {
    let key = Memo::new_owning(move |last: Option<(K, bool)>| match (last, key()) {
        (Some((last, side)), key) if last == key => ((last, side), false),
        (last, key) => ((key, !last.is_some_and(|(_, side)| side)), true),
    });
    move || {
        let (key, side) = key.try_get()?;
        let view = untrack(|| view(key));
        Some(if side { Either::Left(view) } else { Either::Right(view) })
    }
}
