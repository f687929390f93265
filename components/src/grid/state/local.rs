//! Answers a query for a source that does not, with the local engine.

use super::data::{ColumnTexts, Data};
use crate::{
    browser::pace,
    culture::{collator, folder},
};
use formwork_core::{
    grid::{CellEdit, ColumnInfo},
    path::Id,
    query::{
        Pace, Query, ValueCount,
        local::{self, Field},
    },
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Rows between two looks at the clock.
const STEP: usize = 4_096;
/// Pages are far longer than this, so it is enough to try every so many rows for being loaded.
const SHORTEST_PAGE: usize = 16;

/// All that an answer depends on.
pub struct Question {
    pub data: Arc<dyn Data>,
    pub columns: Arc<[ColumnInfo]>,
    /// The columns that a search looks in.
    pub searched: Vec<usize>,
    pub query: Query,
    pub unsaved: Vec<CellEdit>,
    pub culture: String,
}

/// What told a source's rows apart when it was sorted.
pub enum Identity {
    Handles(Arc<[u32]>),
    Keys(Vec<Id>),
}

pub struct Answer {
    /// The source's indexes, in view order.
    pub rows: Arc<[u32]>,
    pub identity: Identity,
}

/// Why there is no list of values.
#[derive(Clone, Copy, PartialEq)]
pub enum Unlisted {
    NotLoaded,
    TooMany,
}

/// What one pass over all rows has found.
struct Survey {
    count: u32,
    identity: Identity,
    /// The indexes of the rows that have unsaved text in a column that matters.
    edited: FxHashMap<Id, u32>,
}

impl Question {
    /// The columns that the query reads, and one more.
    fn columns_read(&self, also: Option<&Id>) -> Vec<usize> {
        let is_named = |id: &Id| {
            also == Some(id)
                || self.query.sort.iter().any(|sort| sort.field == *id)
                || self.query.filters.iter().any(|filter| filter.field == *id)
        };
        let is_read = |at: &usize| is_named(&self.columns[*at].id) || self.searched.contains(at);
        (0..self.columns.len()).filter(is_read).collect()
    }

    /// Gives `None` while rows are still to come.
    async fn survey(&self, columns: &[usize], pace: Pace<'_>) -> Option<Survey> {
        let data = &*self.data;
        let count = untrack(|| data.len());
        if !data.is_complete() || (count > 0 && !(data.is_loaded(count / 2) && data.is_loaded(count - 1))) {
            return None;
        }
        let matters = |edit: &&CellEdit| columns.iter().any(|at| self.columns[*at].id == edit.column);
        let mut edited: FxHashMap<Id, u32> =
            self.unsaved.iter().filter(matters).map(|edit| (edit.row.clone(), u32::MAX)).collect();
        let handles = data.handles();
        let mut keys = Vec::new();
        for start in (0..count).step_by(STEP) {
            let step = start..count.min(start + STEP);
            // A source with handles loads from first to last.
            if handles.is_none() && !step.clone().step_by(SHORTEST_PAGE).all(|index| data.is_loaded(index)) {
                return None;
            }
            let needs_keys = handles.is_none() || !edited.is_empty();
            if !needs_keys {
                break;
            }
            for index in step {
                let key = data.key(index).ready()?;
                if let Some(place) = edited.get_mut(&key) {
                    *place = index as u32;
                }
                if handles.is_none() {
                    keys.push(key);
                }
            }
            pace().await;
        }
        let identity = handles.map_or(Identity::Keys(keys), Identity::Handles);
        Some(Survey { count: count as u32, identity, edited })
    }

    fn fields<'a>(&'a self, columns: &[usize], texts: &'a [ColumnTexts], survey: &Survey) -> Vec<Field<'a>> {
        let field = |(at, texts): (&usize, &'a ColumnTexts)| {
            let column = &self.columns[*at];
            let edits = self.unsaved.iter().filter(|edit| edit.column == column.id);
            let unsaved = edits.map(|edit| (survey.edited[&edit.row], edit.text.clone())).collect();
            let is_searched = self.searched.contains(at);
            let lend = texts.lend.as_deref();
            Some(Field {
                id: &column.id,
                kind: column.kind()?,
                is_searched,
                visit: &texts.visit,
                lend,
                unsaved,
            })
        };
        columns.iter().zip(texts).filter_map(field).collect()
    }

    /// Gives `None` while rows are still to come. The source's next change asks again.
    pub async fn answer(self) -> Option<Answer> {
        let pace = pace();
        let columns = self.columns_read(None);
        let survey = self.survey(&columns, &pace).await?;
        let texts: Vec<ColumnTexts> = columns.iter().map(|at| self.data.column(*at)).collect();
        let fields = self.fields(&columns, &texts, &survey);
        let rows = local::matching(survey.count, &fields, &self.query, &mut folder(), &pace).await;
        let rows = local::ordered(rows, &fields, &self.query, &collator(&self.culture), &pace).await;
        Some(Answer { rows: rows.into(), identity: survey.identity })
    }

    /// A column's values in the rows that match.
    pub async fn values(self, id: Id) -> Result<Vec<ValueCount>, Unlisted> {
        let pace = pace();
        let columns = self.columns_read(Some(&id));
        let survey = self.survey(&columns, &pace).await.ok_or(Unlisted::NotLoaded)?;
        let texts: Vec<ColumnTexts> = columns.iter().map(|at| self.data.column(*at)).collect();
        let fields = self.fields(&columns, &texts, &survey);
        let rows = local::matching(survey.count, &fields, &self.query, &mut folder(), &pace).await;
        let Some(field) = fields.iter().find(|field| *field.id == id) else { return Ok(Vec::new()) };
        local::values(&rows, field, &collator(&self.culture), &pace).await.ok_or(Unlisted::TooMany)
    }
}
