//! The stamp of each version, which outlives its revision.
//!
//! Pruning packs stamps into blocks: eight little-endian bytes for each version, and 0 where there is none.

use crate::store::{Db, Sql};
use std::collections::BTreeMap;

const BLOCK_VERSIONS: i64 = 256;

fn place(version: i64) -> usize {
    (version % BLOCK_VERSIONS) as usize
}

async fn block(db: &mut Db, id: &str, number: i64) -> sqlx::Result<Vec<[u8; 8]>> {
    let query = sqlx::query_scalar("SELECT bytes FROM stamps WHERE collection = $1 AND block = $2");
    let bytes: Option<Vec<u8>> = query.bind(id).bind(number).fetch_optional(db).await?;
    Ok(bytes.unwrap_or_default().as_chunks().0.to_vec())
}

pub(super) async fn of(db: &mut Db, id: &str, version: i64) -> sqlx::Result<Option<i64>> {
    let query = sqlx::query_scalar("SELECT stamp FROM revisions WHERE collection = $1 AND version = $2");
    if let Some(stamp) = query.bind(id).bind(version).fetch_optional(&mut *db).await? {
        return Ok(Some(stamp));
    }
    let stamps = block(db, id, version / BLOCK_VERSIONS).await?;
    Ok(stamps.get(place(version)).copied().map(i64::from_le_bytes).filter(|stamp| *stamp != 0))
}

/// Keeps these stamps, by version.
pub(super) async fn pack(db: &mut Db, id: &str, stamps: &BTreeMap<i64, i64>) -> sqlx::Result<()> {
    let mut numbers: Vec<i64> = stamps.keys().map(|version| version / BLOCK_VERSIONS).collect();
    numbers.dedup();
    for number in numbers {
        let mut packed = block(db, id, number).await?;
        for (&version, stamp) in stamps.range(number * BLOCK_VERSIONS..(number + 1) * BLOCK_VERSIONS) {
            packed.resize(packed.len().max(place(version) + 1), [0; 8]);
            packed[place(version)] = stamp.to_le_bytes();
        }
        let write = Sql::new(
            "INSERT INTO stamps VALUES (?, ?, ?) ON CONFLICT (collection, block) DO UPDATE SET bytes = excluded.bytes",
        );
        write.bind(id).bind(number).bind(packed.into_flattened()).run(db).await?;
    }
    Ok(())
}
