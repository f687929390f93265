//! Hands a form's files to the queue, and tells the queue how each upload has ended.

use super::{
    queue::FileQueue,
    transfer::{LocalCopy, MISSING, Stage, Transfer},
};
use crate::state::{until, until_true};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use std::rc::Rc;

const STORE_AGAIN_MS: u32 = 3_000;

/// Says whether all are on the disk, and marked as queued there. If not, the form has to wait for its uploads.
pub async fn enqueue(transfers: &[Rc<Transfer>]) -> bool {
    for transfer in transfers {
        let status = transfer.status.clone();
        until_true(move || status.read().copy != LocalCopy::Running).await;
        let is_whole = transfer.status.read_untracked().copy == LocalCopy::Whole;
        if !is_whole || matches!(transfer.stage(), Stage::Refused(_)) || !transfer.mark_as_queued().await {
            return false;
        }
    }
    true
}

/// Ends when the queue no longer waits for the file, or at once if another `FileUploads` carries it.
pub async fn see_through(transfer: Rc<Transfer>, queue: Rc<dyn FileQueue>) {
    let id = transfer.bytes.file.id.clone();
    if transfer.is_of_another_provider().await {
        return;
    }
    let mut has_retried = false;
    while queue.files().iter().any(|file| file.id == id) {
        let outcome = match end_of(&transfer, &queue).await {
            // Its first end may be long ago. Since then the server may have cleared it away, or the user signed in again.
            Stage::Arrived | Stage::Refused(_) | Stage::Missing if !has_retried => {
                has_retried = true;
                transfer.send_again();
                continue;
            }
            Stage::Arrived => transfer.hand_over().await.map(Ok),
            Stage::Refused(reason) => Some(Err(reason)),
            Stage::Missing => Some(Err(MISSING.into())),
            _ => None,
        };
        if let Some(outcome) = outcome
            && queue.resolve(&id, outcome).await
        {
            return;
        }
        TimeoutFuture::new(STORE_AGAIN_MS).await;
    }
}

/// Only the sending tab changes the outbox, so that no edit changes while it is on its way.
async fn end_of(transfer: &Transfer, queue: &Rc<dyn FileQueue>) -> Stage {
    let status = transfer.status.clone();
    let queue = queue.clone();
    let end = move || match status.read().stage.clone() {
        Stage::Waiting | Stage::Sending | Stage::Interrupted => None,
        Stage::Dropped => Some(Stage::Dropped),
        stage if queue.is_sending() => Some(stage),
        _ => None,
    };
    until(end).await
}
