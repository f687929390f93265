//! A table's columns as its members have shaped them.
//!
//! The manifest never changes. What members add, rename and delete are fields of the record `fw:about`, so they merge
//! and revert as cells do, and a release that knows none of them still stores and passes on all that they hold.

use super::MAX_COLUMNS;
use crate::sync::protocol::Manifest;
use serde_json::{Map, Value};

/// The id of an added column begins so, and goes on with a text that sorts by time.
const ADDED: &str = "c+";
const TITLE: &str = "title ";
const DELETED: &str = "deleted ";

/// A column of a shared table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableColumn {
    /// The field that holds its cells.
    pub id: String,
    /// As it is now.
    pub title: String,
    /// Its cells are kept, and come back if it is restored.
    pub is_deleted: bool,
}

impl TableColumn {
    /// Those of the manifest and then the added ones, with the deleted ones. `about` has the fields of `fw:about`.
    pub fn all(manifest: &Manifest, about: &Map<String, Value>) -> Vec<Self> {
        let title = |id: &str| about.get(&Self::title_field(id)).and_then(Value::as_str);
        let column = |id: &str, title: &str| Self {
            id: id.into(),
            title: title.into(),
            is_deleted: about.get(&Self::deleted_field(id)).is_some_and(|value| value == true),
        };
        let mut columns = Vec::new();
        for field in &manifest.fields {
            columns.push(column(&field.id, title(&field.id).unwrap_or(&field.title)));
        }
        let is_new = |id: &&str| Self::is_added(id) && manifest.fields.iter().all(|field| field.id != *id);
        let mut added: Vec<&str> =
            about.keys().filter_map(|field| field.strip_prefix(TITLE)).filter(is_new).collect();
        added.sort_unstable();
        columns.extend(added.into_iter().filter_map(|id| Some(column(id, title(id)?))));
        columns
    }

    /// Those that are not deleted, up to twice the limit, which members can pass only by adding at the same time.
    pub fn present(manifest: &Manifest, about: &Map<String, Value>) -> Vec<Self> {
        Self::all(manifest, about)
            .into_iter()
            .filter(|column| !column.is_deleted)
            .take(2 * MAX_COLUMNS)
            .collect()
    }

    #[doc(hidden)]
    pub fn added_id(ordered_id: &str) -> String {
        format!("{ADDED}{ordered_id}")
    }

    /// Whether a member has added the column with an id.
    pub fn is_added(id: &str) -> bool {
        id.starts_with(ADDED)
    }

    /// The field of `fw:about` that has a column's title. For an added column, that is what makes it.
    pub fn title_field(id: &str) -> String {
        format!("{TITLE}{id}")
    }

    /// The field of `fw:about` that is `true` while a column is deleted.
    pub fn deleted_field(id: &str) -> String {
        format!("{DELETED}{id}")
    }
}
