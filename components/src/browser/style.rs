//! Adds the library's stylesheets to the document. An app carries only those of its controls.

use super::IN_BROWSER;
use formwork_core::css::compact;
use leptos::prelude::document;

/// A `<style>` element's id and text.
pub(crate) struct Sheet(pub &'static str, pub &'static str);

macro_rules! sheet {
    ($name:literal) => {{
        const WRITTEN: &str = include_str!(concat!("../../style/", $name, ".css"));
        const BYTES: [u8; compact(WRITTEN, &mut [])] = {
            let mut bytes = [0; _];
            compact(WRITTEN, &mut bytes);
            bytes
        };
        let Ok(text) = str::from_utf8(&BYTES) else { panic!("only whole comments and spaces are left out") };
        Sheet(concat!("formwork-", $name), text)
    }};
}

impl Sheet {
    pub const LAYERS: Self = sheet!("layers");
    pub const THEME: Self = sheet!("theme");
    pub const PAGE: Self = sheet!("page");
    pub const NOTICE: Self = sheet!("notice");
    pub const CONTAINER: Self = sheet!("container");
    pub const LIST: Self = sheet!("list");
    pub const FORM: Self = sheet!("form");
    pub const IMPORT: Self = sheet!("import");
    pub const TAGS: Self = sheet!("tags");
    pub const FILES: Self = sheet!("files");
    pub const TREE: Self = sheet!("tree");
    pub const MENU: Self = sheet!("menu");
    pub const TOAST: Self = sheet!("toast");
    pub const MODEL: Self = sheet!("model");
    pub const GRID: Self = sheet!("grid");
}

/// No sheet but that of the layers relies on its order among the others.
pub(crate) fn use_stylesheet(sheet: Sheet) {
    if !IN_BROWSER || document().get_element_by_id(sheet.0).is_some() {
        return;
    }
    for Sheet(id, text) in [Sheet::LAYERS, Sheet::THEME, sheet] {
        if document().get_element_by_id(id).is_none()
            && let (Some(head), Ok(style)) = (document().head(), document().create_element("style"))
        {
            style.set_id(id);
            style.set_text_content(Some(text));
            // The first sheet to name cascade layers settles their order.
            _ = match document().get_element_by_id(Sheet::LAYERS.0) {
                Some(layers) => layers.after_with_node_1(&style),
                None => head.prepend_with_node_1(&style),
            };
        }
    }
}
