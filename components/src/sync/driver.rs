//! The loop that exchanges the replica with the server. One tab leads and runs it for all.

use super::local::{Contact, Local, Wake};
use crate::browser::{now, presence};
use formwork_core::sync::{
    Failure, Transport, exchange,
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
    wakes: UnboundedReceiver<Wake>,
) {
    local.load().await;
    let Some(transport) = transport else { return local.contact.set(Contact::NoServer) };
    let (_lead, granted) = presence::claim(&local.name);
    if local.is_shared() {
        granted.await;
    }
    let waking = local.clone();
    let _online = EventListener::new(&window(), "online", move |_| waking.wake(Wake::Check));
    let mut events = stream::select_all([wakes.map(Event::Woken).boxed_local()]);
    let is_only_leader = local.is_shared() && presence::is_exclusive();
    let (mut moved, mut pause, mut hints_after) =
        (None, FIRST_PAUSE, is_only_leader.then_some(Duration::ZERO));
    let mut listed = 0;
    loop {
        let quiet = if is_only_leader { QUIET } else { POLL };
        if moved.is_none() || Duration::from_millis(now().abs_diff(listed)) >= quiet {
            (moved, listed) = (None, now());
            local.find_untold().await;
        }
        let contact = match exchange(&*local, &*transport, moved.take()).await {
            Ok(()) => Contact::Made,
            Err(Failure::SignedOut) => Contact::SignedOut,
            Err(failure) => {
                (local.contact.get_untracked() != Contact::Lost)
                    .then(|| logging::warn!("formwork: cannot sync: {failure:?}"));
                Contact::Lost
            }
        };
        local.set_contact(contact);
        if contact == Contact::Made {
            resend_scratch(&local).await;
            hints_after.take().into_iter().for_each(|wait| events.push(hints(transport.clone(), wait)));
            (moved, pause) = (Some(BTreeSet::new()), FIRST_PAUSE);
        }
        // The jitter keeps the clients of a restarted server from all coming back at once.
        let wait =
            if contact == Contact::Lost { pause.mul_f64(0.5 + js_sys::Math::random() / 2.0) } else { quiet };
        pause = if contact == Contact::Lost { (pause * 2).min(LONGEST_PAUSE) } else { pause };
        let mut next = match select(events.next(), pin!(sleep(wait))).await {
            Either::Left((event, _)) => event,
            Either::Right(_) => Some(Event::Woken(Wake::Check)),
        };
        while let Some(event) = next {
            match event {
                Event::Woken(Wake::Saved) => {}
                Event::Hinted(Hint { collection: Some(id) }) => {
                    _ = moved.as_mut().map(|moved| moved.insert(id))
                }
                Event::Woken(Wake::Check) | Event::Hinted(_) => moved = None,
                // A proxy may refuse the stream alone. The wait turns that into polling, and not a spin.
                Event::HintsEnded => (moved, hints_after) = (None, Some(FIRST_PAUSE * 4)),
            }
            next = events.next().now_or_never().flatten();
        }
    }
}

fn hints(transport: Rc<dyn Transport>, wait: Duration) -> LocalBoxStream<'static, Event> {
    let hints = sleep(wait).map(move |()| transport.hints()).flatten_stream();
    hints.map(Event::Hinted).chain(stream::iter([Event::HintsEnded])).boxed_local()
}

/// Nobody needs to be asked before their own drafts and settings are sent again.
async fn resend_scratch(local: &Local) {
    let is_lost = |known: &&formwork_core::sync::Known| {
        is_scratch(&known.id) && known.trouble == Some(formwork_core::sync::Trouble::Detached)
    };
    let lost: Vec<String> =
        local.replica.borrow().collections().values().filter(is_lost).map(|known| known.id.clone()).collect();
    for id in lost {
        _ = super::upload::send_again(local, &id).await;
    }
}
