//! The inputs for files.

use super::{file_row::file_row, provider::Provided};
use crate::{
    browser::{IN_BROWSER, Sheet, keep_alive, use_stylesheet},
    form::{InputField, use_form},
    markup::Reporter,
    state::{Scope, use_scope},
};
use formwork_core::{
    form::{Attachment, Problem, rule::Rule},
    path::Path,
};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{html, prelude::*};
use serde_json::json;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, Event, FileList, HtmlInputElement};

crate::input! {
    /// Files that are chosen, dropped or pasted. It needs [`FileUploads`](fn@super::FileUploads) above.
    ///
    /// They are part of the draft, and upload at once. The form's action gets each with its address.
    /// The rules `file_size`, `file_types` and `length` refuse a file as it is added.
    ///
    /// ```
    /// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
    /// # fn page() -> impl IntoView {
    /// view! { <FileBox id="photos" label="Photos" rules=[file_types(["image/*"]), file_size(5_000_000), length(..=3)]/> }
    /// # }
    /// ```
    FileBox of Vec<Attachment>, edits [List<File>] {}
    |input| { file_box(*input, Count::Many) }
}

crate::input! {
    /// As [`FileBox`](fn@FileBox), for one file. Another replaces it.
    OneFileBox of Option<Attachment>, edits [File] {}
    |input| { file_box(*input, Count::One) }
}

#[derive(Clone, Copy, PartialEq)]
enum Count {
    One,
    Many,
}

#[derive(Debug, thiserror::Error)]
#[error("a file input has no uploader: put <FileUploads> around its form")]
struct NoProvider;

#[derive(Clone, Copy)]
struct Chooser {
    field: InputField,
    count: Count,
    scope: Scope,
    provided: StoredValue<Provided>,
    input: NodeRef<html::Input>,
    /// Why the last files were not added, with the path that they were meant for.
    refusals: RwSignal<(Option<Path>, Vec<Problem>)>,
}

impl Chooser {
    /// Tracked.
    fn files(self) -> Vec<Attachment> {
        Attachment::all_in(&self.field.json())
    }

    fn store(self, files: Vec<Attachment>) {
        self.field.choose_json(match self.count {
            Count::One => json!(files.last()),
            Count::Many => json!(files),
        });
    }

    /// A disabled section around it counts too.
    fn takes_files(self) -> bool {
        let input = self.input.try_get_untracked().flatten();
        untrack(|| self.field.is_editable())
            && input.is_some_and(|input| input.matches(":enabled") == Ok(true))
    }

    fn add(self, chosen: Option<FileList>) {
        let Some(transfers) = self.provided.try_with_value(Provided::transfers).flatten() else { return };
        let Some(chosen) = chosen.filter(|chosen| chosen.length() > 0 && self.takes_files()) else { return };
        let rules = untrack(|| self.field.rules());
        let (mut files, most) = match self.count {
            Count::One => (Vec::new(), Some(1)),
            Count::Many => (untrack(|| self.files()), rules.iter().filter_map(Rule::most_items).min()),
        };
        let before = files.len();
        let mut refusals = Vec::new();
        for original in (0..chosen.length()).filter_map(|at| chosen.item(at)) {
            let file = Attachment::new("", original.name(), original.size() as u64, original.type_());
            let too_many = most.filter(|most| files.len() as u64 >= *most).map(|most| {
                Problem::new("", "“{name}” was not added: the limit is {max}.")
                    .with("name", &file.name)
                    .with("max", most)
            });
            match rules.iter().find_map(|rule| rule.refusal_of(&file)).or(too_many) {
                Some(refusal) => refusals.push(refusal),
                None => files.push(transfers.add(&original)),
            }
        }
        if files.len() > before {
            self.store(files);
        }
        self.refusals.set((untrack(|| self.scope.path()), refusals));
    }

    fn replace(self, arrived: Attachment) {
        let mut files = untrack(|| self.files());
        if let Some(file) = files.iter_mut().find(|file| file.id == arrived.id) {
            *file = arrived;
            self.store(files);
        }
    }

    fn remove(self, id: &str) {
        let mut files = untrack(|| self.files());
        files.retain(|file| file.id != id);
        self.store(files);
        self.refusals.set(Default::default());
        self.field.focus();
    }

    /// Only the document hears a paste while a button has the focus.
    fn listen_for_paste(self) {
        let on_paste = move |event: &Event| {
            let input = self.input.try_get_untracked().flatten();
            let own = input.and_then(|input| input.closest(".fw-field").ok()?);
            let files =
                event.unchecked_ref::<ClipboardEvent>().clipboard_data().and_then(|data| data.files());
            if own.is_some_and(|own| own.contains(document().active_element().as_deref())) {
                event.prevent_default();
                self.add(files);
            }
        };
        let options = EventListenerOptions::enable_prevent_default();
        keep_alive(EventListener::new_with_options(&document(), "paste", options, on_paste));
    }

    fn refusals_view(self) -> impl IntoView {
        let culture = self.field.culture();
        let line = move |problem: &Problem| view! { <div>{culture.problem(problem)}</div> };
        let lines = move || {
            let (path, refusals) = self.refusals.get();
            refusals.iter().filter(|_| path == self.scope.path()).map(line).collect_view()
        };
        view! { <div class="fw-refusals" role="alert">{lines}</div> }
    }
}

fn file_box(field: InputField, count: Count) -> impl IntoView {
    use_stylesheet(Sheet::FILES);
    let form = use_form();
    let is_in_form = form.is_some();
    // A form that lies around the provider would not wait for its files.
    let provided =
        use_context::<Provided>().filter(|_| form.is_none_or(|form| form.before_sending.is_some()));
    let provided = provided.unwrap_or_else(|| {
        Reporter::here().report_while_alive(NoProvider);
        Provided::default()
    });
    let chooser = Chooser {
        field,
        count,
        scope: use_scope(),
        provided: StoredValue::new(provided),
        input: NodeRef::new(),
        refusals: RwSignal::default(),
    };
    if IN_BROWSER {
        chooser.listen_for_paste();
    }
    let is_over = RwSignal::new(false);
    // Left alone, a drop would open the file in place of the page.
    let on_drag_over = move |event: DragEvent| {
        event.prevent_default();
        is_over.set(chooser.takes_files());
    };
    let on_drop = move |event: DragEvent| {
        event.prevent_default();
        is_over.set(false);
        chooser.add(event.data_transfer().and_then(|data| data.files()));
    };
    let on_change = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        chooser.add(input.files());
        // So that the same file can be chosen again.
        input.set_value("");
    };
    let accepted = move || {
        let rules = field.rules();
        rules.iter().map(Rule::allowed_types).find(|types| !types.is_empty()).map(|types| types.join(","))
    };
    let invitation = move || match count {
        Count::One => field.culture().text("Choose a file, or drop or paste it here"),
        Count::Many => field.culture().text("Choose files, or drop or paste them here"),
    };
    // No submit will give these their addresses.
    let on_arrival = if !is_in_form || field.is_bound() {
        Some(Callback::new(move |file| chooser.replace(file)))
    } else {
        None
    };
    let row = move |file: Attachment| {
        let id = file.id.clone();
        file_row(field, file, chooser.provided, Callback::new(move |()| chooser.remove(&id)), on_arrival)
    };
    field.frame(move |given| {
        view! {
            {field.label_view()}
            <div
                class="fw-file-box"
                data-over=move || is_over.get()
                on:dragover=on_drag_over
                on:dragleave=move |_| is_over.set(false)
                on:drop=on_drop
            >
                <div class="fw-drop" hidden=move || field.is_read_only()>
                    <input
                        type="file"
                        title=""
                        multiple=count == Count::Many
                        accept=accepted
                        node_ref=chooser.input
                        {..field.attributes()}
                        {..given}
                        on:change=on_change
                    />
                    <span>{invitation}</span>
                </div>
                <ul hidden=move || chooser.files().is_empty()>
                    <For each=move || chooser.files() key=|file| (file.id.clone(), file.url.clone()) children=row/>
                </ul>
            </div>
            {chooser.refusals_view()}
        }
        .into_any()
    })
}
