//! Which tabs are alive, and which of them leads.
//!
//! Web Locks answer both, but exist only in a secure context. Elsewhere tabs answer a roll call,
//! and each leads itself.

use gloo::{events::EventListener, timers::future::TimeoutFuture};
use js_sys::{Array, Function, Promise, Reflect};
use leptos::prelude::window;
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{BroadcastChannel, MessageEvent};

const ROLL_CALL: &str = "formwork/roll-call";

#[wasm_bindgen]
extern "C" {
    type LockManager;
    #[wasm_bindgen(method)]
    fn request(this: &LockManager, name: &str, granted: &JsValue) -> LockRequest;
    #[wasm_bindgen(method)]
    fn query(this: &LockManager) -> Promise;

    type LockRequest;
    #[wasm_bindgen(method, js_name = catch)]
    fn if_refused(this: &LockRequest, then: &JsValue);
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
            event.unchecked_ref::<MessageEvent>().data().as_string().map(&mut receive);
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

/// A name that this tab holds until the claim is dropped or the tab dies.
pub(crate) struct Claim {
    _release: Fulfil,
    _answering: Option<Channel>,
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

/// Asks for a name. The future ends once no other tab holds it.
pub(crate) fn claim(name: &str) -> (Claim, impl Future<Output = ()> + use<>) {
    let ((release, released), (grant, granted)) = (promise(), promise());
    let answering = if let Some(locks) = locks() {
        let mut grant = Some(grant);
        let hold = Closure::<dyn FnMut() -> Promise>::new(move || {
            drop(grant.take());
            released.clone()
        })
        .into_js_value();
        // A browser that refuses locks must not keep the tab waiting for ever.
        locks.request(name, &hold).if_refused(&hold);
        None
    } else {
        drop(grant);
        let name = name.to_owned();
        Channel::open(ROLL_CALL, move |message| {
            if let Some(reply) = message.is_empty().then(|| Channel::open(ROLL_CALL, drop)).flatten() {
                reply.send(&name);
            }
        })
    };
    (Claim { _release: release, _answering: answering }, async move { _ = JsFuture::from(granted).await })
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
