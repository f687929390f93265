//! The server functions. In the browser each is a request.

use crate::model::{Comment, Component, Issue, Project};
#[cfg(not(target_arch = "wasm32"))]
use crate::server::{queries, table};
use formwork::{
    Id, Reply,
    model::RecordChanges,
    query::{Group, Query},
};
use leptos::{prelude::*, server_fn::codec::Json};
use std::ops::Range;

#[server(input = Json, endpoint = "list-issues")]
pub async fn list_issues(query: Query, range: Range<usize>) -> Result<(Vec<Issue>, usize), ServerFnError> {
    table::page(&query, range).await
}

#[server(input = Json, endpoint = "group-issues")]
pub async fn group_issues(query: Query) -> Result<Vec<Group>, ServerFnError> {
    table::groups::<Issue>(&query).await
}

#[server(input = Json, endpoint = "get-issue")]
pub async fn get_issue(key: Id) -> Result<Option<Issue>, ServerFnError> {
    Ok(table::get(&key).await?.map(|stored| stored.record))
}

#[server(input = Json, endpoint = "create-issue")]
pub async fn create_issue(issue: Issue) -> Result<Reply, ServerFnError> {
    table::create(&issue).await
}

#[server(input = Json, endpoint = "update-issue")]
pub async fn update_issue(changes: RecordChanges<Issue>) -> Result<Reply, ServerFnError> {
    table::update(&changes).await
}

#[server(input = Json, endpoint = "delete-issue")]
pub async fn delete_issue(key: Id) -> Result<Reply, ServerFnError> {
    table::delete::<Issue>(&key).await
}

#[server(input = Json, endpoint = "list-projects")]
pub async fn list_projects(
    query: Query,
    range: Range<usize>,
) -> Result<(Vec<Project>, usize), ServerFnError> {
    table::page(&query, range).await
}

#[server(input = Json, endpoint = "get-project")]
pub async fn get_project(key: Id) -> Result<Option<Project>, ServerFnError> {
    Ok(table::get(&key).await?.map(|stored| stored.record))
}

#[server(input = Json, endpoint = "create-project")]
pub async fn create_project(project: Project) -> Result<Reply, ServerFnError> {
    table::create(&project).await
}

#[server(input = Json, endpoint = "update-project")]
pub async fn update_project(changes: RecordChanges<Project>) -> Result<Reply, ServerFnError> {
    table::update(&changes).await
}

#[server(input = Json, endpoint = "delete-project")]
pub async fn delete_project(key: Id) -> Result<Reply, ServerFnError> {
    table::delete::<Project>(&key).await
}

#[server(input = Json, endpoint = "list-comments")]
pub async fn list_comments(issue: i64) -> Result<Vec<Comment>, ServerFnError> {
    queries::comments(issue).await
}

#[server(input = Json, endpoint = "create-comment")]
pub async fn create_comment(comment: Comment) -> Result<Reply, ServerFnError> {
    table::create(&comment).await
}

#[server(input = Json, endpoint = "delete-comment")]
pub async fn delete_comment(key: Id) -> Result<Reply, ServerFnError> {
    table::delete::<Comment>(&key).await
}

/// Those below a component, or with `None` the top ones.
#[server(input = Json, endpoint = "list-components")]
pub async fn list_components(parent: Option<String>) -> Result<Vec<Component>, ServerFnError> {
    queries::components(&parent.unwrap_or_default()).await
}
