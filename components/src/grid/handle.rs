//! A grid's state, which is also what lookups find.

use super::{column::Spec, cursor::Place, data::Data, popups::Popup};
use crate::{
    browser::keep_alive,
    culture::{Culture, use_culture},
    form::Bind,
    list::VirtualList,
    state::{Scope, track_quietly, use_scope, view_keep},
};
use formwork_core::{
    grid::{Arranged, GridLayout},
    path::Id,
    state::{History, Keep},
};
use gloo::events::EventListener;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{collections::BTreeSet, ops::Range, sync::Arc};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlElement, ResizeObserver};

/// The width of the rows' numbers in px, as in grid.css.
const GUTTER: u32 = 68;

pub(super) struct Settings {
    pub frozen: usize,
    pub numbered: bool,
    pub read_only: Signal<bool>,
    pub add_and_delete: bool,
    pub conflicts: Signal<BTreeSet<(Id, Id)>>,
    pub layout: Bind<GridLayout>,
}

/// A [`DataGrid`](fn@crate::DataGrid), as lookups find it.
#[derive(Clone, Copy)]
pub struct DataGrid {
    pub(super) scope: Scope,
    pub(super) keep: Keep,
    pub(super) list: VirtualList,
    pub(super) culture: Culture,
    pub(super) gutter: u32,
    pub(super) read_only: Signal<bool>,
    pub(super) add_and_delete: bool,
    pub(super) conflicts: Signal<BTreeSet<(Id, Id)>>,
    data: StoredValue<Arc<dyn Data>>,
    specs: StoredValue<Arc<[Spec]>>,
    root: StoredValue<Option<SendWrapper<HtmlElement>>>,
    pub(super) layout: RwSignal<GridLayout>,
    keep_layout: Callback<GridLayout>,
    pub(super) arranged: Memo<Arranged>,
    /// How far it is scrolled across, and the width in view.
    across: RwSignal<(u32, u32)>,
    /// How many columns are frozen, and which others are in view.
    pub(super) window: Memo<(usize, Range<usize>)>,
    /// The source's indexes in view order, while it is sorted or filtered.
    pub(super) order: Memo<Option<Arc<[u32]>>>,
    pub(super) sorted: RwSignal<Option<Arc<super::sorting::Sorted>>>,
    /// The focus is in the form for the current row.
    pub(super) is_detailing: RwSignal<bool>,
    pub(super) is_working: RwSignal<bool>,
    /// The keys of the rows that are added and not in the source yet.
    pub(super) added: Signal<Vec<Id>>,
    pub(super) place: RwSignal<Place>,
    pub(super) history: RwSignal<History>,
    pub(super) is_replaying: StoredValue<bool>,
    pub(super) popup: RwSignal<Option<Popup>>,
    /// Counts the searches, so that a new one ends the old.
    pub(super) seeking: StoredValue<u64>,
}

pub(super) fn declared(specs: &[Spec]) -> Vec<(Id, u32)> {
    specs.iter().map(|spec| (spec.id.clone(), spec.width)).collect()
}

/// A signal's value, or the default once the grid has gone. Tracked.
pub(super) fn read<T: Default, S: Track + WithUntracked<Value: Sized>>(
    signal: S,
    read: impl FnOnce(&S::Value) -> T,
) -> T {
    track_quietly(&signal);
    signal.try_with_untracked(read).unwrap_or_default()
}

impl DataGrid {
    pub(super) fn new(data: Arc<dyn Data>, specs: Vec<Spec>, settings: Settings) -> Self {
        let Settings { frozen, numbered, read_only, add_and_delete, conflicts, layout: kept } = settings;
        let (scope, columns, layout) =
            (use_scope(), declared(&specs), RwSignal::new(kept.get.get_untracked()));
        Effect::watch(
            move || kept.get.get(),
            move |kept, _, _| layout.maybe_update(|own| std::mem::replace(own, kept.clone()) != *kept),
            true,
        );
        let (arranged, across) =
            (Memo::new(move |_| layout.read().arrange(&columns, frozen)), RwSignal::new((0, 0)));
        let window = Memo::new(move |_| {
            let ((scroll, view), arranged) = (across.get(), arranged.read());
            (arranged.frozen_in(view), arranged.visible(scroll, view))
        });
        let sorted = RwSignal::new(None);
        let grid = Self {
            scope,
            keep: view_keep(),
            list: VirtualList::new(),
            culture: use_culture(),
            gutter: if numbered { GUTTER } else { 0 },
            read_only,
            add_and_delete,
            conflicts,
            added: super::edits::added_rows(scope, data.clone()),
            order: super::order::order(sorted, data.clone()),
            data: StoredValue::new(data),
            specs: StoredValue::new(specs.into()),
            root: StoredValue::new(None),
            layout,
            keep_layout: kept.set,
            arranged,
            across,
            window,
            sorted,
            is_detailing: RwSignal::new(false),
            is_working: RwSignal::new(false),
            place: RwSignal::default(),
            history: RwSignal::default(),
            is_replaying: StoredValue::new(false),
            popup: RwSignal::new(None),
            seeking: StoredValue::new(0),
        };
        grid.follow_order();
        grid.follow_data();
        grid.record_history();
        grid
    }

    pub(super) fn data(self) -> Option<Arc<dyn Data>> {
        self.data.try_get_value()
    }

    pub(super) fn specs(self) -> Arc<[Spec]> {
        self.specs.try_get_value().unwrap_or_default()
    }

    pub(super) fn root(self) -> Option<HtmlElement> {
        self.root.try_with_value(|root| root.as_deref().cloned())?
    }

    /// The column at a place in view. Tracked.
    pub(super) fn column_at(self, place: usize) -> Option<usize> {
        read(self.arranged, |it| Some(it.columns.get(place)?.column))
    }

    /// The columns that show, in order. Tracked.
    pub(super) fn columns(self) -> Vec<usize> {
        read(self.arranged, |it| it.columns.iter().map(|placed| placed.column).collect())
    }

    /// The layout, with the sort and the filters. Reactive.
    pub fn layout(self) -> GridLayout {
        read(self.layout, Clone::clone)
    }

    /// Changes the layout, the sort or the filters.
    pub fn update_layout(self, change: impl FnOnce(&mut GridLayout)) {
        self.layout.try_update(change);
        self.keep_layout.try_run(untrack(|| self.layout()));
    }

    /// Starts listening, once the elements are in the document.
    pub(super) fn attach(self) {
        let owner = Owner::current().map(|owner| owner.downgrade());
        self.list.act(move |engine| {
            let root = engine.rows_element().parent_element().map(JsCast::unchecked_into::<HtmlElement>);
            let Some((root, owner)) = root.zip(owner.and_then(|owner| owner.upgrade())) else { return };
            self.root.set_value(Some(SendWrapper::new(root.clone())));
            engine.pin(Some(0));
            self.measure_across();
            owner.with(|| {
                let on_resize = Closure::<dyn Fn()>::new(move || _ = self.measure_across());
                let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref())
                    .ok()
                    .inspect(|observer| observer.observe(&root));
                let observing = SendWrapper::new((observer, on_resize));
                on_cleanup(move || observing.0.iter().for_each(ResizeObserver::disconnect));
                keep_alive(EventListener::new(&root, "scroll", move |_| _ = self.measure_across()));
                keep_alive([
                    self.listen_to_keys(&root),
                    self.listen_to_pointer(&root),
                    self.listen_to_clipboard(),
                ]);
                self.show_popups(&root);
            });
        });
    }

    fn measure_across(self) -> Option<()> {
        let root = self.root()?;
        let now = (
            root.scroll_left().unsigned_abs(),
            (root.client_width().max(0) as u32).saturating_sub(self.gutter),
        );
        self.across.try_maybe_update(|across| (std::mem::replace(across, now) != now, ()))
    }

    pub(super) fn scroll_to_column(self, place: usize) -> Option<()> {
        let (root, (scroll, view)) = (self.root()?, self.across.try_get_untracked()?);
        let wanted = self.arranged.try_with_untracked(|it| it.scroll_for(place, scroll, view))? as i32;
        root.set_scroll_left(if root.matches(":dir(rtl)") == Ok(true) { -wanted } else { wanted });
        self.measure_across()
    }
}
