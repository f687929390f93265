//! Choose, drop or paste files. They are part of the draft, so reload in the middle of an upload, and it goes on.
//! This page's uploader only pretends, slowly, and sends nothing anywhere. An app would give one for its tus server.

use formwork::{Upload, UploadError, prelude::*};
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

const BYTES_A_STEP: u64 = 100_000;

#[derive(Clone, Default, Serialize, Deserialize, Model)]
struct Claim {
    #[model(required, length = ..=5, file_size = 20_000_000, file_types = ["image/*", ".pdf", ".txt"])]
    #[model(hint = "Up to five images, PDFs or texts, of 20 MB each.")]
    receipts: Vec<Attachment>,
    signature: Option<Attachment>,
}

async fn pretend(upload: Upload) -> Result<String, UploadError> {
    let mut arrived: u64 = upload.resume().and_then(|resume| resume.parse().ok()).unwrap_or(0);
    while arrived < upload.file().size {
        upload.report(arrived);
        let bytes = upload.read(arrived..arrived + BYTES_A_STEP).await?;
        TimeoutFuture::new(100).await;
        arrived += u64::from(bytes.length());
        upload.remember(arrived.to_string());
    }
    Ok(format!("nowhere/{}", upload.file().id))
}

pub fn view() -> impl IntoView {
    let action = FormAction::new(|claim: Claim| async move {
        let names: Vec<String> = claim.receipts.into_iter().map(|file| file.name).collect();
        Ok(Reply::new().say(format!("Sent: {}", names.join(", "))))
    });
    view! {
        <FileUploads uploader=pretend>
            <Form id="claim" value=Claim::default() schema=Claim::schema() action>
                <FileBox field=Claim::RECEIPTS/>
                <OneFileBox field=Claim::SIGNATURE/>
                <div class="fw-actions">
                    <Submit>"Send"</Submit>
                    <button type="reset" class="fw-button">"Discard"</button>
                    <FormStatus/>
                </div>
            </Form>
        </FileUploads>
    }
}
