//! Which tab talks to the server.
//!
//! The one that holds a Web Lock does. A lock outlasts a tab's sleep, so a tab lets go when it is frozen
//! or enters the back-forward cache. iOS suspends a tab with no event, so the others also ask whether the
//! leader is awake, and take the lock from one that is silent. Two may then lead for a moment, which
//! does no harm: every request can be repeated.

use super::local::Wake;
use crate::browser::presence::{self, Channel, Claim};
use futures::{
    FutureExt, StreamExt,
    channel::mpsc::{UnboundedReceiver, unbounded},
    future::{Either, select},
};
use gloo::{events::EventListener, timers::future::sleep};
use leptos::prelude::{document, window};
use std::{cell::Cell, pin::pin, rc::Rc, time::Duration};
use web_sys::EventTarget;

const QUESTION: &str = "awake?";
const ANSWER: &str = "awake";
/// How long the leader has to answer.
const PATIENCE: Duration = Duration::from_secs(2);
/// A tab in view asks this often even with nothing to send, so that others' changes go on arriving.
const IDLE: Duration = Duration::from_secs(5);

/// Runs `work` whenever this tab leads those with the same `name`, and drops it when the lead is lost.
/// It ends when `work` does.
///
/// `on_stolen` runs when this tab finds that it was taken for asleep.
pub(super) async fn take_turns(
    name: &str,
    wakes: &mut UnboundedReceiver<Wake>,
    work: impl AsyncFn(&mut UnboundedReceiver<Wake>),
    on_stolen: impl Fn(),
) {
    let mut lifecycle = Lifecycle::new();
    loop {
        let turn = async {
            let claim = await_lead(name, wakes).await;
            let _answering = answer_questions(name);
            match select(pin!(work(wakes)), pin!(claim.stolen())).await {
                Either::Left(_) => Ending::Done,
                Either::Right(_) => Ending::Stolen,
            }
        };
        let ending = match select(pin!(lifecycle.until(Phase::Asleep)), pin!(turn)).await {
            Either::Left(_) => Ending::Asleep,
            Either::Right((ending, _)) => ending,
        };
        match ending {
            Ending::Done => return,
            Ending::Stolen => on_stolen(),
            Ending::Asleep => lifecycle.until(Phase::Awake).await,
        }
    }
}

enum Ending {
    Done,
    Stolen,
    Asleep,
}

async fn await_lead(name: &str, wakes: &mut UnboundedReceiver<Wake>) -> Claim {
    let queued = presence::claim(name);
    let is_granted = {
        let granted = pin!(queued.granted());
        let silence = pin!(await_silence(name, wakes));
        matches!(select(granted, silence).await, Either::Left(_))
    };
    if is_granted {
        return queued;
    }
    drop(queued);
    let stolen = presence::steal(name);
    stolen.granted().await;
    stolen
}

fn channel_name(name: &str) -> String {
    format!("{name}/lead")
}

fn answer_questions(name: &str) -> Option<Channel> {
    let replies = Channel::open(&channel_name(name), drop)?;
    Channel::open(&channel_name(name), move |message| {
        if message == QUESTION {
            replies.send(ANSWER);
        }
    })
}

/// Ends once the leader has left a question unanswered.
async fn await_silence(name: &str, wakes: &mut UnboundedReceiver<Wake>) {
    let has_answered = Rc::new(Cell::new(false));
    let heard = has_answered.clone();
    let channel = Channel::open(&channel_name(name), move |message| {
        if message == ANSWER {
            heard.set(true);
        }
    });
    let Some(channel) = channel else { return std::future::pending().await };
    loop {
        has_answered.set(false);
        channel.send(QUESTION);
        sleep(PATIENCE).await;
        if !has_answered.get() {
            return;
        }
        await_need(wakes).await;
    }
}

/// Ends when there may be something to send, or this tab has been in view for a while.
async fn await_need(wakes: &mut UnboundedReceiver<Wake>) {
    loop {
        let is_woken = matches!(select(wakes.next(), pin!(sleep(IDLE))).await, Either::Left(_));
        if is_woken || !document().hidden() {
            break;
        }
    }
    while let Some(Some(_)) = wakes.next().now_or_never() {}
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Awake,
    Asleep,
}

struct Lifecycle {
    phases: UnboundedReceiver<Phase>,
    _listeners: [EventListener; 4],
}

impl Lifecycle {
    fn new() -> Self {
        let (sender, phases) = unbounded();
        let on = |target: &EventTarget, name: &'static str, phase: Phase| {
            let sender = sender.clone();
            EventListener::new(target, name, move |_| _ = sender.unbounded_send(phase))
        };
        let listeners = [
            on(&document(), "freeze", Phase::Asleep),
            on(&document(), "resume", Phase::Awake),
            on(&window(), "pagehide", Phase::Asleep),
            on(&window(), "pageshow", Phase::Awake),
        ];
        Self { phases, _listeners: listeners }
    }

    async fn until(&mut self, wanted: Phase) {
        while self.phases.next().await.is_some_and(|phase| phase != wanted) {}
    }
}
