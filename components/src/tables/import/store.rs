//! Stores what was read: as a new table, or as rows of another.

use super::{state::Import, worker::Preview};
use crate::browser::ordered_id;
use formwork_core::{
    sync::protocol::{Edit, LIVE, Manifest},
    table::{Job, TableColumn},
};
use leptos::prelude::*;
use serde_json::Value;

/// Appended cells are edits, each with its own history.
const MOST_APPENDED: u64 = 100_000;

/// For each of the file's columns, the id of the table's with its title, whatever the case.
pub(super) fn matching(file: &Manifest, table: &[TableColumn]) -> Vec<Option<String>> {
    let mut free: Vec<_> = table.iter().collect();
    let take = |title: &String| {
        let at = free
            .iter()
            .position(|it| it.title == *title)
            .or_else(|| free.iter().position(|it| it.title.to_lowercase() == title.to_lowercase()))?;
        Some(free.remove(at).id.clone())
    };
    file.fields.iter().map(|field| &field.title).map(take).collect()
}

impl Import {
    /// `target` is a table's id, or empty for a new one. Gives the id.
    pub(super) async fn store(self, name: &str, target: &str) -> Result<String, String> {
        let mut read = self.read.try_get_untracked().flatten().ok_or_else(String::new)?.take();
        let ticks = self.ticks.get_untracked();
        let kinds = self.kinds.get_untracked();
        if ticks != Default::default() {
            let job = Job {
                options: self.options.get_untracked(),
                rows: ticks.others.into_iter().collect(),
                takes_only_those: ticks.are_off,
            };
            read = self.read_with(job).await?.into();
        }
        self.running.try_set_value(None);
        self.is_storing.try_set(true);
        let stored = if target.is_empty() {
            let mut manifest = Manifest {
                name: if name.is_empty() { self.culture.text("Untitled") } else { name.into() },
                ..read.manifest.clone()
            };
            for (field, kind) in manifest.fields.iter_mut().zip(kinds) {
                field.kind = kind;
            }
            let chunks = read.all_chunks().await.map_err(|error| self.culture.problem(&error.message()))?;
            self.collections.store_table(manifest, chunks).await
        } else {
            let edits = self.appending(&read, target).await?;
            self.collections.save(target, |_| Ok(edits)).await.map(|()| target.into())
        };
        stored.map_err(|error| {
            self.culture.fill("Nothing was imported. {cause}", &[("cause", &error.in_words(self.culture))])
        })
    }

    async fn appending(self, read: &Preview, target: &str) -> Result<Vec<Edit>, String> {
        let fields = matching(&read.manifest, &untrack(|| self.collections.present_columns(target)));
        let matched = fields.iter().flatten().count() as u64;
        if matched == 0 {
            return Err(self
                .culture
                .text("Nothing was imported. The file and the table have no title in common."));
        } else if read.manifest.rows() * matched > MOST_APPENDED {
            let limit = self.culture.number(MOST_APPENDED as f64);
            return Err(self.culture.fill("Nothing was imported. At most {limit} cells can be added at once: select fewer rows, or make a new table.", &[("limit", &limit)]));
        }
        let mut edits = Vec::new();
        for number in 0..read.manifest.chunks.len() {
            let chunk = read.chunk(number).await.map_err(|error| self.culture.problem(&error.message()))?;
            for (row, key) in (0..chunk.rows()).map(|row| (row, ordered_id())) {
                let cells = fields
                    .iter()
                    .enumerate()
                    .filter_map(|(column, field)| Some((field.as_ref()?, chunk.cell(row, column))));
                edits.push(Edit::new(&key, LIVE, Value::Null, true.into()));
                edits.extend(
                    cells
                        .filter(|(_, text)| !text.is_empty())
                        .map(|(field, text)| Edit::new(&key, field, "".into(), text.into())),
                );
            }
        }
        Ok(edits)
    }
}
