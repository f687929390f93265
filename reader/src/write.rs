//! Writes one workbook. The page sends `[job, csv, true]`, and gets `[result, [workbook]]`.

use crate::post::post;
use formwork_core::table::WriteError;
use js_sys::Array;

pub async fn answer(message: Array) {
    let written = workbook(message).await;
    post(&serde_json::to_string(&written.as_ref().map(drop)).unwrap_or_default(), written.into_iter());
}

#[cfg(feature = "xlsx")]
async fn workbook(message: Array) -> Result<Vec<u8>, WriteError> {
    use wasm_bindgen::JsCast;

    let job = serde_json::from_str(&message.get(0).as_string().unwrap_or_default());
    let job = job.map_err(|error| WriteError::Stopped(error.to_string()))?;
    let csv = message.get(1).unchecked_into::<web_sys::Blob>().array_buffer().await;
    let csv = csv
        .map_err(|error| WriteError::Stopped(error.unchecked_into::<js_sys::Object>().to_string().into()))?;
    formwork_core::table::write_xlsx(&js_sys::Uint8Array::new(&csv).to_vec(), &job)
}

#[cfg(not(feature = "xlsx"))]
async fn workbook(_: Array) -> Result<Vec<u8>, WriteError> {
    Err(WriteError::Stopped("formwork-reader was built without its feature `xlsx`.".into()))
}
