//! Makes a table from a file: a worker reads it, and the user checks it before anything is stored.

mod cautions;
mod choice;
mod preview;
mod settings;
mod state;
mod store;
mod workbook;
mod worker;

pub use worker::READER;

use crate::{
    browser::{Sheet, after_settling, next_task, use_stylesheet},
    culture::use_culture,
    state::{scoped, use_state},
    sync::use_collections,
};
use formwork_core::{
    path::Id,
    table::{Job, ReadError},
};
use futures::future::abortable;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use state::{Import, Ticks};
use std::rc::Rc;
use worker::Preview;

/// Lets the user choose a CSV file or a workbook, check and correct how it is read, and store it as a table or add it to one.
///
/// It needs a [`SyncProvider`](crate::SyncProvider) above. A cancelled or failed import leaves nothing behind.
/// It also needs the worker of the crate `formwork-reader`, which `docs/files.md` shows how to add.
#[component]
pub fn TableImport(
    /// It is a scope with this id.
    #[prop(into, default = "import".into())]
    id: Id,
    /// The address of the worker's script, or of a folder with the two workers `csv.js` and `xlsx.js`.
    #[prop(into, default = READER.into())]
    reader: String,
    /// Gets the table's id.
    #[prop(into)]
    on_done: Callback<String>,
    /// It also takes a file that is dropped on the page, and cells that are pasted there.
    #[prop(optional)]
    drop_and_paste: bool,
    /// Shown beside the file's input.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    use_stylesheet(Sheet::FORM);
    use_stylesheet(Sheet::IMPORT);
    scoped(id, move || {
        let import = Import::new(reader);
        let culture = import.culture;
        let stem = move || {
            let name = import.file.read().as_ref()?.name();
            Some(name.rsplit_once('.').map_or(&*name, |(stem, _)| stem).to_owned())
        };
        let name = use_state("name", move || stem().unwrap_or_default());
        let target = RwSignal::new(String::new());
        let finish = move |_| {
            let title = name.get();
            let target = target.get();
            import.run(async move {
                let table = import.store(title.trim(), &target).await?;
                name.reset();
                // The app's next page is a task of its own.
                next_task().await;
                on_done.try_run(table);
                Ok(())
            });
        };
        let is_ready = move || import.read.read().is_some() && import.progress.read().is_none();
        view! {
            <fieldset class="fw-import" role="none" disabled=import.is_storing>
                <div class="fw-import-file">
                    {import.file_input()}
                    {children.map(|children| children())}
                    {drop_and_paste.then(|| import.paste_box())}
                </div>
                {move || import.failure.get().map(|why| view! { <p class="fw-import-problem" role="alert">{why}</p> })}
                <Show when=move || import.file.read().is_some()>{import.settings(name, target)}</Show>
                <div class="fw-actions">
                    <button type="button" class="fw-button fw-primary" disabled=move || !is_ready() on:click=finish>{move || culture.text("Import")}</button>
                    <button type="button" class="fw-button" hidden=move || import.file.read().is_none() on:click=move |_| import.cancel()>{move || culture.text("Cancel")}</button>
                    <Show when=move || import.progress.read().is_some()>
                        <progress aria-label=move || culture.text("Reading") max="1000" value=move || import.progress.get().map(|share| (share * 1000.0) as u32)></progress>
                    </Show>
                </div>
                {move || import.read.get().map(|read| untrack(|| import.preview(read.take())))}
            </fieldset>
        }
    })
}

impl Import {
    fn new(reader: String) -> Self {
        let import = Self {
            reader: StoredValue::new(reader),
            collections: use_collections(),
            culture: use_culture(),
            file: RwSignal::default(),
            options: RwSignal::default(),
            read: RwSignal::default(),
            kinds: RwSignal::default(),
            ticks: RwSignal::default(),
            progress: RwSignal::default(),
            failure: RwSignal::default(),
            running: StoredValue::default(),
            is_storing: RwSignal::new(false),
            sheets: RwSignal::default(),
        };
        Effect::new(move || {
            let Some(_) = import.file.get() else { return };
            let options = import.options.get();
            import.run(async move {
                let read = import
                    .read_with(Job { options, ..Job::default() })
                    .await
                    .inspect_err(|_| _ = import.read.try_set(None))?;
                import.kinds.try_set(read.found.guesses.iter().map(|guess| guess.kind.clone()).collect());
                import.sheets.try_set(read.found.sheets.clone());
                import.ticks.try_set(Ticks::default());
                import.read.try_set(Some(SendWrapper::new(Rc::new(read))));
                Ok(())
            });
        });
        on_cleanup(move || import.stop());
        // A page's first formatted number takes some 20 ms, which would else be added to the building of the preview.
        after_settling(move || drop(import.culture.number(0.0)));
        import
    }

    async fn read_with(self, job: Job) -> Result<Preview, String> {
        let (file, reader) = self
            .file
            .try_get_untracked()
            .flatten()
            .zip(self.reader.try_get_value())
            .ok_or_else(String::new)?;
        let on_progress = move |share| _ = self.progress.try_set(Some(share));
        let read = worker::read(&reader, &file, &job, on_progress).await;
        read.map_err(|error| {
            if let ReadError::InSheet { sheets, .. } = &error {
                self.sheets.try_set(sheets.clone());
            }
            self.culture.fill(
                "“{name}” was not imported. {cause}",
                &[("name", &file.name()), ("cause", &self.culture.problem(&error.message()))],
            )
        })
    }

    fn stop(self) {
        if let Some(running) = self.running.try_update_value(Option::take).flatten() {
            running.abort();
        }
    }

    fn cancel(self) {
        self.stop();
        self.file.set(None);
        self.read.set(None);
        self.progress.set(None);
        self.failure.set(None);
    }

    /// In place of whatever is running. Dropping that ends its worker.
    fn run(self, work: impl Future<Output = Result<(), String>> + 'static) {
        self.stop();
        let (work, abort) = abortable(work);
        self.running.set_value(Some(abort));
        self.failure.set(None);
        self.progress.set(Some(0.0));
        wasm_bindgen_futures::spawn_local(async move {
            if let Ok(result) = work.await {
                self.failure.try_set(result.err());
                self.progress.try_set(None);
                self.is_storing.try_set(false);
            }
        });
    }
}
