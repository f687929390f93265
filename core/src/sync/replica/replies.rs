//! What to send next, and what the server's replies change.

use super::Replica;
use crate::sync::{
    Batch, Home, Known, Queued, Record, Returned, Trouble,
    protocol::{
        Changed, Edit, Listing, MAX_EDIT_BYTES, MAX_MUTATIONS, Mark, Published, Pulled, Push, Pushed,
        Refusal, is_scratch,
    },
};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const ENDED: &str = "It was deleted, or is no longer shared with you.";

fn later(seen: Option<Mark>, mark: Mark) -> Option<Mark> {
    seen.filter(|seen| seen.version > mark.version).or(Some(mark))
}

impl Replica {
    /// Learns of new collections and roles, drops those that have ended, and detaches those that the server has lost.
    pub fn listed(&self, listing: &Listing) -> Batch {
        let home = Home::Shared(listing.epoch.clone());
        let listed: FxHashMap<_, _> = listing.collections.iter().map(|it| (&it.id, it)).collect();
        let attach = |it: &Published| Known {
            home: home.clone(),
            role: it.role,
            ..Known::new(&it.id, it.manifest.clone())
        };
        let new = listing.collections.iter().filter(|it| !self.collections.contains_key(&it.id));
        let mut batch: Batch = new.map(attach).map(Record::Collection).collect();
        // Saved in the moment that their collection ended.
        let is_orphan = |it: &&Queued| {
            !self.collections.contains_key(&it.collection) && !listed.contains_key(&it.collection)
        };
        batch.append(self.hand_back(self.outbox.values().filter(is_orphan), ENDED));
        for known in self.collections.values() {
            let revised = match (&known.home, listed.get(&known.id)) {
                (Home::Local, None) => continue,
                (Home::Local, Some(published)) => attach(published),
                (ours, Some(published)) if *ours == home => Known { role: published.role, ..known.clone() },
                (ours, None) if *ours == home && listing.ended.contains(&known.id) => {
                    let unsent = self.outbox.values().filter(|queued| queued.collection == known.id);
                    batch.append(self.hand_back(unsent, ENDED));
                    batch.forget.push(known.id.clone());
                    continue;
                }
                _ => Known { trouble: Some(Trouble::Detached), ..known.clone() },
            };
            batch.put.extend((revised != *known).then_some(Record::Collection(revised)));
        }
        batch
    }

    /// The listed collections to pull. A pull also tells whether a detached one is as we know it after all.
    pub fn behind(&self, listing: &Listing) -> BTreeSet<String> {
        let is_behind = |it: &&Published| {
            self.collections
                .get(&it.id)
                .filter(|known| matches!(&known.home, Home::Shared(epoch) if *epoch == listing.epoch))
                .is_some_and(|known| {
                    known.pulled != it.mark.version || known.seen != Some(it.mark) || known.trouble.is_some()
                })
        };
        listing.collections.iter().filter(is_behind).map(|it| it.id.clone()).collect()
    }

    /// Stops a collection's sync.
    pub fn troubled(&self, id: &str, trouble: Trouble) -> Batch {
        let known = self.collections.get(id).filter(|known| known.trouble.as_ref() != Some(&trouble));
        known
            .map(|known| Record::Collection(Known { trouble: Some(trouble), ..known.clone() }))
            .into_iter()
            .collect()
    }

    /// The oldest run of one client's mutations for a collection, whether or not that client still lives.
    pub fn next_push(&self, id: &str) -> Option<Push> {
        let seen = self.attached(id)?.seen;
        let mut waiting = self.outbox.values().filter(|queued| queued.collection == id).peekable();
        let (client, mut bytes) = (waiting.peek()?.client.clone(), 0);
        let fits = |queued: &&Queued| {
            let had_room = bytes < MAX_EDIT_BYTES;
            bytes += serde_json::to_vec(&queued.mutation).map_or(0, |json| json.len());
            had_room && queued.client == client
        };
        let mutations =
            waiting.take(MAX_MUTATIONS).take_while(fits).map(|queued| queued.mutation.clone()).collect();
        Some(Push { client, seen, mutations })
    }

    fn sent<'a>(&'a self, push: &'a Push) -> impl Iterator<Item = &'a Queued> {
        let is_sent = |queued: &&Queued| {
            queued.client == push.client
                && push.mutations.iter().any(|it| it.number == queued.mutation.number)
        };
        self.outbox.values().filter(is_sent)
    }

    /// Moves each answered edit out of the outbox: to the confirmed fields, or back to its author.
    pub fn pushed(&self, id: &str, push: &Push, reply: &Pushed) -> Batch {
        let (mut batch, mut returned) = (Batch::default(), Vec::new());
        let Some(mut known) = self.collections.get(id).cloned() else { return batch };
        for queued in self.sent(push) {
            let Some(outcome) =
                reply.outcomes.iter().find(|outcome| outcome.number == queued.mutation.number)
            else {
                continue;
            };
            let refused: FxHashMap<_, _> = outcome.refused.iter().map(|it| (it.place, &it.refusal)).collect();
            known.seen = later(known.seen, outcome.mark);
            batch.remove.push(queued.key());
            for (place, Edit { record, field, value, .. }) in
                queued.mutation.edits.iter().cloned().enumerate()
            {
                let changed = Changed { record, field, value, version: outcome.mark.version };
                let is_applied = !outcome.is_proposed && !refused.contains_key(&place);
                batch.put.extend(
                    (is_applied && self.is_news(id, &changed)).then(|| Record::Field(id.into(), changed)),
                );
            }
            returned.extend(
                outcome.refused.iter().filter_map(|it| returned_edit(queued, it.place, it.refusal.clone())),
            );
        }
        batch.put.push(Record::Collection(known));
        batch.append(self.keep(returned));
        batch
    }

    /// The server will not take a push at all, so its edits go back to their author.
    pub fn push_refused(&self, push: &Push, why: &str) -> Batch {
        self.hand_back(self.sent(push), why)
    }

    fn hand_back<'a>(&self, mutations: impl Iterator<Item = &'a Queued>, why: &str) -> Batch {
        let (mut batch, mut returned) = (Batch::default(), Vec::new());
        for queued in mutations {
            batch.remove.push(queued.key());
            let refusal = Refusal::Invalid { message: why.into() };
            returned.extend(
                (0..queued.mutation.edits.len())
                    .filter_map(|place| returned_edit(queued, place, refusal.clone())),
            );
        }
        batch.append(self.keep(returned));
        batch
    }

    /// A returned edit replaces an earlier one only if its author saw that and wrote over it.
    fn keep(&self, returned: Vec<Returned>) -> Batch {
        let place = |it: &Returned, value: &serde_json::Value| {
            (it.collection.clone(), it.edit.record.clone(), it.edit.field.clone(), value.to_string())
        };
        let written_over: FxHashMap<_, _> =
            returned.iter().map(|it| (place(it, &it.edit.was), it.order)).collect();
        let is_replaced = |it: &Returned| {
            written_over.get(&place(it, &it.edit.value)).is_some_and(|later| *later > it.order)
        };
        let remove = self.returned().filter(|it| is_replaced(it)).map(Returned::key).collect();
        let kept = returned.iter().filter(|it| !is_replaced(it) && !is_scratch(&it.collection));
        Batch { remove, ..kept.cloned().map(Record::Returned).collect() }
    }

    /// Takes in a page of changes. The outbox still shows over them.
    pub fn pulled(&self, id: &str, page: Pulled) -> Batch {
        let Some(known) = self.collections.get(id).filter(|known| known.home != Home::Local) else {
            return Batch::default();
        };
        let revised = Known {
            pulled: page.mark.version,
            seen: later(known.seen, page.mark),
            proposals: page.proposals,
            trouble: None,
            ..known.clone()
        };
        let news = page.changes.into_iter().filter(|changed| self.is_news(id, changed));
        news.map(|changed| Record::Field(id.into(), changed))
            .chain((revised != *known).then_some(Record::Collection(revised)))
            .collect()
    }
}

fn returned_edit(queued: &Queued, place: usize, refusal: Refusal) -> Option<Returned> {
    let edit = queued.mutation.edits.get(place)?.clone();
    Some(Returned { order: (queued.order, place), collection: queued.collection.clone(), edit, refusal })
}
