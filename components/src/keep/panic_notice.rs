//! A panic ends the wasm instance, so this notice is plain DOM that needs no more of it.

use leptos::prelude::document;
use std::sync::Once;
use wasm_bindgen::{JsCast, JsValue};

pub(super) fn install() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let earlier = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            web_sys::console::error_1(&panic.to_string().into());
            _ = show();
            earlier(panic);
        }));
    });
}

fn show() -> Result<(), JsValue> {
    const ID: &str = "formwork-panic";
    if document().get_element_by_id(ID).is_some() {
        return Ok(());
    }
    let notice = document().create_element("dialog")?;
    notice.set_id(ID);
    notice.set_attribute("role", "alertdialog")?;
    notice.set_attribute("aria-label", "This page has stopped")?;
    notice
        .set_text_content(Some("This page has stopped working. Reload it to go on with what you had typed."));
    if let Some(body) = document().body() {
        body.append_child(&notice)?;
    }
    // Modal, since whatever is typed from now on could not be kept.
    notice.unchecked_into::<web_sys::HtmlDialogElement>().show_modal()
}
