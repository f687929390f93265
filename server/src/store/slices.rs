//! Deletes a large number of rows a slice at a time, so that other writers have their turns between.

use super::{Db, Sql, is_postgres};

const SLICE_ROWS: usize = 2_000;
/// A slice ends with the row that passes this.
const SLICE_BYTES: usize = 4 << 20;

/// Some of a table's rows that are to go.
pub(crate) struct Slice<'a> {
    pub table: &'a str,
    /// With a `?` for each value that [`delete`](Self::delete) binds.
    pub condition: &'a str,
    /// An expression for a row's bytes.
    pub size: &'a str,
}

impl Slice<'_> {
    /// Gives the bytes that went, or `None` if no row was left.
    pub async fn delete(&self, db: &mut Db, bind: impl FnOnce(Sql) -> Sql) -> sqlx::Result<Option<i64>> {
        let Self { table, condition, size } = self;
        let id = if is_postgres(db) { "ctid" } else { "rowid" };
        let chosen = format!(
            "SELECT id FROM (
                 SELECT id, SUM(size) OVER (ROWS UNBOUNDED PRECEDING) - size AS above
                 FROM (SELECT {id} AS id, {size} AS size FROM {table} WHERE {condition} LIMIT {SLICE_ROWS}) AS some_rows
             ) AS summed WHERE above < {SLICE_BYTES}"
        );
        let is_chosen = if is_postgres(db) {
            format!("ctid = ANY (ARRAY ({chosen}))")
        } else {
            format!("rowid IN ({chosen})")
        };
        let delete =
            Sql::new(format!("DELETE FROM {table} WHERE {is_chosen} RETURNING CAST({size} AS BIGINT)"));
        let sizes: Vec<(i64,)> = bind(delete).fetch(db).await?;
        Ok(sizes.into_iter().map(|(size,)| size).reduce(|sum, size| sum + size))
    }
}
