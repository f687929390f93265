//! Hands a form to its action, and carries out the reply.

use super::{
    Viewer,
    editor::stored_entry,
    send::{Delivery, Sending},
    submission::{BeforeSending, Held, Submission},
};
use crate::{browser::random_id, update::Cache};
use formwork_core::{
    form::{ROWS, Reply, Schema, Shape, rule::Rule, value},
    path::Path,
    state::{Entry, Keep, Origin, Write},
};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use std::{collections::BTreeMap, panic::Location};

/// The id of a wizard's step, which is control state but goes with the draft.
pub(crate) const STEP: &str = "fw:step";

/// The id of the key of a call that has had no answer. It is dropped when the input changes.
pub(super) const KEY: &str = "fw:call";

/// By path in the form, with where each is stored.
type Input = BTreeMap<Path, (Path, Entry)>;

/// Takes hold of the action at once, since its owner may go before the form has been checked.
pub(super) fn deliver(held: Held, cache: Cache, queues_files: bool) -> Delivery {
    Box::new(move |sending, viewer| Box::pin(sending.deliver(viewer, held, cache, queues_files)))
}

impl Sending {
    async fn deliver(&self, viewer: &Viewer, action: Held, cache: Cache, queues_files: bool) {
        let within = |path: &Path| self.holds(viewer, path);
        let input = || viewer.lens.input(&viewer.runtime.store.get(), &Path::root());
        let sent = input();
        let document = untrack(|| viewer.document());
        let rules = untrack(|| viewer.full_schema());
        // A debug build does this in every check.
        if !cfg!(debug_assertions) {
            viewer.report_stray_rules(&rules, &document);
        }
        if !viewer.check(&document, &within).await {
            return;
        }
        let at = viewer.stored(&Path::root()).child(KEY);
        let key = untrack(|| viewer.runtime.read_exactly(&at))
            .and_then(|entry| serde_json::from_str(&entry.json).ok())
            .unwrap_or_else(random_id);
        let keep_key = |key: Option<&str>| {
            let entry = key.map(|key| stored_entry(&key.into(), Keep::Control));
            viewer.runtime.write(vec![(at.clone(), entry)], Origin::Code(Location::caller()));
        };
        keep_key(Some(&*key).filter(|_| input() == sent));
        let action = match self.before_sending {
            Some(BeforeSending(prepare)) => prepare.try_run((action, self.place)),
            None => Some(action),
        };
        // The provider has gone, and so has the form inside it.
        let Some(action) = action else { return };
        let submission = Submission {
            value: viewer.schema.sent(&document),
            schema: viewer.schema.clone(),
            key,
            form: Some(viewer.clone()),
            queues_files,
        };
        let (reply, is_answered) = action.run(submission).await;
        if is_answered {
            keep_key(None);
        }

        let changed = changed_since(viewer, &Path::root(), &sent);
        let now = input();
        let Reply { patch, problems, stale, message, keeps_draft, left_out, .. } = reply;
        // The action may have given the form a new value, which the patch must be measured against.
        let viewer = self
            .place
            .viewer_untracked()
            .map(|(now, _)| now)
            .filter(|now| now.lens == viewer.lens)
            .unwrap_or(viewer.clone());
        if problems.is_empty() && !keeps_draft {
            let lost = gone_nowhere(&viewer, &sent, &left_out, &rules);
            let is_cleared = |path: &Path| within(path) && !lost.contains(path);
            let writes = [spent(&sent, &now, &is_cleared), self.steps(&viewer)].concat();
            viewer.runtime.write(writes, Origin::Code(Location::caller()));
            viewer.forget_findings(&within);
        }
        self::patch(&viewer, &Path::root(), patch, &changed, self.keep);
        if !problems.is_empty() {
            viewer.show_problems(problems, &document, false);
        }
        viewer.update_findings(|findings| findings.message = message);
        for topic in &stale {
            cache.mark_stale(topic);
        }
    }

    fn steps(&self, viewer: &Viewer) -> Vec<Write> {
        let store = viewer.runtime.store.get();
        let root = viewer.stored(&Path::root());
        let steps = store
            .within(&root)
            .filter(|(path, _)| self.group.is_none() && path.id().is_some_and(|id| id.as_str() == STEP));
        steps.map(|(path, _)| (path.clone(), None)).collect()
    }
}

/// The paths of the text that the action's type dropped, which stays in the draft. It tells the app's author.
fn gone_nowhere(viewer: &Viewer, sent: &Input, left_out: &[Shape], rules: &Schema) -> FxHashSet<Path> {
    let mut lost = FxHashSet::default();
    for shape in left_out {
        let before = lost.len();
        for (path, (_, entry)) in sent {
            if shape.covers(path) && is_worth_keeping(viewer, shape, path, entry, rules) {
                lost.insert(path.clone());
            }
        }
        if lost.len() > before {
            leptos::logging::warn!(
                "formwork: the action's type has no member for `{}`, so that input stays in the draft: check its id, or name it in `FormAction::ignoring`",
                String::from(shape.clone())
            );
        }
    }
    lost
}

fn is_worth_keeping(viewer: &Viewer, left_out: &Shape, path: &Path, entry: &Entry, rules: &Schema) -> bool {
    let typed = value::reading(serde_json::from_str(&entry.json).unwrap_or_default());
    let is_text = entry.json.starts_with(['"', '{', '[']) && entry.keep != Keep::Secret;
    let is_repetition = rules.rules_at(path).iter().any(Rule::repeats_another);
    let is_saved = viewer.base.get(path).is_some_and(|saved| value::same(saved, &typed));
    // A server may give a new row a key of its own.
    let is_only_key = left_out.fits(path) && is_rows_key(path, &typed, rules);
    is_text && !is_repetition && !is_saved && !is_only_key
}

fn is_rows_key(path: &Path, held: &serde_json::Value, rules: &Schema) -> bool {
    let Some(row) = path.parent() else { return false };
    let list = row.parent().unwrap_or_default();
    path.id().is_some_and(|id| id.as_str() == rules.key_of(&list))
        && row.id().is_some_and(|key| value::text(held).as_deref() == Some(key.as_str()))
}

/// The paths whose input is no longer what was sent.
pub(super) fn changed_since(viewer: &Viewer, root: &Path, sent: &Input) -> Vec<Path> {
    let now = viewer.lens.input(&viewer.runtime.store.get(), root);
    sent.keys().chain(now.keys()).filter(|path| sent.get(path) != now.get(path)).cloned().collect()
}

/// Writes a reply's values below `root`, but none over a field that has `changed`.
pub(super) fn patch(
    viewer: &Viewer,
    root: &Path,
    values: BTreeMap<Path, serde_json::Value>,
    changed: &[Path],
    keep: Keep,
) {
    for (path, value) in
        values.into_iter().filter_map(|(path, value)| Some((path.moved(&Path::root(), root)?, value)))
    {
        let mut writes = untrack(|| viewer.writes_for(&path, &value, keep));
        writes.retain(|(stored, _)| {
            viewer
                .lens
                .in_form(stored)
                .is_some_and(|path| !changed.iter().any(|typed| typed.is_within(&path)))
        });
        viewer.runtime.write_remote(writes);
    }
}

/// The writes that clear what was sent and has not changed since.
///
/// A list with newer input keeps all of its own, or a new row would lose the rest of its values.
fn spent(sent: &Input, now: &Input, within: &dyn Fn(&Path) -> bool) -> Vec<Write> {
    let is_newer = |path: &Path| sent.get(path) != now.get(path);
    let lists =
        now.keys().filter(|path| path.id().is_some_and(|id| id.as_str() == ROWS)).filter_map(Path::parent);
    let busy: Vec<Path> =
        lists.filter(|list| now.keys().any(|path| path.is_within(list) && is_newer(path))).collect();
    let is_spent =
        |path: &Path| within(path) && !is_newer(path) && !busy.iter().any(|list| path.is_within(list));
    sent.iter().filter(|(path, _)| is_spent(path)).map(|(_, (stored, _))| (stored.clone(), None)).collect()
}
