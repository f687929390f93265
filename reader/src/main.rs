//! A worker that reads one file. It gets `[job, file]`, and answers with `[report, chunks]`.

use formwork_core::table::{
    Chunk, Found, Job, MAX_FILE_BYTES, PartReader, ReadError, ReadOptions, Report, Table, read_table,
};
use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, MessageEvent, ReadableStreamDefaultReader};

/// The page builds its preview in this time. Copying the other chunks meanwhile would slow that to half.
const PREVIEW_MS: i32 = 80;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn report(report: &Report, chunks: &[Chunk]) {
    let chunks: Array = chunks.iter().map(|chunk| Uint8Array::from(&chunk.to_bytes()[..])).collect();
    let buffers: Array = chunks.iter().map(|chunk| chunk.unchecked_into::<Uint8Array>().buffer()).collect();
    let message = Array::of2(&serde_json::to_string(report).unwrap_or_default().into(), &chunks);
    _ = scope().post_message_with_transfer(&message, &buffers);
}

fn stopped(error: JsValue) -> ReadError {
    ReadError::Stopped(error.unchecked_into::<js_sys::Object>().to_string().into())
}

/// Gives `take` the file's bytes in parts, until it gives `None`.
async fn stream(file: &Blob, mut take: impl FnMut(&[u8]) -> Option<()>) -> Result<Option<()>, ReadError> {
    let (parts, mut bytes) = (ReadableStreamDefaultReader::new(&file.stream()).map_err(stopped)?, Vec::new());
    let value = |read| Reflect::get(&read, &"value".into()).and_then(JsCast::dyn_into::<Uint8Array>);
    while let Ok(part) = value(parts.read().await.map_err(stopped)?) {
        bytes.resize(part.length() as usize, 0);
        part.copy_to(&mut bytes);
        if take(&bytes).is_none() {
            _ = parts.cancel();
            return Ok(None);
        }
    }
    Ok(Some(()))
}

async fn table_of(file: &Blob, options: &ReadOptions) -> Result<(Table, Found), ReadError> {
    let size =
        Some(file.size() as usize).filter(|size| *size <= MAX_FILE_BYTES).ok_or(ReadError::TooLarge)?;
    // Wasm memory is grown once for the file and its table, since each growth costs a garbage collection.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(size * 3)));
    let mut progress = |share| report(&Report::Progress(share), &[]);
    let (mut reader, mut done) = (PartReader::new(options.clone()), 0);
    let push = |part: &[u8]| {
        done += part.len();
        progress(done as f64 / size as f64);
        reader.push(part)
    };
    if let Some(read) = stream(file, push).await?.and_then(move |()| reader.finish()) {
        return Ok(read);
    }
    let mut bytes = Vec::with_capacity(size);
    let gather = |part: &[u8]| {
        bytes.extend_from_slice(part);
        Some(())
    };
    stream(file, gather).await?;
    read_table(&bytes, options, &mut progress)
}

async fn read(message: Array) -> Result<(Table, Found), ReadError> {
    let job = serde_json::from_str(&message.get(0).as_string().unwrap_or_default());
    let Job { options, rows, takes_only_those } =
        job.map_err(|_| ReadError::Stopped("it is of another release. Reload the page.".into()))?;
    let (mut table, found) = table_of(message.get(1).unchecked_ref(), &options).await?;
    if takes_only_those || !rows.is_empty() {
        let (all, is_taken) =
            (&table, |row: &usize| rows.binary_search(&(*row as u32)).is_ok() == takes_only_those);
        table = Table::from_rows(
            all.titles(),
            (0..all.rows())
                .filter(is_taken)
                .map(|row| (0..all.titles().len()).map(move |column| all.cell(row, column))),
        );
    }
    Ok((table, found))
}

async fn pause(ms: i32) {
    let mut start = |done: js_sys::Function, _| {
        _ = scope().set_timeout_with_callback_and_timeout_and_arguments_0(&done, ms)
    };
    _ = js_sys::Promise::new(&mut start).await;
}

async fn answer(message: Array) {
    match read(message).await {
        Ok((table, found)) => {
            let (first, rest) = table.chunks().split_at_checked(1).unwrap_or_default();
            report(&Report::Done(Ok((table.manifest(""), found))), first);
            if !rest.is_empty() {
                pause(PREVIEW_MS).await;
            }
            report(&Report::Rest, rest);
        }
        Err(error) => report(&Report::Done(Err(error)), &[]),
    }
}

fn main() {
    let listener = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        wasm_bindgen_futures::spawn_local(answer(event.data().unchecked_into()));
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    report(&Report::Ready, &[]);
}
