//! The columns, the user's layout of them, and the query that follows from both.

use super::signals::{Shared, change, read};
use crate::{form::Bind, grid::column::Spec};
use formwork_core::{
    grid::{Arranged, ColumnInfo, GridLayout},
    path::Id,
    query::Query,
};
use leptos::prelude::*;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Layout {
    pub specs: Shared<Arc<[Spec]>>,
    /// In the same order as the specs.
    pub columns: Shared<Arc<[ColumnInfo]>>,
    pub now: Shared<GridLayout>,
    pub arranged: Shared<Arc<Arranged>>,
    pub query: Shared<Query>,
    set: Callback<GridLayout>,
}

impl Layout {
    /// If the app has `bound` the query, that wins over the one in the kept layout.
    pub fn new(
        specs: Shared<Arc<[Spec]>>,
        kept: Bind<GridLayout>,
        bound: Option<Bind<Query>>,
        frozen: usize,
    ) -> Self {
        let columns: Shared<Arc<[ColumnInfo]>> =
            Shared::uncompared(move || specs.read().iter().map(Spec::info).collect());
        // A binding may keep only a part of the layout, or take a moment.
        let own = RwSignal::new(kept.get.get_untracked());
        Effect::new(move || _ = change(own, kept.get.get()));

        let bound = bound.map(|bound| (bound.get, bound.set));
        let now = Shared::new(move || {
            let own = own.get();
            let Some((query, _)) = bound else { return own };
            let columns = columns.get();
            let mut asked = own.clone();
            asked.set_query(&query.read(), &columns);
            // The same query can be typed in several ways, and the user's way stays.
            if asked.query(&columns) == own.query(&columns) { own } else { asked }
        });
        let query = Shared::new(move || now.read().query(&columns.read()));
        let arranged = Shared::new(move || Arc::new(now.read().arrange(&columns.read(), frozen)));
        let set = Callback::new(move |layout: GridLayout| {
            let next = layout.query(&columns.read_untracked());
            let is_new_query = next != *query.read_untracked();
            change(own, layout.clone());
            kept.set.try_run(layout);
            if let Some((_, set_query)) = bound.filter(|_| is_new_query) {
                set_query.try_run(next);
            }
        });
        Self { specs, columns, now, arranged, query, set }
    }

    pub fn set(self, layout: GridLayout) {
        self.set.try_run(layout);
    }

    /// Tracked, as are all that follow.
    pub fn get(self) -> GridLayout {
        read(self.now, Clone::clone)
    }

    pub fn query(self) -> Query {
        read(self.query, Clone::clone)
    }

    pub fn specs(self) -> Arc<[Spec]> {
        read(self.specs, Clone::clone)
    }

    pub fn columns(self) -> Arc<[ColumnInfo]> {
        read(self.columns, Clone::clone)
    }

    pub fn arranged(self) -> Arc<Arranged> {
        read(self.arranged, Clone::clone)
    }

    /// The declared places of the columns in view, in order.
    pub fn in_view(self) -> Vec<usize> {
        self.arranged().columns.iter().map(|placed| placed.column).collect()
    }

    /// The column at a place in view.
    pub fn at(self, place: usize) -> Option<ColumnInfo> {
        self.columns().get(self.arranged().columns.get(place)?.column).cloned()
    }

    /// A column's place among the declared ones.
    pub fn declared(self, id: &Id) -> Option<usize> {
        self.columns().iter().position(|column| column.id == *id)
    }

    /// A column's place in view.
    pub fn place_of(self, id: &Id) -> Option<usize> {
        let declared = self.declared(id)?;
        self.arranged().columns.iter().position(|placed| placed.column == declared)
    }

    pub fn title(self, id: &Id) -> String {
        self.specs().iter().find(|spec| spec.id() == id).map(|spec| spec.title.clone()).unwrap_or_default()
    }
}
