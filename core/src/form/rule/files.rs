//! The rules for attachments.

use super::{Around, Kind, Rule};
use crate::form::{Attachment, Problem, written_size};
use serde::Deserialize;
use serde_json::Value;

/// Each file has at most this many bytes. For their number, use [`length`](super::length).
pub fn file_size(most_bytes: u64) -> Rule {
    Rule { max: Some(most_bytes.into()), ..Rule::new(Kind::FileSize, "") }
}

/// Each file is of one of these types, such as `.pdf`, `image/*` or `text/csv`.
///
/// It goes by the file's name and by what the browser says of it, and does not look at its bytes.
pub fn file_types(types: impl IntoIterator<Item = impl Into<String>>) -> Rule {
    Rule { choices: types.into_iter().map(Into::into).collect(), ..Rule::new(Kind::FileTypes, "") }
}

pub(super) fn judge(rule: &Rule, value: &Value, around: &Around) -> Option<Problem> {
    let files = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let mut problem = files.iter().find_map(|file| match Attachment::deserialize(file) {
        Ok(file) => rule.refusal_of(&file),
        Err(_) => Some(Problem::new("", "This value does not fit here.")),
    })?;
    problem.path = around.path.clone();
    Some(problem)
}

/// For what takes files one by one: an input, and a server.
#[doc(hidden)]
impl Rule {
    pub fn refusal_of(&self, file: &Attachment) -> Option<Problem> {
        let problem = match self.rule {
            Kind::FileSize => {
                let most = self.most_bytes().filter(|most| file.size > *most)?;
                Problem::new("", "“{name}” is larger than {size}.").with("size", written_size(most, '.'))
            }
            Kind::FileTypes if !self.choices.iter().any(|wanted| file.is_of_type(wanted)) => {
                Problem::new("", "“{name}” is not of an allowed type: {types}")
                    .with("types", self.choices.join(", "))
            }
            _ => return None,
        };
        Some(self.worded(problem.with("name", &file.name)))
    }

    pub fn most_bytes(&self) -> Option<u64> {
        self.max.as_ref().filter(|_| self.rule == Kind::FileSize)?.as_u64()
    }

    pub fn most_items(&self) -> Option<u64> {
        self.max.as_ref().filter(|_| self.rule == Kind::Length)?.as_u64()
    }

    pub fn allowed_types(&self) -> &[String] {
        if self.rule == Kind::FileTypes { &self.choices } else { &[] }
    }
}
