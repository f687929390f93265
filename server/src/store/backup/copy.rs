//! Copies rows in batches, and takes their digest on the way.

use crate::store::{Db, Sql, sets::Cell};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use futures::TryStreamExt;
use sha2::{Digest, Sha256};
use sqlx::{AssertSqlSafe, Row, any::AnyRow};

const BATCH_ROWS: usize = 500;
const BATCH_BYTES: usize = 4 << 20;

/// The tables that each schema added. Sessions are left out, so that a restore cannot bring back one that was ended.
const TABLES: [&[&str]; 2] = [
    &[
        "epoch",
        "accounts",
        "invitations",
        "collections",
        "members",
        "uploads",
        "chunks",
        "fields",
        "mutations",
        "revisions",
        "changes",
        "actions",
    ],
    &["settled", "stamps", "deletions", "tokens", "snapshots", "parts"],
];

pub(super) fn tables(schema: usize) -> impl Iterator<Item = &'static str> {
    TABLES.into_iter().take(schema).flatten().copied()
}

fn cell(row: &AnyRow, column: usize) -> sqlx::Result<Cell> {
    use sqlx::{ValueRef, any::AnyTypeInfoKind as Kind};
    Ok(match row.try_get_raw(column)?.type_info().kind() {
        Kind::Text => Cell::Text(row.try_get(column)?),
        Kind::Blob => Cell::Bytes(row.try_get(column)?),
        _ => Cell::Number(row.try_get(column)?),
    })
}

/// Gives the number of bytes.
fn digest_cell(digest: &mut Sha256, cell: &Cell) -> usize {
    let bytes = match cell {
        Cell::Text(text) => text.as_bytes(),
        Cell::Bytes(bytes) => bytes,
        Cell::Number(number) => &number.to_le_bytes(),
    };
    digest.update((bytes.len() as u64).to_le_bytes());
    digest.update(bytes);
    bytes.len()
}

async fn insert(to: Option<&mut Db>, table: &str, rows: Vec<Vec<Cell>>) -> sqlx::Result<()> {
    let Some(to) = to else { return Ok(()) };
    let Some(first) = rows.first() else { return Ok(()) };
    let one_row = format!("({})", vec!["?"; first.len()].join(","));
    let list = vec![one_row.as_str(); rows.len()].join(",");
    let statement = Sql::new(format!("INSERT INTO {table} VALUES {list}"));
    rows.into_iter().flatten().fold(statement, Sql::bind).run(to).await.map(drop)
}

/// Gives the digest of all rows. SQLite reads them back in the order in which it was given them.
pub(super) async fn copy(from: &mut Db, schema: usize, mut to: Option<&mut Db>) -> sqlx::Result<String> {
    let mut digest = Sha256::new();
    let unindexed = if crate::store::is_postgres(from) { "" } else { "NOT INDEXED" };
    for table in tables(schema) {
        if let Some(to) = &mut to {
            Sql::new(format!("DELETE FROM {table}")).run(to).await?;
        }
        digest.update(table);
        let mut rows =
            sqlx::query(AssertSqlSafe(format!("SELECT * FROM {table} {unindexed}"))).fetch(&mut *from);
        let mut batch = Vec::new();
        let mut bytes = 0;
        while let Some(row) = rows.try_next().await? {
            let cells = (0..row.len()).map(|column| cell(&row, column)).collect::<sqlx::Result<Vec<_>>>()?;
            for cell in &cells {
                bytes += digest_cell(&mut digest, cell);
            }
            batch.push(cells);
            if batch.len() == BATCH_ROWS || bytes >= BATCH_BYTES {
                insert(to.as_deref_mut(), table, std::mem::take(&mut batch)).await?;
                bytes = 0;
            }
        }
        insert(to.as_deref_mut(), table, batch).await?;
    }
    Ok(BASE64_URL_SAFE_NO_PAD.encode(digest.finalize()))
}
