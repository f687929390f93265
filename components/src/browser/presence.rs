//! Which tabs are alive, and which of them leads.
//!
//! Web Locks answer both, but exist only in a secure context. Elsewhere tabs answer a roll call,
//! and each leads itself.

use gloo::{events::EventListener, timers::future::TimeoutFuture};
use js_sys::{Array, Function, Object, Promise, Reflect};
use leptos::prelude::window;
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortController, BroadcastChannel, MessageEvent};

const ROLL_CALL: &str = "formwork/roll-call";

#[wasm_bindgen]
extern "C" {
    type LockManager;
    #[wasm_bindgen(method)]
    fn request(this: &LockManager, name: &str, options: &Object, granted: &JsValue) -> LockRequest;
    #[wasm_bindgen(method)]
    fn query(this: &LockManager) -> Promise;

    type LockRequest;
    #[wasm_bindgen(method, js_name = catch)]
    fn if_rejected(this: &LockRequest, then: &JsValue);
}

fn locks() -> Option<LockManager> {
    Reflect::get(&window().navigator(), &"locks".into())
        .ok()
        .filter(JsValue::is_object)
        .map(JsCast::unchecked_into)
}

/// Text messages between this origin's tabs. A sender does not hear its own.
pub(crate) struct Channel {
    channel: BroadcastChannel,
    _listener: EventListener,
}

impl Channel {
    pub fn open(name: &str, mut receive: impl FnMut(String) + 'static) -> Option<Self> {
        let channel = BroadcastChannel::new(name).ok()?;
        let listener = EventListener::new(&channel, "message", move |event| {
            if let Some(text) = event.unchecked_ref::<MessageEvent>().data().as_string() {
                receive(text);
            }
        });
        Some(Self { channel, _listener: listener })
    }

    pub fn send(&self, text: &str) {
        _ = self.channel.post_message(&text.into());
    }
}

impl Drop for Channel {
    fn drop(&mut self) {
        self.channel.close();
    }
}

/// A name that this tab holds, or waits for, until the claim is dropped or the tab dies.
pub(crate) struct Claim {
    granted: Promise,
    stolen: Promise,
    waiting: Option<AbortController>,
    _release: Fulfil,
    _answering: Option<Channel>,
}

impl Claim {
    /// Ends once no other tab holds the name.
    pub async fn granted(&self) {
        _ = JsFuture::from(self.granted.clone()).await;
    }

    /// Ends if another tab [steals](steal) it.
    pub async fn stolen(&self) {
        _ = JsFuture::from(self.stolen.clone()).await;
    }
}

/// Left in the queue, a frozen tab would be given the lock and could not let go of it.
impl Drop for Claim {
    fn drop(&mut self) {
        if let Some(waiting) = &self.waiting {
            waiting.abort();
        }
    }
}

/// Fulfils its promise when it is dropped.
struct Fulfil(Function);

impl Drop for Fulfil {
    fn drop(&mut self) {
        _ = self.0.call0(&JsValue::UNDEFINED);
    }
}

fn promise() -> (Fulfil, Promise) {
    let mut fulfil = JsValue::UNDEFINED;
    let promise = Promise::new(&mut |resolve, _| fulfil = resolve.into());
    (Fulfil(fulfil.unchecked_into()), promise)
}

/// Whether a claim keeps other tabs waiting.
pub(crate) fn is_exclusive() -> bool {
    locks().is_some()
}

/// Queues for a name.
pub(crate) fn claim(name: &str) -> Claim {
    let options = Object::new();
    let waiting = AbortController::new().ok();
    if let Some(waiting) = &waiting {
        _ = Reflect::set(&options, &"signal".into(), &waiting.signal());
    }
    request(name, &options, waiting)
}

/// Takes a name from the tab that holds it.
pub(crate) fn steal(name: &str) -> Claim {
    let options = Object::new();
    _ = Reflect::set(&options, &"steal".into(), &JsValue::TRUE);
    request(name, &options, None)
}

fn request(name: &str, options: &Object, waiting: Option<AbortController>) -> Claim {
    let (release, released) = promise();
    let (grant, granted) = promise();
    let mut report_theft = JsValue::UNDEFINED;
    let stolen = Promise::new(&mut |resolve, _| report_theft = resolve.into());
    let mut answering = None;
    if let Some(locks) = locks() {
        let grant = Rc::new(Cell::new(Some(grant)));
        let ungranted = grant.clone();
        let hold = Closure::<dyn FnMut() -> Promise>::new(move || {
            drop(grant.take());
            released.clone()
        });
        let rejected = Closure::<dyn FnMut()>::new(move || match ungranted.take() {
            // A browser that refuses locks must not keep the tab waiting for ever.
            Some(grant) => drop(grant),
            None => _ = report_theft.unchecked_ref::<Function>().call0(&JsValue::UNDEFINED),
        });
        locks.request(name, options, &hold.into_js_value()).if_rejected(&rejected.into_js_value());
    } else {
        drop(grant);
        answering = answer_roll_calls(name.to_owned());
    }
    Claim { granted, stolen, waiting, _release: release, _answering: answering }
}

fn answer_roll_calls(name: String) -> Option<Channel> {
    Channel::open(ROLL_CALL, move |message| {
        if message.is_empty()
            && let Some(reply) = Channel::open(ROLL_CALL, drop)
        {
            reply.send(&name);
        }
    })
}

/// The names that live tabs hold.
pub(crate) async fn claimed() -> Vec<String> {
    if let Some(locks) = locks() {
        let state = JsFuture::from(locks.query()).await.unwrap_or_default();
        let held =
            Reflect::get(&state, &"held".into()).map_or_else(|_| Array::new(), |held| Array::from(&held));
        return held
            .iter()
            .filter_map(|lock| Reflect::get(&lock, &"name".into()).ok()?.as_string())
            .collect();
    }
    let names = Rc::new(RefCell::new(Vec::new()));
    let heard = names.clone();
    if let Some(channel) = Channel::open(ROLL_CALL, move |name| heard.borrow_mut().push(name)) {
        channel.send("");
        TimeoutFuture::new(250).await;
    }
    names.take()
}
