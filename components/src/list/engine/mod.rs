//! Carries out in the DOM what the viewport decides.
//!
//! `update` holds the cycle, `data` follows the source, `events` listens to the browser, `slots`
//! owns the row elements, and `scroller` alone touches the scroll position.

mod data;
mod events;
mod options;
mod place;
mod scroller;
mod slots;
mod state;
mod update;

pub(crate) use options::{Axis, Bind, IndexOf, Item, Options, Role, Rows, Shown, Sight, Sizing, Sketch};
pub(crate) use scroller::px;
pub(crate) use state::{Engine, Link};

use crate::browser::focus_in_place;
use formwork_core::list::{Align, Sizes, Viewport};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use scroller::Scroller;
use slots::Slots;
use std::{cell::RefCell, ops::Range, rc::Rc};
use web_sys::HtmlElement;

impl Engine {
    /// Starts an engine that lasts as long as the current owner.
    pub fn start(options: Options, root: HtmlElement, spacer: HtmlElement) -> Link {
        let (estimate, has_estimate) = match options.sizing {
            Sizing::Fixed(size)
            | Sizing::Tiles(_, size)
            | Sizing::Known(Some(size))
            | Sizing::Measured(Some(size)) => (size, true),
            Sizing::Known(None) | Sizing::Measured(None) => (48.0, false),
        };
        let engine = Rc::new_cyclic(|engine| {
            let link = Link(engine.clone());
            let scroller = Scroller::new(root, spacer.clone(), &options);
            let observing = link.clone();
            let on_resize = move |entries| observing.act(move |engine| engine.observed(&entries));
            RefCell::new(Self {
                _listeners: events::listen(&link, &scroller),
                slots: Slots::new(spacer, &scroller, on_resize),
                viewport: Viewport::new(Sizes::new(0, estimate)),
                len: 0,
                restarts: options.rows.restarts(),
                lanes: 1,
                first_tile: None,
                sizes_by_key: FxHashMap::default(),
                has_estimate,
                pinned: None,
                filled: None,
                is_stale: false,
                is_sketched: false,
                unshown: Vec::new(),
                measuring: state::Measuring::default(),
                motion: state::Motion::default(),
                place: state::Kept::new(),
                link,
                options,
                scroller,
            })
        });
        let link = Link(Rc::downgrade(&engine));
        link.act(|engine| engine.resized());
        data::follow(&link, engine.borrow().options.rows.clone());
        place::follow(&link);
        let engine = send_wrapper::SendWrapper::new(engine);
        on_cleanup(move || {
            if let Ok(mut engine) = engine.try_borrow_mut() {
                engine.keep_place();
                engine.options.rows.show(0..0);
            }
        });
        link
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn lanes(&self) -> usize {
        self.lanes
    }

    pub fn is_right_to_left(&self) -> bool {
        self.scroller.is_right_to_left
    }

    pub fn rows(&self) -> &dyn Rows {
        &*self.options.rows
    }

    /// The items in view, in whole or in part.
    pub fn visible(&self) -> Range<usize> {
        self.items_in(self.viewport.visible())
    }

    fn items_in(&self, lines: Range<usize>) -> Range<usize> {
        lines.start * self.lanes..(lines.end * self.lanes).min(self.len)
    }

    pub fn scroll_to(&mut self, index: usize, align: Align) {
        self.place.forgo();
        self.catch_up();
        if self.viewport.view() == 0.0 {
            // Nothing is nearest in a view of no size.
            self.viewport.scroll_to(
                index / self.lanes,
                if align == Align::Nearest { Align::Start } else { align },
                0.0,
            );
            return;
        }
        let header = self.header_of(index).filter(|&header| header != index);
        self.viewport.scroll_to(
            index / self.lanes,
            align,
            header.map_or(0.0, |header| self.viewport.sizes.size(header)),
        );
        self.update();
        self.note_motion();
    }

    /// Keeps a row built, and scrolls so that it shows with `padding` lines on each side.
    pub fn follow_cursor(&mut self, index: usize, padding: usize) {
        self.pinned = Some(index);
        let room = padding.min(self.viewport.visible().len().saturating_sub(2) / 2) * self.lanes;
        for index in [index.saturating_sub(room), index + room, index] {
            self.scroll_to(index, Align::Nearest);
        }
    }

    pub fn pin(&mut self, index: Option<usize>) {
        self.pinned = index;
        self.update();
    }

    /// Focuses the first thing in a row that can be, or else the row.
    pub fn focus_row(&self, index: usize) {
        let Some(row) = self.element(index) else { return };
        let focusable = ":is(input, select, textarea, button):enabled, a[href], summary, [tabindex]";
        let first = row.query_selector(focusable).ok().flatten();
        if first.is_none() {
            row.set_tab_index(-1);
        }
        focus_in_place(&first.map_or(row, wasm_bindgen::JsCast::unchecked_into));
    }

    /// The element that holds the rows.
    pub fn rows_element(&self) -> HtmlElement {
        self.scroller.spacer.clone()
    }

    /// The element of the row that shows an item.
    pub fn element(&self, index: usize) -> Option<HtmlElement> {
        self.slots.showing(index).map(|slot| slot.element.clone())
    }

    /// The index of the item whose row holds a node.
    pub fn index_at(&self, node: &web_sys::Node) -> Option<usize> {
        self.slots.holding(node)?.index
    }

    fn header_of(&self, index: usize) -> Option<usize> {
        self.options
            .group_header
            .filter(|_| index < self.len)?
            .try_run(index)?
            .filter(|&header| header <= index)
    }
}
