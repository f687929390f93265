//! Gives a new browser a much-edited table with its changes folded in.

use super::{
    fold::{ADDED, Progress, base_name, stored_part},
    rows::chunk_rows,
};
use crate::{
    ApiError, Client,
    collections::{
        base::{chunk_of, manifest_of},
        overlay::{StoredField, load_large},
        pull::parsed,
    },
    store::{Db, Sql},
};
use formwork_core::{
    sync::protocol::{ABOUT, Manifest, Mark, Pulled, Role},
    table::{Part, PartBuilder},
};
use std::time::Duration;

/// A request waits this long for a fold, which then goes on without it.
const PATIENCE: Duration = Duration::from_secs(20);

/// A table whose record `fw:about` is larger is pulled as a whole.
const ABOUT_FIELDS: usize = 10_000;
const ABOUT_BYTES: usize = 1 << 20;

/// With the name of the next part.
async fn base_part(
    db: &mut Db,
    id: &str,
    manifest: &Manifest,
    number: usize,
) -> Result<(Vec<u8>, String), ApiError> {
    let rows = chunk_rows(manifest).get(number).cloned().ok_or_else(|| ApiError::not_found("part"))?;
    let bytes = match stored_part(db, id, &base_name(number)).await? {
        Some(bytes) => bytes,
        None => Part::unchanged(rows.start as u32, chunk_of(db, id, number).await?).to_bytes(),
    };
    if number + 1 < manifest.chunks.len() {
        return Ok((bytes, base_name(number + 1)));
    }
    Ok((bytes, name_after(db, id, &base_name(number)).await?))
}

/// The part that holds a key, with the name of the next. A restore may have split the rows in other places.
async fn added_part(
    db: &mut Db,
    id: &str,
    manifest: &Manifest,
    name: &str,
) -> Result<(Vec<u8>, String), ApiError> {
    let query = sqlx::query_scalar(
        "SELECT bytes FROM parts WHERE collection = $1 AND start BETWEEN $2 AND $3 ORDER BY start DESC LIMIT 1",
    );
    let stored = query.bind(id).bind(ADDED.as_bytes()).bind(name.as_bytes()).fetch_optional(&mut *db).await?;
    let bytes = stored.unwrap_or_else(|| PartBuilder::new(manifest).finish().to_bytes());
    Ok((bytes, name_after(db, id, name).await?))
}

/// Empty if none is stored.
async fn name_after(db: &mut Db, id: &str, name: &str) -> sqlx::Result<String> {
    let query = sqlx::query_scalar(
        "SELECT start FROM parts WHERE collection = $1 AND start > $2 ORDER BY start LIMIT 1",
    );
    let start: Option<Vec<u8>> = query.bind(id).bind(name.as_bytes()).fetch_optional(db).await?;
    Ok(String::from_utf8(start.unwrap_or_default()).unwrap_or_default())
}

impl Client {
    async fn wait_for_fold(&self, id: &str, needed: i64) {
        let server = self.server.clone();
        let id = id.to_owned();
        // The caller goes by the snapshot that there is afterwards, whatever became of this.
        _ = tokio::time::timeout(PATIENCE, tokio::spawn(async move { server.fold(&id, needed).await })).await;
    }

    /// Where a new copy of a table can start: its snapshot's mark, and the fields of its record `fw:about`.
    ///
    /// The version is 0 if it has no snapshot. [`part`](Self::part) gives the rows, and a [`pull`](Self::pull) all later changes.
    pub async fn snapshot(&self, id: &str) -> Result<Pulled, ApiError> {
        self.require(id, Role::Viewer).await?;
        self.wait_for_fold(id, 0).await;

        let mut db = self.store().begin_reading().await?;
        let access = self.access(&mut db, id).await?;
        let query = Sql::new(format!(
            "SELECT {} FROM fields AS found WHERE collection = ? AND record = ? LIMIT {ABOUT_FIELDS}",
            StoredField::columns()
        ));
        let mut about: Vec<StoredField> = query.bind(id).bind(ABOUT).fetch(&mut db).await?;
        let mut version = Progress::of(&mut db, id).await?.folded as u64;
        if version == 0
            || about.len() == ABOUT_FIELDS
            || about.iter().map(|it| it.size).sum::<usize>() > ABOUT_BYTES
        {
            version = 0;
            about.clear();
        }
        load_large(&mut db, id, &mut about).await?;
        Ok(Pulled {
            mark: access.mark_at(&mut db, version).await?.unwrap_or_default(),
            more: version < access.mark.version,
            proposals: access.proposals as u64,
            changes: parsed(about)?,
        })
    }

    /// A part of a table's snapshot, with all changes up to a mark. The first one's name is empty, and each names the next.
    pub async fn part(&self, id: &str, snapshot: Mark, name: &str) -> Result<Vec<u8>, ApiError> {
        if let Some(part) = self.part_if_folded(id, snapshot, name).await? {
            return Ok(part);
        }
        // As after the restore of a backup from just before the fold.
        self.wait_for_fold(id, snapshot.version as i64).await;
        let part = self.part_if_folded(id, snapshot, name).await?;
        part.ok_or_else(|| ApiError::unavailable("This table is being made ready. Try again in a moment."))
    }

    async fn part_if_folded(
        &self,
        id: &str,
        snapshot: Mark,
        name: &str,
    ) -> Result<Option<Vec<u8>>, ApiError> {
        let mut db = self.store().begin_reading().await?;
        self.access(&mut db, id).await?.check_seen(&mut db, Some(snapshot)).await?;
        let manifest = manifest_of(&mut db, id).await?.filter(|it| !it.fields.is_empty());
        let manifest = manifest.ok_or_else(|| ApiError::not_found("table"))?;
        if (Progress::of(&mut db, id).await?.folded as u64) < snapshot.version {
            return Ok(None);
        }
        let (bytes, next) = match name {
            "" if manifest.chunks.is_empty() => added_part(&mut db, id, &manifest, ADDED).await?,
            "" => base_part(&mut db, id, &manifest, 0).await?,
            _ if name.starts_with(ADDED) => added_part(&mut db, id, &manifest, name).await?,
            _ => {
                let number = (0..manifest.chunks.len()).find(|number| base_name(*number) == name);
                base_part(&mut db, id, &manifest, number.ok_or_else(|| ApiError::not_found("part"))?).await?
            }
        };
        Ok(Some(Part::linked(&bytes, &next).map_err(|error| ApiError::internal(&error))?))
    }
}
