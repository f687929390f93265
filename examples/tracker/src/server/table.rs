//! Reads and writes any of the models, by its description. Names in a statement come only from that.

use super::{USER, shared};
use crate::model::{Comment, Issue, Project};
use formwork::{
    Attachment, Id, Model, Reply,
    model::{GroupsSql, Member, RecordChanges, Sql, ValueKind},
    query::{Group, Query},
};
use leptos::prelude::ServerFnError;
use serde_json::{Map, Value};
use sqlx::{
    Any, AssertSqlSafe, Row,
    any::{AnyArguments, AnyRow},
    error::ErrorKind,
};
use std::ops::Range;

const LARGEST_PAGE: usize = 1_000;

type Statement = sqlx::query::Query<'static, Any, AnyArguments>;

pub trait Table: Model {
    const TABLE: &str;
    /// What the user is told if a row refers to none, or another refers to it.
    const BROKEN_REFERENCE: &str;

    fn files(&self) -> &[Attachment] {
        &[]
    }
}

impl Table for Issue {
    const TABLE: &str = "issues";
    const BROKEN_REFERENCE: &str = "This project no longer exists. Choose another.";

    fn files(&self) -> &[Attachment] {
        &self.attachments
    }
}

impl Table for Project {
    const TABLE: &str = "projects";
    const BROKEN_REFERENCE: &str = "This project still has issues.";
}

impl Table for Comment {
    const TABLE: &str = "comments";
    const BROKEN_REFERENCE: &str = "This issue no longer exists.";
}

pub struct Stored<T> {
    pub record: T,
    version: i64,
}

fn statement(text: String) -> Statement {
    sqlx::query(AssertSqlSafe(text))
}

fn with_values(text: String, values: &[String]) -> Statement {
    values.iter().fold(statement(text), |statement, value| statement.bind(value.clone()))
}

/// No row has the key 0.
fn number_of(key: &Id) -> i64 {
    key.as_str().parse().unwrap_or(0)
}

pub fn record_of<T: Model>(row: &AnyRow) -> Result<T, ServerFnError> {
    let mut fields = Map::new();
    for member in T::describe().members() {
        let value = match member.info().kind {
            ValueKind::Integer { .. } => row.try_get::<i64, _>(member.name)?.into(),
            ValueKind::List(_) => serde_json::from_str(&row.try_get::<String, _>(member.name)?)?,
            _ => row.try_get::<Option<String>, _>(member.name)?.into(),
        };
        fields.insert(member.name.into(), value);
    }
    Ok(serde_json::from_value(fields.into())?)
}

fn written_members<T: Model>() -> Vec<Member> {
    T::describe().members().iter().filter(|member| !member.is_key).cloned().collect()
}

fn bind_members<T: Model>(statement: Statement, record: &T) -> Statement {
    written_members::<T>().iter().fold(statement, |statement, member| {
        match record.member_value(member.name) {
            Value::Null => statement.bind(None::<String>),
            Value::Number(number) => statement.bind(number.as_i64()),
            Value::String(text) => statement.bind(text),
            list => statement.bind(list.to_string()),
        }
    })
}

pub async fn page<T: Table>(query: &Query, range: Range<usize>) -> Result<(Vec<T>, usize), ServerFnError> {
    let Sql { filter, order, values, .. } = Sql::of::<T>(query)?;
    let bound = |text| with_values(text, &values);
    let table = T::TABLE;
    let limit = range.len().min(LARGEST_PAGE);
    let offset = range.start;
    // Only the keys are sorted, which is much quicker far down.
    let keys =
        format!("SELECT id FROM {table} WHERE {filter} ORDER BY {order} LIMIT {limit} OFFSET {offset}");
    let rows = bound(format!("SELECT * FROM {table} WHERE id IN ({keys}) ORDER BY {order}"));
    let count = bound(format!("SELECT COUNT(*) FROM {table} WHERE {filter}"));
    let (rows, count) =
        tokio::try_join!(rows.fetch_all(&shared().database), count.fetch_one(&shared().database))?;
    let records = rows.iter().map(record_of).collect::<Result<_, _>>()?;
    Ok((records, count.try_get::<i64, _>(0)? as usize))
}

pub async fn groups<T: Table>(query: &Query) -> Result<Vec<Group>, ServerFnError> {
    let sql = GroupsSql::of::<T>(query, T::TABLE)?;
    let mut groups = Vec::new();
    for row in with_values(sql.statement.clone(), &sql.values).fetch_all(&shared().database).await? {
        let texts: Result<Vec<Option<String>>, _> =
            (0..row.len()).map(|column| row.try_get(column)).collect();
        groups.push(sql.group(texts?));
    }
    Ok(groups)
}

pub async fn get<T: Table>(key: &Id) -> Result<Option<Stored<T>>, ServerFnError> {
    let select = statement(format!("SELECT * FROM {} WHERE id = $1", T::TABLE)).bind(number_of(key));
    let Some(row) = select.fetch_optional(&shared().database).await? else { return Ok(None) };
    Ok(Some(Stored { record: record_of(&row)?, version: row.try_get("version")? }))
}

pub async fn create<T: Table>(record: &T) -> Result<Reply, ServerFnError> {
    if let Err(problems) = record.check().await {
        return Ok(problems.into());
    }
    shared().uploads.keep(USER, record.files(), &[]).await?;
    let names: Vec<&str> = written_members::<T>().iter().map(|member| member.name).collect();
    let places: Vec<String> = (1..=names.len()).map(|number| format!("${number}")).collect();
    let insert = format!("INSERT INTO {} ({}) VALUES ({})", T::TABLE, names.join(", "), places.join(", "));
    match bind_members(statement(insert), record).execute(&shared().database).await {
        Ok(_) => Ok(Reply::new()),
        Err(error) => remove_unused(record.files(), &[]).await.and(refusal::<T>(error)),
    }
}

/// If someone saves between the read and the write, the changes are merged again.
pub async fn update<T: Table>(changes: &RecordChanges<T>) -> Result<Reply, ServerFnError> {
    let members = written_members::<T>();
    let assignments: Vec<String> =
        members.iter().zip(1..).map(|(it, number)| format!("{} = ${number}", it.name)).collect();
    let id = number_of(changes.key());
    while let Some(Stored { record: saved, version }) = get::<T>(changes.key()).await? {
        let merged = match changes.apply(&saved).await {
            Ok(merged) => merged,
            Err(problems) => return Ok(problems.into()),
        };
        shared().uploads.keep(USER, merged.files(), saved.files()).await?;
        let update = format!(
            "UPDATE {} SET version = version + 1, {} WHERE id = {id} AND version = {version}",
            T::TABLE,
            assignments.join(", ")
        );
        match bind_members(statement(update), &merged).execute(&shared().database).await {
            Ok(done) if done.rows_affected() == 0 => {}
            Ok(_) => return remove_unused(saved.files(), merged.files()).await.map(Reply::from),
            Err(error) => return remove_unused(merged.files(), saved.files()).await.and(refusal::<T>(error)),
        }
    }
    Ok(Reply::new().error("", "Someone else has deleted this record."))
}

pub async fn delete<T: Table>(key: &Id) -> Result<Reply, ServerFnError> {
    let delete =
        statement(format!("DELETE FROM {} WHERE id = $1 RETURNING *", T::TABLE)).bind(number_of(key));
    match delete.fetch_all(&shared().database).await.map(|mut rows| rows.pop()) {
        Ok(Some(row)) => remove_unused(record_of::<T>(&row)?.files(), &[]).await.map(Reply::from),
        Ok(None) => Ok(Reply::new()),
        Err(error) => refusal::<T>(error),
    }
}

/// Removes those of some files that no issue has. A draft that is saved twice gives a file to two.
async fn remove_unused(files: &[Attachment], in_use: &[Attachment]) -> Result<(), ServerFnError> {
    for file in files.iter().filter(|file| !in_use.contains(file)) {
        let pattern = format!("%{}%", file.url.as_deref().unwrap_or_default());
        let holder = sqlx::query("SELECT id FROM issues WHERE attachments LIKE $1 LIMIT 1").bind(pattern);
        if holder.fetch_optional(&shared().database).await?.is_none() {
            shared().uploads.remove(file).await?;
        }
    }
    Ok(())
}

fn refusal<T: Table>(error: sqlx::Error) -> Result<Reply, ServerFnError> {
    match error.as_database_error().map(|error| error.kind()) {
        Some(ErrorKind::ForeignKeyViolation) => Ok(Reply::new().error("", T::BROKEN_REFERENCE)),
        Some(ErrorKind::UniqueViolation) => {
            Ok(Reply::new().error(Project::NAME, "Another project has this name."))
        }
        _ => Err(error.into()),
    }
}
