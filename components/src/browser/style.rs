//! Adds the library's stylesheets to the document. An app carries only those of its controls.

use super::IN_BROWSER;
use leptos::prelude::document;

/// A `<style>` element's id and text.
pub(crate) struct Sheet(pub &'static str, pub &'static str);

impl Sheet {
    pub const THEME: Self = Self("formwork-theme", include_str!("../../style/theme.css"));
    pub const PAGE: Self = Self("formwork-page", include_str!("../../style/page.css"));
    pub const LIST: Self = Self("formwork-list", include_str!("../../style/list.css"));
    pub const FORM: Self = Self("formwork-form", include_str!("../../style/form.css"));
    pub const IMPORT: Self = Self("formwork-import", include_str!("../../style/import.css"));
    pub const GRID: Self = Self("formwork-grid", include_str!("../../style/grid.css"));
}

/// No sheet relies on its order among the others.
pub(crate) fn use_stylesheet(sheet: Sheet) {
    for Sheet(id, text) in [Sheet::THEME, sheet] {
        if IN_BROWSER
            && document().get_element_by_id(id).is_none()
            && let (Some(head), Ok(style)) = (document().head(), document().create_element("style"))
        {
            style.set_id(id);
            style.set_text_content(Some(text));
            // First, so that the app's own cascade layers come later and win.
            _ = head.prepend_with_node_1(&style);
        }
    }
}
