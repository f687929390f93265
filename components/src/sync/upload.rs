//! Data that only this browser has: from before signing in, or that the server has lost.

use super::{
    CollectionInfo, Collections, SyncError, account,
    collections::info,
    local::{Contact, Local, NewChunk, ROWS_MISSING, Wake},
    use_collections,
};
use crate::{
    browser::{Sheet, use_stylesheet},
    culture::use_culture,
    state::use_state,
};
use formwork_core::sync::{
    Batch, Failure, Known, Record, Trouble,
    protocol::{is_scratch, private_id, private_parts},
};
use leptos::{prelude::*, task::spawn_local};
use serde_json::{Map, Value};
use std::rc::Rc;

/// What a table's snapshot holds, in the forms that a server takes.
#[derive(Default)]
pub(super) struct Unfolded {
    pub records: Vec<(String, Map<String, Value>)>,
    /// To stand for the base, from its first chunk on.
    pub chunks: Vec<js_sys::Uint8Array>,
}

pub(super) async fn send_again(local: &Local, id: &str, unfolded: Unfolded) -> Result<(), SyncError> {
    let known = local.replica.borrow().collections().get(id).cloned().ok_or(SyncError::NotFound)?;
    let (mut batch, edits) = local.replica.borrow().anew(&known, unfolded.records);
    batch.append(local.enqueue(id, edits)?);
    let numbered = |(number, bytes)| NewChunk { collection: id, number, bytes };
    local.store(batch, unfolded.chunks.into_iter().enumerate().map(numbered).collect()).await?;
    local.wake(Wake::Check);
    Ok(())
}

impl Collections {
    /// Sends all that this browser has of a collection, after its [`trouble`](CollectionInfo::trouble).
    ///
    /// Where the server has another value, that is a conflict.
    pub async fn send_again(self, id: &str) -> Result<(), SyncError> {
        let local = self.loaded().await?;
        #[cfg(feature = "tables")]
        let unfolded = self.unfold(&local, id).await?;
        #[cfg(not(feature = "tables"))]
        let unfolded = Unfolded::default();
        send_again(&local, id, unfolded).await
    }

    async fn signed_out_copy(self) -> Result<Option<Rc<Local>>, SyncError> {
        let connection = self.connection()?;
        if connection.account.is_empty() {
            return Ok(None);
        }
        let copy =
            Local::new(account::collections_name(&connection.app), futures::channel::mpsc::unbounded().0);
        copy.load().await;
        Ok(Some(copy))
    }

    /// The collections that were made in this browser while nobody was signed in.
    pub async fn left_signed_out(self) -> Result<Vec<CollectionInfo>, SyncError> {
        let Some(copy) = self.signed_out_copy().await? else { return Ok(Vec::new()) };
        let replica = copy.replica.borrow();
        Ok(replica.collections().values().map(|known| info(&replica, known)).collect())
    }

    /// Moves those to the account, one by one. A private one joins the account's of its name.
    ///
    /// One that fails stays where it is, and does not hold up the others.
    pub async fn upload_left(self) -> Result<(), SyncError> {
        let Some(copy) = self.signed_out_copy().await? else { return Ok(()) };
        let left: Vec<Known> = copy.replica.borrow().collections().values().cloned().collect();
        let mut result = Ok(());
        for known in left {
            result = result.and(self.move_in(&copy, &known).await);
        }
        result
    }

    async fn move_in(self, copy: &Local, known: &Known) -> Result<(), SyncError> {
        let local = self.loaded().await?;
        // The original is removed at the end, so the account's copy must last.
        if !local.is_shared() {
            return Err(SyncError::Storage("the account's copy cannot be kept".into()));
        }
        let id = match private_parts(&known.id) {
            Some((name, _)) => private_id(name, &self.connection()?.account),
            None => known.id.clone(),
        };
        if !local.replica.borrow().collections().contains_key(&id) {
            let mut chunks = Vec::new();
            for number in 0..known.manifest.chunks.len() {
                let bytes = copy.stored_chunk(&known.id, number).await?.ok_or(SyncError::RowsMissing)?;
                chunks.push(NewChunk { collection: &id, number, bytes });
            }
            let batch = Batch::from_iter([Record::Collection(Known::new(&id, known.manifest.clone()))]);
            local.store(batch, chunks).await?;
        }
        let (_, edits) = copy.replica.borrow().anew(known, Vec::new());
        local.save(&id, |_| Ok((edits, Vec::new()))).await?;
        let batch = copy.replica.borrow().dropped(&known.id);
        copy.store(batch, Vec::new()).await
    }
}

/// Offers to upload what was made while signed out, and to send again what the server has lost or refused.
/// It also says when a quota holds changes back.
#[component]
pub fn UploadNotice() -> impl IntoView {
    use_stylesheet(Sheet::NOTICE);
    let collections = use_collections();
    let culture = use_culture();
    let left = RwSignal::new(Vec::new());
    let failure = RwSignal::new(None::<String>);
    let is_busy = RwSignal::new(false);
    let is_declined = use_state("fw:upload declined", || false).control();
    let run = move |work: futures::future::LocalBoxFuture<'static, Result<(), SyncError>>| {
        is_busy.set(true);
        spawn_local(async move {
            failure.try_set(work.await.err().map(|error| error.in_words(culture)));
            left.try_set(collections.left_signed_out().await.unwrap_or_default());
            is_busy.try_set(false);
        });
    };
    Effect::new(move || run(Box::pin(async { Ok(()) })));
    let offer = move || {
        let names = left.read().iter().map(|it| format!("“{}”", it.name)).collect::<Vec<_>>().join(", ");
        (!names.is_empty() && !is_declined.get()).then(|| {
            view! {
                <div class="fw-notice" role="status">
                    <span>{culture.fill("This browser holds data from before you signed in: {names}.", &[("names", &names)])}</span>
                    <button type="button" class="fw-button fw-primary" disabled=is_busy on:click=move |_| run(Box::pin(collections.upload_left()))>{culture.text("Upload")}</button>
                    <button type="button" class="fw-button" on:click=move |_| is_declined.set(true)>{culture.text("Not now")}</button>
                </div>
            }
        })
    };
    let troubled = Memo::new(move |_| {
        let is_troubled = |known: &&Known| known.trouble.is_some() && !is_scratch(&known.id);
        collections.read(|replica| {
            replica.collections().values().filter(is_troubled).map(|it| info(replica, it)).collect::<Vec<_>>()
        })
    });
    let again = move |CollectionInfo { id, name, trouble, .. }| {
        let text = match trouble {
            Some(Trouble::Refused(why)) if why == ROWS_MISSING => culture.fill(
                "“{name}” cannot be sent to the server, since this browser does not have all of it.",
                &[("name", &name)],
            ),
            Some(Trouble::Refused(why)) => culture.fill(
                "The server did not take “{name}”. {why} It is safe in this browser.",
                &[("name", &name), ("why", &culture.text(&why))],
            ),
            _ => culture.fill(
                "The server no longer has “{name}” as you know it. It is safe in this browser.",
                &[("name", &name)],
            ),
        };
        let send = move |_| {
            let id = id.clone();
            run(Box::pin(async move { collections.send_again(&id).await }));
        };
        view! {
            <div class="fw-notice fw-warning" role="alert">
                <span>{text}</span>
                <button type="button" class="fw-button" disabled=is_busy on:click=send>{culture.text("Send again")}</button>
            </div>
        }
    };
    let is_full = Memo::new(move |_| collections.contact() == Contact::Full);
    let full = move || {
        let text = culture.text(&Failure::Full.to_string());
        is_full.get().then(|| view! { <p class="fw-notice fw-warning" role="alert">{text}</p> })
    };
    view! {
        {offer}
        {full}
        {move || troubled.get().into_iter().map(again).collect_view()}
        {move || failure.get().map(|why| view! { <p class="fw-notice fw-warning" role="alert">{why}</p> })}
    }
}
