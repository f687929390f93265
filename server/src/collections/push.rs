//! Mutations, each applied once.

use super::{
    Client,
    access::{Target, check_id},
    answers::{Answers, Earlier, Numbered},
    prune,
    revision::Revisions,
    verdict::{Verdict, changes_rules},
};
use crate::{
    ApiError,
    store::{Db, digest},
    weight::Budget,
};
use formwork_core::sync::protocol::{
    Edit, MAX_EDITS, MAX_MUTATIONS, Mutation, Outcome, Push, Pushed, Refused, RevisionKind, Role, is_scratch,
};

/// A transaction takes mutations up to these, or else one. Other writers have their turns between.
/// On SQLite all of them wait. On PostgreSQL only those of the same collection do, and each transaction costs round trips.
const SQLITE_EDITS: usize = 250;
const POSTGRES_EDITS: usize = 4_000;
const TRANSACTION_BYTES: usize = 1 << 20;
/// Some dozens of cells.
const SMALL_BYTES: usize = 4 << 10;

/// What a reply may hold of the values that edits conflict with, and of the rules' messages.
pub(super) const REPLY_BYTES: usize = 16 << 20;

/// The mutations for the next transaction.
fn next_slice(mutations: &[Mutation], most_edits: usize) -> Result<Vec<Numbered<'_>>, ApiError> {
    let mut slice: Vec<Numbered> = Vec::new();
    let mut edits = 0;
    let mut bytes = 0;
    for mutation in mutations {
        edits += mutation.edits.len();
        let is_repeated = slice.iter().any(|it| it.mutation.number == mutation.number);
        if !slice.is_empty() && (edits > most_edits || is_repeated) {
            break;
        }
        let json = serde_json::to_vec(&mutation.edits)?;
        bytes += json.len();
        if !slice.is_empty() && bytes > TRANSACTION_BYTES {
            break;
        }
        slice.push(Numbered { mutation, bytes: json.len(), digest: digest(json)[..22].into() });
        // Those that follow are judged by the new rules.
        if mutation.edits.iter().any(changes_rules) {
            break;
        }
    }
    Ok(slice)
}

impl Client {
    /// Applies mutations in order, each whole or not at all. A contributor's become proposals, and a viewer's are refused.
    ///
    /// After an error the first ones may have been applied. Send the push again: none is applied twice.
    pub async fn push(&self, id: &str, push: &Push) -> Result<Pushed, ApiError> {
        check_id("collection", id)?;
        check_id("client", &push.client)?;
        if push.mutations.len() > MAX_MUTATIONS || push.mutations.iter().any(|it| it.edits.len() > MAX_EDITS)
        {
            return Err(ApiError::too_large(format!(
                "A push may hold {MAX_MUTATIONS} mutations of {MAX_EDITS} edits each. Send fewer at once."
            )));
        }
        let most_edits = if self.store().is_postgres { POSTGRES_EDITS } else { SQLITE_EDITS };
        let mut reply = Budget::new(REPLY_BYTES);
        let mut outcomes = Vec::new();
        loop {
            let slice = next_slice(&push.mutations[outcomes.len()..], most_edits)?;
            outcomes.extend(self.push_slice(id, push, &slice, &mut reply).await?);
            #[cfg(feature = "uploads")]
            for numbered in &slice {
                self.keep_files(numbered.mutation).await?;
            }
            if outcomes.len() == push.mutations.len() {
                return Ok(Pushed { outcomes });
            }
        }
    }

    async fn push_slice(
        &self,
        id: &str,
        push: &Push,
        slice: &[Numbered<'_>],
        reply: &mut Budget,
    ) -> Result<Vec<Outcome>, ApiError> {
        let answers = Answers { collection: id, account: &self.user.id, client: &push.client };
        let store = self.store();
        let is_small = slice.iter().map(|it| it.bytes).sum::<usize>() <= SMALL_BYTES;
        let mut tx = if is_small { store.begin_small(id).await? } else { store.begin_locked(id).await? };
        let (mut target, may_be_retry) =
            self.target(&mut tx, id, Role::Viewer, answers.may_have(slice)).await?;
        target.access.check_seen(&mut tx, push.seen).await?;
        let before = target.access.mark;
        let earlier = if may_be_retry { answers.find(&mut tx, slice).await? } else { Earlier::default() };
        let mut outcomes = Vec::new();
        let mut fresh = Vec::new();
        for it in slice {
            match earlier.to(it, before)? {
                Some(outcome) => outcomes.push(outcome),
                None => fresh.push(it),
            }
        }

        let edits: Vec<&[Edit]> = fresh.iter().map(|it| &it.mutation.edits[..]).collect();
        let mut verdicts = self.verdicts(&mut tx, &target, &edits, reply).await?;
        let mut revisions = Revisions::new(&mut target, &self.user.email);
        let mut answered = Vec::new();
        let mut rest = &mut verdicts[..];
        for it in fresh {
            let (own, later) = rest.split_at_mut(it.mutation.edits.len());
            rest = later;
            answered.push((it, record(&mut revisions, it.mutation.number, own)));
        }
        let first_number = push.mutations.iter().map(|it| it.number).min().unwrap_or(0);
        revisions.write(&mut tx, vec![answers.keep(&answered, first_number)?]).await?;
        if is_scratch(id) {
            prune::trim_scratch(&mut tx, id, before.version, target.access.mark.version).await?;
        }
        tx.commit().await?;

        // Also for a retry, whose first try may have died between its commit and its hint.
        if target.access.role > Role::Viewer {
            self.server.note_saved(&target, &verdicts);
        }
        if !is_small {
            store.note_large_write(verdicts.len()).await?;
        }
        outcomes.extend(answered.into_iter().map(|(_, outcome)| outcome));
        outcomes.sort_by_key(|outcome| slice.iter().position(|it| it.mutation.number == outcome.number));
        Ok(outcomes)
    }

    /// One for each edit, as the user's role has it.
    pub(super) async fn verdicts<'a>(
        &self,
        db: &mut Db,
        target: &Target,
        mutations: &[&'a [Edit]],
        reply: &mut Budget,
    ) -> Result<Vec<Verdict<'a>>, ApiError> {
        let mut verdicts = Verdict::of_all(target, mutations);
        match target.access.role {
            Role::Viewer => {
                for it in &mut verdicts {
                    it.refuse_unrecorded("You may only view this.");
                }
            }
            Role::Contributor => {
                for verdict in &mut verdicts {
                    verdict.propose();
                }
            }
            Role::Editor | Role::Owner => self.judge(db, target, &mut verdicts, reply).await?,
        }
        Ok(verdicts)
    }
}

/// Adds a mutation's revision, if it has one, and gives its answer.
pub(super) fn record<'a>(
    revisions: &mut Revisions<'_, 'a>,
    number: u64,
    verdicts: &mut [Verdict<'a>],
) -> Outcome {
    let is_proposed = revisions.target.access.role == Role::Contributor;
    if verdicts.iter().any(Verdict::is_recorded) {
        revisions.add(if is_proposed { RevisionKind::Proposal } else { RevisionKind::Save }, 0, verdicts);
    }
    let mut refused = Vec::new();
    for (place, verdict) in verdicts.iter_mut().enumerate() {
        refused.extend(verdict.refusal.take().map(|refusal| Refused { place, refusal }));
    }
    Outcome { number, mark: revisions.target.access.mark, is_proposed, refused }
}

impl crate::Server {
    /// Call it after the commit.
    pub(super) fn note_saved(&self, target: &Target, verdicts: &[Verdict]) {
        self.0.hub.moved(&target.access.id);
        for verdict in verdicts {
            self.0.metrics.count_edit(verdict.fate.name());
        }
        if !target.manifest.fields.is_empty() {
            self.0.folder.note_edits(&target.access.id, verdicts.len());
        }
    }
}
