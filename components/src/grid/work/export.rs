//! A grid as a CSV file, or as what is made of that.

use super::reading::{Reading, Sink, Unread, wait_for_rows};
use crate::grid::state::{controller::Grid, popup::Progress, signals::change};
use formwork_core::{
    form::Problem,
    table::{CsvWriter, Kind},
};
use futures::future::LocalBoxFuture;
use gloo::timers::{callback::Timeout, future::TimeoutFuture};
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

/// The browser may ask where to save before it reads the file.
const KEPT_MS: u32 = 600_000;

/// Makes another kind of file from CSV whose columns are of these kinds.
pub type Convert = Box<dyn FnOnce(Blob, Vec<Kind>) -> LocalBoxFuture<'static, Result<Blob, Problem>>>;

/// Hands the file to the browser a batch at a time, so that it is never whole in wasm's memory.
struct File<'a> {
    writer: CsvWriter,
    parts: Array,
    /// A part that the browser has refused.
    refusal: Option<JsValue>,
    on_progress: &'a dyn Fn(Progress),
}

impl Sink for File<'_> {
    fn cell(&mut self, text: &str) {
        self.writer.cell(text);
    }

    fn end_row(&mut self) {
        self.writer.end_row();
    }

    fn end_batch(&mut self, progress: Progress) {
        let bytes = Uint8Array::from(&self.writer.take()[..]);
        match Blob::new_with_u8_array_sequence(&Array::of1(&bytes)) {
            Ok(part) => _ = self.parts.push(&part),
            Err(refusal) => self.refusal = Some(refusal),
        }
        (self.on_progress)(progress);
    }
}

fn refused(error: &JsValue) -> Unread {
    Unread::Failed(std::io::Error::other(crate::browser::describe(error)).into())
}

/// With its columns' kinds.
pub async fn csv(
    grid: Grid,
    as_viewed: bool,
    on_progress: &dyn Fn(Progress),
) -> Result<(Blob, Vec<Kind>), Unread> {
    loop {
        let reading = Reading::new(grid, as_viewed).ok_or(Unread::NotLoaded)?;
        let mut file = File {
            writer: CsvWriter::new(reading.titles()),
            parts: Array::new(),
            refusal: None,
            on_progress,
        };
        match reading.read(usize::MAX, &mut file).await {
            Err(Unread::Changed) => continue,
            read => read?,
        };
        let whole = file.refusal.map_or_else(|| Blob::new_with_blob_sequence(&file.parts), Err);
        return Ok((whole.map_err(|error| refused(&error))?, reading.kinds()));
    }
}

/// Waits for rows that are still to come. Shows its progress, with a button to cancel, or why it failed.
pub fn download(grid: Grid, name: String, as_viewed: bool, convert: Option<Convert>) {
    change(grid.shown.progress, Some(Progress::default()));
    grid.close_notice();
    grid.reading.start(async move {
        let file = file(grid, as_viewed, convert).await;
        change(grid.shown.progress, None);
        if let Err(unread) = file.and_then(|file| save(&file, &name).map_err(|error| refused(&error))) {
            grid.say(unread.message(grid.culture));
        }
    });
}

async fn file(grid: Grid, as_viewed: bool, convert: Option<Convert>) -> Result<Blob, Unread> {
    let show = |progress: Progress| _ = change(grid.shown.progress, Some(progress));
    let loaded = wait_for_rows(grid, &|| show(Progress { is_waiting: true, ..Progress::default() })).await;
    // The rows that have just come are still being sorted and filtered.
    while as_viewed
        && loaded.is_some()
        && untrack(|| grid.rows.is_busy())
        && untrack(|| grid.editor()).is_none()
    {
        TimeoutFuture::new(50).await;
    }
    let (csv, kinds) = csv(grid, as_viewed, &show).await?;
    match convert {
        Some(convert) => convert(csv, kinds).await.map_err(Unread::Unwritten),
        None => Ok(csv),
    }
}

fn save(file: &Blob, name: &str) -> Result<(), JsValue> {
    let url = Url::create_object_url_with_blob(file)?;
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    Timeout::new(KEPT_MS, move || _ = Url::revoke_object_url(&url)).forget();
    Ok(())
}
