//! A cell's element, which goes from column to column and from row to row.

use super::look::Look;
use crate::culture::Culture;
use formwork_core::grid::Placed;
use leptos::{prelude::*, tachys::view::any_view::AnyViewState};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, Text};

/// Where a slot stands in its row.
#[derive(Clone, Copy, PartialEq)]
pub struct Position {
    /// In view.
    pub place: usize,
    pub placed: Placed,
    pub is_frozen: bool,
}

/// What a cell holds in place of plain text.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Checkbox,
    GroupLabel,
    /// With the declared column, and the number of the rows' data. Templates read the data that they were built with.
    Template {
        column: usize,
        data: usize,
    },
    /// With the edit's number.
    Editor(u32),
}

struct Inlay {
    content: Content,
    view: AnyViewState,
    owner: Owner,
}

impl Drop for Inlay {
    fn drop(&mut self) {
        self.owner.pause();
        self.view.unmount();
        self.owner.cleanup();
    }
}

pub struct Slot {
    pub element: HtmlElement,
    pub position: Option<Position>,
    node: Text,
    text: String,
    look: Look,
    inlay: Option<Inlay>,
}

impl Slot {
    pub fn new() -> Option<Self> {
        let element: HtmlElement = document().create_element("div").ok()?.unchecked_into();
        let node = document().create_text_node("");
        element.set_attribute("role", "gridcell").ok()?;
        element.set_tab_index(-1);
        element.append_child(&node).ok()?;
        Some(Self { element, position: None, node, text: String::new(), look: Look::default(), inlay: None })
    }

    pub fn show(&mut self, text: String, look: Look, culture: Culture) {
        if self.text != text {
            self.node.set_data(&text);
            self.text = text;
        }
        if self.look != look {
            look.write(&self.look, &self.element, culture);
            self.look = look;
        }
    }

    pub fn content(&self) -> Option<Content> {
        self.inlay.as_ref().map(|inlay| inlay.content)
    }

    pub fn empty(&mut self) {
        self.inlay = None;
    }

    /// Builds a view in the cell, which lasts as long as `owner`.
    pub fn fill(&mut self, content: Content, owner: Owner, view: impl FnOnce() -> AnyView) {
        let mut view = owner.with(|| untrack(|| view().build()));
        view.mount(&self.element, None);
        self.inlay = Some(Inlay { content, view, owner });
    }
}
