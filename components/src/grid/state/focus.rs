//! The focus rests in an editable element, so that an input method, an emoji picker, a phone's
//! keyboard and Safari's clipboard all work on a cell that is only selected.
//!
//! That element is the cell itself, which keeps its role for a screen reader. While it has the focus
//! it is *armed*: it is `contenteditable`, and its text lies in a span that is not. So whatever
//! else appears in it has been typed.

use super::signals::change;
use crate::browser::focus_in_place;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use web_sys::{Element, HtmlElement, Node};

/// Hides an armed cell's own text while something is composed in it.
const COMPOSING: &str = "data-composing";

struct Armed {
    cell: HtmlElement,
    span: Element,
}

impl Armed {
    fn new(cell: &HtmlElement) -> Option<Self> {
        // A template's nodes cannot be moved. There an edit begins only with a key.
        let text = cell.first_child().filter(|text| text.next_sibling().is_none())?;
        let span = document().create_element("span").ok()?;
        span.set_attribute("contenteditable", "false").ok()?;
        span.append_child(&text).ok()?;
        cell.append_child(&span).ok()?;
        for (name, value) in [("contenteditable", "true"), ("spellcheck", "false"), ("autocapitalize", "off")]
        {
            cell.set_attribute(name, value).ok()?;
        }
        Some(Self { cell: cell.clone(), span })
    }

    /// What the browser has put beside the span: texts, and perhaps a `<br>`.
    fn typed_nodes(&self) -> Vec<Node> {
        let nodes = std::iter::successors(self.cell.first_child(), Node::next_sibling);
        nodes.filter(|node| node.node_type() == Node::TEXT_NODE || node.node_name() == "BR").collect()
    }

    fn drop_typed(&self) {
        for node in self.typed_nodes() {
            _ = self.cell.remove_child(&node);
        }
        _ = self.cell.remove_attribute(COMPOSING);
    }

    fn disarm(self) {
        self.drop_typed();
        for name in ["contenteditable", "spellcheck", "autocapitalize", "inputmode"] {
            _ = self.cell.remove_attribute(name);
        }
        if let Some(text) = self.span.first_child() {
            _ = self.cell.prepend_with_node_1(&text);
        }
        self.span.remove();
    }
}

/// Where the user was last at work.
#[derive(Clone, Copy, PartialEq)]
pub enum Whereabouts {
    /// In the grid, even if the element that had the focus has been removed.
    Grid,
    /// They have left it, and gone to nothing that takes text.
    Beside,
    /// From there they have pressed a button, such as Save.
    Toolbar,
    Elsewhere,
}

#[derive(Clone, Copy)]
pub struct Focus {
    armed: StoredValue<Option<SendWrapper<Armed>>>,
    /// The open edit is being composed in the armed cell. An editor that took the focus now would end the composition.
    pub is_composing: RwSignal<bool>,
    /// The user's last act was a touch, and not a key or the mouse.
    pub is_by_touch: RwSignal<bool>,
    pub whereabouts: StoredValue<Whereabouts>,
}

impl Focus {
    pub fn new() -> Self {
        Self {
            armed: StoredValue::new(None),
            is_composing: RwSignal::new(false),
            is_by_touch: RwSignal::new(false),
            whereabouts: StoredValue::new(Whereabouts::Elsewhere),
        }
    }

    pub fn is(self, whereabouts: Whereabouts) -> bool {
        self.whereabouts.try_get_value() == Some(whereabouts)
    }

    fn with_armed<R>(self, read: impl FnOnce(&Armed) -> R) -> Option<R> {
        self.armed.try_with_value(|armed| armed.as_deref().map(read))?
    }

    pub fn is_armed(self, element: &Element) -> bool {
        self.with_armed(|armed| *armed.cell == *element) == Some(true)
    }

    /// Focuses a cell or a header, and arms it if it `takes_text`.
    pub fn give(self, element: &HtmlElement, takes_text: bool) {
        if !takes_text || !self.is_armed(element) {
            self.disarm();
        }
        if takes_text && !self.is_armed(element) {
            self.armed.try_set_value(Armed::new(element).map(SendWrapper::new));
        }
        let is_armed = self.with_armed(Armed::drop_typed).is_some();
        if is_armed {
            // A tap only selects. The keyboard comes with the editor, and then stays from cell to cell.
            let is_by_touch = self.is_by_touch.try_get_untracked() == Some(true);
            _ = element.set_attribute("inputmode", if is_by_touch { "none" } else { "text" });
        }
        focus_in_place(element);
        if is_armed
            && document().active_element().as_ref() == Some(element)
            && let Ok(Some(selection)) = document().get_selection()
        {
            _ = selection.collapse_with_offset(Some(element), 1);
        }
    }

    pub fn disarm(self) {
        if let Some(armed) = self.armed.try_update_value(Option::take).flatten() {
            armed.take().disarm();
        }
        change(self.is_composing, false);
    }

    /// What has been typed in the armed cell.
    pub fn typed(self) -> String {
        let nodes = self.with_armed(Armed::typed_nodes).unwrap_or_default();
        // A browser writes a space at the end as one that does not break.
        nodes.iter().filter_map(Node::text_content).collect::<String>().replace('\u{a0}', " ")
    }

    pub fn begin_composing(self) {
        self.with_armed(|armed| armed.cell.set_attribute(COMPOSING, ""));
        change(self.is_composing, true);
    }
}
