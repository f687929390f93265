//! A list, as lookups find it.

use super::engine::{Engine, Link};
use formwork_core::{list::Align, path::Id};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::ops::Range;

type Action = Box<dyn FnOnce(&mut Engine)>;

#[derive(Default)]
struct Attached {
    link: Option<Link>,
    /// What was asked before the list was in the document.
    waiting: Vec<Action>,
}

/// A [`VirtualList`](fn@crate::VirtualList) or a [`VirtualWrap`](crate::VirtualWrap), as lookups find it.
///
/// A row's state needs no row: use [`Scope::state_at`](crate::Scope::state_at).
///
/// ```
/// # use formwork::{prelude::*, LookupError};
/// # fn reject(scope: Scope) -> Result<(), LookupError> {
/// scope.state_at("lines/4711/quantity", 1).set(0);
/// scope.find::<VirtualList>("lines")?.with(|list| list.focus(4711))?;
/// # Ok(()) }
/// ```
#[derive(Clone, Copy)]
pub struct VirtualList {
    /// A server never fills this, and so never touches the wrapper.
    attached: StoredValue<Option<SendWrapper<Attached>>>,
}

impl VirtualList {
    pub(crate) fn new() -> Self {
        Self { attached: StoredValue::new(crate::browser::browser_only(Attached::default)) }
    }

    fn with_attached<R>(self, change: impl FnOnce(&mut Attached) -> R) -> Option<R> {
        self.attached.try_update_value(|attached| attached.as_deref_mut().map(change))?
    }

    pub(super) fn attach(self, start: impl FnOnce() -> Link) {
        let Some(waiting) = self.with_attached(|attached| std::mem::take(&mut attached.waiting)) else {
            return;
        };
        let link = start();
        let more = self.with_attached(|attached| {
            attached.link = Some(link.clone());
            std::mem::take(&mut attached.waiting)
        });
        for action in waiting.into_iter().chain(more.into_iter().flatten()) {
            link.act(action);
        }
    }

    pub(crate) fn act(self, action: impl FnOnce(&mut Engine) + 'static) {
        match self.with_attached(|attached| attached.link.clone()).flatten() {
            Some(link) => link.act(action),
            None => _ = self.with_attached(|attached| attached.waiting.push(Box::new(action))),
        }
    }

    pub(crate) fn ask<R>(self, question: impl FnOnce(&Engine) -> R) -> Option<R> {
        self.with_attached(|attached| attached.link.clone())??.ask(question)
    }

    /// Runs once a row that was just scrolled to is bound, measured and placed.
    pub(crate) fn act_when_settled(self, action: impl FnOnce(&mut Engine) + 'static) {
        self.act(move |_| crate::browser::soon(move || self.act(action)));
    }

    /// Scrolls to the item at an index, or to the last one.
    pub fn scroll_to(self, index: usize, align: Align) {
        self.act(move |engine| engine.scroll_to(index, align));
    }

    /// Scrolls to the item with a key, if it is found. See [`index_of`](Self::index_of).
    pub fn scroll_to_key(self, key: impl Into<Id>, align: Align) {
        self.at_key(key.into(), move |engine, index| engine.scroll_to(index, align));
    }

    /// Scrolls to the item with a key, and focuses the first thing in its row that can be.
    pub fn focus(self, key: impl Into<Id>) {
        self.at_key(key.into(), move |engine, index| {
            engine.scroll_to(index, Align::Nearest);
            self.act_when_settled(move |engine| engine.focus_row(index));
        });
    }

    fn at_key(self, key: Id, action: impl FnOnce(&mut Engine, usize) + 'static) {
        self.act(move |engine| {
            engine.catch_up();
            match engine.index_of(&key, engine.visible().start) {
                Some(index) => action(engine, index),
                None => leptos::logging::warn!("formwork: no item near the view has the key `{key}`: give the list `index_of` if it lies further"),
            }
        });
    }

    /// The index of the item with a key.
    ///
    /// Unless the list has an `index_of` prop, this searches the loaded items among the million nearest.
    pub fn index_of(self, key: impl Into<Id>) -> Option<usize> {
        self.ask(|engine| engine.index_of(&key.into(), engine.visible().start))?
    }

    /// The indexes of the items that are in view now, in whole or in part.
    pub fn visible(self) -> Range<usize> {
        self.ask(Engine::visible).unwrap_or_default()
    }
}
