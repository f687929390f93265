//! Folds a table's changes into the parts of its snapshot.
//!
//! A part may hold later changes than its snapshot's version, since a browser pulls all of those anyway.
//! So each is read and written by itself, while saves go on.

use super::rows::{chunk_rows, each_record, keys_of};
use crate::{
    ApiError, Server,
    collections::base::{chunk_of, manifest_of},
    store::{Db, Sql, Store, token},
};
use axum::http::StatusCode;
use formwork_core::{
    sync::protocol::{ABOUT, Manifest, base_row},
    table::{Chunk, Part, PartBuilder},
};
use std::collections::{BTreeMap, BTreeSet};

/// A table is folded once this many of its fields have changed. Fewer are one page of a pull.
pub(super) const DUE_FIELDS: usize = 2_000;

/// The most that a part's changes may take. A table with a chunk or a row past that keeps the snapshot that it has.
const MAX_PART_BYTES: usize = 16 << 20;
const MAX_PART_CELLS: usize = 1 << 20;
/// Added rows are split into parts of at most these.
const ADDED_ROWS: usize = 4_096;
const ADDED_CELLS: usize = 200_000;
const ADDED_BYTES: usize = 4 << 20;
/// The most changed records that one step of a fold holds the keys of.
const STEP_RECORDS: usize = 250_000;

/// The name of the first part of added rows. Each later one's goes on with its first key.
pub(super) const ADDED: &str = "k";

pub(super) fn base_name(chunk: usize) -> String {
    format!("b{chunk:04}")
}

/// How far a table is folded.
pub(super) struct Progress {
    pub folded: i64,
    tried: i64,
    latest: i64,
}

impl Progress {
    pub async fn of(db: &mut Db, id: &str) -> Result<Self, ApiError> {
        let query = sqlx::query_as(
            "SELECT COALESCE(snapshots.version, 0), COALESCE(tried, 0), collections.version
             FROM collections LEFT JOIN snapshots ON collection = id WHERE id = $1",
        );
        let (folded, tried, latest) =
            query.bind(id).fetch_optional(db).await?.ok_or_else(|| ApiError::not_found("collection"))?;
        Ok(Self { folded, tried, latest })
    }

    pub async fn is_due(&self, db: &mut Db, id: &str) -> sqlx::Result<bool> {
        let query = Sql::new(format!(
            "SELECT version FROM fields WHERE collection = ? AND version > 0 AND version > ? ORDER BY version LIMIT 1 OFFSET {}",
            DUE_FIELDS - 1
        ));
        Ok(!query.bind(id).bind(self.tried).fetch::<(i64,)>(db).await?.is_empty())
    }
}

fn too_large() -> ApiError {
    ApiError::too_large("A part of this table holds too much for a snapshot.")
}

fn is_too_large(error: &ApiError) -> bool {
    error.status() == StatusCode::PAYLOAD_TOO_LARGE
}

struct Fold<'a> {
    store: &'a Store,
    id: &'a str,
    manifest: Manifest,
    /// See the table `snapshots`.
    name: String,
}

impl Server {
    /// Folds a table if enough has changed, or if no fold has tried to reach the version `needed`.
    pub(super) async fn fold(&self, id: &str, needed: i64) -> Result<(), ApiError> {
        let store = &self.0.store;
        let _turn = store.take_turn(&format!("\u{1}fold {id}")).await;
        let mut db = store.begin_reading().await?;
        let progress = Progress::of(&mut db, id).await?;
        if progress.tried >= needed && !progress.is_due(&mut db, id).await? {
            return Ok(());
        }
        let manifest = manifest_of(&mut db, id).await?.unwrap_or_default();
        drop(db);
        if manifest.fields.is_empty() {
            return Ok(());
        }
        let _scan = self.0.scans.acquire().await.map_err(|error| ApiError::internal(&error))?;
        let fold = Fold { store, id, manifest, name: token() };
        fold.claim().await?;
        let folded = fold.run(&progress).await;
        match folded {
            Err(error) if !is_too_large(&error) => return Err(error),
            Err(_) => tracing::warn!(
                table = id,
                "its cells are too large for a snapshot, so new browsers open it slowly"
            ),
            Ok(()) => {}
        }
        fold.write(
            Sql::new("UPDATE snapshots SET tried = ? WHERE collection = ?").bind(progress.latest).bind(id),
        )
        .await
    }
}

impl Fold<'_> {
    async fn claim(&self) -> Result<(), ApiError> {
        let claim = Sql::new(
            "INSERT INTO snapshots SELECT id, 0, 0, ? FROM collections WHERE id = ?
             ON CONFLICT (collection) DO UPDATE SET folder = excluded.folder",
        );
        let mut tx = self.store.begin_locked(self.id).await?;
        claim.bind(&self.name).bind(self.id).run(&mut tx).await?;
        Ok(tx.commit().await?)
    }

    /// It fails if the table is deleted, or if another server has begun to fold it.
    async fn write(&self, statement: Sql) -> Result<(), ApiError> {
        let mut tx = self.store.begin_locked(self.id).await?;
        let own = sqlx::query(
            "SELECT 1 FROM snapshots JOIN collections ON id = collection WHERE id = $1 AND folder = $2",
        );
        if own.bind(self.id).bind(&self.name).fetch_optional(&mut *tx).await?.is_none() {
            return Err(ApiError::unavailable("This table is being made ready. Try again in a moment."));
        }
        statement.run(&mut tx).await?;
        Ok(tx.commit().await?)
    }

    async fn run(&self, progress: &Progress) -> Result<(), ApiError> {
        let mut folded = progress.folded;
        while folded < progress.latest {
            let (reached, records) = self.changed_records(folded, progress.latest).await?;
            self.fold_records(records).await?;
            let advance = Sql::new("UPDATE snapshots SET version = ? WHERE collection = ? AND version < ?");
            self.write(advance.bind(reached).bind(self.id).bind(reached)).await?;
            folded = reached;
        }
        Ok(())
    }

    /// The keys of the records that were changed after a version, and the version up to which those are all.
    async fn changed_records(&self, after: i64, mut until: i64) -> Result<(i64, Vec<String>), ApiError> {
        loop {
            let query = Sql::new(format!(
                "SELECT DISTINCT record FROM fields WHERE collection = ? AND version > 0 AND version BETWEEN ? AND ? LIMIT {STEP_RECORDS}"
            ));
            let query = query.bind(self.id).bind(after + 1).bind(until);
            let records: Vec<(String,)> = query.fetch(&mut *self.store.begin_reading().await?).await?;
            if records.len() < STEP_RECORDS {
                return Ok((until, records.into_iter().map(|(record,)| record).collect()));
            }
            until = after + (until - after + 1) / 2;
        }
    }

    async fn fold_records(&self, records: Vec<String>) -> Result<(), ApiError> {
        let query = sqlx::query_scalar::<_, Vec<u8>>("SELECT start FROM parts WHERE collection = $1");
        let stored = query.bind(self.id).fetch_all(&self.store.readers).await?;
        let mut names: BTreeSet<String> = stored.into_iter().flat_map(String::from_utf8).collect();
        names.insert(ADDED.into());

        let ranges = chunk_rows(&self.manifest);
        let base_rows = self.manifest.rows();
        let mut chunks = BTreeSet::new();
        let mut added = BTreeMap::<&String, Vec<String>>::new();
        for key in records.into_iter().filter(|key| key != ABOUT) {
            if let Some(row) = base_row(&key, base_rows) {
                chunks.insert(ranges.partition_point(|rows| rows.end <= row));
            } else if let Some(name) = names.range(..=format!("{ADDED}{key}")).next_back() {
                added.entry(name).or_default().push(key);
            }
        }
        for number in chunks {
            self.fold_chunk(number, ranges[number].clone()).await?;
        }
        for (name, keys) in added {
            let next = names.range::<String, _>(name..).nth(1);
            self.fold_added(name, next, keys).await?;
        }
        Ok(())
    }

    async fn build(
        &self,
        mut builder: PartBuilder<'_>,
        keys: &[String],
        most_bytes: usize,
    ) -> Result<Part, ApiError> {
        let mut db = self.store.begin_reading().await?;
        each_record(&mut db, self.id, keys, |place, fields| {
            builder.push(&keys[place], fields);
            if builder.bytes() > most_bytes { Err(too_large()) } else { Ok(()) }
        })
        .await?;
        Ok(builder.finish())
    }

    async fn store_part(&self, name: &str, part: &Part) -> Result<(), ApiError> {
        let put = Sql::new(
            "INSERT INTO parts VALUES (?, ?, ?) ON CONFLICT (collection, start) DO UPDATE SET bytes = excluded.bytes",
        );
        self.write(put.bind(self.id).bind(name.as_bytes().to_vec()).bind(part.to_bytes())).await
    }

    async fn fold_chunk(&self, number: usize, rows: std::ops::Range<u64>) -> Result<(), ApiError> {
        let chunk: Chunk = chunk_of(&mut *self.store.readers.acquire().await?, self.id, number).await?;
        if chunk.rows() * chunk.columns() > MAX_PART_CELLS {
            return Err(too_large());
        }
        let builder = PartBuilder::over(&self.manifest, rows.start as u32, &chunk);
        let part = self.build(builder, &keys_of(rows), MAX_PART_BYTES).await?;
        self.store_part(&base_name(number), &part).await
    }

    /// Makes a part anew with these keys and the ones that it has, as several if need be. `next` is the following part.
    async fn fold_added(
        &self,
        name: &str,
        next: Option<&String>,
        mut keys: Vec<String>,
    ) -> Result<(), ApiError> {
        if let Some(bytes) = stored_part(&mut *self.store.readers.acquire().await?, self.id, name).await? {
            keys.extend(Part::from_bytes(&bytes).map_err(|error| ApiError::internal(&error))?.into_keys());
        }
        // A fold that was cut short may have moved some to the following part.
        keys.retain(|key| next.is_none_or(|next| **key < next[ADDED.len()..]));
        keys.sort();
        keys.dedup();

        let most_rows = (ADDED_CELLS / self.manifest.fields.len()).min(ADDED_ROWS);
        let mut pieces: Vec<&[String]> = keys.chunks(most_rows).collect();
        // From the last to the first, so that the chain has every row at every moment.
        while let Some(piece) = pieces.pop() {
            let most_bytes = if piece.len() > 1 { ADDED_BYTES } else { MAX_PART_BYTES };
            match self.build(PartBuilder::new(&self.manifest), piece, most_bytes).await {
                Err(error) if is_too_large(&error) && piece.len() > 1 => {
                    pieces.extend(piece.chunks(piece.len().div_ceil(2)));
                }
                built if pieces.is_empty() => self.store_part(name, &built?).await?,
                built => self.store_part(&format!("{ADDED}{}", piece[0]), &built?).await?,
            }
        }
        Ok(())
    }
}

pub(super) async fn stored_part(db: &mut Db, id: &str, name: &str) -> sqlx::Result<Option<Vec<u8>>> {
    let query = sqlx::query_scalar("SELECT bytes FROM parts WHERE collection = $1 AND start = $2");
    query.bind(id).bind(name.as_bytes()).fetch_optional(db).await
}
