//! A model's field as a column of a table.

use super::error::QueryError;
use crate::{
    form::rule::Rule,
    model::{Member, TypeInfo, ValueKind},
    path::Id,
    query::{Matcher, Test},
    text::Folder,
};
use std::borrow::Cow;

#[derive(Clone)]
pub(super) struct Column {
    pub member: Member,
    pub info: TypeInfo,
    /// Quoted.
    pub name: String,
}

/// A value that a choice or a checkbox can have.
pub(super) struct Case {
    /// As a cell shows it.
    pub text: &'static str,
    /// As the database has it, cast to text.
    pub stored: &'static str,
    literal: String,
}

impl Column {
    /// Those of a model that a query may name.
    pub fn all_of(model: &TypeInfo) -> Vec<Self> {
        model.members().iter().filter_map(Self::of).collect()
    }

    pub fn named<'a>(columns: &'a [Self], field: &Id) -> Result<&'a Self, QueryError> {
        let found = columns.iter().find(|column| column.member.name == field.as_str());
        found.ok_or_else(|| QueryError::UnknownField(field.clone()))
    }

    fn of(member: &Member) -> Option<Self> {
        let info = member.info();
        let is_offered = info.is_single() && !member.is_hidden && !member.is_secret();
        if !is_offered {
            return None;
        }
        Some(Self { member: member.clone(), info, name: quoted(member.name, '"') })
    }

    pub fn is_number(&self) -> bool {
        matches!(self.info.kind, ValueKind::Integer { .. } | ValueKind::Number)
    }

    pub fn is_date(&self) -> bool {
        matches!(self.info.kind, ValueKind::Date | ValueKind::DateTime | ValueKind::Instant)
    }

    pub fn text(&self) -> String {
        format!("TRIM(COALESCE(CAST({} AS TEXT), ''))", self.name)
    }

    /// In SQLite an exact number may be stored as text.
    pub fn number(&self) -> Cow<'_, str> {
        match self.info.kind {
            ValueKind::Number => format!("CAST({} AS NUMERIC)", self.name).into(),
            _ => self.name.as_str().into(),
        }
    }

    /// What [`Case::literal`] is compared with.
    pub fn case(&self) -> String {
        let cast = if matches!(self.info.kind, ValueKind::Tick) { "INTEGER" } else { "TEXT" };
        format!("CAST({} AS {cast})", self.name)
    }

    pub fn cases(&self) -> Option<Vec<Case>> {
        match &self.info.kind {
            ValueKind::Tick => Some(vec![
                Case { text: "false", stored: "0", literal: "0".into() },
                Case { text: "true", stored: "1", literal: "1".into() },
            ]),
            ValueKind::Choice(variants) => Some(
                variants
                    .iter()
                    .map(|it| Case { text: it.label, stored: it.name, literal: quoted(it.name, '\'') })
                    .collect(),
            ),
            _ => None,
        }
    }

    /// There are few cases, so the local engine can try each.
    pub fn passing(&self, cases: &[Case], test: &Test) -> String {
        let mut folder = Folder::new(String::from);
        let matcher = Matcher::new(test, &self.info.column_kind(), &mut folder);
        let mut conditions = Vec::new();
        for case in cases {
            if matcher.passes(case.text, &mut folder) {
                conditions.push(format!("{} = {}", self.case(), case.literal));
            }
        }
        if matcher.passes("", &mut folder) {
            conditions.push(format!("{} IS NULL", self.name));
        }
        any_of(conditions)
    }

    /// What it sorts by.
    pub fn rank(&self) -> String {
        match self.cases() {
            Some(cases) => {
                let place = |(at, case): (usize, &Case)| format!(" WHEN {} THEN {at}", case.literal);
                format!("CASE {}{} END", self.case(), cases.iter().enumerate().map(place).collect::<String>())
            }
            None if self.may_be_blank() => format!("NULLIF(LOWER(TRIM(CAST({} AS TEXT))), '')", self.name),
            None if matches!(self.info.kind, ValueKind::Text) => {
                format!("LOWER(TRIM(CAST({} AS TEXT)))", self.name)
            }
            None => self.number().into(),
        }
    }

    fn may_be_blank(&self) -> bool {
        let is_required = self.member.is_key || self.member.rules.iter().any(Rule::is_required);
        matches!(self.info.kind, ValueKind::Text) && !is_required
    }

    /// Empty fields come last in both directions. Where there can be none, an index serves.
    pub fn order(&self, descends: bool) -> String {
        let direction = if descends { " DESC" } else { "" };
        let empty = if self.may_be_blank() || self.info.is_optional { " NULLS LAST" } else { "" };
        format!("{}{direction}{empty}", self.rank())
    }

    /// What the rows of one group have in common. Rows of one rank may differ in it, as `Oslo` and `oslo` do.
    pub fn group(&self) -> String {
        match self.cases() {
            Some(_) => format!("CAST({} AS TEXT)", self.case()),
            None => self.text(),
        }
    }
}

pub(super) fn quoted(name: &str, quote: char) -> String {
    format!("{quote}{}{quote}", name.replace(quote, &format!("{quote}{quote}")))
}

pub(super) fn all_of(conditions: Vec<String>) -> String {
    if conditions.is_empty() { "1 = 1".into() } else { format!("({})", conditions.join(" AND ")) }
}

pub(super) fn any_of(conditions: Vec<String>) -> String {
    if conditions.is_empty() { "1 = 0".into() } else { format!("({})", conditions.join(" OR ")) }
}
