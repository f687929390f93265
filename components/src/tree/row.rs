//! Writes what a row's element says of its node. CSS draws the arrow and the checkbox from that.

use super::nodes::Nodes;
use crate::{
    browser::keep_alive,
    form::Bind,
    list::{engine::Shown, list_box::cursor::Cursor},
};
use formwork_core::list::{Check, Checks, Line, NodeIndex, Standing};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use web_sys::HtmlElement;

/// In px. The last two are as in tree.css.
const INDENT: u32 = 20;
pub const ARROW_WIDTH: u32 = 28;
pub const CHECKBOX_WIDTH: u32 = 24;

#[wasm_bindgen]
extern "C" {
    /// A property takes a number or a truth value with no string to decode.
    type Reflected;
    #[wasm_bindgen(method, setter = ariaLevel)]
    fn set_level(this: &Reflected, level: u32);
    #[wasm_bindgen(method, setter = ariaPosInSet)]
    fn set_position(this: &Reflected, position: u32);
    #[wasm_bindgen(method, setter = ariaSetSize)]
    fn set_siblings(this: &Reflected, siblings: u32);
    #[wasm_bindgen(method, setter = ariaExpanded)]
    fn set_expanded(this: &Reflected, is_expanded: Option<bool>);
    #[wasm_bindgen(method, setter = ariaSelected)]
    fn set_selected(this: &Reflected, is_selected: Option<bool>);
}

/// The checkboxes, and where their state lives.
#[derive(Clone, Copy)]
pub struct Checkboxes {
    pub checks: Memo<Checks>,
    pub set: Callback<Vec<String>>,
}

impl Checkboxes {
    pub fn new(bind: Bind<Vec<String>>) -> Self {
        Self { checks: Memo::new(move |_| Checks::from_texts(&bind.get.read())), set: bind.set }
    }
}

/// What the parts of a tree share.
pub struct Tree<T: Send + Sync + 'static> {
    pub nodes: Arc<Nodes<T>>,
    pub cursor: Arc<Cursor<T>>,
    pub checkboxes: Option<Checkboxes>,
}

#[derive(Clone, Copy, PartialEq)]
struct Look {
    standing: Standing,
    check: Option<Check>,
    is_selected: Option<bool>,
    /// The row's index, if it has the cursor.
    cursor: Option<usize>,
}

impl<T: Clone + Send + Sync> Tree<T> {
    /// Tracked.
    pub fn line(&self, index: usize) -> Option<Line> {
        self.nodes.with(|outline| outline.line(index))
    }

    /// How far a row's content is from its start.
    pub fn indent(&self, level: u32) -> u32 {
        (level - 1) * INDENT + ARROW_WIDTH + self.checkboxes.map_or(0, |_| CHECKBOX_WIDTH)
    }

    fn check(&self, node: NodeIndex) -> Option<Check> {
        let checks = self.checkboxes?.checks.try_read()?;
        Some(self.nodes.with(|outline| checks.of(outline, node)))
    }

    /// Tracked.
    fn look(&self, shown: &Shown) -> Option<Look> {
        let (index, key) = shown.get();
        let line = self.line(index)?;
        Some(Look {
            standing: self.nodes.with(|outline| outline.standing(line)),
            check: if let Line::Node(node) = line { self.check(node) } else { None },
            is_selected: self.cursor.is_selected(key),
            cursor: Some(index).filter(|index| self.cursor.is_at(*index)),
        })
    }

    /// Keeps a row's element in step, for as long as the row lasts.
    pub fn paint(self: &Arc<Self>, element: &HtmlElement, shown: Shown) {
        let tree = self.clone();
        let element = element.clone();
        keep_alive(RenderEffect::new(move |painted: Option<Option<Look>>| {
            let painted = painted.flatten();
            let Some(look) = tree.look(&shown) else { return painted };
            tree.write(&element, look, painted);
            Some(look)
        }));
    }

    /// Only what differs is written, since each attribute costs the browser a look at its styles.
    fn write(&self, element: &HtmlElement, look: Look, painted: Option<Look>) {
        let differs = |same: fn(&Look, &Look) -> bool| painted.is_none_or(|painted| !same(&painted, &look));
        let reflected: &Reflected = element.unchecked_ref();
        if differs(|old, new| old.standing.level == new.standing.level) {
            reflected.set_level(look.standing.level);
            _ = element
                .style()
                .set_property("padding-inline-start", &format!("{}px", self.indent(look.standing.level)));
        }
        if differs(|old, new| old.standing.position == new.standing.position) {
            reflected.set_position(look.standing.position);
        }
        if differs(|old, new| old.standing.siblings == new.standing.siblings) {
            reflected.set_siblings(look.standing.siblings);
        }
        if differs(|old, new| old.standing.is_open == new.standing.is_open) {
            reflected.set_expanded(look.standing.is_open);
        }
        if differs(|old, new| old.is_selected == new.is_selected) {
            reflected.set_selected(look.is_selected);
        }
        if differs(|old, new| old.check == new.check) {
            _ = match look.check {
                Some(Check::On) => element.set_attribute("aria-checked", "true"),
                Some(Check::Mixed) => element.set_attribute("aria-checked", "mixed"),
                Some(Check::Off) => element.set_attribute("aria-checked", "false"),
                None => element.remove_attribute("aria-checked"),
            };
        }
        if differs(|old, new| old.cursor == new.cursor) {
            _ = element.toggle_attribute_with_force("data-fw-cursor", look.cursor.is_some());
            _ = match look.cursor {
                Some(index) => element.set_attribute("id", &self.cursor.element_id(index)),
                None => element.remove_attribute("id"),
            };
        }
    }
}
