//! Checks a form, and remembers which problems the user should see.

use super::{
    Findings, Viewer,
    findings::{Verdict, Verdicts},
    viewer::Claimed,
};
use crate::state::track_quietly;
use formwork_core::{
    form::{Document, Problem, Schema, Values, rule::Rule, value},
    path::Path,
};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use serde_json::Value;

impl Viewer {
    fn findings_key(&self) -> Path {
        self.stored(self.lens.covered())
    }

    pub fn findings<R: Default>(&self, read: impl FnOnce(&Findings) -> R) -> R {
        track_quietly(&self.editor.findings);
        self.editor.findings.with_untracked(|all| all.get(&self.findings_key()).map(read)).unwrap_or_default()
    }

    pub fn update_findings(&self, change: impl FnOnce(&mut Findings)) {
        self.update_findings_boxed(Box::new(change));
    }

    /// Compiled once, and not for each change.
    fn update_findings_boxed(&self, change: Box<dyn FnOnce(&mut Findings) + '_>) {
        self.editor.findings.update(|all| change(all.entry(self.findings_key()).or_default()));
    }

    /// Goes back to showing no problem at the paths that `within` holds.
    pub fn forget_findings(&self, within: &dyn Fn(&Path) -> bool) {
        self.update_findings(|findings| {
            findings.seen.retain(|path| !within(path));
            findings.verdicts.retain(|path, _| !within(path));
            findings.found.clear();
            findings.message = None;
        });
    }

    /// The schema with the inputs' own rules.
    pub fn full_schema(&self) -> Schema {
        let mut schema = Schema::clone(&self.schema);
        // As paths, with `*` for a row: the rows of a virtual list all have the same rules.
        let mut shapes = FxHashSet::default();
        for claimed in self.claims() {
            let rules = claimed.claim.field.as_ref().map(|field| field.own_rules()).unwrap_or_default();
            if !rules.is_empty() && shapes.insert(claimed.shape.as_path()) {
                schema = schema.field(claimed.shape, rules);
            }
        }
        schema
    }

    /// A path's problem now.
    pub fn problem(&self, path: &Path, rules: &[Rule], values: &dyn Values) -> Option<Problem> {
        self.schema.problem_at(path, rules, values).or_else(|| {
            let Verdict { of, problem } = self.findings(|findings| findings.verdicts.get(path).cloned())?;
            if *path == Path::root() || value::same(&of, &values.at(path)) { Some(problem) } else { None }
        })
    }

    /// Runs a field's async rules. The answer is dropped if the value has changed by then.
    pub async fn check_slowly(&self, path: Path, rules: Vec<Rule>, value: Value) {
        let problem = Schema::check_slowly(rules, path.clone(), value.clone()).await;
        if value::same(&value, &untrack(|| self.at(&path))) {
            self.update_findings(|findings| match problem {
                Some(problem) => drop(findings.verdicts.insert(path, Verdict { of: value, problem })),
                None => drop(findings.verdicts.remove(&path)),
            });
        }
    }

    /// All the data, as it is now.
    pub fn document(&self) -> Document {
        Document::new(self.merged(&Path::root(), true), &self.schema)
    }

    /// Checks the paths that `within` holds, and shows what is wrong. Says whether all is well.
    pub async fn check(&self, document: &Document, within: &dyn Fn(&Path) -> bool) -> bool {
        let schema = untrack(|| self.full_schema());
        // In release only an action does this, so that an app with none does not carry the code.
        if cfg!(debug_assertions) {
            self.report_stray_rules(&schema, document);
        }
        let mut problems = schema.problems(document);
        problems.retain(|problem| within(&problem.path));
        if problems.is_empty() {
            problems = schema.slow_problems(document, within).await;
        }
        let is_well = problems.is_empty();
        self.show_problems(problems, document, true);
        is_well
    }

    /// Shows the problems of `document`, in the order of their inputs, and goes to the first.
    ///
    /// `are_rules` says that they are the schema's, so that most can be worked out again.
    pub fn show_problems(&self, problems: Vec<Problem>, document: &Document, are_rules: bool) {
        untrack(|| {
            let problems = self.in_order_of_inputs(problems);
            let verdicts = self.verdicts_after(&problems, document, are_rules);
            let mut listed = FxHashSet::default();
            let mut found = Vec::new();
            for Problem { path, .. } in problems {
                if listed.insert(path.clone()) {
                    found.push(path);
                }
            }
            self.update_findings(|findings| {
                for path in &found {
                    findings.seen.insert(path.clone());
                }
                findings.found = found.clone();
                findings.verdicts = verdicts;
                findings.message = None;
            });
            // The user has gone on typing since they asked for the check.
            if self.runtime.typing.get().is_none() {
                self.reveal_all(&found);
            }
        });
    }

    fn in_order_of_inputs(&self, problems: Vec<Problem>) -> Vec<Problem> {
        let claims = self.claims();
        // Buckets, since the standard sort would add 2 KB to every app.
        let mut by_place: Vec<Vec<Problem>> = Vec::new();
        by_place.resize_with(claims.len() + 1, Vec::new);
        for problem in problems {
            let shows_it = |claimed: &Claimed| {
                claimed.path == problem.path
                    || claimed.list.as_ref().is_some_and(|list| problem.path.is_within(list))
            };
            let place = claims.iter().position(shows_it).unwrap_or(claims.len());
            by_place[place].push(problem);
        }
        let mut ordered = Vec::new();
        for mut bucket in by_place {
            ordered.append(&mut bucket);
        }
        ordered
    }

    fn verdicts_after(&self, problems: &[Problem], document: &Document, are_rules: bool) -> Verdicts {
        let schema = self.full_schema();
        let mut verdicts = Verdicts::default();
        for problem in problems.iter().rev() {
            let path = &problem.path;
            if are_rules && schema.problem_at(path, &schema.rules_at(path), document).is_some() {
                continue;
            }
            let of = if *path == Path::root() { Value::Null } else { document.at(path).into_owned() };
            verdicts.insert(path.clone(), Verdict { of, problem: problem.clone() });
        }
        // This check knows nothing of a value typed since, nor of async rules where others failed first.
        let has_stopped_early = are_rules && verdicts.len() < problems.len();
        let mut earlier = Verdicts::default();
        self.update_findings(|findings| earlier = std::mem::take(&mut findings.verdicts));
        for (path, verdict) in earlier {
            let was_checked = !has_stopped_early && value::same(&verdict.of, &document.at(&path));
            if path != Path::root() && !was_checked && value::same(&verdict.of, &self.at(&path)) {
                verdicts.insert(path, verdict);
            }
        }
        verdicts
    }
}
