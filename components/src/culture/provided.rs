//! What the `Culture` component gives to everything inside it.

use leptos::prelude::*;
use std::cell::Cell;

#[derive(Clone, Copy)]
pub(super) struct Provided {
    pub(super) tag: Memo<String>,
    pub(super) choose: Callback<String>,
    /// A callback, so that an app with no provider carries none of the code behind it.
    pub(super) translate: Callback<String, String>,
}

thread_local! {
    pub(super) static OUTERMOST: Cell<Option<Provided>> = const { Cell::new(None) };
}

pub(super) fn outermost() -> Option<Provided> {
    OUTERMOST.get().filter(|provided| provided.tag.try_with_untracked(|_| ()).is_some())
}
