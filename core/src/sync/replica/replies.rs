//! What to send next, and what the server's replies change.

use super::{Replica, files::waits_for_file};
use crate::sync::{
    Batch, Home, Known, Queued, Record, Returned, Trouble,
    protocol::{
        Changed, Edit, Listing, MAX_MUTATIONS, Mark, Published, Pulled, Push, Pushed, Refusal, is_scratch,
    },
};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const ENDED: &str = "It was deleted, or is no longer shared with you.";

fn later(seen: Option<Mark>, mark: Mark) -> Option<Mark> {
    seen.filter(|seen| seen.version > mark.version).or(Some(mark))
}

impl Replica {
    /// Begins the copy of a listed table at a snapshot. It goes after [`listed`](Self::listed), in one batch.
    pub fn begun_at(&self, listing: &Listing, table: &Published, snapshot: Pulled) -> Batch {
        if self.collections.contains_key(&table.id) {
            return Batch::default();
        }
        let known = Known {
            home: Home::Folded(listing.epoch.clone(), snapshot.mark),
            role: table.role,
            pulled: snapshot.mark.version,
            seen: Some(snapshot.mark),
            proposals: snapshot.proposals,
            ..Known::new(&table.id, table.manifest.clone())
        };
        let about = snapshot.changes.into_iter().map(|changed| Record::Field(table.id.clone(), changed));
        about.chain([Record::Collection(known)]).collect()
    }

    /// Learns of new collections and roles, drops those that have ended, and detaches those that the server has lost.
    pub fn listed(&self, listing: &Listing) -> Batch {
        let listed: FxHashMap<_, _> = listing.collections.iter().map(|it| (&it.id, it)).collect();
        let attach = |it: &Published| Known {
            home: Home::Shared(listing.epoch.clone()),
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
                (ours, Some(published)) if ours.is_in(&listing.epoch) => {
                    Known { role: published.role, ..known.clone() }
                }
                (ours, None) if ours.is_in(&listing.epoch) && listing.ended.contains(&known.id) => {
                    let unsent = self.outbox.values().filter(|queued| queued.collection == known.id);
                    batch.append(self.hand_back(unsent, ENDED));
                    batch.forget.push(known.id.clone());
                    continue;
                }
                _ => Known { trouble: Some(Trouble::Detached), ..known.clone() },
            };
            if revised != *known {
                batch.put.push(Record::Collection(revised));
            }
        }
        batch
    }

    /// The listed collections to pull. A pull also tells whether a detached one is as we know it after all.
    pub fn behind(&self, listing: &Listing) -> BTreeSet<String> {
        let is_behind = |it: &&Published| {
            self.collections.get(&it.id).filter(|known| known.home.is_in(&listing.epoch)).is_some_and(
                |known| {
                    known.pulled != it.mark.version || known.seen != Some(it.mark) || known.trouble.is_some()
                },
            )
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
    ///
    /// It ends before the mutation that would take it past `most_bytes`, but has at least one.
    /// A mutation that waits for a file holds back those after it.
    pub fn next_push(&self, id: &str, most_bytes: usize) -> Option<Push> {
        let seen = self.attached(id)?.seen;
        let of_collection = self.outbox.values().filter(|queued| queued.collection == id);
        let mut waiting = of_collection.take_while(|queued| !waits_for_file(queued)).peekable();
        let client = waiting.peek()?.client.clone();
        let mut mutations = Vec::new();
        let mut bytes = 0;
        for queued in waiting.take(MAX_MUTATIONS).take_while(|queued| queued.client == client) {
            bytes += serde_json::to_vec(&queued.mutation).map_or(0, |json| json.len());
            if bytes > most_bytes && !mutations.is_empty() {
                break;
            }
            mutations.push(queued.mutation.clone());
        }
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
        let mut batch = Batch::default();
        let mut returned = Vec::new();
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
                if is_applied && self.is_news(id, &changed) {
                    batch.put.push(Record::Field(id.into(), changed));
                }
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
        let mut batch = Batch::default();
        let mut returned = Vec::new();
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
        // What this browser has just saved comes back, and need not be stored a second time.
        let is_held = |it: &Changed| {
            super::field_of(&self.confirmed, id, &it.record, &it.field)
                .is_some_and(|(version, value)| *version == it.version && *value == it.value)
        };
        let news = page.changes.into_iter().filter(|changed| self.is_news(id, changed) && !is_held(changed));
        news.map(|changed| Record::Field(id.into(), changed))
            .chain(if revised == *known { None } else { Some(Record::Collection(revised)) })
            .collect()
    }
}

fn returned_edit(queued: &Queued, place: usize, refusal: Refusal) -> Option<Returned> {
    let edit = queued.mutation.edits.get(place)?.clone();
    Some(Returned { order: (queued.order, place), collection: queued.collection.clone(), edit, refusal })
}
