//! Scrolling, its end, and what the user does in rows.

use super::{
    scroller::Scroller,
    state::{Engine, Link},
};
use crate::browser::target_of;
use formwork_core::list::Align;
use gloo::{
    events::{EventListener, EventListenerOptions},
    timers::callback::Timeout,
};
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

/// A script that scrolls each frame causes a `scrollend` each frame, so rest takes a pause too.
const REST_MS: u32 = 120;

/// After any of these a row may hold something that belongs to its item: text, a tick, an open
/// `<details>`, a plain signal or a scroll position.
const TOUCHES: [&str; 9] =
    ["pointerdown", "click", "focusin", "keydown", "input", "change", "drop", "toggle", "scroll"];

pub(super) fn listen(link: &Link, scroller: &Scroller) -> Vec<EventListener> {
    let on = |target: &web_sys::EventTarget, name, options, handle: fn(&mut Engine, &Event)| {
        let link = link.clone();
        EventListener::new_with_options(target, name, options, move |event| {
            let event = event.clone();
            link.act(move |engine| handle(engine, &event));
        })
    };
    let plain = EventListenerOptions::default();
    let capturing = EventListenerOptions::run_in_capture_phase();
    let mut listeners = vec![
        on(&scroller.event_target(), "scroll", plain, |engine, _| engine.scrolled()),
        on(&scroller.event_target(), "scrollend", plain, |engine, _| engine.motion.is_scrolling = false),
        on(&window(), "pagehide", plain, |engine, _| engine.leave()),
        on(&document(), "selectionchange", plain, Engine::selected),
    ];
    if scroller.in_window {
        listeners.push(on(&window(), "resize", plain, |engine, _| engine.resized()));
    }
    listeners.extend(TOUCHES.map(|name| on(&scroller.spacer, name, capturing, Engine::touched)));
    listeners
}

impl Engine {
    /// Says whether the user has scrolled, which from then on is the place to keep.
    ///
    /// A scroll's event comes only with the next frame. So all that reads the position asks this
    /// first, and whichever comes first takes note.
    pub(super) fn notice_user_scroll(&mut self) -> bool {
        // Hiding a list resets its offset.
        let has_scrolled = self.scroller.take_user_scroll() && self.viewport.view() > 0.0;
        if has_scrolled {
            self.place.forgo();
            self.await_rest();
        }
        has_scrolled
    }

    /// Says whether the view has moved.
    fn follow_scroller(&mut self) -> bool {
        self.notice_user_scroll();
        self.viewport.view() > 0.0 && self.viewport.scrolled(self.scroller.position())
    }

    fn leave(&mut self) {
        if self.follow_scroller() {
            self.update();
        }
        self.keep_place();
    }

    fn scrolled(&mut self) {
        if !self.follow_scroller() {
            return;
        }
        self.motion.is_scrolling = true;
        self.update();
        self.note_motion();
    }

    pub(super) fn note_motion(&mut self) {
        self.motion.has_moved = self.motion.timer.is_some();
        self.await_rest();
    }

    pub(super) fn await_rest(&mut self) {
        if self.motion.timer.is_none() {
            let link = self.link.clone();
            self.motion.timer = Some(Timeout::new(REST_MS, move || link.act(Self::check_rest)));
        }
    }

    fn check_rest(&mut self) {
        self.motion.timer = None;
        let tells_of_ends = || js_sys::Reflect::has(&window(), &"onscrollend".into()) == Ok(true);
        if self.motion.has_moved || (self.motion.is_scrolling && tells_of_ends()) {
            return self.note_motion();
        }
        if self.viewport.view() > 0.0 {
            self.rest();
            self.tidy();
        }
        self.keep_place();
    }

    fn rest(&mut self) {
        self.follow_scroller();
        self.viewport.rest();
        self.update();
    }

    fn touched(&mut self, event: &Event) {
        let Some(target) = target_of(event) else { return };
        let kind = event.type_();
        self.slots.touch(&target);
        let Some(index) = self.index_at(&target) else { return };
        let key = event.dyn_ref().map(KeyboardEvent::key);
        let is_modifier = matches!(key.as_deref(), Some("Shift" | "Control" | "Alt" | "Meta"));
        // A cell's keys are commands, which scroll as they see fit: a copy not at all.
        let is_command = target.matches("[role=gridcell]") == Ok(true);
        // The browser would scroll to the caret, but it cannot know where a far row really is.
        if kind == "keydown"
            && !is_modifier
            && !is_command
            && !self.visible().contains(&index)
            && self.header_of(self.visible().start) != Some(index)
        {
            self.scroll_to(index, Align::Nearest);
        }
        if key.as_deref() == Some("Tab") {
            self.rest();
        }
        if key.as_deref() == Some("Tab") || kind == "focusin" {
            self.tidy();
        }
    }

    /// Not asked for on each frame: that forces a layout, and after "select all" would hold every new row.
    fn selected(&mut self, _: &Event) {
        let selection = document().get_selection().ok().flatten().filter(|it| !it.is_collapsed());
        for slot in &mut self.slots.all {
            slot.is_selected = selection.as_ref().is_some_and(|selection| {
                selection.contains_node_with_allow_partial_containment(&slot.element, true) == Ok(true)
            });
        }
    }
}
