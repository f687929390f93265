//! The keys and clicks that a tree has beyond a listbox's.

use super::row::{ARROW_WIDTH, CHECKBOX_WIDTH, Tree};
use crate::{
    browser::{now, target_of},
    list::{engine::Engine, list_box::cursor::Choice},
};
use formwork_core::list::{Line, NodeIndex, TypeAhead};
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::*;
use std::sync::Arc;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent, MouseEvent};

/// The part of a row that was clicked.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Arrow,
    Checkbox,
    Content,
}

/// They capture, and so come before the listbox's, which do not hear what these have used.
pub fn listen<T: Clone + Send + Sync>(tree: &Arc<Tree<T>>, rows: &HtmlElement) -> [EventListener; 4] {
    let on = |name, handle: fn(&Tree<T>, &Event) -> bool| {
        let tree = tree.clone();
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        EventListener::new_with_options(rows, name, options, move |event| {
            if untrack(|| handle(&tree, event)) {
                event.prevent_default();
                event.stop_immediate_propagation();
            }
        })
    };
    [
        on("keydown", Tree::on_key),
        on("click", Tree::on_click),
        on("dblclick", Tree::on_click),
        on("contextmenu", Tree::on_context_menu),
    ]
}

impl<T: Clone + Send + Sync> Tree<T> {
    fn is_open(&self, node: NodeIndex) -> Option<bool> {
        self.nodes.with(|outline| outline.standing(Line::Node(node)).is_open)
    }

    fn toggle(&self, node: NodeIndex) {
        if let Some(is_open) = self.is_open(node) {
            self.nodes.set_open(node, !is_open);
        }
    }

    fn toggle_check(&self, node: NodeIndex, at: &Element) {
        let is_disabled = matches!(at.closest("fieldset:disabled"), Ok(Some(_)));
        let Some(checkboxes) = self.checkboxes.filter(|_| !is_disabled) else { return };
        let mut checks = checkboxes.checks.get_untracked();
        self.nodes.with(|outline| checks.toggle(outline, node));
        checkboxes.set.run(checks.texts());
    }

    fn go_to(&self, node: NodeIndex) {
        if let Some(row) = self.nodes.with(|outline| outline.row_of(node)) {
            self.cursor.move_to(row, Choice::Only);
        }
    }

    /// Says whether it has used the key.
    fn on_key(&self, event: &Event) -> bool {
        let Some(press) = event.dyn_ref::<KeyboardEvent>() else { return false };
        let Some(rows) = target_of(event).filter(|_| event.target() == event.current_target()) else {
            return false;
        };
        let index = self.cursor.index().unwrap_or(0);
        let Some(line) = self.line(index) else { return false };
        if press.alt_key() || press.ctrl_key() || press.meta_key() {
            return false;
        }
        let key = press.key();
        let is_right_to_left = self.cursor.list.ask(Engine::is_right_to_left).unwrap_or(false);
        let is_inward = (key == "ArrowRight") != is_right_to_left;
        if key.starts_with("Arrow") {
            self.cursor.typed.set_value(TypeAhead::default());
        }
        let is_typing = self.cursor.typed.read_value().is_typing(now());
        match (key.as_str(), line) {
            ("ArrowLeft" | "ArrowRight", Line::Node(node)) if is_inward => self.go_in(node, index),
            ("ArrowLeft" | "ArrowRight", Line::Node(node)) => self.go_out(node),
            ("ArrowLeft" | "ArrowRight", Line::StandIn(parent)) if !is_inward => self.go_to(parent),
            ("Enter", Line::StandIn(_)) => self.nodes.retry(),
            ("Enter", Line::Node(node)) if self.cursor.settings.activate.is_none() => self.toggle(node),
            (" ", Line::Node(node)) if self.checkboxes.is_some() && !is_typing => {
                self.toggle_check(node, &rows);
            }
            ("*", Line::Node(node)) => self.open_siblings(node),
            _ => return false,
        }
        true
    }

    fn go_in(&self, node: NodeIndex, index: usize) {
        let has_rows_below = self.nodes.with(|it| it.lack(node).is_some() || !it.children(node).is_empty());
        match self.is_open(node) {
            Some(false) => self.nodes.set_open(node, true),
            Some(true) if has_rows_below => self.cursor.move_to(index + 1, Choice::Only),
            _ => {}
        }
    }

    fn go_out(&self, node: NodeIndex) {
        match self.is_open(node) {
            Some(true) => self.nodes.set_open(node, false),
            _ => self.go_to(self.nodes.with(|outline| outline.parent(node))),
        }
    }

    fn open_siblings(&self, node: NodeIndex) {
        for sibling in self.nodes.with(|outline| outline.children(outline.parent(node)).to_vec()) {
            if self.is_open(sibling) == Some(false) {
                self.nodes.set_open(sibling, true);
            }
        }
        self.go_to(node);
    }

    fn index_at(&self, target: &Element) -> Option<usize> {
        self.cursor.list.ask(|engine| engine.index_at(target))?
    }

    /// Says whether it has used the click.
    fn on_click(&self, event: &Event) -> bool {
        let Some(target) = target_of(event) else { return false };
        let Some(index) = self.index_at(&target) else { return false };
        let Some(Line::Node(node)) = self.line(index) else { return false };
        let is_own_control = matches!(
            target.closest("[role=treeitem] :is(a, button, input, select, textarea, label)"),
            Ok(Some(_))
        );
        if is_own_control {
            return false;
        }
        let is_double = event.type_() == "dblclick";
        let settings = &self.cursor.settings;
        let is_label = self.checkboxes.is_some() && settings.selection.is_none();
        match self.part_at(event.unchecked_ref(), index, node) {
            Part::Content if is_double && !is_label && settings.activate.is_none() => self.toggle(node),
            Part::Content if is_double || !is_label => return false,
            // Each of its two clicks has counted.
            _ if is_double => {}
            Part::Arrow => self.toggle(node),
            Part::Checkbox | Part::Content => self.toggle_check(node, &target),
        }
        self.cursor.pick(index, Choice::Keep);
        true
    }

    fn part_at(&self, click: &MouseEvent, index: usize, node: NodeIndex) -> Part {
        let measure = |engine: &Engine| {
            let row = engine.element(index)?.get_bounding_client_rect();
            let x = f64::from(click.client_x());
            Some(if engine.is_right_to_left() { row.right() - x } else { x - row.left() })
        };
        let Some(from_start) = self.cursor.list.ask(measure).flatten() else { return Part::Content };
        let standing = self.nodes.with(|outline| outline.standing(Line::Node(node)));
        let content = f64::from(self.indent(standing.level));
        let checkbox = content - f64::from(self.checkboxes.map_or(0, |_| CHECKBOX_WIDTH));
        let arrow = checkbox - f64::from(ARROW_WIDTH);
        if (checkbox..content).contains(&from_start) {
            Part::Checkbox
        } else if (arrow..checkbox).contains(&from_start) && standing.is_open.is_some() {
            Part::Arrow
        } else {
            Part::Content
        }
    }

    /// A menu around the tree is then about the row that was clicked.
    fn on_context_menu(&self, event: &Event) -> bool {
        if let Some(index) = target_of(event).and_then(|target| self.index_at(&target)) {
            self.cursor.pick(index, Choice::Keep);
        }
        false
    }
}
