//! Reads one file. The page sends `[job, file]`, and gets `[report, chunks]`.

use std::ops::ControlFlow;

use crate::post::{post, scope};
use formwork_core::table::{
    Chunk, Found, Job, MAX_FILE_BYTES, PartReader, ReadError, ReadOptions, Report, Table, read_table,
};
use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, ReadableStreamDefaultReader};

/// The page builds its preview in this time. Copying the other chunks meanwhile would slow that to half.
const PREVIEW_MS: i32 = 80;

pub fn report(report: &Report, chunks: &[Chunk]) {
    post(&serde_json::to_string(report).unwrap_or_default(), chunks.iter().map(Chunk::to_bytes));
}

fn stopped(error: JsValue) -> ReadError {
    ReadError::Stopped(error.unchecked_into::<js_sys::Object>().to_string().into())
}

/// Gives `take` the file's bytes in parts, until it breaks off.
async fn stream(
    file: &Blob,
    mut take: impl FnMut(&[u8]) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, ReadError> {
    let parts = ReadableStreamDefaultReader::new(&file.stream()).map_err(stopped)?;
    let mut bytes = Vec::new();
    let value = |read| Reflect::get(&read, &"value".into()).and_then(JsCast::dyn_into::<Uint8Array>);
    while let Ok(part) = value(parts.read().await.map_err(stopped)?) {
        bytes.resize(part.length() as usize, 0);
        part.copy_to(&mut bytes);
        if take(&bytes).is_break() {
            _ = parts.cancel();
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}

async fn table_of(file: &Blob, options: &ReadOptions) -> Result<(Table, Found), ReadError> {
    let size = file.size() as usize;
    if size > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    // Wasm memory is grown once for the file and its table, since each growth costs a garbage collection.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(size * 3)));
    let mut progress = |share| report(&Report::Progress(share), &[]);
    let mut reader = PartReader::new(options.clone());
    let mut done = 0;
    let push = |part: &[u8]| {
        done += part.len();
        progress(done as f64 / size as f64);
        reader.push(part)
    };
    let is_read_in_parts = stream(file, push).await?.is_continue();
    // The reader is moved in either case, so that its rows are freed before the file is read whole.
    if let Some(read) = Some(reader).filter(|_| is_read_in_parts).and_then(PartReader::finish) {
        return Ok(read);
    }
    let mut bytes = Vec::with_capacity(size);
    let gather = |part: &[u8]| {
        bytes.extend_from_slice(part);
        ControlFlow::Continue(())
    };
    _ = stream(file, gather).await?;
    read_table(&bytes, options, &mut progress)
}

async fn read(message: Array) -> Result<(Table, Found), ReadError> {
    let job = serde_json::from_str(&message.get(0).as_string().unwrap_or_default());
    let Job { options, rows, takes_only_those } =
        job.map_err(|_| ReadError::Stopped("it is of another release. Reload the page.".into()))?;
    let (table, found) = table_of(message.get(1).unchecked_ref(), &options).await?;
    if !takes_only_those && rows.is_empty() {
        return Ok((table, found));
    }
    let table = &table;
    let is_taken = |row: &usize| rows.binary_search(&(*row as u32)).is_ok() == takes_only_those;
    let cells = |row: usize| (0..table.titles().len()).map(move |column| table.cell(row, column));
    Ok((Table::from_rows(table.titles(), (0..table.rows()).filter(is_taken).map(cells)), found))
}

async fn pause(ms: i32) {
    let mut start = |done: js_sys::Function, _| {
        _ = scope().set_timeout_with_callback_and_timeout_and_arguments_0(&done, ms);
    };
    _ = js_sys::Promise::new(&mut start).await;
}

pub async fn answer(message: Array) {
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
