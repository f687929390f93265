//! The listbox's state, and how it shows in the DOM.

use super::settings::Settings;
use crate::{
    browser::announce,
    culture::Culture,
    list::{
        VirtualList,
        engine::{Engine, Rows},
    },
    source::Source,
};
use formwork_core::{
    list::{Selection, TypeAhead},
    path::Id,
};
use leptos::prelude::*;
use std::sync::Arc;

/// A range is a list of keys, so it has a limit that "all" does not have.
const LONGEST_RANGE: usize = 1_000_000;

/// An item by its index and, once it has loaded, its key.
pub(super) type Mark = (usize, Option<Id>);

/// What a movement of the cursor does to the selection.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    Keep,
    Only,
    Toggle,
    Range,
}

pub(crate) struct Cursor<T: 'static> {
    pub settings: Settings<T>,
    pub list: VirtualList,
    pub source: Source<T>,
    pub typed: StoredValue<TypeAhead>,
    pub(super) rows: Arc<dyn Rows>,
    pub(super) at: RwSignal<Option<Mark>>,
    /// With its index, it makes the id of a row's element.
    pub(super) prefix: String,
    /// Where a range starts.
    pub(super) anchor: StoredValue<Option<Mark>>,
    /// The choice to make once the cursor's item has loaded.
    pub(super) pending: StoredValue<Choice>,
    pub(super) culture: Culture,
}

impl<T: Clone + Send + Sync> Cursor<T> {
    pub fn index(&self) -> Option<usize> {
        self.at.with_untracked(|at| at.as_ref().map(|(index, _)| *index))
    }

    pub fn element_id(&self, index: usize) -> String {
        format!("{}{index}", self.prefix)
    }

    /// Tracked.
    pub fn is_at(&self, index: usize) -> bool {
        self.at.read().as_ref().is_some_and(|(at, _)| *at == index)
    }

    /// The key of the cursor's item. Tracked.
    pub fn key(&self) -> Option<Id> {
        self.at.try_get()??.1
    }

    /// `None` if the list has no selection. Tracked.
    pub fn is_selected(&self, key: Option<Id>) -> Option<bool> {
        let (selection, _) = self.settings.selection?;
        Some(key.is_some_and(|key| selection.read().contains(key)))
    }

    /// Puts the cursor on an item without scrolling.
    pub fn rest_on(&self, index: usize) {
        self.at.set(Some((index, self.rows.key(index))));
        self.list.act(move |engine| engine.pin(Some(index)));
    }

    pub fn move_to(&self, index: usize, choice: Choice) {
        let padding = self.settings.padding;
        self.pick(index, choice);
        self.list.act(move |engine| engine.follow_cursor(index, padding));
    }

    /// With no scrolling, which would put another row under the second click of a double click.
    pub fn pick(&self, index: usize, choice: Choice) {
        if self.anchor.read_value().is_none() {
            self.anchor.set_value(self.at.get_untracked());
        }
        self.rest_on(index);
        self.choose(index, choice);
    }

    fn choose(&self, index: usize, choice: Choice) {
        let key = self.rows.key(index);
        self.pending.set_value(if key.is_none() { choice } else { Choice::Keep });
        let Some(key) = key else { return };
        let Some((selection, select)) = self.settings.selection else { return };
        let from = self.anchor.get_value().map_or(index, |(from, _)| from);
        match (choice, self.settings.is_multiple) {
            (Choice::Keep, _) => return,
            (Choice::Range, true) => return self.select_range(from.min(index)..from.max(index) + 1),
            (Choice::Toggle, true) => {
                let mut toggled = selection.get_untracked();
                toggled.toggle(key.clone());
                select.run(toggled);
            }
            _ => select.run([key.clone()].into_iter().collect()),
        }
        self.anchor.set_value(Some((index, Some(key))));
    }

    /// Under a filter, "all" must not take in the items that are filtered out.
    pub fn select_all(&self) {
        match self.settings.selection {
            Some(_) if self.source.items().is_filtered() => self.select_range(0..self.rows.len()),
            Some((_, select)) => select.run(Selection::all()),
            None => {}
        }
    }

    fn select_range(&self, range: std::ops::Range<usize>) {
        let keys = if range.len() > LONGEST_RANGE {
            None
        } else {
            range.map(|index| self.rows.key(index)).collect()
        };
        match (keys, self.settings.selection) {
            (Some(keys), Some((_, select))) => select.run(keys),
            _ => announce(
                &self
                    .culture
                    .text("This range cannot be selected: it is too long, or not all of it has loaded."),
            ),
        }
    }

    /// Keeps the cursor and the anchor on their items when those move, and in the list when they go.
    pub(super) fn follow_data(&self, engine: &mut Engine) {
        let follow = |(index, key): Mark| {
            let is_loaded = index >= engine.len() || self.rows.key(index).is_some();
            let index = key
                .clone()
                .filter(|_| is_loaded)
                .and_then(|key| engine.index_of(&key, index))
                .unwrap_or(index.min(engine.len().checked_sub(1)?));
            Some((index, self.rows.key(index).or(key)))
        };
        let Some(at) = self.at.try_get_untracked() else { return };
        let at = at.and_then(follow);
        self.anchor.set_value(self.anchor.get_value().and_then(follow));
        self.at.set(at.clone());
        engine.pin(at.as_ref().map(|(index, _)| *index));
        if let Some((index, _)) = at {
            self.choose(index, self.pending.get_value());
        }
    }
}
