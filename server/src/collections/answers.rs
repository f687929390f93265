//! The retry guard. A mutation's answer commits with its effect, so a retry finds it and does nothing.

use super::verdict::invalid;
use crate::{
    ApiError,
    store::{Db, Rows, Sql, now, row},
};
use formwork_core::sync::protocol::{Mark, Mutation, Outcome, Refusal, Refused};
use serde_json::Value;
use std::collections::HashMap;

/// A longer answer is kept without its values and messages, so that a hundred of them are still one reply.
const KEPT_BYTES: usize = 256 << 10;

const OWN: &str = "collection = ? AND account = ? AND client = ?";

const USED_AGAIN: &str = "This mutation's number has been used for other edits.";
const FORGOTTEN: &str = "This was sent long ago, and the server no longer knows whether it was taken.";

/// Before a stored answer that has one refusal for all its edits, as a viewer's does. No quota counts answers.
const FOR_ALL: &str = "*";

/// A mutation, and what tells it from another with the same number.
pub(super) struct Numbered<'a> {
    pub mutation: &'a Mutation,
    /// Of its edits, as JSON.
    pub bytes: usize,
    pub digest: String,
}

struct Answer {
    digest: String,
    /// Empty if it is too long to read, as one of the first release can be.
    json: String,
}

/// The answers to one client in one collection.
pub(super) struct Answers<'a> {
    pub collection: &'a str,
    pub account: &'a str,
    pub client: &'a str,
}

/// Those that are stored for some mutations.
#[derive(Default)]
pub(super) struct Earlier {
    by_number: HashMap<i64, Answer>,
    pruned_below: Option<i64>,
}

impl Answers<'_> {
    fn bind(&self, sql: Sql) -> Sql {
        sql.bind(self.collection).bind(self.account).bind(self.client)
    }

    /// Whether [`find`](Self::find) may find anything, as a condition that can go with another statement.
    pub fn may_have(&self, mutations: &[Numbered]) -> Sql {
        let lowest = mutations.iter().map(|it| it.mutation.number as i64).min().unwrap_or(i64::MAX);
        let condition = Sql::new(format!(
            "EXISTS (SELECT 1 FROM mutations WHERE {OWN} AND number >= ?) OR EXISTS (SELECT 1 FROM settled WHERE {OWN} AND below > ?)"
        ));
        self.bind(self.bind(condition).bind(lowest)).bind(lowest)
    }

    pub async fn find(&self, db: &mut Db, mutations: &[Numbered<'_>]) -> sqlx::Result<Earlier> {
        let mut numbers = Rows::new(&["number"]);
        for it in mutations {
            numbers.push(row![it.mutation.number as i64]);
        }
        let found = Sql::lookup(db, "mutations", &format!("{OWN} AND found.number = given.number"));
        let query = Sql::new(format!(
            "SELECT 'answer', found.number, digest, CASE WHEN octet_length(outcome) <= {} THEN outcome ELSE '' END FROM {found}
             UNION ALL SELECT 'pruned', below, '', '' FROM settled WHERE {OWN}",
            2 * KEPT_BYTES
        ));
        let rows: Vec<(String, i64, String, String)> =
            self.bind(self.bind(query)).given(numbers).fetch(db).await?;
        let mut earlier = Earlier::default();
        for (kind, number, digest, json) in rows {
            if kind == "pruned" {
                earlier.pruned_below = Some(number);
            } else {
                earlier.by_number.insert(number, Answer { digest, json });
            }
        }
        Ok(earlier)
    }

    /// `first_number` is the lowest in their push.
    pub fn keep(&self, answered: &[(&Numbered, Outcome)], first_number: u64) -> Result<Sql, ApiError> {
        let mut rows = Rows::new(&["number", "outcome", "digest"]);
        for (it, outcome) in answered {
            rows.push(row![outcome.number as i64, encode(outcome, it.mutation)?, &it.digest]);
        }
        let insert =
            Sql::new("INSERT INTO mutations SELECT ?, ?, ?, number, outcome, digest, ?, ? FROM given");
        Ok(self.bind(insert).bind(now()).bind(first_number as i64).given(rows))
    }
}

impl Earlier {
    /// The answer to a mutation that must not be applied now. `latest` is the collection's mark.
    pub fn to(&self, it: &Numbered, latest: Mark) -> Result<Option<Outcome>, ApiError> {
        let number = it.mutation.number as i64;
        let why = match self.by_number.get(&number) {
            Some(answer) if !answer.digest.is_empty() && answer.digest != it.digest => USED_AGAIN,
            Some(answer) if answer.json.is_empty() => FORGOTTEN,
            Some(answer) => return Ok(Some(decode(&answer.json, it.mutation)?)),
            None if self.pruned_below.is_some_and(|below| number < below) => FORGOTTEN,
            None => return Ok(None),
        };
        let refused = for_each_edit(&invalid(why), it.mutation);
        Ok(Some(Outcome { number: it.mutation.number, mark: latest, is_proposed: false, refused }))
    }
}

fn for_each_edit(refusal: &Refusal, mutation: &Mutation) -> Vec<Refused> {
    (0..mutation.edits.len()).map(|place| Refused { place, refusal: refusal.clone() }).collect()
}

fn encode(outcome: &Outcome, mutation: &Mutation) -> serde_json::Result<String> {
    let json = serde_json::to_string(outcome)?;
    let short = (json.len() > KEPT_BYTES).then(|| shortened(outcome));
    let kept = short.as_ref().unwrap_or(outcome);
    match &kept.refused[..] {
        [first, rest @ ..]
            if kept.refused.len() == mutation.edits.len()
                && rest.iter().all(|it| it.refusal == first.refusal) =>
        {
            let one = Outcome { refused: vec![first.clone()], ..*kept };
            Ok(format!("{FOR_ALL}{}", serde_json::to_string(&one)?))
        }
        _ if short.is_some() => serde_json::to_string(kept),
        _ => Ok(json),
    }
}

fn decode(stored: &str, mutation: &Mutation) -> serde_json::Result<Outcome> {
    let Some(json) = stored.strip_prefix(FOR_ALL) else { return serde_json::from_str(stored) };
    let mut outcome: Outcome = serde_json::from_str(json)?;
    if let Some(only) = outcome.refused.pop() {
        outcome.refused = for_each_edit(&only.refusal, mutation);
    }
    Ok(outcome)
}

fn shortened(outcome: &Outcome) -> Outcome {
    let short = |it: &Refused| {
        let refusal = match &it.refusal {
            Refusal::Conflict { .. } => Refusal::Conflict { theirs: Value::Null },
            Refusal::Invalid { message } if message.len() > 100 => invalid("This breaks a rule."),
            other => other.clone(),
        };
        Refused { place: it.place, refusal }
    };
    Outcome { refused: outcome.refused.iter().map(short).collect(), ..*outcome }
}
