//! What an app has asked of a listbox.

use crate::list::ItemFn;
use formwork_core::list::Selection;
use leptos::prelude::*;

pub(crate) struct Settings<T: 'static> {
    pub selection: Option<(Signal<Selection>, Callback<Selection>)>,
    pub is_multiple: bool,
    pub padding: usize,
    pub text: Option<ItemFn<T, String>>,
    pub activate: Option<Callback<T>>,
}
