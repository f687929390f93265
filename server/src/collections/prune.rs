//! Removes old history. The overlay stays, so a browser that has been away pulls as ever.

use super::{quota::ROW_BYTES, stamps};
use crate::{
    ApiError, Server,
    store::{Db, Rows, Slice, Sql, micros, now, row},
};
use formwork_core::sync::protocol::MAX_MUTATIONS;
use std::{collections::BTreeMap, time::Duration};

/// Drafts keep this many revisions and answers, which is what one push can need again.
const SCRATCH_KEPT: usize = MAX_MUTATIONS;
const SCRATCH_TRIMMED_EVERY: u64 = 16;

/// A transaction removes revisions up to the one that passes any of these.
const STEP_REVISIONS: usize = 200;
const STEP_CHANGES: i64 = 1_000;
const STEP_BYTES: i64 = 4 << 20;
const STEP_CLIENTS: usize = 500;

/// Keeps a collection of drafts from growing with its pushes. The versions are those before and after one.
///
/// Its edits overwrite, so one that came again after so long would only be the last write.
pub(super) async fn trim_scratch(db: &mut Db, id: &str, before: u64, after: u64) -> sqlx::Result<()> {
    let is_due = before == after || before / SCRATCH_TRIMMED_EVERY != after / SCRATCH_TRIMMED_EVERY;
    if !is_due {
        return Ok(());
    }
    let revisions = Sql::new("DELETE FROM revisions WHERE collection = ? AND version BETWEEN 1 AND ?");
    let answers = Sql::new(format!(
        "DELETE FROM mutations WHERE collection = ? AND (stamp = 0 OR stamp < (
             SELECT stamp FROM mutations WHERE collection = ? ORDER BY stamp DESC LIMIT 1 OFFSET {SCRATCH_KEPT}))"
    ));
    let oldest = after as i64 - SCRATCH_KEPT as i64;
    Sql::run_all(db, vec![revisions.bind(id).bind(oldest), answers.bind(id).bind(id)]).await
}

impl Server {
    /// Removes the revisions that are older than an age, and gives their number. [`Builder::history`](crate::Builder::history) does it regularly.
    ///
    /// Each collection's first revision stays, and so do the proposals that wait.
    pub async fn prune(&self, age: Duration) -> Result<u64, ApiError> {
        let before = now() - micros(age);
        let all = sqlx::query_scalar::<_, String>("SELECT id FROM collections WHERE id NOT LIKE '~fw:%'");
        let mut count = 0;
        for id in all.fetch_all(&self.0.store.readers).await? {
            count += self.prune_before(&id, before).await?;
        }
        if count > 0 {
            self.0.store.empty_log().await?;
        }
        Ok(count)
    }

    /// The same for one collection, by a time in microseconds since 1970.
    #[doc(hidden)]
    pub async fn prune_before(&self, id: &str, before: i64) -> Result<u64, ApiError> {
        let mut count = 0;
        loop {
            let mut tx = self.0.store.begin_locked(id).await?;
            let removed = remove_revisions(&mut tx, id, before).await?;
            if removed == 0 {
                break;
            }
            tx.commit().await?;
            count += removed;
        }
        self.remove_answers(id, before).await?;
        Ok(count)
    }

    /// An answer goes only once its client has sent a later push without it, and so has had it.
    async fn remove_answers(&self, id: &str, before: i64) -> sqlx::Result<()> {
        let store = &self.0.store;
        loop {
            let query = Sql::new(format!(
                "SELECT account, client, MAX(first_number) FROM mutations WHERE collection = ? AND stamp < ?
                 GROUP BY account, client HAVING MIN(number) < MAX(first_number) LIMIT {STEP_CLIENTS}"
            ));
            let query = query.bind(id).bind(before);
            let clients: Vec<(String, String, i64)> = query.fetch(&mut *store.begin_reading().await?).await?;
            if clients.is_empty() {
                return Ok(());
            }
            for (account, client, below) in clients {
                while self.remove_answers_below(id, &account, &client, below).await? {}
            }
        }
    }

    /// Says whether there were any.
    async fn remove_answers_below(
        &self,
        id: &str,
        account: &str,
        client: &str,
        below: i64,
    ) -> sqlx::Result<bool> {
        let bind = |sql: Sql| sql.bind(id).bind(account).bind(client).bind(below);
        let condition = "collection = ? AND account = ? AND client = ? AND number < ?";
        let slice = Slice { table: "mutations", condition, size: "octet_length(outcome)" };
        let mut tx = self.0.store.begin_locked(id).await?;
        if slice.delete(&mut tx, bind).await?.is_none() {
            return Ok(false);
        }
        let settle = Sql::new(
            "INSERT INTO settled VALUES (?, ?, ?, ?) ON CONFLICT (collection, account, client)
             DO UPDATE SET below = excluded.below WHERE settled.below < excluded.below",
        );
        bind(settle).run(&mut tx).await?;
        tx.commit().await?;
        Ok(true)
    }
}

/// Removes the oldest few, each whole, and gives their number.
async fn remove_revisions(db: &mut Db, id: &str, before: i64) -> sqlx::Result<u64> {
    let oldest = Sql::new(format!(
        "SELECT version, stamp FROM revisions WHERE collection = ? AND version > 0 AND kind <> 'proposal'
         ORDER BY version LIMIT {STEP_REVISIONS}"
    ));
    let mut old: Vec<(i64, i64)> = oldest.bind(id).fetch(db).await?;
    old.retain(|(_, stamp)| *stamp < before);

    let Some(&(first, _)) = old.first() else { return Ok(0) };
    let reach = Sql::new(format!(
        "SELECT version FROM changes WHERE collection = ? AND version >= ? ORDER BY version LIMIT 1 OFFSET {STEP_CHANGES}"
    ));
    if let Some((last,)) = reach.bind(id).bind(first).fetch::<(i64,)>(db).await?.pop() {
        old.retain(|(version, _)| *version <= last);
    }

    let mut versions = Rows::new(&["version"]);
    for (version, _) in &old {
        versions.push(row![*version]);
    }
    let found = Sql::lookup(db, "changes", "collection = ? AND found.version = given.version");
    let sizes = Sql::new(format!(
        "SELECT found.version,
             CAST(SUM({ROW_BYTES} + octet_length(record) + octet_length(field) + octet_length(old_value) + octet_length(new_value)) AS BIGINT)
         FROM {found} GROUP BY found.version"
    ));
    let sizes: BTreeMap<i64, i64> = sizes.bind(id).given(versions).fetch(db).await?.into_iter().collect();

    let mut removed = BTreeMap::new();
    let mut bytes = 0;
    for (version, stamp) in old {
        if bytes >= STEP_BYTES {
            break;
        }
        bytes += sizes.get(&version).copied().unwrap_or(0);
        removed.insert(version, stamp);
    }
    stamps::pack(db, id, &removed).await?;
    let mut writes =
        vec![Sql::new("UPDATE collections SET bytes = bytes - ? WHERE id = ?").bind(bytes).bind(id)];
    let versions: Vec<i64> = removed.keys().copied().collect();
    for run in versions.chunk_by(|a, b| a + 1 == *b) {
        for table in ["changes", "revisions"] {
            let delete =
                Sql::new(format!("DELETE FROM {table} WHERE collection = ? AND version BETWEEN ? AND ?"));
            writes.push(delete.bind(id).bind(run[0]).bind(run[run.len() - 1]));
        }
    }
    Sql::run_all(db, writes).await?;
    Ok(removed.len() as u64)
}
