//! Actions that run on the server.

use super::use_collections;
use crate::form::{FormAction, Submission};
use formwork_core::sync::{Failure, protocol::Act};
use gloo::timers::future::TimeoutFuture;
use std::sync::Arc;

/// The pauses before the second and the third try, in milliseconds.
const PAUSES: [u32; 2] = [300, 1_000];

impl FormAction {
    /// The action of this name on the nearest [`SyncProvider`](super::SyncProvider)'s server.
    ///
    /// If its reply is lost it is sent again, also by the user after a reload, and still runs once.
    pub fn server(name: impl Into<String>) -> Self {
        let collections = use_collections();
        let name = Arc::<str>::from(name.into());
        Self::running(Arc::new(move |Submission { value, key, .. }| {
            let name = name.clone();
            Box::pin(async move {
                let transport = collections.transport()?;
                let act = Act { key, value };
                let mut pauses = PAUSES.into_iter();
                loop {
                    match (transport.act(&name, &act).await, pauses.next()) {
                        (Err(Failure::Unreachable(_)), Some(pause)) => TimeoutFuture::new(pause).await,
                        (reply, _) => return Ok(reply?),
                    }
                }
            })
        }))
    }
}
