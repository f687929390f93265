//! Decides which edits can be applied. It writes nothing.

use super::{Access, Client, base::Base};
use crate::{ApiError, store::Db};
use formwork_core::{
    form::{Problem, Schema},
    sync::protocol::{ABOUT, Edit, LIVE, MAX_EDIT_BYTES, RULES, Refusal, base_row, is_id, is_scratch},
};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// Every push to its collection reads the rules.
const MAX_RULES_BYTES: usize = 256 << 10;

/// What becomes of an edit, as the history has it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    Applied,
    Proposed,
    Conflict,
    Invalid,
    /// It changes nothing, or cannot even be stored.
    Unrecorded,
}

impl Fate {
    pub fn name(self) -> &'static str {
        ["applied", "proposed", "conflict", "invalid", ""][self as usize]
    }
}

pub(super) struct Judged<'a> {
    pub edit: &'a Edit,
    /// `None` is the base's value.
    pub old: Option<Value>,
    pub fate: Fate,
    pub refusal: Option<Refusal>,
}

pub(super) fn invalid(message: &str) -> Refusal {
    Refusal::Invalid { message: message.into() }
}

fn malformed(edit: &Edit) -> Option<Refusal> {
    let json = edit.value.to_string();
    let is_rules = edit.record == ABOUT && edit.field == RULES && !edit.value.is_null();
    Some(match () {
        () if !is_id(&edit.record) || !is_id(&edit.field) => {
            invalid("An id must have 1 to 200 bytes, and no control character.")
        }
        () if json.len() > MAX_EDIT_BYTES => invalid("A value may take 8 MB."),
        () if edit.field == LIVE && !edit.value.is_boolean() => invalid("`fw:live` must be true or false."),
        () if is_rules && json.len() > MAX_RULES_BYTES => invalid("The rules may take 256 KB."),
        () if is_rules => invalid(&Schema::from_json(&json).err()?.to_string()),
        () => return None,
    })
}

impl<'a> Judged<'a> {
    pub fn refused(edit: &'a Edit, refusal: Refusal) -> Self {
        Self { edit, old: None, fate: Fate::Unrecorded, refusal: Some(refusal) }
    }

    /// A proposal is judged when it is approved, against the records as they are then.
    pub fn proposed(edit: &'a Edit) -> Self {
        let proposed = Self { edit, old: Some(edit.was.clone()), fate: Fate::Proposed, refusal: None };
        malformed(edit).map_or(proposed, |refusal| Self::refused(edit, refusal))
    }

    pub fn is_recorded(&self) -> bool {
        self.fate != Fate::Unrecorded
    }
}

/// A record's changed fields: all of them, or one with [`LIVE`].
pub(super) async fn overlay(
    db: &mut Db,
    id: &str,
    record: &str,
    only: Option<&str>,
) -> Result<Map<String, Value>, ApiError> {
    let query = match only {
        None => sqlx::query_as("SELECT field, value FROM fields WHERE collection = $1 AND record = $2").bind(id).bind(record),
        Some(field) => sqlx::query_as("SELECT field, value FROM fields WHERE collection = $1 AND record = $2 AND field IN ($3, 'fw:live')")
            .bind(id)
            .bind(record)
            .bind(field),
    };
    let rows: Vec<(String, String)> = query.fetch_all(db).await?;
    rows.into_iter().map(|(field, json)| Ok((field, serde_json::from_str(&json)?))).collect()
}

/// An author who mends a value that broke a rule has seen that value, which the server never took.
async fn follows_invalid(db: &mut Db, id: &str, edit: &Edit, author: &str) -> sqlx::Result<bool> {
    let query = sqlx::query(
        "SELECT 1 FROM changes JOIN revisions USING (collection, version) JOIN fields USING (collection, record, field)
         WHERE collection = $1 AND record = $2 AND field = $3 AND author = $4 AND new_value = $5
             AND fate = 'invalid' AND changes.version > fields.version LIMIT 1",
    );
    Ok(query
        .bind(id)
        .bind(&edit.record)
        .bind(&edit.field)
        .bind(author)
        .bind(edit.was.to_string())
        .fetch_optional(db)
        .await?
        .is_some())
}

impl Client {
    fn schema(&self, access: &Access) -> Option<Schema> {
        let of_app = self
            .server
            .0
            .settings
            .rules
            .as_ref()
            .filter(|_| !is_scratch(&access.id))
            .and_then(|schema_of| schema_of(&access.id));
        let of_members = Schema::from_json(&access.rules).ok().map(Schema::with_patterns);
        of_app.into_iter().chain(of_members).reduce(Schema::and)
    }

    pub(super) async fn judge<'a>(
        &self,
        db: &mut Db,
        access: &Access,
        edits: &'a [Edit],
    ) -> Result<Vec<Judged<'a>>, ApiError> {
        let (schema, mut base) = (self.schema(access), Base::default());
        let judge = |edit| {
            malformed(edit).map_or(Judged { edit, old: None, fate: Fate::Applied, refusal: None }, |it| {
                Judged::refused(edit, it)
            })
        };
        let mut judged: Vec<Judged> = edits.iter().map(judge).collect();
        // Base rows in their order, so that each chunk is read once.
        let mut by_record = BTreeMap::<(Option<u64>, &str), Vec<&mut Judged>>::new();
        for it in judged.iter_mut().filter(|it| it.refusal.is_none()) {
            by_record.entry((base_row(&it.edit.record, access.rows), &it.edit.record)).or_default().push(it);
        }
        for ((row, record), mut own) in by_record {
            let only = Some(own[0].edit).filter(|edit| own.len() == 1 && schema.is_none() && !edit.deletes());
            let before = overlay(db, &access.id, record, only.map(|edit| edit.field.as_str())).await?;
            let mut after = before.clone();
            for it in &mut own {
                (it.old, it.refusal) =
                    (after.get(&it.edit.field).cloned(), it.edit.refusal(&after, row.is_some()));
                if let Some(Refusal::Conflict { .. }) = &it.refusal
                    && follows_invalid(db, &access.id, it.edit, &self.user.email).await?
                {
                    it.refusal = None;
                }
                it.fate = match it.refusal {
                    Some(_) => Fate::Conflict,
                    None if after.insert(it.edit.field.clone(), it.edit.value.clone()).as_ref()
                        == Some(&it.edit.value) =>
                    {
                        Fate::Unrecorded
                    }
                    None => Fate::Applied,
                };
            }
            if let Some(schema) = schema
                .as_ref()
                .filter(|_| record != ABOUT && before != after && own.iter().any(|it| !it.edit.deletes()))
            {
                let base = base.fields(db, &access.id, record).await?;
                let whole = |fields: &Map<String, Value>| {
                    base.clone().into_iter().chain(fields.clone()).collect::<Value>()
                };
                let is_new = row.is_none() && !before.contains_key(LIVE);
                let problems = new_problems(schema, whole(&before), whole(&after), is_new, &own).await;
                refuse(&mut own, &problems);
            }
        }
        Ok(judged)
    }
}

/// What was wrong before, in fields that are not edited, does not stop an edit.
async fn new_problems(
    schema: &Schema,
    before: Value,
    after: Value,
    is_new: bool,
    own: &[&mut Judged<'_>],
) -> Vec<Problem> {
    let mut problems = schema.accept::<serde::de::IgnoredAny>(after, &before).await.err().unwrap_or_default();
    if !is_new && !problems.is_empty() {
        let old =
            schema.accept::<serde::de::IgnoredAny>(before.clone(), &before).await.err().unwrap_or_default();
        problems.retain(|problem| {
            !old.contains(problem) || own.iter().any(|it| it.fate == Fate::Applied && is_at(problem, it.edit))
        });
    }
    problems
}

fn is_at(problem: &Problem, edit: &Edit) -> bool {
    problem.path.ids().next().is_some_and(|field| field.as_str() == edit.field)
}

/// A record's edits are refused together, since its rules were asked about them together.
fn refuse(own: &mut [&mut Judged], problems: &[Problem]) {
    let Some(first) = problems.first() else { return };
    for it in own.iter_mut().filter(|it| it.refusal.is_none()) {
        let message = match problems.iter().find(|problem| is_at(problem, it.edit)) {
            Some(problem) => problem.text(),
            None => format!(
                "Another field of this record was refused. {}: {}",
                first.path.relative(),
                first.text()
            ),
        };
        (it.fate, it.refusal) = (Fate::Invalid, Some(invalid(&message)));
    }
}
