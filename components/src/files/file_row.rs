//! One file in its input: a preview, its name, and how its upload stands.

use super::{
    provider::Provided,
    transfer::{LocalCopy, MISSING, Stage, Status, Transfer},
};
use crate::{
    browser::{IN_BROWSER, keep_alive},
    culture::Culture,
    form::InputField,
    markup::{Icon, live::aria_flag},
};
use formwork_core::form::{Attachment, written_size};
use leptos::prelude::*;
use std::rc::Rc;
use wasm_bindgen_futures::spawn_local;
use web_sys::Url;

/// A browser decodes all of an image, however small it shows.
const LARGEST_PREVIEW: u64 = 20_000_000;

pub(super) fn file_row(
    field: InputField,
    file: Attachment,
    provided: StoredValue<Provided>,
    remove: Callback<()>,
    on_arrival: Option<Callback<Attachment>>,
) -> impl IntoView {
    let culture = field.culture();
    let file = StoredValue::new(file);
    let transfer = move || {
        let file = file.try_read_value()?;
        if file.is_uploaded() {
            return None;
        }
        let id = file.id.clone();
        provided.try_with_value(Provided::transfers)??.get(&id)
    };
    // One that is in a form's value or a bound signal, and has no address, was never uploaded.
    let lost = Some(Status { stage: Stage::Missing, ..Status::default() })
        .filter(|_| IN_BROWSER && file.read_value().url.is_none());
    let status = Memo::new(move |_| {
        let status = transfer().map(|transfer| transfer.status.get());
        status.filter(|status| status.stage != Stage::Dropped).or(lost.clone())
    });
    let stage = Memo::new(move |_| status.get().map(|status| status.stage));
    if let Some(on_arrival) = on_arrival {
        Effect::new(move || {
            let Some(transfer) = transfer().filter(|_| stage.get() == Some(Stage::Arrived)) else { return };
            spawn_local(async move {
                if let Some(url) = transfer.hand_over().await {
                    on_arrival.try_run(transfer.bytes.file.clone().at(url));
                }
            });
        });
    }
    let Attachment { name, size, .. } = file.get_value();

    let is_on_its_way =
        move || matches!(stage.get(), Some(Stage::Waiting | Stage::Sending | Stage::Interrupted));
    let progress_label = name.clone();
    let progress = move || {
        let arrived = move || status.read().as_ref().map_or(0, |status| status.arrived);
        is_on_its_way().then(|| view! { <progress aria-label=progress_label.clone() max=size.max(1) value=arrived></progress> })
    };
    let try_again = move |_| {
        if let Some(transfer) = untrack(transfer).filter(|transfer| transfer.stage() != Stage::Dropped) {
            transfer.send_again();
            field.focus();
        }
    };
    let retry_button = move || {
        matches!(stage.get(), Some(Stage::Refused(_) | Stage::Missing))
            .then(|| view! { <button type="button" class="fw-button" on:click=try_again>{culture.text("Try again")}</button> })
    };
    let words = Memo::new(move |_| status.read().as_ref().map(|status| in_words(status, culture)));
    let is_trouble = move || status.read().as_ref().is_some_and(is_trouble);
    let remove_label = move || {
        let english = if is_on_its_way() { "Cancel the upload of {name}" } else { "Remove {name}" };
        culture.fill(english, &[("name", &name)])
    };
    view! {
        <li aria-busy=move || aria_flag(status.read().as_ref().is_some_and(|it| it.copy == LocalCopy::Running))>
            {preview(file.get_value(), transfer)}
            <div>
                {file_name(&file.read_value())}
                <small>
                    {move || written_size(size, culture.notation().decimal)}
                    " "
                    <span role="status" data-trouble=is_trouble>{words}</span>
                </small>
                {progress}
            </div>
            {retry_button}
            <button
                type="button"
                class="fw-button fw-icon-button"
                aria-label=remove_label
                hidden=move || field.is_read_only()
                disabled=move || field.is_disabled()
                on:click=move |_| remove.run(())
            >
                {Icon::CLOSE.view()}
            </button>
        </li>
    }
}

/// A link, once it is saved. `bdi` keeps a name in another script from turning the line around.
pub(crate) fn file_name(file: &Attachment) -> AnyView {
    let name = view! { <bdi>{file.name.clone()}</bdi> };
    match file.link() {
        Some(link) => {
            view! { <a href=link.to_owned() target="_blank" rel="noopener external">{name}</a> }.into_any()
        }
        None => name.into_any(),
    }
}

fn is_trouble(status: &Status) -> bool {
    match status.stage {
        Stage::Refused(_) | Stage::Missing => true,
        Stage::Arrived => false,
        _ => status.copy == LocalCopy::Refused,
    }
}

fn in_words(status: &Status, culture: Culture) -> String {
    culture.text(match &status.stage {
        Stage::Arrived => "Uploaded",
        Stage::Refused(reason) => reason,
        Stage::Missing => MISSING,
        _ if status.copy == LocalCopy::Refused => {
            "This browser cannot keep this file. Stay until it is uploaded."
        }
        Stage::Interrupted => "Waiting for a connection…",
        Stage::Waiting | Stage::Sending | Stage::Dropped => "Uploading…",
    })
}

/// Frees its blob when it is dropped.
struct ObjectUrl(String);

impl Drop for ObjectUrl {
    fn drop(&mut self) {
        _ = Url::revoke_object_url(&self.0);
    }
}

/// An SVG has none: opened from a `blob:` address, it would run in the app's origin.
fn preview(file: Attachment, transfer: impl Fn() -> Option<Rc<Transfer>> + 'static) -> impl IntoView {
    let has_preview = file.is_plain_image() && file.size <= LARGEST_PREVIEW;
    let address = RwSignal::new(file.link().filter(|_| has_preview).map(String::from));
    if has_preview && !file.is_uploaded() {
        let made = Rc::new(std::cell::Cell::new(None));
        keep_alive(made.clone());
        Effect::new(move || {
            let Some(transfer) = transfer() else { return };
            let made = made.clone();
            spawn_local(async move {
                let blob = transfer.bytes.blob().await;
                if let Some(url) = blob.ok().and_then(|blob| Url::create_object_url_with_blob(&blob).ok()) {
                    address.try_set(Some(url.clone()));
                    made.set(Some(ObjectUrl(url)));
                }
            });
        });
    }
    move || match address.get() {
        Some(url) => {
            view! { <img src=url alt="" loading="lazy" on:error=move |_| address.set(None)/> }.into_any()
        }
        None => Icon::FILE.view(),
    }
}
