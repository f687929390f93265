//! An engine's data, and the way to it. The other files give it its methods.

use super::{options::Options, scroller::Scroller, slots::Slots};
use crate::{browser::soon, state::Node};
use formwork_core::{
    list::Viewport,
    path::{Id, Path},
};
use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::{cell::RefCell, ops::Range, rc::Weak, sync::Arc};

pub(crate) struct Engine {
    pub(super) link: Link,
    pub(super) options: Options,
    pub(super) scroller: Scroller,
    pub(super) viewport: Viewport,
    pub(super) slots: Slots,
    pub(super) len: usize,
    pub(super) restarts: u32,
    /// Items in a line.
    pub(super) lanes: usize,
    /// The tile that was first in view when the lanes last changed.
    pub(super) first_tile: Option<usize>,
    pub(super) sizes_by_key: FxHashMap<Id, f32>,
    pub(super) has_estimate: bool,
    /// A row that stays built wherever the view is: the keyboard's cursor.
    pub(super) pinned: Option<usize>,
    /// What the slots were last filled with: the range, the pinned row and the group's header.
    pub(super) filled: Option<(Range<usize>, Option<usize>, Option<usize>)>,
    /// The rows' items must be read again.
    pub(super) is_stale: bool,
    /// Some rows in view are painted by [`Options::sketch`], and have no elements.
    pub(super) is_sketched: bool,
    /// While the list is hidden its rows fall behind the data. These are the items that would be in view.
    pub(super) unshown: Vec<(Id, usize)>,
    pub(super) measuring: Measuring,
    pub(super) motion: Motion,
    pub(super) place: Kept,
    pub(super) _listeners: Vec<gloo::events::EventListener>,
}

/// The way to an engine from a callback. It does not keep the engine alive.
#[derive(Clone, Default)]
pub(crate) struct Link(pub(super) Weak<RefCell<Engine>>);

impl Link {
    /// Runs now, unless the engine is at work and has called into the app: then right after.
    pub fn act(&self, action: impl FnOnce(&mut Engine) + 'static) {
        let Some(engine) = self.0.upgrade() else { return };
        if let Ok(mut engine) = engine.try_borrow_mut() {
            return untrack(|| action(&mut engine));
        }
        self.act_soon(Box::new(action));
    }

    /// Runs after the effects that are due now.
    pub fn act_soon(&self, action: Box<dyn FnOnce(&mut Engine)>) {
        let link = self.clone();
        soon(move || link.act(action));
    }

    pub fn ask<R>(&self, question: impl FnOnce(&Engine) -> R) -> Option<R> {
        let engine = self.0.upgrade()?;
        let engine = engine.try_borrow().ok()?;
        Some(untrack(|| question(&engine)))
    }
}

#[derive(Default)]
pub(super) struct Measuring {
    pub(super) is_due: bool,
    pub(super) rounds: u8,
}

#[derive(Default)]
pub(super) struct Motion {
    pub(super) timer: Option<Timeout>,
    pub(super) has_moved: bool,
    /// A scroll has not ended. The scrollbar may be held still, and must not be moved from under the pointer.
    pub(super) is_scrolling: bool,
}

pub(super) struct Kept {
    pub(super) node: Node,
    pub(super) path: Option<Path>,
    /// The place to go to, once the data reaches it.
    pub(super) sought: Option<(usize, f64, Option<Id>)>,
    /// The user or the app has scrolled, which wins over a place that is restored late.
    pub(super) is_forgone: bool,
    pub(super) written: Option<Arc<str>>,
}

impl Kept {
    pub fn new() -> Self {
        Self { node: Node::current(), path: None, sought: None, is_forgone: false, written: None }
    }

    pub fn forgo(&mut self) {
        self.sought = None;
        self.is_forgone = true;
    }
}
