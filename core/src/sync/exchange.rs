//! One round with a back end: list, push, pull and upload.

use super::{
    Answer, Batch, Failure, Known, Pace, Replica, Transport, Trouble,
    protocol::{Published, Role},
};
use futures::future::join_all;
use std::{cell::Ref, collections::BTreeSet};

/// What holds a replica and its storage.
pub trait Holder {
    /// The replica.
    fn replica(&self) -> Ref<'_, Replica>;

    /// How much its pushes may hold, which lasts from one round to the next.
    fn pace(&self) -> &Pace;

    /// Stores a batch, and then applies it.
    fn commit(&self, batch: Batch) -> Answer<'_, ()>;

    /// A chunk of a collection that was made here.
    fn chunk<'a>(&'a self, collection: &'a str, number: usize) -> Answer<'a, Vec<u8>>;
}

/// Sends what waits, and fetches what has moved: these collections, or with `None` any.
///
/// A collection that fails does not hold up the others. After an error, call it again with `None`.
/// It gives [`Failure::Full`] only if all else went well.
pub async fn exchange(
    holder: &dyn Holder,
    transport: &dyn Transport,
    moved: Option<BTreeSet<String>>,
) -> Result<(), Failure> {
    let round = Round { holder, transport };
    let moved =
        match moved.filter(|moved| moved.iter().all(|id| holder.replica().collections().contains_key(id))) {
            Some(moved) => moved,
            None => round.list().await?,
        };
    let mut result = round.catch_up(moved).await;
    let unpublished: Vec<Known> = holder.replica().unpublished().cloned().collect();
    for known in unpublished {
        let uploaded = match round.upload(&known).await {
            Ok(()) => round.catch_up(round.list().await?).await,
            Err(Failure::Refused(why)) => round.note(&known.id, Trouble::Refused(why)).await,
            // Each try would send most of its rows, so the next waits for the user.
            Err(Failure::Full) if !known.manifest.chunks.is_empty() => {
                round.note(&known.id, Trouble::Refused("Your storage on the server is full.".into())).await
            }
            failed => failed,
        };
        result = worse(result, uploaded);
    }
    result
}

fn worse(first: Result<(), Failure>, second: Result<(), Failure>) -> Result<(), Failure> {
    match first {
        Err(Failure::Full) => second.and(first),
        _ => first.and(second),
    }
}

struct Round<'a> {
    holder: &'a dyn Holder,
    transport: &'a dyn Transport,
}

impl Round<'_> {
    async fn change(&self, decide: impl FnOnce(&Replica) -> Batch) -> Result<(), Failure> {
        let batch = decide(&self.holder.replica());
        if batch.is_empty() { Ok(()) } else { self.holder.commit(batch).await }
    }

    async fn note(&self, id: &str, trouble: Trouble) -> Result<(), Failure> {
        self.change(|replica| replica.troubled(id, trouble)).await
    }

    /// Gives the collections that have moved.
    async fn list(&self) -> Result<BTreeSet<String>, Failure> {
        let listing = self.transport.list().await?;
        let is_new_and_edited = |it: &&Published| {
            let is_edited_table = !it.manifest.fields.is_empty() && it.mark.version > 0;
            is_edited_table && !self.holder.replica().collections().contains_key(&it.id)
        };
        let tables: Vec<&Published> = listing.collections.iter().filter(is_new_and_edited).collect();
        let snapshots = join_all(tables.iter().map(|table| self.transport.snapshot(&table.id))).await;
        let learn = |replica: &Replica| {
            let mut batch = replica.listed(&listing);
            for (table, snapshot) in tables.into_iter().zip(snapshots) {
                // With no snapshot the copy only takes longer.
                if let Ok(Some(snapshot)) = snapshot {
                    batch.append(replica.begun_at(&listing, table, snapshot));
                }
            }
            batch
        };
        self.change(learn).await?;
        Ok(self.holder.replica().behind(&listing))
    }

    async fn upload(&self, known: &Known) -> Result<(), Failure> {
        // Whoever publishes it owns it.
        if known.role != Role::Owner {
            return Err(Failure::Refused("Its owner has to send it again, and share it with you.".into()));
        }
        for number in 0..known.manifest.chunks.len() {
            self.transport.stage(&known.id, number, &self.holder.chunk(&known.id, number).await?).await?;
        }
        self.transport.publish(&known.id, &known.manifest).await
    }

    async fn catch_up(&self, mut due: BTreeSet<String>) -> Result<(), Failure> {
        due.extend(self.holder.replica().unsent().map(String::from));
        let mut result = Ok(());
        for id in &due {
            let caught_up = match self.push_and_pull(id).await {
                Err(Failure::Diverged) => self.note(id, Trouble::Detached).await,
                Err(failure @ (Failure::SignedOut | Failure::NoServer)) => return Err(failure),
                caught_up => caught_up,
            };
            result = worse(result, caught_up);
        }
        result
    }

    async fn push_and_pull(&self, id: &str) -> Result<(), Failure> {
        match self.push_all(id).await {
            // Others' changes must still come.
            pushed @ (Ok(()) | Err(Failure::Full)) => self.pull_all(id).await.and(pushed),
            failed => failed,
        }
    }

    async fn push_all(&self, id: &str) -> Result<(), Failure> {
        let pace = self.holder.pace();
        loop {
            let Some(push) = self.holder.replica().next_push(id, pace.bytes()) else { return Ok(()) };
            match self.transport.push(id, &push).await {
                Ok(pushed) => {
                    let answered = pushed.outcomes.iter().map(|it| it.number);
                    if !answered.eq(push.mutations.iter().map(|it| it.number)) {
                        return Err(Failure::Unreachable("the server left mutations unanswered".into()));
                    }
                    pace.note_success();
                    self.change(|replica| replica.pushed(id, &push, &pushed)).await?;
                }
                // It may be too large for a proxy, or the fault of one mutation.
                Err(Failure::Refused(_)) if push.mutations.len() > 1 => pace.note_failure(&push),
                Err(Failure::Refused(why)) => {
                    self.change(|replica| replica.push_refused(&push, &why)).await?;
                }
                Err(failure) => {
                    pace.note_failure(&push);
                    return Err(failure);
                }
            }
        }
    }

    async fn pull_all(&self, id: &str) -> Result<(), Failure> {
        loop {
            let Some((since, seen)) =
                self.holder.replica().collections().get(id).map(|known| (known.pulled, known.seen))
            else {
                return Ok(());
            };
            let page = self.transport.pull(id, since, seen).await?;
            let has_more = page.more && page.mark.version > since;
            self.change(|replica| replica.pulled(id, page)).await?;
            if !has_more {
                return Ok(());
            }
        }
    }
}
