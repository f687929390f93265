//! Restores this tab's draft, and then writes each change to it.

use super::{
    inheritance::Inheritance,
    lineage::{self, Ancestor},
    shelf::Shelf,
};
use crate::{
    browser::{
        now,
        presence::{self, Claim},
        random_id,
        storage::{DiskError, persistence},
    },
    state::Runtime,
};
use formwork_core::{
    path::Path,
    state::{
        Change, Entry, Keep, Origin, Write,
        draft::{Draft, Header, JournalPage},
        journal::{Held, Journal},
    },
};
use gloo::timers::{callback::Timeout, future::TimeoutFuture};
use leptos::{logging, prelude::*};
use rustc_hash::FxHashSet;
use send_wrapper::SendWrapper;
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};
use wasm_bindgen_futures::spawn_local;

/// Folds are this far apart. It bounds what a killed browser can lose, since it writes
/// `localStorage` to disk late.
const FOLD_PAUSE_MS: u32 = 100;
const RETRY_PAUSE_MS: u32 = 2000;
/// Input that is in memory alone for this long is reported. A database can stall with no error, and
/// iOS has no `beforeunload` to ask in.
const STALL_MS: u32 = 1000;

#[derive(Clone, Default)]
pub(super) struct Health {
    /// The database refuses to be written, or has stalled while the journal refuses too.
    pub is_failing: ArcRwSignal<bool>,
    /// This tab's earlier draft could not be read.
    pub is_damaged: ArcRwSignal<bool>,
}

/// How keeping goes, for those who tell the user or guard their leaving.
#[derive(Clone)]
pub(crate) struct Keeping {
    pub(super) health: Health,
    pub(super) shelf: SendWrapper<Rc<Shelf>>,
    pub(super) keeper: SendWrapper<Rc<RefCell<Option<Rc<Keeper>>>>>,
}

impl Keeping {
    /// Whether closing the tab now would lose input.
    pub fn is_at_risk(&self) -> bool {
        self.keeper.borrow().as_ref().is_some_and(|keeper| keeper.is_at_risk())
    }
}

/// The writer of one page load's draft.
pub(super) struct Keeper {
    runtime: Arc<Runtime>,
    shelf: Rc<Shelf>,
    id: String,
    /// On its own draft, and then on those that it is taking over, so that no other tab offers them.
    claims: RefCell<Vec<Claim>>,
    health: Health,
    journal: RefCell<Journal>,
    last_page: Cell<u64>,
    /// Whether a reload would find any draft of this tab's.
    has_stored: Cell<bool>,
    /// Runs from the first input that the journal refused since the last fold.
    stall: RefCell<Option<Timeout>>,
    /// Until the restore: the paths written meanwhile, which win over it.
    written: RefCell<Option<FxHashSet<Path>>>,
    is_busy: Cell<bool>,
}

impl Keeper {
    /// `is_only_copy` says that storage lacks some of the store, as it may on a return from the back-forward cache.
    pub fn start(runtime: Arc<Runtime>, shelf: Rc<Shelf>, health: Health, is_only_copy: bool) -> Rc<Self> {
        let id = random_id();
        let ancestors = lineage::read(&shelf);
        let mut claims = vec![presence::claim(&shelf.lock_name(&id))];
        for ancestor in ancestors.iter().filter(|ancestor| ancestor.left) {
            claims.push(presence::claim(&shelf.lock_name(&ancestor.id)));
        }
        let own = Ancestor { id: id.clone(), left: false };
        lineage::write(&shelf, &[&ancestors[..], &[own]].concat());
        runtime.restoring.set(true);
        let keeper = Rc::new(Self {
            runtime,
            shelf,
            id,
            claims: RefCell::new(claims),
            health,
            journal: RefCell::default(),
            last_page: Cell::new(0),
            has_stored: Cell::new(!ancestors.is_empty()),
            stall: RefCell::default(),
            written: RefCell::new(Some(FxHashSet::default())),
            is_busy: Cell::new(true),
        });
        if ancestors.is_empty() || is_only_copy {
            let again = |(path, entry): (&Path, &Entry)| Change {
                path: path.clone(),
                old: None,
                new: Some(entry.clone()),
            };
            let held: Vec<_> = keeper.runtime.store.get().within(&Path::root()).map(again).collect();
            keeper.record(&held, Origin::Code(std::panic::Location::caller()));
        }
        let starting = keeper.clone();
        spawn_local(async move {
            let inheritance = Inheritance::read(&starting.shelf, &starting.id, &ancestors).await;
            if !inheritance.is_whole || starting.shelf.disk.is_cleared() {
                starting.health.is_damaged.set(true);
            }
            starting.restore(inheritance.draft, inheritance.is_whole);
            if starting.take_over(inheritance.superseded).await {
                starting.fold().await;
            }
        });
        keeper
    }

    /// The page is going. Its lock would keep it out of the back-forward cache.
    pub fn leave(&self) {
        let mut ancestors = lineage::read(&self.shelf);
        if let Some(own) = ancestors.iter_mut().find(|ancestor| ancestor.id == self.id) {
            own.left = true;
        }
        lineage::write(&self.shelf, &ancestors);
        self.claims.take();
        self.stall.take();
    }

    fn has_left(&self) -> bool {
        self.claims.borrow().is_empty()
    }

    pub fn record(self: &Rc<Self>, changes: &[Change], origin: Origin) {
        if origin == Origin::Restore && self.runtime.restoring.get_untracked() {
            return;
        }
        let mut written = self.written.borrow_mut();
        let matters = |change: &&Change| {
            written.is_some() || change.old.iter().chain(&change.new).any(Entry::is_stored)
        };
        let changes: Vec<&Change> = changes.iter().filter(matters).collect();
        if changes.is_empty() {
            return;
        }
        if let Some(written) = &mut *written {
            written.extend(changes.iter().map(|change| change.path.clone()));
        }
        self.add_page(&changes);
        if !self.is_busy.replace(true) {
            let keeper = self.clone();
            spawn_local(async move { keeper.fold().await });
        }
    }

    fn add_page(&self, changes: &[&Change]) {
        let writes: Vec<Write> = changes.iter().map(|it| (it.path.clone(), it.new.clone())).collect();
        let page = JournalPage::new(self.last_page.get() + 1, now(), &writes);
        self.last_page.set(page.number);
        let mut entries = changes.iter().flat_map(|change| change.old.iter().chain(&change.new));
        let has_input = entries.any(|entry| entry.keep == Keep::View);
        let held = if self.shelf.journal(&self.id, &page).is_ok() {
            self.has_stored.set(true);
            Held::Stored
        } else {
            Held::InMemory { has_input }
        };
        for needless in self.journal.borrow_mut().add(page, held) {
            self.shelf.drop_page(&self.id, needless);
        }
        if has_input {
            persistence::ask();
        }
        self.watch_for_stall();
    }

    fn watch_for_stall(&self) {
        let mut stall = self.stall.borrow_mut();
        if !self.journal.borrow().has_unstored_input() {
            *stall = None;
        } else if stall.is_none() && !self.has_left() {
            let is_failing = self.health.is_failing.clone();
            *stall = Some(Timeout::new(STALL_MS, move || is_failing.set(true)));
        }
    }

    /// A removal that is not stored counts too, since an older text would come back and hide the one that was saved.
    pub fn is_at_risk(&self) -> bool {
        let holds_input = || self.runtime.store.get().input(&Path::root()).next().is_some();
        self.journal.borrow().has_unstored_input() && (self.has_stored.get() || holds_input())
    }

    /// Makes the store's kept values those of the draft, but for what was written meanwhile.
    ///
    /// What the draft lacks is removed only if it `is_whole`: back from the back-forward cache, memory may have more.
    fn restore(&self, draft: Draft, is_whole: bool) {
        let written = self.written.take().unwrap_or_default();
        let is_outdated = |(path, entry): &(&Path, &Entry)| {
            is_whole && entry.is_stored() && !draft.values.contains_key(path)
        };
        let mut writes: Vec<Write> = self
            .runtime
            .store
            .get()
            .within(&Path::root())
            .filter(is_outdated)
            .map(|(path, _)| (path.clone(), None))
            .collect();
        writes.extend(draft.values.into_iter().map(|(path, entry)| (path, Some(entry))));
        writes.retain(|(path, _)| !written.contains(path));
        self.runtime.write(writes, Origin::Restore);
        self.runtime.restoring.set(false);
    }

    /// Writes the whole store as this page load's draft, which then stands without its ancestors.
    async fn take_over(&self, superseded: Vec<String>) -> bool {
        loop {
            let header = Header { folded: self.last_page.get(), touched: now(), ..Header::default() };
            let mut draft = Draft { header, ..Draft::default() };
            draft.values.extend(
                self.runtime
                    .store
                    .get()
                    .within(&Path::root())
                    .map(|(path, entry)| (path.clone(), entry.clone())),
            );
            self.shelf.disk.start_over();
            let written = self.shelf.replace(Some((&self.id, &draft)), &superseded).await;
            if self.settle(written, draft.header.folded).await {
                break;
            } else if self.has_left() {
                return false;
            }
        }
        self.claims.borrow_mut().truncate(1);
        let mut ancestors = lineage::read(&self.shelf);
        ancestors.drain(..ancestors.iter().position(|it| it.id == self.id).unwrap_or(0));
        lineage::write(&self.shelf, &ancestors);
        true
    }

    async fn fold(&self) {
        loop {
            let pages = self.journal.borrow().pages();
            let Some(last) = pages.last() else { break };
            let written = self.shelf.fold(&self.id, &pages).await;
            let is_kept = if self.shelf.disk.is_cleared() && !self.has_left() {
                // The pages build on what the browser has deleted.
                self.take_over(Vec::new()).await
            } else {
                self.settle(written, last.number).await
            };
            if is_kept {
                TimeoutFuture::new(FOLD_PAUSE_MS).await;
            } else if self.has_left() {
                return;
            }
        }
        self.is_busy.set(false);
    }

    /// Takes note of a write that reached up to a page. Says whether to go on, or else to try again.
    async fn settle(&self, written: Result<(), DiskError>, through: u64) -> bool {
        let was_failing = self.health.is_failing.get_untracked();
        if let Err(DiskError(error)) = written {
            if !was_failing {
                logging::warn!("formwork: drafts cannot be kept: {error}");
                self.health.is_failing.set(true);
            }
            TimeoutFuture::new(RETRY_PAUSE_MS).await;
            return false;
        }
        if was_failing {
            self.health.is_failing.set(false);
        }
        self.has_stored.set(true);
        self.journal.borrow_mut().folded(through);
        self.stall.take();
        self.watch_for_stall();
        true
    }
}
