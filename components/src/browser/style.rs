//! Adds the library's stylesheet to the document, for the controls that need it.

use super::IN_BROWSER;
use leptos::prelude::document;

const ID: &str = "formwork-styles";

pub(crate) fn use_stylesheet() {
    if IN_BROWSER
        && document().get_element_by_id(ID).is_none()
        && let (Some(head), Ok(style)) = (document().head(), document().create_element("style"))
    {
        style.set_id(ID);
        style.set_text_content(Some(include_str!("../../style/formwork.css")));
        // First, so that the app's own cascade layers come later and win.
        _ = head.prepend_with_node_1(&style);
    }
}
