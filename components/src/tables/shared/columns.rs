//! A shared table's columns: for a grid, and as its members add, rename, delete and rule them.

use super::{SharedTable, TableRow};
use crate::{
    browser::ordered_id,
    grid::Column,
    state::track_quietly,
    sync::{Saving, SyncError},
};
use formwork_core::{
    form::{Schema, Shape, rule},
    path::Id,
    sync::{
        Replica,
        protocol::{ABOUT, Edit, RULES},
    },
    table::{Kind, MAX_COLUMNS, TableColumn},
};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::sync::Arc;

/// What a table's members have said of a column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ColumnRules {
    /// It only guides sorting, editing and marks.
    pub kind: Kind,
    /// The server refuses to empty a cell, or to add a row without one.
    pub is_required: bool,
}

fn rules_field(column: &str) -> String {
    format!("column {column}")
}

impl SharedTable {
    /// All columns as they are now, with the deleted ones. Reactive.
    pub fn all_columns(&self) -> Vec<TableColumn> {
        self.collections.read(|replica| self.columns_in(replica))
    }

    fn columns_in(&self, replica: &Replica) -> Vec<TableColumn> {
        TableColumn::all(&self.open.manifest, &replica.fields(self.id(), ABOUT))
    }

    /// The columns that it was made with, for a grid, with their kinds and rules.
    pub fn columns(&self) -> Vec<Column<TableRow>> {
        TableColumn::all(&self.open.manifest, &Default::default())
            .iter()
            .map(|column| self.column(column))
            .collect()
    }

    /// One of [`all_columns`](Self::all_columns), for a grid's `changing_columns`.
    pub fn column(&self, column: &TableColumn) -> Column<TableRow> {
        let table = self.clone();
        let id = column.id.clone();
        let rules = Memo::new(move |_| table.rules(&id));
        let kind = Memo::new(move |_| rules.try_get().unwrap_or_default().kind);
        let is_required = move || rules.try_get().is_some_and(|rules| rules.is_required);
        let checks = Memo::new(move |_| if is_required() { vec![rule::required()] } else { Vec::new() });

        let slot = self.open.held.get().sheet.slot(&column.id).unwrap_or(usize::MAX);
        let open = self.open.clone();
        let mut column = Column::lending(&column.id, &column.title, move |row: &TableRow, take| {
            track_quietly(&open.cells_changed);
            take(open.held.get().sheet.cell(row.0, slot));
        });
        let open = self.open.clone();
        column.lend = Some(Arc::new(move |handles, rows, take| {
            let held = open.held.get();
            if Arc::ptr_eq(handles, &held.order)
                && let Some(cells) = held.sheet.cells(&handles[rows], slot)
            {
                take(cells);
            }
        }));
        column.kind(kind).rules(checks)
    }

    /// A column's kind and rules. Reactive.
    pub fn rules(&self, column: &str) -> ColumnRules {
        self.collections.read(|replica| self.rules_in(replica, column))
    }

    fn rules_in(&self, replica: &Replica, column: &str) -> ColumnRules {
        let said = replica.value(self.id(), ABOUT, &rules_field(column));
        said.and_then(|rules| ColumnRules::deserialize(rules).ok()).unwrap_or_else(|| {
            let field = self.open.manifest.fields.iter().find(|field| field.id == column);
            ColumnRules {
                kind: field.map(|field| field.kind.clone()).unwrap_or_default(),
                is_required: false,
            }
        })
    }

    /// The edit that has the server require the columns that are required, with this one as given.
    fn requiring(&self, replica: &Replica, column: &str, is_required: bool) -> Edit {
        let is_required = |other: &TableColumn| {
            if other.id == column {
                is_required
            } else {
                !other.is_deleted && self.rules_in(replica, &other.id).is_required
            }
        };
        let required = self.columns_in(replica).into_iter().filter(is_required);
        let schema =
            Schema::new().require(required.map(|column| Shape::from_iter([Some(Id::from(column.id))])));
        Edit::overwriting(ABOUT, RULES, json!(schema))
    }

    /// Sets a column's kind and rules, for all members.
    pub fn set_rules(&self, column: &str, rules: ColumnRules) -> Saving {
        let table = self.clone();
        let column = column.to_owned();
        self.collections.save(self.id(), move |replica| {
            let required = table.requiring(replica, &column, rules.is_required);
            Ok(vec![Edit::overwriting(ABOUT, &rules_field(&column), json!(rules)), required])
        })
    }

    /// Adds an empty column after the others, for all members.
    pub fn add_column(&self, title: &str) -> Saving {
        let table = self.clone();
        let field = TableColumn::title_field(&TableColumn::added_id(&ordered_id()));
        let edit = Edit::new(ABOUT, &field, Value::Null, title.into());
        self.collections.save(self.id(), move |replica| {
            if table.columns_in(replica).iter().filter(|column| !column.is_deleted).count() >= MAX_COLUMNS {
                return Err(SyncError::TooManyColumns);
            }
            Ok(vec![edit])
        })
    }

    /// Gives a column another title, for all members. If someone else has done so meanwhile, that is a conflict.
    pub fn rename_column(&self, column: &str, title: &str) -> Saving {
        let table = self.clone();
        let column = column.to_owned();
        let title = Value::from(title);
        self.collections.save(self.id(), move |replica| {
            table.check_known(replica, &column)?;
            let field = TableColumn::title_field(&column);
            let was = replica.value(table.id(), ABOUT, &field).cloned().unwrap_or_default();
            Ok(vec![Edit::new(ABOUT, &field, was, title)])
        })
    }

    /// Takes a column out of the table, for all members. Its cells are kept, also those that are saved later.
    pub fn delete_column(&self, column: &str) -> Saving {
        self.set_deleted(column, true)
    }

    /// Brings back a deleted column, with its cells and rules.
    pub fn restore_column(&self, column: &str) -> Saving {
        self.set_deleted(column, false)
    }

    fn set_deleted(&self, column: &str, is_deleted: bool) -> Saving {
        let table = self.clone();
        let column = column.to_owned();
        self.collections.save(self.id(), move |replica| {
            table.check_known(replica, &column)?;
            let mut edits =
                vec![Edit::overwriting(ABOUT, &TableColumn::deleted_field(&column), is_deleted.into())];
            // No row could be added while a column that is out of sight is required.
            if table.rules_in(replica, &column).is_required {
                edits.push(table.requiring(replica, &column, !is_deleted));
            }
            Ok(edits)
        })
    }

    fn check_known(&self, replica: &Replica, column: &str) -> Result<(), SyncError> {
        if self.columns_in(replica).iter().all(|known| known.id != column) {
            return Err(SyncError::NotFound);
        }
        Ok(())
    }
}
