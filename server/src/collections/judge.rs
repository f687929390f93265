//! Decides which edits can be applied. It writes nothing.
//!
//! Records do not depend on each other. So it goes through them a group at a time, and through each one's edits in order.

use super::{
    Client,
    access::Target,
    base::Base,
    overlay::{Facts, Reader, Record, SAME_FIELD, Wanted},
    rules::{self, Change, Rules},
    verdict::{Fate, Verdict},
};
use crate::{
    ApiError,
    store::{Db, Rows, Sql, row},
    weight::{Budget, weight},
};
use formwork_core::{
    form::Problem,
    sync::protocol::{ABOUT, Edit, LIVE, Refusal, SEEN, base_row, is_live},
    table::TableColumn,
};
use serde_json::{Map, Value};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// What one transaction may read and check, and what it may move into the history.
const WORK_BYTES: usize = 256 << 20;
const REPLACED_BYTES: usize = 32 << 20;

pub(super) const TOO_MUCH: &str =
    "This save touches more stored data than one save may. Save fewer changes at once.";

/// A record's open edits, in order.
struct Case<'a, 'e> {
    key: &'e str,
    is_base_row: bool,
    verdicts: Vec<&'a mut Verdict<'e>>,
}

impl<'e> Case<'_, 'e> {
    fn wanted(&self, has_rules: bool) -> Wanted<'e> {
        if has_rules || self.verdicts.iter().any(|it| it.edit.deletes()) {
            return Wanted { record: self.key, fields: None };
        }
        let edited = self.verdicts.iter().map(|it| it.edit.field.as_str());
        let fields: BTreeSet<&str> = edited.chain([LIVE]).collect();
        Wanted { record: self.key, fields: Some(fields.into_iter().collect()) }
    }

    fn refuse_as_too_much(&mut self) {
        for verdict in &mut self.verdicts {
            verdict.refuse_unrecorded(TOO_MUCH);
        }
    }
}

/// A value that an author saw in a field, though the server refused it for breaking a rule.
#[derive(PartialEq, Eq, Hash)]
struct Rejected {
    record: String,
    field: String,
    json: String,
    /// The field's version at the time.
    version: i64,
}

struct Judge<'a> {
    target: &'a Target,
    author: &'a str,
    rules: Option<Rules>,
    base: Base<'a>,
    work: Budget,
    replaced: Budget,
    /// What is left for the other side's values, and for long messages.
    reply: &'a mut Budget,
    rejected: HashSet<Rejected>,
    /// They are read when a rule is first broken.
    deleted_columns: Option<HashSet<String>>,
    /// Stands for the version of each field that is changed here. It is above all real ones.
    pending_version: i64,
}

impl Client {
    /// Settles each verdict that is still open.
    pub(super) async fn judge(
        &self,
        db: &mut Db,
        target: &Target,
        verdicts: &mut [Verdict<'_>],
        reply: &mut Budget,
    ) -> Result<(), ApiError> {
        // Base rows in their order, so that each chunk is read once.
        let mut by_record = BTreeMap::<(Option<u64>, &str), Vec<&mut Verdict>>::new();
        for it in verdicts.iter_mut().filter(|it| it.refusal.is_none()) {
            let key = it.edit.record.as_str();
            by_record.entry((base_row(key, target.access.rows), key)).or_default().push(it);
        }
        let mut cases: Vec<Case> = Vec::new();
        for ((row, key), verdicts) in by_record {
            cases.push(Case { key, is_base_row: row.is_some(), verdicts });
        }
        let mut judge = Judge {
            target,
            author: &self.user.email,
            rules: self.rules(target),
            base: Base::new(&target.access.id, &target.manifest),
            work: Budget::new(WORK_BYTES),
            replaced: Budget::new(REPLACED_BYTES),
            reply,
            rejected: HashSet::new(),
            deleted_columns: None,
            pending_version: target.access.mark.version as i64,
        };
        judge.all(db, &mut cases).await
    }
}

impl Judge<'_> {
    async fn all(&mut self, db: &mut Db, cases: &mut [Case<'_, '_>]) -> Result<(), ApiError> {
        let wanted: Vec<Wanted> = cases.iter().map(|case| case.wanted(self.rules.is_some())).collect();
        let mut reader = Reader::new();
        let mut done = 0;
        while done < cases.len() && !self.work.is_spent() {
            let group = reader.read(db, &self.target.access.id, &wanted[done..]).await?;
            let own = &mut cases[done..done + group.count];
            done += group.count;
            let Some(mut records) = group.records else {
                for case in own.iter_mut() {
                    case.refuse_as_too_much();
                }
                self.work.spend(WORK_BYTES / 4);
                continue;
            };
            self.work.spend(records.values().map(Record::weight).sum());
            self.find_rejected(db, own, &records).await?;
            for case in own {
                let record = records.remove(case.key).unwrap_or_default();
                self.record(db, case, record).await?;
            }
        }
        for case in &mut cases[done..] {
            case.refuse_as_too_much();
        }
        Ok(())
    }

    /// An author who fixes a value that broke a rule has seen that value, which the server never took.
    async fn find_rejected(
        &mut self,
        db: &mut Db,
        cases: &[Case<'_, '_>],
        records: &HashMap<String, Record>,
    ) -> sqlx::Result<()> {
        let mut stale = HashSet::new();
        for case in cases {
            let Some(record) = records.get(case.key) else { continue };
            let edits = case.verdicts.iter().map(|it| it.edit);
            stale.extend(
                edits.filter(|edit| is_stale(edit, record)).map(|edit| Rejected::seen_by(edit, record)),
            );
        }
        let mut given = Rows::new(&["record", "field", "was", "version"]);
        for it in stale {
            given.push(row![it.record, it.field, it.json, it.version]);
        }
        let id = &self.target.access.id;
        let query = Sql::new(format!(
            "SELECT record, field, was, version FROM given WHERE (
                 SELECT 1 FROM changes AS found
                 WHERE {SAME_FIELD} AND found.fate = 'invalid' AND found.version + 0 > given.version AND found.new_value = given.was
                     AND (SELECT author FROM revisions WHERE collection = ? AND revisions.version = found.version) = ?
                 LIMIT 1
             ) = 1"
        ));
        for (record, field, json, version) in
            query.bind(id).bind(id).bind(self.author).given(given).fetch(db).await?
        {
            self.rejected.insert(Rejected { record, field, json, version });
        }
        Ok(())
    }

    async fn record(
        &mut self,
        db: &mut Db,
        case: &mut Case<'_, '_>,
        mut record: Record,
    ) -> Result<(), ApiError> {
        let has_rules = self.rules.is_some() && case.key != ABOUT;
        for own in case.verdicts.chunk_by_mut(|a, b| a.mutation == b.mutation) {
            if !has_rules || own.iter().all(|it| it.edit.deletes()) {
                self.apply(own, &mut record, case.is_base_row);
                continue;
            }
            let base = self.base.fields(db, case.key).await?;
            let cost = record.weight()
                + base.values().filter_map(Value::as_str).map(str::len).sum::<usize>()
                + own.iter().map(|it| weight(it.new.as_bytes())).sum::<usize>();
            if self.rules.as_ref().is_some_and(|rules| !rules.can_afford(cost, &mut self.work)) {
                for it in own.iter_mut() {
                    it.refuse_unrecorded(TOO_MUCH);
                }
                continue;
            }
            let before = record.clone();
            self.apply(own, &mut record, case.is_base_row);
            let whole =
                |fields: &Map<String, Value>| base.clone().into_iter().chain(fields.clone()).collect();
            let Some(rules) = self.rules.as_ref().filter(|_| before.fields != record.fields) else {
                continue;
            };
            let is_new = !case.is_base_row && !before.fields.contains_key(LIVE);
            let change = Change { before: whole(&before.fields), after: whole(&record.fields), is_new };
            let mut problems = rules.new_problems(change, own).await;
            self.drop_those_of_deleted_columns(db, &mut problems).await?;
            if let Some(first) = problems.first() {
                rules::refuse(own, first, &problems, self.reply);
                record = before;
                let invalid = own.iter().filter(|it| it.fate == Fate::Invalid);
                self.rejected.extend(invalid.map(|it| Rejected::new(it.edit, it.new.clone(), &record)));
            }
        }
        Ok(())
    }

    /// The rules may still name such a column, as when someone set them without knowing. No one could meet them there.
    async fn drop_those_of_deleted_columns(
        &mut self,
        db: &mut Db,
        problems: &mut Vec<Problem>,
    ) -> Result<(), ApiError> {
        if problems.is_empty() || self.target.manifest.fields.is_empty() {
            return Ok(());
        }
        if self.deleted_columns.is_none() {
            let wanted = Wanted { record: ABOUT, fields: None };
            let group = Reader::new().read(db, &self.target.access.id, &[wanted]).await?;
            let about = group.records.and_then(|mut records| records.remove(ABOUT)).unwrap_or_default();
            let columns = TableColumn::all(&self.target.manifest, &about.fields).into_iter();
            self.deleted_columns = Some(columns.filter(|it| it.is_deleted).map(|it| it.id).collect());
        }
        let deleted = self.deleted_columns.get_or_insert_default();
        problems.retain(|problem| problem.path.ids().next().is_none_or(|id| !deleted.contains(id.as_str())));
        Ok(())
    }

    fn apply(&mut self, own: &mut [&mut Verdict<'_>], record: &mut Record, is_base_row: bool) {
        for verdict in own {
            let edit = verdict.edit;
            let now = record.fields.get(&edit.field);
            let now_weight = record.facts.get(&edit.field).map_or(0, |it| it.weight);
            if let Some(mut refusal) = self.refusal(edit, record, is_base_row) {
                let shown = now.map(|now| if self.reply.take(now_weight) { now } else { &Value::Null });
                if let (Refusal::Conflict { theirs }, Some(shown)) = (&mut refusal, shown) {
                    *theirs = shown.clone();
                }
                verdict.old = shown.map(Value::to_string).unwrap_or_default();
                verdict.fate = Fate::Conflict;
                verdict.refusal = Some(refusal);
                continue;
            }
            if now == Some(&edit.value) {
                verdict.old = verdict.new.clone();
                continue;
            }
            if self.replaced.is_spent() {
                verdict.refuse_unrecorded(TOO_MUCH);
                continue;
            }
            verdict.old = now.map(Value::to_string).unwrap_or_default();
            verdict.fate = Fate::Applied;
            self.replaced.spend(verdict.old.len());
            self.pending_version += 1;
            let facts = Facts { version: self.pending_version, weight: weight(verdict.new.as_bytes()) };
            record.facts.insert(edit.field.clone(), facts);
            record.fields.insert(edit.field.clone(), edit.value.clone());
        }
    }

    /// As [`Edit::refusal`], for authors who may have seen a snapshot. It copies no value, however large.
    fn refusal(&self, edit: &Edit, record: &Record, is_base_row: bool) -> Option<Refusal> {
        let is_live = is_live(&edit.record, &record.fields, is_base_row);
        if edit.deletes() {
            let conflicts = is_live && !edit.overwrites && has_unseen_field(edit, record);
            return conflicts.then_some(Refusal::Conflict { theirs: true.into() });
        }
        if edit.field == LIVE {
            return edit.refusal(&record.fields, is_base_row);
        }
        if !is_live {
            return Some(Refusal::Deleted);
        }
        let conflicts = is_stale(edit, record) && !self.rejected.contains(&Rejected::seen_by(edit, record));
        conflicts.then_some(Refusal::Conflict { theirs: Value::Null })
    }
}

impl Rejected {
    fn new(edit: &Edit, json: String, record: &Record) -> Self {
        let version = record.facts.get(&edit.field).map_or(0, |it| it.version);
        Self { record: edit.record.clone(), field: edit.field.clone(), json, version }
    }

    fn seen_by(edit: &Edit, record: &Record) -> Self {
        Self::new(edit, edit.was.to_string(), record)
    }
}

/// Whether the field has a value that the author did not see, and does not want either.
fn is_stale(edit: &Edit, record: &Record) -> bool {
    let Some(now) = record.fields.get(&edit.field).filter(|_| edit.field != LIVE) else { return false };
    !edit.overwrites && *now != edit.was && *now != edit.value
}

fn has_unseen_field(deletion: &Edit, record: &Record) -> bool {
    let seen_version = deletion.was[SEEN].as_i64().unwrap_or(0);
    record.fields.iter().any(|(field, value)| {
        let is_later = record.facts.get(field).is_none_or(|it| it.version > seen_version);
        field != LIVE && is_later && deletion.was[field] != *value
    })
}
