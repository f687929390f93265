//! Checks a changed record against the app's schema and the members'.

use super::{
    Client,
    access::Target,
    verdict::{Fate, Verdict, invalid},
};
use crate::weight::Budget;
use formwork_core::{
    form::{Problem, Schema},
    sync::protocol::{Edit, is_scratch},
};
use serde::de::IgnoredAny;
use serde_json::Value;

/// Every push to its collection reads the rules.
const MAX_RULES_BYTES: usize = 256 << 10;
/// What the members' patterns may take together, once they are compiled.
const PATTERN_BYTES: usize = 32 << 20;
/// What one transaction's checks may take, if members have set rules. See `Schema::with_fuel`.
const STEPS: usize = 20_000_000;
/// Rules of this length count as one more pass through a record.
const BYTES_FOR_A_PASS: usize = 512;

const TOO_SLOW: &str =
    "The rules take too long to check. Save fewer changes at once, or make the rules simpler.";

/// Why members cannot have these rules.
pub(super) fn flaw(json: &str) -> Option<String> {
    if json.len() > MAX_RULES_BYTES {
        return Some("The rules may take 256 KB.".into());
    }
    Schema::from_json(json).err().map(|error| error.to_string())
}

pub(super) struct Rules {
    schema: Schema,
    /// How often a check may go through a record. Each `*` in a path goes through a list.
    passes: usize,
}

impl Client {
    pub(super) fn rules(&self, target: &Target) -> Option<Rules> {
        let id = &target.access.id;
        let of_app = match &self.server.0.settings.rules {
            Some(schema_of) if !is_scratch(id) => schema_of(id),
            _ => None,
        };
        let of_members =
            Schema::from_json(&target.rules).ok().map(|it| it.with_patterns_within(PATTERN_BYTES));
        let steps = if of_members.is_some() { STEPS } else { usize::MAX };
        let schema = of_app.into_iter().chain(of_members).reduce(Schema::and)?.with_fuel(steps);
        let passes = 1 + target.rules.matches('*').count() + target.rules.len() / BYTES_FOR_A_PASS;
        Some(Rules { schema, passes })
    }
}

/// A whole record, with its base's fields.
pub(super) struct Change {
    pub before: Value,
    pub after: Value,
    pub is_new: bool,
}

impl Rules {
    /// Whether the check of a record of this weight fits what is left.
    pub fn can_afford(&self, weight: usize, budget: &mut Budget) -> bool {
        budget.take(weight.saturating_mul(self.passes))
    }

    /// What was wrong before, in fields that are not edited, does not stop an edit.
    pub async fn new_problems(&self, change: Change, own: &[&mut Verdict<'_>]) -> Vec<Problem> {
        let problems = self.find_new_problems(change, own).await;
        if self.schema.is_out_of_fuel() {
            return vec![Problem::new("", TOO_SLOW)];
        }
        problems
    }

    async fn find_new_problems(&self, change: Change, own: &[&mut Verdict<'_>]) -> Vec<Problem> {
        let Change { before, after, is_new } = change;
        let mut problems = self.schema.accept::<IgnoredAny>(after, &before).await.err().unwrap_or_default();
        if is_new || problems.is_empty() {
            return problems;
        }
        let old = self.schema.accept::<IgnoredAny>(before.clone(), &before).await.err().unwrap_or_default();
        let old: std::collections::HashSet<String> = old.iter().map(Problem::to_string).collect();
        problems.retain(|problem| {
            let is_edited = || own.iter().any(|it| it.fate == Fate::Applied && is_at(problem, it.edit));
            !old.contains(&problem.to_string()) || is_edited()
        });
        problems
    }
}

fn is_at(problem: &Problem, edit: &Edit) -> bool {
    problem.path.ids().next().is_some_and(|field| field.as_str() == edit.field)
}

/// A record's edits are refused together, since its rules were asked about them together.
pub(super) fn refuse(own: &mut [&mut Verdict], first: &Problem, problems: &[Problem], reply: &mut Budget) {
    let of_another = match first.path.relative() {
        "" => first.text(),
        field => format!("Another field of this record was refused. {field}: {}", first.text()),
    };
    for it in own.iter_mut().filter(|it| it.refusal.is_none()) {
        let own_message = problems.iter().find(|problem| is_at(problem, it.edit)).map(Problem::text);
        let message = own_message.as_deref().unwrap_or(&of_another);
        it.fate = Fate::Invalid;
        it.refusal = Some(invalid(if reply.take(message.len()) { message } else { "This breaks a rule." }));
    }
}
