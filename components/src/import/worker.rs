//! Has a worker read a file. There is one for each reading, so that its memory goes with it.

use crate::browser::describe;
use formwork_core::{
    sync::protocol::Manifest,
    table::{Chunk, Found, Job, MAX_FILE_BYTES, ReadError, Report, is_workbook},
};
use futures::{
    FutureExt, StreamExt,
    future::{LocalBoxFuture, Shared},
};
use gloo::events::EventListener;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, MessageEvent, Worker};

/// A table that is not stored yet.
pub(super) struct Preview {
    pub manifest: Manifest,
    pub found: Found,
    first: Vec<Uint8Array>,
    rest: Shared<LocalBoxFuture<'static, Result<Vec<Uint8Array>, ReadError>>>,
}

struct Running(Worker);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.terminate();
    }
}

fn stopped(error: JsValue) -> ReadError {
    ReadError::Stopped(describe(&error))
}

async fn bytes_of(blob: &Blob) -> Result<Vec<u8>, ReadError> {
    Ok(Uint8Array::new(&blob.array_buffer().await.map_err(stopped)?).to_vec())
}

fn lost() -> ReadError {
    ReadError::Stopped(
        "it could not be loaded, or ran out of memory. Check the connection, or split the file.".into(),
    )
}

fn chunks_in(message: &Array) -> Vec<Uint8Array> {
    Array::from(&message.get(1)).iter().map(JsCast::unchecked_into).collect()
}

impl Preview {
    pub async fn chunk(&self, number: usize) -> Result<Chunk, ReadError> {
        let bytes = match number.checked_sub(self.first.len()) {
            None => self.first[number].to_vec(),
            Some(later) => self.rest.clone().await?.get(later).ok_or_else(lost)?.to_vec(),
        };
        Chunk::from_bytes(&bytes).map_err(|error| ReadError::Stopped(error.to_string()))
    }

    /// Each chunk's bytes, once the worker has handed over all.
    pub async fn all_chunks(&self) -> Result<Vec<Uint8Array>, ReadError> {
        let rest = self.rest.clone().await?;
        Ok([&self.first[..], &rest].concat())
    }
}

pub(super) async fn read(
    folder: &str,
    file: &Blob,
    job: &Job,
    progress: impl Fn(f64),
) -> Result<Preview, ReadError> {
    if file.size() > MAX_FILE_BYTES as f64 {
        return Err(ReadError::TooLarge);
    }
    let name = if is_workbook(&bytes_of(&file.slice_with_i32_and_i32(0, 4).map_err(stopped)?).await?) {
        "xlsx"
    } else {
        "csv"
    };
    let worker =
        Running(Worker::new(&format!("{}/{name}.js", folder.trim_end_matches('/'))).map_err(stopped)?);
    let (send, mut messages) = futures::channel::mpsc::unbounded();
    let listeners = ["message", "error"].map(|name| {
        let send = send.clone();
        EventListener::new(&worker.0, name, move |event| {
            _ = send.unbounded_send(
                event.dyn_ref().and_then(|it: &MessageEvent| it.data().dyn_into::<Array>().ok()),
            )
        })
    });
    while let Some(Some(message)) = messages.next().await {
        match serde_json::from_str(&message.get(0).as_string().unwrap_or_default()) {
            Ok(Report::Ready) => worker
                .0
                .post_message(&Array::of2(&serde_json::to_string(job).unwrap_or_default().into(), file))
                .map_err(stopped)?,
            Ok(Report::Progress(share)) => progress(share),
            Ok(Report::Done(read)) => {
                let (manifest, found) = read?;
                let rest = async move {
                    let _running = (worker, listeners);
                    Ok(chunks_in(&messages.next().await.flatten().ok_or_else(lost)?))
                };
                let rest = rest.boxed_local().shared();
                // The worker ends as soon as it has handed over all.
                wasm_bindgen_futures::spawn_local(rest.clone().map(drop));
                return Ok(Preview { manifest, found, first: chunks_in(&message), rest });
            }
            _ => return Err(ReadError::Stopped("it is of another release. Reload the page.".into())),
        }
    }
    Err(lost())
}
