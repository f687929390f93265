//! The rows in view as they stand now: the source's, sorted, filtered and grouped, and then the added ones.

use super::{
    data::{Data, RowTexts},
    summary::{Grouped, Summarized},
};
use crate::context::Lock;
use formwork_core::{
    grid::{Header, Line, Rows},
    list::{Lookup, outward},
    path::Id,
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::{ops::Range, sync::Arc};

/// A row that has moved is looked for among this many. After a sort, trying a million keys would block the page.
const NEAR: usize = 4_000;

/// Where a row in view comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum RowOrigin {
    /// With its index there.
    Source(usize),
    /// With its place among the added rows.
    Added(usize),
    /// It is a group's header.
    Header,
}

/// Texts by row and declared column, which a remote source has taken but not yet given back.
pub type JustSaved = FxHashMap<Id, FxHashMap<usize, String>>;

#[derive(Clone)]
pub struct Snapshot {
    pub data: Arc<dyn Data>,
    pub summarized: Summarized,
    pub(super) order: Option<Arc<[u32]>>,
    pub(super) grouped: Option<Arc<Grouped>>,
    pub(super) added: Arc<[Id]>,
    /// How many of the source's rows pass the filters.
    pub(super) matching: usize,
    pub(super) just_saved: Arc<JustSaved>,
    /// The source's index of the cursor's row, by which that is found after any sort.
    pub(super) cursor: Arc<Lock<Option<usize>>>,
}

impl Snapshot {
    /// All of some data, in its own order, with no added rows.
    pub fn of(data: Arc<dyn Data>) -> Self {
        let matching = untrack(|| data.len());
        Self {
            data,
            summarized: Summarized::Not,
            order: None,
            grouped: None,
            added: Arc::default(),
            matching,
            just_saved: Arc::default(),
            cursor: Arc::default(),
        }
    }

    /// With no sort and no filter.
    pub fn unordered(&self) -> Self {
        Self { added: self.added.clone(), ..Self::of(self.data.clone()) }
    }

    /// With no headers, and with the records of closed groups. A record's row in this is its *position*.
    pub fn flat(&self) -> Self {
        Self { grouped: None, ..self.clone() }
    }

    /// The number of rows, without headers and with the records of closed groups.
    pub fn records(&self) -> usize {
        self.matching + self.added.len()
    }

    /// The rows that the user has added.
    pub fn added_rows(&self) -> Range<usize> {
        self.count() - self.added.len()..self.count()
    }

    fn line(&self, row: usize) -> Line<'_> {
        self.grouped.as_ref().map_or(Line::Record(row), |grouped| grouped.rows.line(row))
    }

    pub fn header(&self, row: usize) -> Option<&Header> {
        match self.line(row) {
            Line::Header(header) => Some(header),
            Line::Record(_) => None,
        }
    }

    /// That of a row's record, or of the first in a header's group.
    pub fn position(&self, row: usize) -> usize {
        match self.line(row) {
            Line::Header(header) => header.positions.start,
            Line::Record(position) => position,
        }
    }

    /// A record's row, unless its group is closed.
    pub fn row_at(&self, position: usize) -> Option<usize> {
        self.grouped.as_ref().map_or(Some(position), |grouped| grouped.rows.row_of(position))
    }

    /// The path of a record's innermost group.
    pub fn group_at(&self, position: usize) -> Option<Vec<String>> {
        let grouped = self.grouped.as_ref()?;
        Some(grouped.tree.path(grouped.group_at(position)?))
    }

    pub fn origin(&self, row: usize) -> RowOrigin {
        let Line::Record(position) = self.line(row) else { return RowOrigin::Header };
        match (position.checked_sub(self.matching), &self.order) {
            (Some(place), _) => RowOrigin::Added(place),
            (None, Some(order)) => RowOrigin::Source(order[position] as usize),
            (None, None) => RowOrigin::Source(position),
        }
    }

    pub fn source_index(&self, row: usize) -> Option<usize> {
        match self.origin(row) {
            RowOrigin::Source(index) => Some(index),
            RowOrigin::Added(_) | RowOrigin::Header => None,
        }
    }

    /// Whether the user has added a row, at the end or in a place of its own.
    pub fn is_added(&self, row: usize) -> bool {
        match self.origin(row) {
            RowOrigin::Source(index) => self.data.stored().is_some_and(|stored| stored.is_unsaved(index)),
            RowOrigin::Added(_) => true,
            RowOrigin::Header => false,
        }
    }

    /// A row's key, if it is a record and is loaded.
    pub fn record_key(&self, row: usize) -> Option<Id> {
        if row >= self.count() || self.is_header(row) { None } else { self.key(row) }
    }

    /// Calls `read` with a row's saved texts, if it is loaded.
    pub fn with_row(&self, row: usize, read: &mut dyn FnMut(RowTexts)) {
        let Some(index) = self.source_index(row) else { return read(&|_, take| take("")) };
        let key = if self.just_saved.is_empty() { None } else { self.key(row) };
        let Some(newer) = key.and_then(|key| self.just_saved.get(&key)) else {
            return self.data.with_row(index, read);
        };
        self.data.with_row(index, &mut |older| {
            read(&|column, take| match newer.get(&column) {
                Some(text) => take(text),
                None => older(column, take),
            });
        });
    }

    /// The runs of positions whose records may be loaded, in order.
    pub fn loaded_ranges(&self) -> Vec<Range<usize>> {
        let mut ranges = self.data.loaded_ranges().filter(|_| self.order.is_none()).unwrap_or_else(|| {
            let all = 0..self.matching;
            vec![all]
        });
        ranges.push(self.matching..self.records());
        ranges
    }

    pub fn note_cursor(&self, row: usize) {
        *self.cursor.get() = self.source_index(row);
    }

    /// The position of the record that has the cursor, if that has this key.
    pub fn cursor_position(&self, key: &Id) -> Option<usize> {
        let cursor = *self.cursor.get();
        let index = cursor.filter(|index| self.has_key_at(*index, key))?;
        let Some(order) = &self.order else { return Some(index) };
        order.iter().position(|other| *other as usize == index)
    }

    fn find_near(&self, key: &Id, near: usize) -> Option<usize> {
        let mut rows = outward(near, self.count()).take(NEAR);
        // Comparing indexes spares making thousands of keys. An app may have given the rows other keys than the table's.
        let index = self.data.stored().and_then(|stored| stored.index_of(key));
        match index.filter(|index| self.has_key_at(*index, key)) {
            Some(index) => rows.find(|row| self.source_index(*row) == Some(index)),
            None => rows.find(|row| self.record_key(*row).as_ref() == Some(key)),
        }
    }

    /// By the source's index.
    fn has_key_at(&self, index: usize, key: &Id) -> bool {
        index < untrack(|| self.data.len()) && self.data.key(index).ready().as_ref() == Some(key)
    }

    pub(super) fn look_up(&self, row: usize) -> Lookup<Id> {
        let key = match self.origin(row) {
            RowOrigin::Source(index) => return self.data.key(index),
            RowOrigin::Added(place) => self.added.get(place).cloned(),
            RowOrigin::Header => {
                self.grouped.as_ref().zip(self.header(row)).map(|(all, header)| all.key_of(header))
            }
        };
        key.map_or(Lookup::Loading, Lookup::Ready)
    }
}

impl Rows for Snapshot {
    fn count(&self) -> usize {
        self.grouped.as_ref().map_or(self.matching, |grouped| grouped.rows.count()) + self.added.len()
    }

    fn key(&self, row: usize) -> Option<Id> {
        self.look_up(row).ready()
    }

    fn find(&self, key: &Id, near: usize) -> Option<usize> {
        if let Some(grouped) = self.grouped.as_ref().filter(|_| Grouped::is_header_key(key)) {
            return grouped.row_with_key(key);
        }
        let among_added =
            || Some(self.added_rows().start + self.added.iter().position(|added| added == key)?);
        among_added()
            .or_else(|| self.row_at(self.cursor_position(key)?))
            .or_else(|| self.find_near(key, near))
    }

    fn saved(&self, row: usize, column: usize) -> Option<String> {
        let mut saved = None;
        self.with_row(row, &mut |texts| {
            let saved: &mut String = saved.insert(String::new());
            texts(column, &mut |part| saved.push_str(part));
        });
        saved
    }

    fn is_remote(&self) -> bool {
        self.data.is_remote()
    }

    fn is_header(&self, row: usize) -> bool {
        self.header(row).is_some()
    }

    fn group(&self, row: usize) -> Option<Vec<String>> {
        Some(self.grouped.as_ref()?.tree.path(self.header(row)?.group))
    }

    fn key_above(&self, below: &Id, unsaved: &[Id]) -> Option<Id> {
        self.data.stored()?.key_above(below, unsaved)
    }

    fn ungrouped(&self) -> Option<Box<dyn Rows>> {
        self.grouped.as_ref().map(|_| Box::new(self.flat()) as Box<dyn Rows>)
    }
}
