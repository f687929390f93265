//! A panic ends the wasm instance, so this notice is plain DOM that needs no more of it.

use leptos::prelude::document;
use std::sync::Once;

pub(super) fn install() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let earlier = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            web_sys::console::error_1(&panic.to_string().into());
            show();
            earlier(panic);
        }));
    });
}

fn show() -> Option<()> {
    const ID: &str = "formwork-panic";
    if document().get_element_by_id(ID).is_some() {
        return None;
    }
    let notice = document().create_element("dialog").ok()?;
    notice.set_id(ID);
    notice.set_attribute("role", "alertdialog").ok()?;
    notice.set_attribute("aria-label", "This page has stopped").ok()?;
    notice
        .set_text_content(Some("This page has stopped working. Reload it to go on with what you had typed."));
    document().body()?.append_child(&notice).ok()?;
    // Modal, since whatever is typed from now on could not be kept.
    wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlDialogElement>(notice).show_modal().ok()
}
