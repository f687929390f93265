//! Writes revisions. This is the only place that changes the overlay.

use super::{
    access::{Target, mark},
    quota,
    verdict::{Fate, Verdict, changes_rules},
};
use crate::{
    ApiError,
    store::{Db, Rows, Sql, now, row},
};
use formwork_core::sync::protocol::{RevisionKind, is_scratch};
use std::{collections::BTreeMap, mem::take};

pub(super) fn name_of(kind: RevisionKind) -> String {
    serde_json::to_value(kind).ok().and_then(|name| name.as_str().map(String::from)).unwrap_or_default()
}

struct NewValue {
    json: String,
    version: i64,
}

/// The revisions of one transaction, which are written together.
pub(super) struct Revisions<'t, 'a> {
    pub target: &'t mut Target,
    author: &'t str,
    /// By record and field. PostgreSQL refuses a statement that writes one row twice.
    fields: BTreeMap<(&'a str, &'a str), NewValue>,
    changes: Rows,
    revisions: Rows,
    count: usize,
    /// How many bytes more the collection takes.
    growth: i64,
}

impl<'t, 'a> Revisions<'t, 'a> {
    pub fn new(target: &'t mut Target, author: &'t str) -> Self {
        Self {
            target,
            author,
            fields: BTreeMap::new(),
            changes: Rows::new(&["version", "place", "record", "field", "old_value", "new_value", "fate"]),
            revisions: Rows::new(&["version", "stamp", "kind", "target"]),
            count: 0,
            growth: 0,
        }
    }

    /// `of` is the revision that this one approves, discards or reverts, or 0. It takes the verdicts' texts.
    pub fn add(&mut self, kind: RevisionKind, of: u64, verdicts: &mut [Verdict<'a>]) {
        let version = self.target.access.mark.version as i64 + 1;
        let stamp = now();
        for (place, verdict) in verdicts.iter_mut().enumerate().filter(|(_, it)| it.is_recorded()) {
            if verdict.fate == Fate::Applied {
                self.set_field(verdict, version);
            }
            if !is_scratch(&self.target.access.id) {
                self.note_change(verdict, version, place);
            }
        }
        self.revisions.push(row![version, stamp, name_of(kind), of as i64]);
        self.count += 1;
        self.target.access.mark = mark(version, stamp);
        self.target.access.proposals += match kind {
            RevisionKind::Proposal => 1,
            RevisionKind::Approval | RevisionKind::Discard => -1,
            _ => 0,
        };
    }

    fn set_field(&mut self, verdict: &Verdict<'a>, version: i64) {
        let Verdict { edit, old, new, .. } = verdict;
        if changes_rules(edit) {
            self.target.rules = new.clone();
        }
        self.growth += new.len() as i64 - old.len() as i64;
        if old.is_empty() {
            self.growth += quota::row_bytes(edit);
        }
        self.fields.insert((&edit.record, &edit.field), NewValue { json: new.clone(), version });
    }

    fn note_change(&mut self, verdict: &mut Verdict, version: i64, place: usize) {
        let Verdict { edit, old, new, fate, .. } = verdict;
        self.growth += quota::row_bytes(edit) + (old.len() + new.len()) as i64;
        self.changes.push(row![
            version,
            place as i64,
            &edit.record,
            &edit.field,
            take(old),
            take(new),
            fate.name()
        ]);
    }

    /// Writes them with some other statements, unless they would pass the quota.
    pub async fn write(self, db: &mut Db, mut writes: Vec<Sql>) -> Result<(), ApiError> {
        let Target { access, rules, payer, quota, .. } = &*self.target;
        let id = &access.id;
        quota::check(db, payer, *quota, self.growth).await?;

        let mut fields = Rows::new(&["record", "field", "value", "version"]);
        for ((record, field), NewValue { json, version }) in self.fields {
            fields.push(row![record, field, json, version]);
        }
        // Without `WHERE`, SQLite would read `ON` as that of a join.
        let set_fields = Sql::new(
            "INSERT INTO fields SELECT ?, record, field, value, version FROM given WHERE true
             ON CONFLICT (collection, record, field) DO UPDATE SET value = excluded.value, version = excluded.version",
        );
        let add_changes = Sql::new("INSERT INTO changes SELECT ?, given.* FROM given");
        let add_revisions =
            Sql::new("INSERT INTO revisions SELECT ?, version, stamp, ?, kind, target FROM given");
        writes.push(set_fields.bind(id).given(fields));
        writes.push(add_changes.bind(id).given(self.changes));
        writes.push(add_revisions.bind(id).bind(self.author).given(self.revisions));
        if self.count > 0 {
            let advance = Sql::new(
                "UPDATE collections SET version = ?, stamp = ?, proposals = ?, rules = ?, bytes = bytes + ? WHERE id = ?",
            );
            let advance = advance.bind(access.mark.version as i64).bind(access.mark.stamp as i64);
            writes.push(advance.bind(access.proposals).bind(rules).bind(self.growth).bind(id));
        }
        Ok(Sql::run_all(db, writes).await?)
    }
}
