//! Which tabs are alive, and which of them leads.
//!
//! Web Locks answer both, but exist only in a secure context. Elsewhere tabs answer a roll call,
//! and each leads itself.

use futures::channel::oneshot;
use gloo::{events::EventListener, timers::future::sleep};
use js_sys::{Array, Promise, Reflect};
use leptos::prelude::window;
use std::{cell::RefCell, rc::Rc, time::Duration};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{BroadcastChannel, MessageEvent};

const ROLL_CALL: &str = "formwork/roll-call";

#[wasm_bindgen]
extern "C" {
    type LockManager;
    #[wasm_bindgen(method)]
    fn request(this: &LockManager, name: &str, granted: &JsValue) -> Promise;
    #[wasm_bindgen(method)]
    fn query(this: &LockManager) -> Promise;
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
    _release: oneshot::Sender<()>,
    _answering: Option<Channel>,
}

/// Whether a claim keeps other tabs waiting.
pub(crate) fn is_exclusive() -> bool {
    locks().is_some()
}

/// Asks for a name. The future ends once no other tab holds it.
pub(crate) fn claim(name: &str) -> (Claim, impl Future<Output = ()> + use<>) {
    let (release, released) = oneshot::channel::<()>();
    let (grant, granted) = oneshot::channel::<()>();
    let answering = if let Some(locks) = locks() {
        let hold = Closure::once_into_js(move || {
            drop(grant);
            future_to_promise(async move {
                _ = released.await;
                Ok(JsValue::UNDEFINED)
            })
        });
        let request = JsFuture::from(locks.request(name, &hold));
        wasm_bindgen_futures::spawn_local(async move { drop(request.await) });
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
    (Claim { _release: release, _answering: answering }, async move { _ = granted.await })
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
        sleep(Duration::from_millis(250)).await;
    }
    names.take()
}
