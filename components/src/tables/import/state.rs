//! What an import knows so far.

use super::worker::Preview;
use crate::{culture::Culture, sync::Collections};
use formwork_core::table::{Kind, ReadOptions};
use futures::future::AbortHandle;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{collections::BTreeSet, rc::Rc};

/// One file on its way to being a table.
#[derive(Clone, Copy)]
pub(super) struct Import {
    pub(super) reader: StoredValue<String>,
    pub(super) collections: Collections,
    pub(super) culture: Culture,
    pub(super) file: RwSignal<Option<SendWrapper<web_sys::File>>>,
    /// What the user has corrected.
    pub(super) options: RwSignal<ReadOptions>,
    pub(super) read: RwSignal<Option<SendWrapper<Rc<Preview>>>>,
    pub(super) kinds: RwSignal<Vec<Kind>>,
    pub(super) ticks: RwSignal<Ticks>,
    /// While it reads, the share that is done.
    pub(super) progress: RwSignal<Option<f64>>,
    pub(super) failure: RwSignal<Option<String>>,
    pub(super) running: StoredValue<Option<AbortHandle>>,
    /// A write cannot be called back, so from then on nothing can be changed or cancelled.
    pub(super) is_storing: RwSignal<bool>,
    /// The workbook's, which stay on offer when one of them cannot be read.
    pub(super) sheets: RwSignal<Vec<String>>,
}

/// Which rows to take, in constant memory for "all" and "none".
#[derive(Clone, Default, PartialEq)]
pub(super) struct Ticks {
    pub are_off: bool,
    /// The rows that differ from the rest.
    pub others: BTreeSet<u32>,
}
