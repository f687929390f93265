//! Answers a query for a source that does not, with the local engine.

use super::{
    data::{ColumnTexts, Data},
    identity::Identity,
    summary::{Summarized, Summary},
};
use crate::{
    browser::pace,
    context::Lock,
    culture::{collator, folder},
    source::Handles,
};
use formwork_core::{
    grid::{CellEdit, ColumnInfo},
    path::Id,
    query::{
        Pace, Query, ValueCount,
        local::{self, Field, Ledger, Parsed, TooManyGroups},
    },
};
use leptos::prelude::*;
use std::sync::Arc;

/// All that an answer depends on.
pub struct Question {
    pub data: Arc<dyn Data>,
    pub columns: Arc<[ColumnInfo]>,
    /// The columns that a search looks in.
    pub searched: Vec<usize>,
    pub query: Query,
    /// In the source's rows.
    pub unsaved: Vec<CellEdit>,
    pub culture: String,
}

#[derive(Clone)]
pub struct Answer {
    /// The source's indexes, in view order.
    pub rows: Arc<[u32]>,
    pub identity: Arc<Identity>,
    pub summarized: Summarized,
}

/// Which saved texts a question reads.
struct Stamp {
    data: usize,
    handles: Handles,
    edits: usize,
}

/// What the last answer has parsed, so that a new sort or grouping need not.
#[derive(Default)]
pub struct Earlier {
    stamp: Option<Stamp>,
    parsed: Parsed,
}

impl Earlier {
    fn parsed_for(self, stamp: &Option<Stamp>) -> Parsed {
        let is_same = |(old, new): (Stamp, &Stamp)| {
            old.data == new.data && old.edits == new.edits && Arc::ptr_eq(&old.handles, &new.handles)
        };
        if self.stamp.zip(stamp.as_ref()).is_some_and(is_same) { self.parsed } else { Parsed::default() }
    }
}

/// Why there is no list of values.
#[derive(Clone, Copy, PartialEq)]
pub enum Unlisted {
    NotLoaded,
    TooMany,
}

impl Question {
    /// Only a stored table says when its texts change. Under a filter, not all rows are parsed.
    fn stamp(&self) -> Option<Stamp> {
        let stored = self.data.stored().filter(|_| !self.query.is_filtered())?;
        Some(Stamp { data: self.data.number(), handles: stored.handles(), edits: untrack(|| stored.edits()) })
    }

    /// Tracks whatever the first row's grouped and totalled cells read, such as a rate. A stored column tells of its edits.
    pub fn track_summarized(&self) {
        let totalled = self.query.totals.iter().map(|total| &total.field);
        for field in self.query.group.iter().chain(totalled) {
            let Some(at) = self.columns.iter().position(|column| column.id == *field) else { continue };
            let texts = self.data.column(at);
            if texts.lend.is_none() && self.data.len() > 0 {
                (texts.visit)(0, &mut |_| ());
            }
        }
    }

    /// One for each column.
    pub fn texts(&self) -> Vec<ColumnTexts> {
        (0..self.columns.len()).map(|at| self.data.column(at)).collect()
    }

    /// With nothing unsaved.
    pub fn fields<'a>(&'a self, texts: &'a [ColumnTexts]) -> Vec<Field<'a>> {
        let field = |(at, texts): (usize, &'a ColumnTexts)| {
            let column = &self.columns[at];
            let field = Field::new(&column.id, column.kind()?, &texts.visit);
            Some(Field { is_searched: self.searched.contains(&at), lend: texts.lend.as_deref(), ..field })
        };
        texts.iter().enumerate().filter_map(field).collect()
    }

    /// Gives their unsaved texts to the fields that the query sorts, filters or searches, and to one more.
    async fn add_unsaved(
        &self,
        fields: &mut [Field<'_>],
        also: Option<&Id>,
        identity: &Identity,
        pace: Pace<'_>,
    ) {
        for field in fields {
            let matters = field.is_searched
                || also == Some(field.id)
                || self.query.sort.iter().any(|sort| sort.field == *field.id)
                || self.query.filters.iter().any(|filter| filter.field == *field.id);
            if !matters {
                continue;
            }
            let edits = self.unsaved.iter().filter(|edit| edit.column == *field.id);
            let keys = edits.clone().map(|edit| edit.row.clone()).collect();
            let indexes = identity.locate(keys, None, &*self.data, pace).await;
            for edit in edits {
                if let Some(index) = indexes.get(&edit.row) {
                    field.unsaved.insert(*index, edit.text.clone());
                }
            }
        }
    }

    /// With the ledger of any groups and totals. Gives `None` while rows are still to come.
    pub async fn answer(&self, earlier: &Lock<Earlier>) -> Option<(Answer, Option<Ledger>)> {
        let pace = pace();
        let compare = collator(&self.culture);
        let identity = Arc::new(Identity::of(&*self.data, &pace).await?);
        let stamp = self.stamp();
        let mut parsed = std::mem::take(&mut *earlier.get()).parsed_for(&stamp);
        let texts = self.texts();
        let mut fields = self.fields(&texts);
        self.add_unsaved(&mut fields, None, &identity, &pace).await;
        let rows = local::matching(identity.count() as u32, &fields, &self.query, &mut folder(), &pace).await;
        let rows = local::ordered(rows, &fields, &self.query, &compare, &pace).await;

        let answer = |rows: Vec<u32>, summarized| Answer { rows: rows.into(), identity, summarized };
        if !self.query.is_summarized() {
            return Some((answer(rows, Summarized::Not), None));
        }
        let ledger = Ledger::reusing(&mut parsed, rows, &fields, &self.query, &compare, &pace).await;
        if stamp.is_some() {
            *earlier.get() = Earlier { stamp, parsed };
        }
        Some(match ledger {
            Err(TooManyGroups(rows)) => (answer(rows, Summarized::TooManyGroups), None),
            Ok(ledger) => {
                let summary = Summary {
                    fields: self.query.group.as_slice().into(),
                    tree: ledger.tree.clone(),
                    tally: ArcRwSignal::new(ledger.tally.clone()),
                };
                (answer(ledger.order(&pace).await, Summarized::As(summary)), Some(ledger))
            }
        })
    }

    /// A column's values in the rows that match.
    pub async fn values(self, id: Id) -> Result<Vec<ValueCount>, Unlisted> {
        let pace = pace();
        let identity = Identity::of(&*self.data, &pace).await.ok_or(Unlisted::NotLoaded)?;
        let texts = self.texts();
        let mut fields = self.fields(&texts);
        self.add_unsaved(&mut fields, Some(&id), &identity, &pace).await;
        let rows = local::matching(identity.count() as u32, &fields, &self.query, &mut folder(), &pace).await;
        let Some(field) = fields.iter().find(|field| *field.id == id) else { return Ok(Vec::new()) };
        local::values(&rows, field, &collator(&self.culture), &pace).await.ok_or(Unlisted::TooMany)
    }
}
