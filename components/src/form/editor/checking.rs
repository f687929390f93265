//! Checks a form, and remembers which problems the person should see.

use super::Viewer;
use crate::state::track_quietly;
use formwork_core::{
    form::{Document, Problem, Schema, Values, rule::Rule, value},
    path::Path,
};
use leptos::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

#[derive(Default)]
pub(crate) struct Findings {
    /// The fields that were left or checked. Only their problems show.
    pub seen: FxHashSet<Path>,
    /// What the last check found, for the summary.
    pub found: Vec<Path>,
    /// Problems that cannot be worked out again at once. Each holds while its field has this value.
    verdicts: FxHashMap<Path, (Value, Problem)>,
    pub is_sending: bool,
    /// What the last action said.
    pub message: Option<String>,
}

impl Viewer {
    fn findings_key(&self) -> Path {
        self.stored(self.lens.covered())
    }

    pub fn findings<R: Default>(&self, read: impl FnOnce(&Findings) -> R) -> R {
        track_quietly(&self.editor.findings);
        self.editor.findings.with_untracked(|all| all.get(&self.findings_key()).map(read)).unwrap_or_default()
    }

    pub fn update_findings(&self, change: impl FnOnce(&mut Findings)) {
        self.editor.findings.update(|all| change(all.entry(self.findings_key()).or_default()));
    }

    /// Goes back to showing no problem at the paths that `within` holds.
    pub fn forget_findings(&self, within: &dyn Fn(&Path) -> bool) {
        self.update_findings(|findings| {
            findings.seen.retain(|path| !within(path));
            findings.verdicts.retain(|path, _| !within(path));
            (findings.found, findings.message) = Default::default();
        });
    }

    /// The schema with the inputs' own rules.
    pub fn full_schema(&self) -> Schema {
        let mut shapes = FxHashSet::default();
        self.claims().into_iter().fold(Schema::clone(&self.schema), |schema, claimed| {
            match claimed.claim.field.map(|field| field.own_rules()).filter(|rules| !rules.is_empty()) {
                Some(rules) if shapes.insert(String::from(claimed.shape.clone())) => {
                    schema.field(claimed.shape, rules)
                }
                _ => schema,
            }
        })
    }

    /// A path's problem now.
    pub fn problem(&self, path: &Path, rules: &[Rule], values: &dyn Values) -> Option<Problem> {
        self.schema.problem_at(path, rules, values).or_else(|| {
            let (of, problem) = self.findings(|findings| findings.verdicts.get(path).cloned())?;
            (*path == Path::root() || value::same(&of, &values.at(path))).then_some(problem)
        })
    }

    /// Runs a field's async rules. The answer is dropped if the value has changed by then.
    pub async fn check_slowly(&self, path: Path, rules: Vec<Rule>, value: Value) {
        let problem = Schema::check_slowly(rules, path.clone(), value.clone()).await;
        if value::same(&value, &untrack(|| self.at(&path))) {
            self.update_findings(|findings| match problem {
                Some(problem) => drop(findings.verdicts.insert(path, (value, problem))),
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
        if cfg!(debug_assertions) && self.base.value().is_object() {
            for path in schema.strays(document) {
                leptos::logging::warn!(
                    "formwork: the rules name `{path}`, which is neither in the form's value nor an input: check its spelling"
                );
            }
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
            let (claims, schema) = (self.claims(), self.full_schema());
            let place = |path: &Path| {
                let at = claims.iter().position(|it| {
                    it.path == *path || it.list.as_ref().is_some_and(|list| path.is_within(list))
                });
                at.unwrap_or(claims.len())
            };
            let mut by_place: Vec<Vec<Problem>> = (0..=claims.len()).map(|_| Vec::new()).collect();
            problems.into_iter().for_each(|problem| by_place[place(&problem.path)].push(problem));
            let problems: Vec<Problem> = by_place.into_iter().flatten().collect();
            let needs_verdict = |Problem { path, .. }: &&Problem| {
                !are_rules || schema.problem_at(path, &schema.rules_at(path), document).is_none()
            };
            let verdict = |problem: &Problem| {
                let of = if problem.path == Path::root() {
                    Value::Null
                } else {
                    document.at(&problem.path).into_owned()
                };
                (problem.path.clone(), (of, problem.clone()))
            };
            let mut verdicts: FxHashMap<_, _> =
                problems.iter().rev().filter(needs_verdict).map(verdict).collect();
            // This check knows nothing of a value typed since, nor of async rules where others failed first.
            let has_stopped_early = are_rules && verdicts.len() < problems.len();
            let mut earlier = self.findings(|findings| findings.verdicts.clone());
            earlier.retain(|path, (of, _)| {
                *path != Path::root() && (has_stopped_early || !value::same(of, &document.at(path)))
            });
            verdicts.extend(earlier.into_iter().filter(|(path, (of, _))| value::same(of, &self.at(path))));
            let mut listed = FxHashSet::default();
            let found: Vec<Path> = problems
                .into_iter()
                .map(|problem| problem.path)
                .filter(|path| listed.insert(path.clone()))
                .collect();
            self.update_findings(|findings| {
                findings.seen.extend(listed);
                (findings.found, findings.verdicts, findings.message) = (found.clone(), verdicts, None);
            });
            // The person has gone on typing since they asked for the check.
            if self.runtime.typing.get().is_none() {
                self.reveal_all(&found);
            }
        });
    }
}
