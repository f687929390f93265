//! Matches contents to placeholders, and moves their DOM there.
//!
//! A content is built by its page and only mounted in the master. So its owner, context and path
//! stay the page's, and it lives through a switch of master.

use super::region::{Region, RegionError};
use crate::{
    browser::{Scrolling, after_settling, focus_in_place, focus_is_lost, soon},
    markup::{Reported, Reporter, live},
};
use leptos::{html, prelude::*, tachys::view::any_view::AnyViewState};
use litemap::LiteMap;
use send_wrapper::SendWrapper;
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

pub(super) struct PlaceholderEntry {
    pub master: u64,
    pub region: Region,
    /// The contents that it lies in, none of which can fill it.
    pub within: Vec<u64>,
    pub element: NodeRef<html::Slot>,
    pub shows_default: ArcRwSignal<bool>,
    pub verdict: Verdict,
}

pub(super) struct ContentEntry {
    /// Nearest first.
    pub masters: Vec<u64>,
    pub region: Region,
    pub view: AnyViewState,
    /// Where it waits while no placeholder shows it. Leptos cannot update nodes that have no parent.
    pub backstage: Element,
    pub parent: Option<Element>,
    pub is_shown: Signal<bool>,
    pub is_error_page: bool,
    pub verdict: Verdict,
}

/// The error that an entry has reported, if any.
pub(super) struct Verdict(Reporter, Option<(RegionError, Reported)>);

impl Verdict {
    pub fn here() -> Self {
        Self(Reporter::here(), None)
    }

    fn set(&mut self, error: Option<RegionError>) {
        if self.1.as_ref().map(|(error, _)| error) != error.as_ref() {
            self.1 = None;
            self.1 = error.map(|error| (error.clone(), self.0.report(error)));
        }
    }
}

#[derive(Default)]
struct Entries {
    /// Numbers rise, so the last of each map is the newest.
    placeholders: RefCell<LiteMap<u64, PlaceholderEntry>>,
    contents: RefCell<LiteMap<u64, ContentEntry>>,
    routing: RefCell<LiteMap<u64, Signal<bool>>>,
    numbers: Cell<u64>,
    focused: Cell<Option<HtmlElement>>,
    scrolled: RefCell<Scrolling>,
    will_place: Cell<bool>,
    will_settle: Cell<bool>,
}

#[derive(Clone)]
pub(super) struct Board(SendWrapper<Rc<Entries>>);

impl Board {
    pub fn new() -> Option<Self> {
        crate::browser::browser_only(Rc::default).map(Self)
    }

    pub fn number(&self) -> u64 {
        self.0.numbers.replace(self.0.numbers.get() + 1)
    }

    pub fn add_master(&self, routing: Signal<bool>) -> u64 {
        let number = self.number();
        self.0.routing.borrow_mut().insert(number, routing);
        self.attend(move || routing.track(), move |entries| _ = entries.routing.borrow_mut().remove(&number));
        number
    }

    pub fn add_placeholder(&self, entry: PlaceholderEntry) {
        let number = self.number();
        let element = entry.element;
        self.0.placeholders.borrow_mut().insert(number, entry);
        self.attend(
            move || element.track(),
            move |entries| {
                // Its DOM is about to go, and with it the focus of the content that it holds.
                if !focus_is_lost() {
                    entries
                        .focused
                        .set(document().active_element().and_then(|focused| focused.dyn_into().ok()));
                }
                entries.note_scrolling(number);
                entries.placeholders.borrow_mut().remove(&number);
            },
        );
    }

    pub fn add_content(&self, number: u64, entry: ContentEntry) {
        let is_shown = entry.is_shown;
        self.0.contents.borrow_mut().insert(number, entry);
        self.attend(
            move || is_shown.track(),
            move |entries| {
                let removed = entries.contents.borrow_mut().remove(&number);
                if let Some(mut content) = removed {
                    content.view.unmount();
                }
            },
        );
    }

    /// Arranges the board now, whenever `watched` changes, and after `remove` at clean-up.
    fn attend(&self, watched: impl Fn() + 'static, remove: impl FnOnce(&Entries) + Send + Sync + 'static) {
        let watching = self.clone();
        let leaving = self.clone();
        live::effect(move || {
            watched();
            watching.arrange();
        });
        on_cleanup(move || {
            remove(&leaving.0);
            leaving.arrange();
        });
    }

    fn arrange(&self) {
        let placing = (*self.0).clone();
        let settling = (*self.0).clone();
        if !self.0.will_place.replace(true) {
            soon(move || placing.place());
        }
        if !self.0.will_settle.replace(true) {
            after_settling(move || settling.settle());
        }
    }
}

impl Entries {
    /// Each content's placeholder: the newest for its region in the nearest master that has one.
    fn targets(&self) -> Vec<(u64, Option<u64>)> {
        let placeholders = self.placeholders.borrow();
        let target = |number: u64, content: &ContentEntry| {
            let fits = |master: u64, it: &PlaceholderEntry| {
                it.master == master && it.region == content.region && !it.within.contains(&number)
            };
            content
                .masters
                .iter()
                .find_map(|&master| placeholders.iter().rfind(|(_, it)| fits(master, it)))
                .map(|(&number, _)| number)
        };
        self.contents.borrow().iter().map(|(&number, content)| (number, target(number, content))).collect()
    }

    /// Each filled placeholder's content. While an old page lingers, the new one's wins.
    fn fillings(&self) -> LiteMap<u64, u64> {
        let contents = self.contents.borrow();
        let is_shown =
            |number| contents.get(&number).and_then(|it| it.is_shown.try_get_untracked()) == Some(true);
        let mut fillings = LiteMap::new();
        for (number, target) in self.targets() {
            if let Some(target) = target.filter(|_| is_shown(number)) {
                fillings.insert(target, number);
            }
        }
        fillings
    }

    fn note_scrolling(&self, placeholder: u64) {
        let element = self
            .placeholders
            .borrow()
            .get(&placeholder)
            .and_then(|placeholder| placeholder.element.try_get_untracked()?);
        if let Some(element) = element {
            self.scrolled.borrow_mut().note(&element);
        }
    }

    fn place(&self) {
        self.will_place.set(false);
        let mut parents = Vec::new();
        for (placeholder, content) in self.fillings() {
            let placeholder = &self.placeholders.borrow()[&placeholder];
            if placeholder.shows_default.get_untracked() {
                placeholder.shows_default.set(false);
            }
            parents.extend(
                placeholder
                    .element
                    .try_get_untracked()
                    .flatten()
                    .map(|element| (content, Element::from(element))),
            );
        }
        // Moving a node can run the app's blur handler, so nothing stays borrowed meanwhile.
        let numbers: Vec<u64> = self.contents.borrow().keys().copied().collect();
        for number in numbers {
            let Some(mut content) = self.contents.borrow_mut().remove(&number) else { continue };
            let parent = parents
                .iter()
                .find(|(it, _)| *it == number)
                .map_or(&content.backstage, |(_, parent)| parent)
                .clone();
            if content.parent.as_ref() != Some(&parent) {
                content.view.mount(&parent, None);
                content.parent = Some(parent);
            }
            self.contents.borrow_mut().insert(number, content);
        }
    }

    fn settle(&self) {
        self.will_settle.set(false);
        let targets = self.targets();
        let fillings = self.fillings();
        for (at, (_, content)) in self.contents.borrow_mut().iter_mut().enumerate() {
            content.verdict.set(match targets[at].1 {
                None => Some(RegionError::Unknown(content.region.0)),
                Some(_) if content.is_error_page => None,
                target if targets[..at].iter().any(|(_, other)| *other == target) => {
                    Some(RegionError::TwoContents(content.region.0))
                }
                _ => None,
            });
        }
        let is_routing =
            self.routing.borrow().values().any(|routing| routing.try_get_untracked() == Some(true));
        let mut seen = Vec::new();
        for (number, placeholder) in self.placeholders.borrow_mut().iter_mut() {
            let name = (placeholder.master, placeholder.region);
            let doubled = RegionError::TwoPlaceholders(placeholder.region.0);
            placeholder.verdict.set(if seen.contains(&name) { Some(doubled) } else { None });
            seen.push(name);
            if !is_routing && !fillings.contains_key(number) && !placeholder.shows_default.get_untracked() {
                placeholder.shows_default.set(true);
            }
        }
        self.scrolled.take().restore();
        if let Some(focused) = self.focused.take().filter(|_| focus_is_lost()) {
            focus_in_place(&focused);
        }
    }
}
