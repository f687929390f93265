//! The loop that exchanges the replica with the server. One tab leads and runs it for all.

use super::{
    lead,
    local::{Contact, Local, Wake},
    upload::Unfolded,
};
use crate::browser::{now, presence};
use formwork_core::sync::{
    Failure, Known, Transport, Trouble, exchange,
    protocol::{Hint, is_scratch},
};
use futures::{
    FutureExt, StreamExt,
    channel::mpsc::UnboundedReceiver,
    future::{Either, select},
    stream::{self, LocalBoxStream},
};
use gloo::{events::EventListener, timers::future::sleep};
use leptos::{logging, prelude::*};
use std::{collections::BTreeSet, pin::pin, rc::Rc, time::Duration};
use wasm_bindgen::JsCast;
use web_sys::PageTransitionEvent;

const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);
/// Where tabs cannot elect a leader, a stream for each would use up the browser's connections.
const POLL: Duration = Duration::from_secs(3);
/// Hints can be lost, so all is listed again this often.
const QUIET: Duration = Duration::from_secs(60);

enum Event {
    Woken(Wake),
    Hinted(Hint),
    HintsEnded,
}

pub(super) async fn run(
    local: Rc<Local>,
    transport: Option<Rc<dyn Transport>>,
    mut wakes: UnboundedReceiver<Wake>,
) {
    local.load().await;
    let _returning = catch_up_after_sleep(&local);
    let Some(transport) = transport else {
        local.contact.set(Contact::NoServer);
        return std::future::pending().await;
    };
    let waking = local.clone();
    let _online = EventListener::new(&window(), "online", move |_| waking.wake(Wake::Check));
    if local.is_shared() && presence::is_exclusive() {
        let work = async |wakes: &mut UnboundedReceiver<Wake>| drive(&local, &transport, wakes, true).await;
        lead::take_turns(&local.name, &mut wakes, work, || catch_up(&local)).await;
    }
    drive(&local, &transport, &mut wakes, false).await;
}

fn catch_up(local: &Rc<Local>) {
    let local = local.clone();
    wasm_bindgen_futures::spawn_local(async move { local.catch_up().await });
}

fn catch_up_after_sleep(local: &Rc<Local>) -> [EventListener; 2] {
    let resumed = local.clone();
    let shown = local.clone();
    [
        EventListener::new(&document(), "resume", move |_| catch_up(&resumed)),
        EventListener::new(&window(), "pageshow", move |event| {
            if event.unchecked_ref::<PageTransitionEvent>().persisted() {
                catch_up(&shown);
            }
        }),
    ]
}

/// Marks a tab as one that sends, until it is dropped.
struct Driving<'a>(&'a Local);

impl<'a> Driving<'a> {
    fn start(local: &'a Local) -> Self {
        local.is_driving.set(true);
        Self(local)
    }
}

impl Drop for Driving<'_> {
    fn drop(&mut self) {
        self.0.is_driving.set(false);
    }
}

/// It ends only for a leader that has lost its storage, and so can store nothing for the other tabs.
async fn drive(
    local: &Local,
    transport: &Rc<dyn Transport>,
    wakes: &mut UnboundedReceiver<Wake>,
    is_only_leader: bool,
) {
    let _driving = Driving::start(local);
    let quiet = if is_only_leader { QUIET } else { POLL };
    let mut events = stream::select_all([wakes.map(Event::Woken).boxed_local()]);
    // The collections that have changed on the server, or `None` if any may have.
    let mut moved = None;
    let mut pause = FIRST_PAUSE;
    let mut hints_after = if is_only_leader { Some(Duration::ZERO) } else { None };
    let mut listed = 0;
    loop {
        if moved.is_none() || Duration::from_millis(now().abs_diff(listed)) >= quiet {
            moved = None;
            listed = now();
            local.find_untold().await;
        }
        if is_only_leader && local.is_lost() {
            return;
        }
        let mut wait = quiet;
        match exchange_once(local, &**transport, moved.take()).await {
            contact @ (Contact::Made | Contact::Full) => {
                if contact == Contact::Full {
                    wait = wait.min(LONGEST_PAUSE);
                }
                resend_scratch(local).await;
                if let Some(after) = hints_after.take() {
                    events.push(hints(transport.clone(), after));
                }
                moved = Some(BTreeSet::new());
                pause = FIRST_PAUSE;
            }
            Contact::Lost => {
                // The jitter keeps the clients of a restarted server from all coming back at once.
                wait = pause.mul_f64(0.5 + js_sys::Math::random() / 2.0);
                pause = (pause * 2).min(LONGEST_PAUSE);
            }
            _ => {}
        }
        let mut next = match select(events.next(), pin!(sleep(wait))).await {
            Either::Left((event, _)) => event,
            Either::Right(_) => Some(Event::Woken(Wake::Check)),
        };
        while let Some(event) = next {
            match event {
                Event::Woken(Wake::Saved) => {}
                Event::Hinted(Hint { collection: Some(id) }) => {
                    if let Some(moved) = &mut moved {
                        moved.insert(id);
                    }
                }
                Event::Woken(Wake::Check) | Event::Hinted(_) => moved = None,
                // A proxy may refuse the stream alone. The wait turns that into polling, and not a spin.
                Event::HintsEnded => {
                    moved = None;
                    hints_after = Some(FIRST_PAUSE * 4);
                }
            }
            next = events.next().now_or_never().flatten();
        }
    }
}

async fn exchange_once(local: &Local, transport: &dyn Transport, moved: Option<BTreeSet<String>>) -> Contact {
    let contact = match exchange(local, transport, moved).await {
        Ok(()) => Contact::Made,
        Err(Failure::SignedOut) => Contact::SignedOut,
        Err(Failure::Full) => Contact::Full,
        Err(failure) => {
            if local.contact.get_untracked() != Contact::Lost {
                logging::warn!("formwork: cannot sync: {failure:?}");
            }
            Contact::Lost
        }
    };
    local.set_contact(contact);
    contact
}

fn hints(transport: Rc<dyn Transport>, wait: Duration) -> LocalBoxStream<'static, Event> {
    let hints = sleep(wait).map(move |()| transport.hints()).flatten_stream();
    hints.map(Event::Hinted).chain(stream::iter([Event::HintsEnded])).boxed_local()
}

/// Nobody needs to be asked before their own drafts and settings are sent again.
async fn resend_scratch(local: &Local) {
    let is_lost = |known: &&Known| is_scratch(&known.id) && known.trouble == Some(Trouble::Detached);
    let lost: Vec<String> =
        local.replica.borrow().collections().values().filter(is_lost).map(|known| known.id.clone()).collect();
    for id in lost {
        _ = super::upload::send_again(local, &id, Unfolded::default()).await;
    }
}
