//! Speaks to screen readers.

use super::after_settling;
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// A screen reader speaks a live region only if it was there before its text.
pub(crate) fn announce(text: &str) -> Option<()> {
    const ID: &str = "formwork-announcer";
    let region = document().get_element_by_id(ID).or_else(|| {
        let region: HtmlElement = document().create_element("div").ok()?.unchecked_into();
        region.set_id(ID);
        region.set_attribute("aria-live", "polite").ok()?;
        region
            .style()
            .set_css_text("position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)");
        document().body()?.append_child(&region).ok()?;
        Some(region.into())
    })?;
    let text = text.to_owned();
    after_settling(move || region.set_text_content(Some(&text)));
    Some(())
}
