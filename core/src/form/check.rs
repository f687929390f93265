//! Runs a schema over data. It never asks the controls, which may not be built.

use super::{
    Document, Problem, Schema, Shape, Values,
    document::children,
    read::read,
    rule::{Around, Code, Rule},
    value,
};
use crate::path::{Id, Locator, Path};
use futures::{StreamExt, future::LocalBoxFuture, stream};
use rustc_hash::FxHashSet;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// Conditions that ask about each other in a ring end here.
const DEEPEST_CONDITION: usize = 8;
/// What reading a field for a condition costs, in looks at one of a schema's entries.
const STEPS_OF_A_QUESTION: usize = 100;

/// A long list must not ask a server about all its rows at once.
const SLOW_CHECKS_AT_ONCE: usize = 6;

impl Schema {
    /// The first problem of each field that applies. It does not run async rules.
    pub fn check(&self, value: &Value) -> Vec<Problem> {
        self.problems(&Document::new(value.clone(), self))
    }

    /// Checks a form as a server must, and reads it as a `T` without the sections that do not apply.
    ///
    /// `original` is the value that the form was given. Read-only fields must be as they are there.
    pub async fn accept<T: DeserializeOwned>(
        &self,
        value: Value,
        original: &Value,
    ) -> Result<T, Vec<Problem>> {
        let document = Document::new(value, self);
        let original = Document::new(original.clone(), self);
        let mut problems = self.changes_to_read_only(&document, &original);
        problems.extend(self.problems(&document));
        let failed: FxHashSet<Path> = problems.iter().map(|problem| problem.path.clone()).collect();
        for path in self.slow_paths(&document).iter().filter(|path| !failed.contains(path)) {
            problems.extend(
                Self::check_slowly(self.rules_at(path), path.clone(), document.at(path).into_owned()).await,
            );
        }
        if problems.is_empty() {
            self.read(&self.sent(&document), &Path::root()).map_err(|misfit| vec![misfit])
        } else {
            Err(problems)
        }
    }

    fn changes_to_read_only(&self, document: &Document, original: &Document) -> Vec<Problem> {
        let fields = self.fields.iter().filter(|field| field.rules.iter().any(Rule::is_read_only));
        fields
            .flat_map(|field| document.expand(&field.path, self))
            .filter(|path| {
                self.applies(path, document) && !value::same(&document.at(path), &original.at(path))
            })
            .map(|path| Problem::new(&path, "This cannot be changed."))
            .collect()
    }
}

/// The steps of [`accept`](Self::accept), for the `formwork` crate.
#[doc(hidden)]
impl Schema {
    pub fn read<T: DeserializeOwned>(&self, value: &Value, path: &Path) -> Result<T, Problem> {
        read(value, path, self, None)
    }

    /// For each field with rules that names nothing in the data, as a misspelt one does, its first path.
    pub fn strays(&self, document: &Document) -> Vec<Path> {
        let is_missing = |path: &Path| document.get(path).is_none() && self.applies(path, document);
        let stray = |shape: &Shape| {
            let paths = document.expand(shape, self);
            paths.first().filter(|_| paths.iter().all(is_missing)).cloned()
        };
        let ruled = self.fields.iter().filter(|field| !field.rules.is_empty()).map(|field| &field.path);
        ruled.chain(&self.required).filter_map(stray).collect()
    }

    pub fn applies(&self, path: &Path, values: &dyn Values) -> bool {
        self.applies_at_depth(path, values, 0)
    }

    fn applies_at_depth(&self, path: &Path, values: &dyn Values, depth: usize) -> bool {
        if !self.fuel.burn(self.fields.len()) {
            return false;
        }
        self.fields.iter().all(|field| {
            let Some((when, section)) =
                field.when.as_ref().and_then(|when| Some((when, field.path.above(path)?)))
            else {
                return true;
            };
            let beside = section.parent().unwrap_or_default();
            when.holds(&|other| self.applying(&Locator::from(other).resolve(&beside), values, depth + 1))
        })
    }

    /// The value at a path, or null if it does not apply.
    pub(super) fn applying(&self, path: &Path, values: &dyn Values, depth: usize) -> Value {
        if !self.fuel.burn(STEPS_OF_A_QUESTION) {
            return Value::Null;
        }
        let applies = depth > DEEPEST_CONDITION || self.applies_at_depth(path, values, depth);
        if applies { values.at(path).into_owned() } else { Value::Null }
    }

    /// The first of these rules that the field at a path breaks.
    pub fn problem_at(&self, path: &Path, rules: &[Rule], values: &dyn Values) -> Option<Problem> {
        if !self.applies(path, values) {
            return None;
        }
        let value = values.at(path);
        let around = Around { path, values, schema: self };
        unreadable(&value, path).or_else(|| rules.iter().find_map(|rule| rule.judge(&value, &around)))
    }

    pub fn problems(&self, document: &Document) -> Vec<Problem> {
        let required = [super::rule::required()];
        let ruled = self
            .fields
            .iter()
            .filter(|field| !field.rules.is_empty())
            .map(|field| (&field.path, &field.rules[..]));
        let mut problems = Vec::new();
        for (shape, rules) in ruled.chain(self.required.iter().map(|shape| (shape, &required[..]))) {
            let mut missed = |list: &Path, id: &Id| {
                // A number is the key of a row that has gone. Anything else would leave every row unchecked.
                if id.as_str().parse::<u64>().is_err() && self.applies(list, document) {
                    let message = "The rules name “{id}” in this list, which is no row. Put * before it, for every row.";
                    problems.push(Problem::new(list, message).with("id", id));
                }
            };
            let paths = document.expand_telling(shape, self, &mut missed);
            problems.extend(paths.iter().filter_map(|path| self.problem_at(path, rules, document)));
        }
        let mut others: Vec<_> =
            document.doubled.iter().map(|list| Problem::new(list, "Two rows have the same key.")).collect();
        self.find_unreadable(document.value(), &Path::root(), &mut others);
        problems.extend(others.into_iter().filter(|problem| self.applies(&problem.path, document)));
        let mut seen = FxHashSet::default();
        problems.retain(|problem| seen.insert(problem.path.clone()));
        problems
    }

    fn find_unreadable(&self, value: &Value, path: &Path, found: &mut Vec<Problem>) {
        let has_depth = |value: &Value| value.is_array() || value.is_object();
        found.extend(unreadable(value, path));
        if value.as_object().is_none_or(|members| members.values().any(has_depth)) {
            for (id, child) in children(value, path, self).into_iter().filter(|(_, child)| has_depth(child)) {
                self.find_unreadable(child, &path.child(id), found);
            }
        }
    }

    /// What the async rules find at the paths that `within` holds.
    pub async fn slow_problems(&self, document: &Document, within: &dyn Fn(&Path) -> bool) -> Vec<Problem> {
        let mut rules = self.fields.iter().flat_map(|field| &field.rules);
        match rules.find_map(|rule| if let Code::Slow(_, sweep) = rule.code { Some(sweep) } else { None }) {
            Some(sweep) => sweep(self, document, within).await,
            None => Vec::new(),
        }
    }

    pub(super) fn sweep<'a>(
        &'a self,
        document: &'a Document,
        within: &'a dyn Fn(&Path) -> bool,
    ) -> LocalBoxFuture<'a, Vec<Problem>> {
        let check = |path: Path| {
            Self::check_slowly(self.rules_at(&path), path.clone(), document.at(&path).into_owned())
        };
        let checks = self.slow_paths(document).into_iter().filter(|path| within(path)).map(check);
        Box::pin(stream::iter(checks).buffered(SLOW_CHECKS_AT_ONCE).filter_map(std::future::ready).collect())
    }

    /// The fields that an async rule has to look at.
    fn slow_paths(&self, document: &Document) -> Vec<Path> {
        let fields = self.fields.iter().filter(|field| Self::has_slow(&field.rules));
        let mut seen = FxHashSet::default();
        fields
            .flat_map(|field| document.expand(&field.path, self))
            .filter(|path| {
                !value::is_empty(&document.at(path))
                    && self.applies(path, document)
                    && seen.insert(path.clone())
            })
            .collect()
    }

    pub fn has_slow(rules: &[Rule]) -> bool {
        rules.iter().any(|rule| matches!(rule.code, Code::Slow(..)))
    }

    pub async fn check_slowly(rules: Vec<Rule>, path: Path, value: Value) -> Option<Problem> {
        for rule in &rules {
            if let Code::Slow(check, _) = &rule.code
                && let Some(problem) = check(&value, &path).await
            {
                return Some(rule.worded(problem));
            }
        }
        None
    }

    /// The data without the sections that do not apply.
    pub fn sent(&self, document: &Document) -> Value {
        let sections = self.fields.iter().filter(|field| field.when.is_some());
        let mut idle: Vec<Path> = sections.flat_map(|field| document.expand(&field.path, self)).collect();
        idle.retain(|path| !self.applies(path, document));
        document.without(&idle, self)
    }
}

pub(super) fn unreadable(value: &Value, path: &Path) -> Option<Problem> {
    Some(match value::unreadable(value)? {
        "number" => Problem::new(path, "Enter a number, like {example}.").with("example", "1234.5"),
        "date" => Problem::new(path, "Enter a date, like {example}.").with("example", "2026-12-31"),
        "choice" => Problem::new(path, "Choose one from the list."),
        message => Problem::new(path, message),
    })
}
