//! Decides when tables are folded: soon after many edits, so that no new browser has to wait for it.

use super::fold::DUE_FIELDS;
use crate::{ApiError, Server};
use std::{
    collections::HashMap,
    sync::{Mutex, PoisonError},
    time::{Duration, Instant},
};

/// A table is folded once it has had no edit for this long, or at the latest this long after it became due.
const QUIET: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(60);
/// It is also folded after this many edits, so that little is left when a long run of them ends.
const MOST_EDITS: usize = 120_000;

struct Edited {
    edits: usize,
    last: Instant,
    due_since: Option<Instant>,
}

/// The tables that have been edited through this server since their last fold.
#[derive(Default)]
pub(crate) struct Folder(Mutex<HashMap<String, Edited>>);

impl Folder {
    pub fn note_edits(&self, id: &str, edits: usize) {
        let now = Instant::now();
        let mut tables = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let table = tables.entry(id.into()).or_insert(Edited { edits: 0, last: now, due_since: None });
        table.edits += edits;
        table.last = now;
        if table.edits >= DUE_FIELDS {
            table.due_since.get_or_insert(now);
        }
    }

    fn take_due(&self) -> Vec<String> {
        let is_due = |_: &String, table: &mut Edited| {
            let Some(since) = table.due_since else { return false };
            table.last.elapsed() >= QUIET || since.elapsed() >= LONGEST_WAIT || table.edits >= MOST_EDITS
        };
        let mut tables = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        tables.extract_if(is_due).map(|(id, _)| id).collect()
    }
}

impl Server {
    pub(crate) async fn fold_edited(&self) {
        self.fold_each(self.0.folder.take_due()).await;
    }

    /// Also those that were edited before this server started, or through several.
    pub(crate) async fn fold_all(&self) -> Result<(), ApiError> {
        let query = sqlx::query_scalar(
            "SELECT id FROM collections LEFT JOIN snapshots ON collection = id
             WHERE collections.version > COALESCE(tried, 0) AND id NOT LIKE '~%'",
        );
        self.fold_each(query.fetch_all(&self.0.store.readers).await?).await;
        Ok(())
    }

    async fn fold_each(&self, ids: Vec<String>) {
        for id in ids {
            if let Err(error) = self.fold(&id, 0).await {
                tracing::debug!(%error, table = id, "it was not folded");
            }
        }
    }
}
