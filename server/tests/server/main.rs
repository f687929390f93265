//! The server's tests, in one binary so that they link once.
//!
//! Those named `postgres` need the server that `scripts/test` starts. Without it, pass `--skip postgres`.

/// Runs each test on both kinds of database.
macro_rules! on_both {
    ($(async fn $name:ident($database:ident) $body:block)*) => {$(
        mod $name {
            #[allow(unused_imports, reason = "a short test needs nothing from its module")]
            use super::*;

            async fn test($database: crate::support::Database) $body

            #[tokio::test]
            async fn sqlite() {
                test(crate::support::Database::sqlite()).await;
            }

            #[tokio::test]
            async fn postgres() {
                test(crate::support::Database::postgres().await).await;
            }
        }
    )*};
}

mod accounts;
mod actions;
mod admin;
mod backup;
mod command;
mod formats;
mod fuzzing;
mod growth;
mod history;
mod hooks;
mod http;
mod large_saves;
mod memory;
mod operation;
mod process;
mod query_sql;
mod quota;
mod relay;
mod roles;
mod scripts;
mod simulation;
mod snapshots;
mod support;
mod sync;
#[cfg(feature = "uploads")]
mod uploads;
