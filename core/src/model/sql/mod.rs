//! A query as SQL that both SQLite and PostgreSQL take.

mod clauses;
mod column;
mod error;
mod groups;

pub use clauses::Sql;
pub use error::QueryError;
pub use groups::GroupsSql;
