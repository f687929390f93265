//! A cell's element, which goes from column to column and from row to row.

use super::look::Look;
use crate::{
    culture::Culture,
    grid::state::{room::Rooms, surface::Surface},
};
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
    /// In px, from the end of the slot before it.
    pub gap: u32,
}

impl Position {
    /// A cell stands in its row's flow, since a positioned one would be a layer of its own.
    pub fn style(self, surface: Surface) -> String {
        if self.is_frozen {
            return surface.position(self.placed, true);
        }
        format!("margin-inline-start:{}px;width:{}px", self.gap, self.placed.width)
    }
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
    /// It has had a text that might not fit. From then on it clips, since changing over costs more than it saves.
    may_overflow: bool,
}

impl Slot {
    pub fn new() -> Option<Self> {
        let element: HtmlElement = document().create_element("div").ok()?.unchecked_into();
        let node = document().create_text_node("");
        element.set_attribute("role", "gridcell").ok()?;
        element.set_tab_index(-1);
        element.append_child(&node).ok()?;
        Some(Self {
            element,
            position: None,
            node,
            text: String::new(),
            look: Look::default(),
            inlay: None,
            may_overflow: false,
        })
    }

    /// Whether a plain text needs no clipping here.
    pub fn fits(&mut self, text: &str, rooms: &Rooms) -> bool {
        let Some(Position { place, placed, .. }) = self.position.filter(|_| !self.may_overflow) else {
            return false;
        };
        let fits = rooms.fits(text, place, placed.width, &self.element);
        self.may_overflow = fits == Some(false);
        fits == Some(true)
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
