//! The loop that exchanges the replica with the server. One tab leads and runs it for all.

use super::{
    SyncError,
    http::{Failure, Http},
    local::{Contact, Local},
};
use crate::browser::presence;
use formwork_core::sync::{Known, protocol::Listing};
use futures::{FutureExt, StreamExt, channel::mpsc::UnboundedReceiver, future::select};
use gloo::{events::EventListener, timers::future::sleep};
use leptos::{logging, prelude::*};
use std::{pin::pin, rc::Rc, time::Duration};
use web_sys::EventSource;

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

impl From<SyncError> for Failure {
    fn from(error: SyncError) -> Self {
        Self::Passing(error.to_string())
    }
}

/// The server's hints, each of which wakes the loop. So does losing them.
struct Hints {
    source: EventSource,
    _listeners: [EventListener; 2],
}

impl Hints {
    fn open(http: &Http, local: &Rc<Local>) -> Option<Self> {
        let source = EventSource::new(&format!("{}/events", http.base)).ok()?;
        let listen = |name| {
            let local = local.clone();
            EventListener::new(&source, name, move |_| local.wake())
        };
        Some(Self { _listeners: ["message", "error"].map(listen), source })
    }
}

impl Drop for Hints {
    fn drop(&mut self) {
        self.source.close();
    }
}

pub(super) async fn run(
    name: String,
    local: Rc<Local>,
    http: Option<Http>,
    mut wakes: UnboundedReceiver<()>,
) {
    let is_shared = local.load(&name).await;
    let Some(http) = http else { return local.contact.set(Contact::NoServer) };
    let (_lead, granted) = presence::claim(&name);
    if is_shared {
        granted.await;
    }
    let waking = local.clone();
    let _online = EventListener::new(&window(), "online", move |_| waking.wake());
    let (mut hints, mut pause) = (None::<Hints>, FIRST_PAUSE);
    loop {
        while wakes.next().now_or_never().flatten().is_some() {}
        let exchanged = exchange(&local, &http).await;
        let has_hints = hints.as_ref().is_some_and(|hints| hints.source.ready_state() != EventSource::CLOSED);
        let contact = match exchanged {
            Ok(()) => Contact::Made,
            Err(Failure::NoServer) => Contact::NoServer,
            Err(Failure::Passing(why)) => {
                (local.contact.get_untracked() != Contact::Lost)
                    .then(|| logging::warn!("formwork: cannot sync: {why}"));
                Contact::Lost
            }
        };
        local.set_contact(contact);
        if contact == Contact::Made && !has_hints {
            // A proxy may refuse the stream alone. The pause turns that into polling, and not a spin.
            if hints.is_some() {
                sleep(FIRST_PAUSE * 4).await;
            }
            hints = Hints::open(&http, &local);
        }
        if contact == Contact::Lost {
            select(wakes.next(), pin!(sleep(pause))).await;
            pause = (pause * 2).min(LONGEST_PAUSE);
        } else {
            pause = FIRST_PAUSE;
            wakes.next().await;
        }
    }
}

async fn exchange(local: &Local, http: &Http) -> Result<(), Failure> {
    let mut listing = list(local, http).await?;
    let unpublished: Vec<_> = local.replica.borrow().unpublished().cloned().collect();
    // One table that cannot be uploaded must not hold up the others.
    let mut uploaded = Ok(());
    for known in &unpublished {
        uploaded = uploaded.and(upload(local, http, known).await);
        listing = list(local, http).await?;
    }

    loop {
        let Some(push) = local.replica.borrow().next_push(&listing.epoch) else { break };
        let reply = http.push(&push).await?;
        if reply.outcomes.len() != push.mutations.len() {
            return Err(Failure::Passing("the server left mutations unanswered".into()));
        }
        let batch = local.replica.borrow().pushed(&push, &reply);
        local.commit(batch).await?;
    }

    for published in &listing.collections {
        let behind = || {
            local
                .replica
                .borrow()
                .collections()
                .get(&published.id)
                .filter(|it| !it.detached && it.pulled < published.version)
                .map(|it| it.pulled)
        };
        while let Some(since) = behind() {
            let page = http.pull(&published.id, since).await?;
            if page.epoch != listing.epoch || page.version <= since {
                return Err(Failure::Passing("the server's database was replaced".into()));
            }
            let batch = local.replica.borrow().pulled(&published.id, page);
            local.commit(batch).await?;
        }
    }
    uploaded
}

async fn upload(local: &Local, http: &Http, known: &Known) -> Result<(), Failure> {
    for number in 0..known.manifest.chunks.len() {
        http.stage(&known.id, number, &local.chunk(&known.id, number).await?.unwrap_or_default()).await?;
    }
    http.publish(&known.id, &known.manifest).await
}

/// Where tabs cannot elect a leader, another's progress could make a listing look rolled back.
async fn list(local: &Local, http: &Http) -> Result<Listing, Failure> {
    loop {
        let heard = local.heard.get();
        let listing = http.list().await?;
        if heard == local.heard.get() {
            let batch = local.replica.borrow().listed(&listing);
            local.commit(batch).await?;
            return Ok(listing);
        }
    }
}
