//! One round with a back end: list, push, pull and upload.

use super::{Answer, Batch, Failure, Known, Replica, Transport, Trouble, protocol::Role};
use std::{cell::Ref, collections::BTreeSet};

/// What holds a replica and its storage.
pub trait Holder {
    /// The replica.
    fn replica(&self) -> Ref<'_, Replica>;

    /// Stores a batch, and then applies it.
    fn commit(&self, batch: Batch) -> Answer<'_, ()>;

    /// A chunk of a collection that was made here.
    fn chunk<'a>(&'a self, collection: &'a str, number: usize) -> Answer<'a, Vec<u8>>;
}

/// Sends what waits, and fetches what has moved: these collections, or with `None` any.
///
/// A collection that fails does not hold up the others. After an error, call it again with `None`.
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
            failed => failed,
        };
        result = result.and(uploaded);
    }
    result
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
        self.change(|replica| replica.listed(&listing)).await?;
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
            result = result.and(caught_up);
        }
        result
    }

    async fn push_and_pull(&self, id: &str) -> Result<(), Failure> {
        loop {
            let Some(push) = self.holder.replica().next_push(id) else { break };
            match self.transport.push(id, &push).await {
                Ok(pushed)
                    if pushed
                        .outcomes
                        .iter()
                        .map(|it| it.number)
                        .eq(push.mutations.iter().map(|it| it.number)) =>
                {
                    self.change(|replica| replica.pushed(id, &push, &pushed)).await?;
                }
                Ok(_) => return Err(Failure::Unreachable("the server left mutations unanswered".into())),
                Err(Failure::Refused(why)) => {
                    self.change(|replica| replica.push_refused(&push, &why)).await?
                }
                Err(failure) => return Err(failure),
            }
        }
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
