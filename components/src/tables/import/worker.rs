//! Has a worker read a file, or write a workbook. There is one for each job, so that its memory goes with it.

use crate::browser::describe;
use formwork_core::{
    sync::protocol::Manifest,
    table::{
        Chunk, Found, Job, MAX_FILE_BYTES, ReadError, Report, START_BYTES, WorkbookJob, WriteError,
        needs_workbook_reader,
    },
};
use futures::{
    FutureExt, StreamExt,
    channel::mpsc::{UnboundedReceiver, unbounded},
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

/// The name that Trunk gives the script of a worker called `reader`.
pub const READER: &str = "reader_loader.js";

struct Running {
    worker: Worker,
    /// An error is `None`.
    messages: UnboundedReceiver<Option<Array>>,
    _listeners: [EventListener; 2],
}

impl Running {
    /// `reader` is one worker's script, or a folder with one for CSV and one for workbooks.
    fn start(reader: &str, is_for_workbook: bool) -> Result<Self, ReadError> {
        let name = if is_for_workbook { "xlsx" } else { "csv" };
        let script = if reader.ends_with(".js") {
            reader.into()
        } else {
            format!("{}/{name}.js", reader.trim_end_matches('/'))
        };
        let worker = Worker::new(&script).map_err(stopped)?;
        let (send, messages) = unbounded();
        let listeners = ["message", "error"].map(|name| {
            let send = send.clone();
            EventListener::new(&worker, name, move |event| {
                let message =
                    event.dyn_ref().and_then(|it: &MessageEvent| it.data().dyn_into::<Array>().ok());
                _ = send.unbounded_send(message);
            })
        });
        Ok(Self { worker, messages, _listeners: listeners })
    }

    async fn next(&mut self) -> Result<Array, ReadError> {
        self.messages.next().await.flatten().ok_or_else(lost)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.terminate();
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
    reader: &str,
    file: &Blob,
    job: &Job,
    progress: impl Fn(f64),
) -> Result<Preview, ReadError> {
    if file.size() > MAX_FILE_BYTES as f64 {
        return Err(ReadError::TooLarge);
    }
    let start = bytes_of(&file.slice_with_i32_and_i32(0, START_BYTES as i32).map_err(stopped)?).await?;
    let mut running = Running::start(reader, needs_workbook_reader(&start))?;
    loop {
        let message = running.next().await?;
        match serde_json::from_str(&message.get(0).as_string().unwrap_or_default()) {
            Ok(Report::Ready) => {
                let job = serde_json::to_string(job).unwrap_or_default();
                running.worker.post_message(&Array::of2(&job.into(), file)).map_err(stopped)?;
            }
            Ok(Report::Progress(share)) => progress(share),
            Ok(Report::Done(read)) => {
                let (manifest, found) = read?;
                let rest = async move { Ok(chunks_in(&running.next().await?)) }.boxed_local().shared();
                // The worker ends as soon as it has handed over all.
                wasm_bindgen_futures::spawn_local(rest.clone().map(drop));
                return Ok(Preview { manifest, found, first: chunks_in(&message), rest });
            }
            _ => return Err(of_another_release()),
        }
    }
}

fn of_another_release() -> ReadError {
    ReadError::Stopped("it is of another release. Reload the page.".into())
}

pub(super) async fn write_workbook(reader: &str, csv: &Blob, job: &WorkbookJob) -> Result<Blob, WriteError> {
    let written = async {
        let mut running = Running::start(reader, true)?;
        running.next().await?;
        let job = serde_json::to_string(job).unwrap_or_default();
        running.worker.post_message(&Array::of3(&job.into(), csv, &true.into())).map_err(stopped)?;
        let message = running.next().await?;
        let result =
            serde_json::from_str::<Result<(), WriteError>>(&message.get(0).as_string().unwrap_or_default());
        let workbook = Blob::new_with_u8_array_sequence(&message.get(1)).map_err(stopped)?;
        Ok(result.map_err(|_| of_another_release())?.map(|()| workbook))
    };
    match written.await {
        Ok(result) => result,
        Err(ReadError::Stopped(cause)) => Err(WriteError::Stopped(cause)),
        Err(other) => Err(WriteError::Stopped(other.to_string())),
    }
}
