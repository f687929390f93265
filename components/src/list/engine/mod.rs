//! Carries out in the DOM what the viewport decides.
//!
//! `update` holds the cycle, `data` follows the source, `events` listens to the browser, `slots`
//! owns the row elements, and `scroller` alone touches the scroll position.

mod data;
mod events;
mod place;
mod scroller;
mod slots;
mod update;

pub(crate) use scroller::{Axis, px};
pub(crate) use slots::Shown;

use crate::browser::{focus_in_place, soon};
use formwork_core::{
    list::{Align, Sizes, Viewport, Wanted},
    path::Id,
};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use scroller::Scroller;
use slots::Slots;
use std::{
    any::Any,
    cell::RefCell,
    ops::Range,
    rc::{Rc, Weak},
};
use web_sys::HtmlElement;

/// An item on its way to a row.
pub(crate) struct Item {
    pub index: usize,
    pub wanted: Wanted,
    /// Its size, if the app knows it.
    pub size: Option<f64>,
    pub value: Box<dyn Any>,
}

/// Gives a built row another item.
pub(crate) type Bind = Box<dyn Fn(Item)>;

/// A source and a template, of any type.
pub(crate) trait Rows: Send + Sync {
    /// Tracks every change to the data.
    fn len(&self) -> usize;
    fn is_complete(&self) -> bool;
    /// Tracked.
    fn is_busy(&self) -> bool;
    /// When this changes, the rows are others, and show from the start.
    fn restarts(&self) -> u32;
    fn show(&self, range: Range<usize>);
    fn key(&self, index: usize) -> Option<Id>;
    fn item(&self, index: usize) -> Item;
    fn build(&self, item: Item) -> (Option<Bind>, AnyView);
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sizing {
    Fixed(f64),
    /// With the estimate, if the app gave one.
    Known(Option<f64>),
    Measured(Option<f64>),
    /// The least width and the height.
    Tiles(f64, f64),
}

/// What the rows are to assistive technology.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    List,
    ListBox,
    Tree,
    Grid,
}

impl Role {
    /// A row's ARIA role.
    pub fn of_row(self) -> &'static str {
        match self {
            Self::List => "listitem",
            Self::ListBox => "option",
            Self::Tree => "treeitem",
            Self::Grid => "row",
        }
    }

    /// Whether a row's place is its index among all rows. A tree's is among its siblings.
    fn is_flat(self) -> bool {
        matches!(self, Self::List | Self::ListBox)
    }
}

/// Runs in each new row's owner, with its element and what it shows.
pub(crate) type Decorate = Box<dyn Fn(&HtmlElement, Shown) + Send + Sync>;

/// The rows that are to show now.
pub(crate) struct Sight<'a> {
    pub rows: Range<usize>,
    /// The first one's place in `rows_element`.
    pub top: f64,
    /// The last step was a view or more, so that none of them showed before.
    pub is_jump: bool,
    pub is_built: &'a dyn Fn(usize) -> bool,
    pub rows_element: &'a HtmlElement,
}

/// May paint the rows in a cheaper way. It then gives those that must still be built.
pub(crate) type Sketch = Box<dyn Fn(Sight) -> Option<Vec<usize>> + Send + Sync>;

pub(crate) struct Options {
    pub rows: std::sync::Arc<dyn Rows>,
    pub sizing: Sizing,
    pub role: Role,
    pub axis: Axis,
    pub in_window: bool,
    /// The header and the footer stay in view, and cover its ends.
    pub has_sticky_ends: bool,
    pub recycle: bool,
    pub stick_to_end: bool,
    pub group_header: Option<Callback<usize, Option<usize>>>,
    pub index_of: Option<Callback<Id, Option<usize>>>,
    pub decorate: Option<Decorate>,
    pub sketch: Option<Sketch>,
}

pub(crate) struct Engine {
    link: Link,
    options: Options,
    scroller: Scroller,
    viewport: Viewport,
    slots: Slots,
    len: usize,
    restarts: u32,
    /// Items in a line.
    lanes: usize,
    /// The tile that was first in view when the lanes last changed.
    first_tile: Option<usize>,
    sizes_by_key: FxHashMap<Id, f32>,
    has_estimate: bool,
    /// A row that stays built wherever the view is: the keyboard's cursor.
    pinned: Option<usize>,
    /// What the slots were last filled with: the range, the pinned row and the group's header.
    filled: Option<(Range<usize>, Option<usize>, Option<usize>)>,
    /// The rows' items must be read again.
    is_stale: bool,
    /// Some rows in view are painted by [`Options::sketch`], and have no elements.
    is_sketched: bool,
    /// While the list is hidden its rows fall behind the data. These are the items that would be in view.
    unshown: Vec<(Id, usize)>,
    measuring: update::Measuring,
    motion: events::Motion,
    place: place::Kept,
    _listeners: Vec<gloo::events::EventListener>,
}

/// The way to an engine from a callback. It does not keep the engine alive.
#[derive(Clone, Default)]
pub(crate) struct Link(Weak<RefCell<Engine>>);

impl Link {
    /// Runs now, unless the engine is at work and has called into the app: then right after.
    pub fn act(&self, action: impl FnOnce(&mut Engine) + 'static) {
        let Some(engine) = self.0.upgrade() else { return };
        if let Ok(mut engine) = engine.try_borrow_mut() {
            return untrack(|| action(&mut engine));
        }
        self.act_soon(Box::new(action));
    }

    /// Runs after the effects that are due now.
    pub fn act_soon(&self, action: Box<dyn FnOnce(&mut Engine)>) {
        let link = self.clone();
        soon(move || link.act(action));
    }

    pub fn ask<R>(&self, question: impl FnOnce(&Engine) -> R) -> Option<R> {
        let engine = self.0.upgrade()?;
        let engine = engine.try_borrow().ok()?;
        Some(untrack(|| question(&engine)))
    }
}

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
            RefCell::new(Self {
                _listeners: events::listen(&link, &scroller),
                slots: Slots::new(spacer, &link, &scroller),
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
                measuring: update::Measuring::default(),
                motion: events::Motion::default(),
                place: place::Kept::new(),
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
