//! The tracker's types. Each field is a column of the same name.

use formwork::{Attachment, Date, DateTime, Model};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize, Model)]
pub struct Issue {
    pub id: i64,
    #[model(required, length = ..=120)]
    pub title: String,
    #[model(required)]
    pub project: String,
    pub status: Status,
    pub priority: Priority,
    pub due: Option<Date>,
    pub hours: u16,
    #[model(unlisted, label = "Next review")]
    pub review: Option<DateTime>,
    #[model(lines = 8, length = ..=20_000)]
    pub description: String,
    #[model(length = ..=20)]
    pub labels: Vec<String>,
    #[model(length = ..=100)]
    pub components: Vec<String>,
    #[model(length = ..=10, file_size = 2_000_000_000)]
    pub attachments: Vec<Attachment>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, Model)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[default]
    Open,
    InProgress,
    Done,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, Model)]
#[serde(rename_all = "snake_case")]
pub enum Priority {
    Low,
    #[default]
    Normal,
    High,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, Model)]
pub struct Project {
    pub id: i64,
    #[model(required, length = ..=40)]
    pub name: String,
    #[model(email, label = "Lead's email")]
    pub lead: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, Model)]
pub struct Comment {
    pub id: i64,
    #[model(hidden)]
    pub issue: i64,
    #[model(required, label = "Comment", lines = 3, length = ..=5_000)]
    pub text: String,
}

/// A part of the product. An issue names it by the way to it, such as `web/forms`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Component {
    pub id: String,
    pub name: String,
    pub has_parts: bool,
}
