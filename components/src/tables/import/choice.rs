//! The ways to a file: choosing it, dropping it on the page, and pasting cells.

use super::state::Import;
use crate::{
    browser::{keep_alive, target_of},
    prerender::element_id,
    state::use_state,
};
use formwork_core::table::ReadOptions;
use gloo::events::{EventListener, EventListenerOptions};
use js_sys::Array;
use leptos::{html, prelude::*};
use send_wrapper::SendWrapper;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, Event, File};

const ENDINGS: &str = ".csv,.tsv,.txt,.xlsx,.xlsm,.xlsb,.xls,.ods,.fods,.xml,.htm,.html,text/csv";

impl Import {
    fn choose(self, file: Option<File>, options: ReadOptions) {
        if self.is_storing.get_untracked() {
            return;
        }
        self.options.set(options);
        self.sheets.set(Vec::new());
        self.read.set(None);
        self.file.set(file.map(SendWrapper::new));
    }

    /// A spreadsheet puts tabs between the cells that it copies.
    fn choose_text(self, text: &str) {
        let mut options = ReadOptions::default();
        options.separator = if text.contains('\t') { Some('\t') } else { None };
        let name = format!("{}.txt", self.culture.text("Pasted cells"));
        self.choose(File::new_with_str_sequence(&Array::of1(&text.into()), &name).ok(), options);
    }

    pub(super) fn file_input(self) -> AnyView {
        let input = NodeRef::<html::Input>::new();
        let id = element_id();
        let chosen = move || input.get_untracked()?.files()?.get(0);
        // Else choosing the same file again, once it is fixed, would fire no event.
        Effect::new(move || {
            let is_shown = self.file.read().as_deref() == chosen().as_ref();
            if let Some(input) = input.get_untracked().filter(|_| self.failure.read().is_some() || !is_shown)
            {
                input.set_value("");
            }
        });
        view! {
            <label class="fw-label" for=id.clone()>{move || self.culture.text("Choose a CSV or xlsx file")}</label>
            <input id=id type="file" accept=ENDINGS node_ref=input on:change=move |_| self.choose(chosen(), ReadOptions::default())/>
        }
        .into_any()
    }

    /// Takes what is dropped or pasted anywhere on the page. The box is for a phone, which pastes only into a field.
    pub(super) fn paste_box(self) -> AnyView {
        let is_dragging = RwSignal::new(false);
        let id = element_id();
        let own_id = id.clone();
        Effect::new(move || {
            self.take_drops(is_dragging);
            self.take_pastes(own_id.clone());
        });
        let typed = use_state("typed", String::new);
        Effect::new(move || {
            let text = typed.get();
            if !text.trim().is_empty() {
                untrack(|| self.choose_text(&text));
            }
        });
        Effect::new(move || {
            if self.is_storing.get() {
                typed.reset();
            }
        });
        view! {
            <div class="fw-field fw-import-paste" data-dragging=is_dragging hidden=move || self.file.read().is_some() && typed.get().is_empty()>
                <label class="fw-label" for=id.clone()>{move || self.culture.text("Or drop a file on this page, or paste cells")}</label>
                <div class="fw-control"><textarea id=id rows="2" spellcheck="false" bind:value=typed></textarea></div>
            </div>
        }
        .into_any()
    }

    fn take_drops(self, is_dragging: RwSignal<bool>) {
        let files_of = |event: &Event| {
            let data = event.dyn_ref::<DragEvent>()?.data_transfer()?;
            if data.types().includes(&"Files".into(), 0) { Some(data) } else { None }
        };
        listen("dragover", move |event| {
            if files_of(event).is_some() {
                event.prevent_default();
                is_dragging.set(true);
            }
        });
        listen("dragleave", move |_| is_dragging.set(false));
        listen("drop", move |event| {
            is_dragging.set(false);
            if let Some(file) =
                files_of(event).as_ref().and_then(first_file).filter(|_| !event.default_prevented())
            {
                event.prevent_default();
                self.choose(Some(file), ReadOptions::default());
            }
        });
    }

    fn take_pastes(self, box_id: String) {
        listen("paste", move |event| {
            let is_in_other_field = target_of(event)
                .is_some_and(|target| target.id() != box_id && target.matches(":read-write") == Ok(true));
            let data = event.dyn_ref::<ClipboardEvent>().and_then(ClipboardEvent::clipboard_data);
            let Some(data) = data.filter(|_| !is_in_other_field && !event.default_prevented()) else {
                return;
            };
            // A spreadsheet offers a picture of its cells too.
            let text = data.get_data("text/plain").unwrap_or_default();
            if text.trim().contains(['\t', '\n']) {
                event.prevent_default();
                self.choose_text(&text);
            } else if let Some(file) = first_file(&data) {
                event.prevent_default();
                self.choose(Some(file), ReadOptions::default());
            }
        });
    }
}

fn first_file(data: &DataTransfer) -> Option<File> {
    data.files()?.get(0)
}

fn listen(name: &'static str, listener: impl Fn(&Event) + 'static) {
    let options = EventListenerOptions::enable_prevent_default();
    keep_alive(EventListener::new_with_options(&window(), name, options, listener));
}
