//! Speaks to screen readers.

use super::after_settling;
use leptos::prelude::document;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// A screen reader speaks a live region only if it was there before its text.
pub(crate) fn announce(text: &str) {
    let Some(region) = document().get_element_by_id(REGION_ID).or_else(add_region) else { return };
    let text = text.to_owned();
    after_settling(move || region.set_text_content(Some(&text)));
}

const REGION_ID: &str = "formwork-announcer";

fn add_region() -> Option<web_sys::Element> {
    let region: HtmlElement = document().create_element("div").ok()?.unchecked_into();
    region.set_id(REGION_ID);
    region.set_attribute("aria-live", "polite").ok()?;
    region
        .style()
        .set_css_text("position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)");
    document().body()?.append_child(&region).ok()?;
    Some(region.into())
}
