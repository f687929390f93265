//! Opens the database, and makes its tables.

use sqlx::{AnyPool, AssertSqlSafe};

pub async fn open(url: &str) -> sqlx::Result<AnyPool> {
    sqlx::any::install_default_drivers();
    let (pool, key) = if url.starts_with("sqlite:") {
        let url = if url.contains('?') { url.into() } else { format!("{url}?mode=rwc") };
        let pool = AnyPool::connect(&url).await?;
        sqlx::raw_sql("PRAGMA journal_mode = WAL").execute(&pool).await?;
        (pool, "INTEGER PRIMARY KEY AUTOINCREMENT")
    } else {
        (AnyPool::connect(url).await?, "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY")
    };
    sqlx::raw_sql(AssertSqlSafe(include_str!("schema.sql").replace("$KEY", key))).execute(&pool).await?;
    Ok(pool)
}

pub async fn fill_if_empty(pool: &AnyPool, issues: u32) -> sqlx::Result<()> {
    let mut transaction = pool.begin().await?;
    let components: i64 =
        sqlx::query_scalar("SELECT COUNT(*) FROM components").fetch_one(&mut *transaction).await?;
    if components == 0 {
        let statements = include_str!("sample.sql").replace("$COUNT", &issues.to_string());
        sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut *transaction).await?;
    }
    transaction.commit().await
}
