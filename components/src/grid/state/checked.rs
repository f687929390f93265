//! The rows whose checkboxes are ticked.

use super::{
    rows::ViewRows,
    signals::{Shared, read},
};
use crate::{form::Bind, state::use_state};
use formwork_core::{grid::Rows, list::Selection, path::Id, query::Query};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Checked {
    now: Shared<Selection>,
    set: Callback<Selection>,
    rows: ViewRows,
}

impl Checked {
    pub fn new(selection: Bind<Selection>, rows: ViewRows) -> Self {
        let checked = Self { now: Shared::new(move || selection.get.get()), set: selection.set, rows };
        checked.end_all_with_its_filters();
        checked
    }

    /// For a remote source, "all" is all that match. Under other filters it would be rows that the user never chose.
    fn end_all_with_its_filters(self) {
        let chosen_under = use_state("fw:all-of", || None::<Query>).control();
        Effect::new(move || {
            let matching = self.rows.query.read().matching();
            let is_all = self.now.read().all_but().is_some() && self.rows.is_remote();
            match chosen_under.get() {
                None if is_all => chosen_under.set(Some(matching)),
                Some(_) if !is_all => chosen_under.set(None),
                Some(chosen) if chosen != matching => self.set(Selection::none()),
                _ => {}
            }
        });
    }

    pub fn set(self, selection: Selection) {
        self.set.try_run(selection);
    }

    /// Tracked, as are all that follow.
    pub fn get(self) -> Selection {
        read(self.now, Clone::clone)
    }

    pub fn contains(self, key: &Id) -> bool {
        read(self.now, |selection| selection.contains(key))
    }

    pub fn is_empty(self) -> bool {
        read(self.now, |selection| *selection == Selection::none())
    }

    /// It is unknown while "all" is of rows that are not counted yet.
    pub fn count(self) -> Option<usize> {
        let data = self.rows.get()?.data.clone();
        let is_known = |selection: &Selection| selection.keys().is_some() || data.is_complete();
        read(self.now, |selection| if is_known(selection) { Some(selection.count(data.len())) } else { None })
    }

    /// Whether every row in view is ticked.
    pub fn is_all(self) -> bool {
        let in_view = self.rows.count();
        read(self.now, |selection| {
            *selection == Selection::all() || (in_view > 0 && self.lists_all(selection))
        })
    }

    fn lists_all(self, selection: &Selection) -> bool {
        let Some(rows) = self.rows.get().map(|rows| rows.flat()) else { return false };
        let is_listed = |row: usize| rows.key(row).is_some_and(|key| selection.contains(key));
        selection.keys().is_some() && (0..rows.count()).all(is_listed)
    }
}
