//! A worker that reads one file. It gets `[job, file]`, and answers with `[report, chunks]`.
//!
//! The chunks are blobs, which the page can hold and store without copying them.

use formwork_core::{
    sync::protocol::Manifest,
    table::{Found, Job, MAX_FILE_BYTES, ReadError, Report, Table, read_table},
};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, MessageEvent};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn report(report: &Report, chunks: &Array) {
    _ = scope().post_message(&Array::of2(&serde_json::to_string(report).unwrap_or_default().into(), chunks));
}

fn stopped(error: JsValue) -> ReadError {
    ReadError::Stopped(error.unchecked_into::<js_sys::Object>().to_string().into())
}

async fn read(message: Array, chunks: &Array) -> Result<(Manifest, Found), ReadError> {
    let job = serde_json::from_str(&message.get(0).as_string().unwrap_or_default());
    let Job { options, rows, takes_only_those } =
        job.map_err(|_| ReadError::Stopped("it is of another release. Reload the page.".into()))?;
    let file =
        Uint8Array::new(&message.get(1).unchecked_into::<Blob>().array_buffer().await.map_err(stopped)?);
    // Wasm memory is grown once for the file and its table, since each growth costs a garbage collection.
    drop(std::hint::black_box(Vec::<u8>::with_capacity((file.length() as usize).min(MAX_FILE_BYTES) * 3)));
    let bytes = file.to_vec();
    let (mut table, found) =
        read_table(&bytes, &options, &mut |share| report(&Report::Progress(share), &Array::new()))?;
    drop(bytes);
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
    for chunk in table.chunks() {
        chunks.push(
            &Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(&chunk.to_bytes()[..])))
                .map_err(stopped)?
                .into(),
        );
    }
    Ok((table.manifest(""), found))
}

fn main() {
    let listener = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        wasm_bindgen_futures::spawn_local(async move {
            let chunks = Array::new();
            report(&Report::Done(read(event.data().unchecked_into(), &chunks).await), &chunks);
        });
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    report(&Report::Ready, &Array::new());
}
