//! The page that makes a table from a file.

mod preview;
mod sample;

use crate::{
    Desk,
    master::{HEADING, TOOLBAR},
};
use formwork::{MAX_FILE_BYTES, ReadError, Table, prelude::*, read_csv};
use leptos::{prelude::*, task::spawn_local};
use preview::Preview;
use std::sync::Arc;

#[derive(Clone)]
enum Choice {
    Nothing,
    Reading,
    Refused(String),
    Read(Arc<Table>),
}

async fn read(file: web_sys::File) -> Result<Table, String> {
    let name = file.name();
    let refuse = |cause: &dyn std::error::Error| format!("“{name}” was not imported. {cause}");
    if file.size() > MAX_FILE_BYTES as f64 {
        return Err(refuse(&ReadError::TooLarge));
    }
    let bytes = gloo::file::futures::read_as_bytes(&file.into()).await.map_err(|error| refuse(&error))?;
    read_csv(&bytes).map_err(|error| refuse(&error))
}

#[component]
pub fn ImportPage() -> impl IntoView {
    let (collections, go) = (use_collections(), use_go::<Desk>());
    let (choice, file_name) = (RwSignal::new(Choice::Nothing), RwSignal::new(String::new()));
    let name = use_state("name", move || file_name.get());
    let (is_busy, failure, choices) =
        (RwSignal::new(false), RwSignal::new(None::<String>), StoredValue::new(0_u32));

    let choose = move |input: web_sys::HtmlInputElement| {
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        let full_name = file.name();
        file_name.set(full_name.rsplit_once('.').map_or(full_name.as_str(), |(stem, _)| stem).into());
        choice.set(Choice::Reading);
        choices.update_value(|choices| *choices += 1);
        let this_choice = choices.get_value();
        spawn_local(async move {
            let read = read(file).await;
            if choices.try_get_value() == Some(this_choice) {
                // Else choosing the same file again, once it is mended, would fire no event.
                read.is_err().then(|| input.set_value(""));
                choice.set(read.map_or_else(Choice::Refused, |table| Choice::Read(Arc::new(table))));
            }
        });
    };
    let create = move |title: String, table: Arc<Table>| {
        if is_busy.try_update(|is_busy| std::mem::replace(is_busy, true)) != Some(false) {
            return;
        }
        spawn_local(async move {
            match collections
                .create_table(Some(title.trim()).filter(|it| !it.is_empty()).unwrap_or("Untitled"), &table)
                .await
            {
                Ok(table) => {
                    name.reset();
                    go.try_run(Desk::Table { table });
                }
                Err(error) => _ = failure.try_set(Some(format!("Nothing was imported. {error}"))),
            }
            is_busy.try_set(false);
        });
    };
    let chosen = move || if let Choice::Read(table) = choice.get() { Some(table) } else { None };
    let problem = |text: String| view! { <p class="fw-notice fw-warning" role="alert">{text}</p> };
    let outcome = move || match choice.get() {
        Choice::Nothing => ().into_any(),
        Choice::Reading => view! { <p class="muted" role="status">"Reading…"</p> }.into_any(),
        Choice::Refused(why) => problem(why).into_any(),
        Choice::Read(table) => view! {
            <label class="name">"Name" <input class="fw-input" maxlength="200" bind:value=name/></label>
            <Preview table/>
        }
        .into_any(),
    };

    view! {
        <Page title="New table">
            <Content region=HEADING><h1>"New table"</h1></Content>
            <Content region=TOOLBAR>
                <button
                    class="fw-button fw-primary"
                    disabled=move || chosen().is_none() || is_busy.get()
                    on:click=move |_| chosen().into_iter().for_each(|table| create(name.get(), table))
                >
                    "Import"
                </button>
            </Content>
            <div class="import">
                <section class="choose">
                    <h2><label for="file">"Choose a CSV file"</label></h2>
                    <p class="muted">"Its first line holds the column titles. You see a preview before anything is stored."</p>
                    <div class="ways">
                        <input id="file" type="file" accept=".csv,.tsv,.txt,text/csv" on:change:target=move |event| choose(event.target())/>
                        <button class="fw-button" on:click=move |_| create("Sample".into(), Arc::new(sample::table()))>"Make a sample table"</button>
                    </div>
                </section>
                {move || failure.get().map(problem)}
                {outcome}
            </div>
        </Page>
    }
}
