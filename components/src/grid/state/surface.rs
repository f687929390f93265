//! The grid's element: where things are in it, and how far it is scrolled across.

use super::{
    layout::Layout,
    room::Rooms,
    signals::{change, read},
};
use crate::{browser::keep_alive, grid::column::Spec, list::VirtualList};
use formwork_core::grid::{Arranged, Cell, ColumnInfo, Placed};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{ops::Range, sync::Arc};
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, ResizeObserver};

/// The width of the rows' numbers in px, as in grid.css.
const GUTTER: u32 = 68;

/// In px, without the gutter.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Across {
    pub scroll: u32,
    pub view: u32,
}

/// The columns to build, with all that a row needs to know of them. A row so has one thing to track.
#[derive(Clone, Default)]
pub struct Window {
    pub frozen: usize,
    seen: Range<usize>,
    pub arranged: Arc<Arranged>,
    pub specs: Arc<[Spec]>,
    pub columns: Arc<[ColumnInfo]>,
    pub rooms: Arc<Rooms>,
}

impl Window {
    pub fn is_same(&self, other: &Self) -> bool {
        self.frozen == other.frozen
            && self.seen == other.seen
            && Arc::ptr_eq(&self.arranged, &other.arranged)
            && Arc::ptr_eq(&self.columns, &other.columns)
    }

    /// The frozen ones, those that can be seen, and some more, such as the cursor's.
    pub fn places(&self, more: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut places: Vec<usize> = (0..self.frozen).chain(self.seen.clone()).collect();
        for place in more {
            if let Err(at) = places.binary_search(&place) {
                places.insert(at, place);
            }
        }
        places.retain(|place| *place < self.arranged.columns.len());
        places
    }
}

/// The part of the screen in which rows show, in px from the window's corner.
#[derive(Clone, Copy)]
pub struct Body {
    pub top: f64,
    pub bottom: f64,
    pub width: f64,
    /// Where rows begin, which in a right-to-left page is on the right.
    start: f64,
    /// 1, or -1 in such a page.
    pub onward: f64,
}

impl Body {
    /// How far a point is from where rows begin.
    pub fn inset(self, x: f64) -> f64 {
        (x - self.start) * self.onward
    }

    /// How far an element's own start is from there.
    pub fn inset_of(self, element: &Element) -> f64 {
        let edges = element.get_bounding_client_rect();
        self.inset(edges.left()).min(self.inset(edges.right()))
    }
}

#[derive(Clone, Copy)]
pub struct Surface {
    pub list: VirtualList,
    pub gutter: u32,
    pub across: RwSignal<Across>,
    window: Memo<Window>,
    root: StoredValue<Option<SendWrapper<HtmlElement>>>,
    layout: Layout,
}

/// The cell around an element.
pub fn cell_of(element: &Element) -> Option<Cell> {
    let cell = element.closest("[role=gridcell]").ok()??;
    let column: usize = cell.get_attribute("aria-colindex")?.parse().ok()?;
    Some(Cell::new(row_of(&cell.parent_element()?)?, column.checked_sub(1)?))
}

/// The row that an element is.
pub fn row_of(element: &Element) -> Option<usize> {
    element.get_attribute("data-row")?.parse().ok()
}

pub fn is_right_to_left(element: &Element) -> bool {
    element.matches(":dir(rtl)") == Ok(true)
}

impl Surface {
    pub fn new(layout: Layout, is_numbered: bool) -> Self {
        let across = RwSignal::new(Across::default());
        let in_view = Memo::new(move |_| {
            let Across { scroll, view } = across.get();
            let arranged = layout.arranged();
            (arranged.frozen_in(view), arranged.visible(scroll, view))
        });
        let window = move |_: Option<&Window>| {
            let (frozen, seen) = in_view.get();
            Window {
                frozen,
                seen,
                arranged: layout.arranged(),
                specs: layout.specs(),
                columns: layout.columns(),
                rooms: Arc::default(),
            }
        };
        let window = Memo::new_with_compare(window, |_, _| true);
        let gutter = if is_numbered { GUTTER } else { 0 };
        Self { list: VirtualList::new(), gutter, across, window, root: StoredValue::new(None), layout }
    }

    /// Follows the element's width and scrolling, until the current owner is cleaned up.
    pub fn attach(self, root: &HtmlElement) {
        self.root.set_value(Some(SendWrapper::new(root.clone())));
        self.measure();
        // Before the list has changed its rows, which would make this lay them out.
        let first = EventListenerOptions::run_in_capture_phase();
        keep_alive(EventListener::new_with_options(root, "scroll", first, move |_| self.measure()));
        let on_resize = Closure::<dyn Fn()>::new(move || self.measure());
        if let Ok(observer) = ResizeObserver::new(on_resize.as_ref().unchecked_ref()) {
            observer.observe(root);
            let observer = SendWrapper::new(observer);
            on_cleanup(move || observer.disconnect());
        }
        keep_alive(on_resize);
    }

    pub fn root(self) -> Option<HtmlElement> {
        self.root.try_with_value(|root| root.as_deref().cloned())?
    }

    pub fn contains(self, element: &Element) -> bool {
        self.root().is_some_and(|root| root.contains(Some(element)))
    }

    /// Tracked.
    pub fn window(self) -> Window {
        read(self.window, Clone::clone)
    }

    /// The style that puts a header, a total or a frozen cell in its place.
    pub fn position(self, placed: Placed, is_frozen: bool) -> String {
        let sticky = if is_frozen { "position:sticky;z-index:1;" } else { "" };
        format!("{sticky}inset-inline-start:{}px;width:{}px", self.gutter + placed.start, placed.width)
    }

    /// The same, by its place in view. Tracked.
    pub fn position_at(self, place: usize) -> Option<String> {
        let window = self.window();
        Some(self.position(*window.arranged.columns.get(place)?, place < window.frozen))
    }

    fn measure(self) {
        let Some(root) = self.root() else { return };
        let view = (root.client_width().max(0) as u32).saturating_sub(self.gutter);
        change(self.across, Across { scroll: root.scroll_left().unsigned_abs(), view });
    }

    pub fn reveal_column(self, place: usize) {
        self.measure();
        let Some(root) = self.root() else { return };
        let Some(Across { scroll, view }) = self.across.try_get_untracked() else { return };
        let wanted = self.layout.arranged().scroll_for(place, scroll, view) as i32;
        root.set_scroll_left(if is_right_to_left(&root) { -wanted } else { wanted });
        self.measure();
    }

    fn find(self, row_index: usize, place: usize) -> Option<HtmlElement> {
        let selector =
            format!("[aria-rowindex='{row_index}']:not([style*=none]) > [aria-colindex='{}']", place + 1);
        Some(self.root()?.query_selector(&selector).ok()??.unchecked_into())
    }

    pub fn header_element(self, place: usize) -> Option<HtmlElement> {
        self.find(1, place)
    }

    pub fn cell_element(self, cell: Cell) -> Option<HtmlElement> {
        self.find(cell.row + 2, cell.column)
    }

    /// Some row that is built, and so is near the view. Unlike the list, the DOM can be asked while that is at work.
    pub fn row_in_view(self) -> Option<usize> {
        let rows = self.root()?.query_selector_all("[data-row]:not([style*=none], :focus-within)").ok()?;
        row_of(rows.item(rows.length() / 2)?.unchecked_ref())
    }

    pub fn body(self) -> Option<Body> {
        let root = self.root()?;
        let edges = root.get_bounding_client_rect();
        let left = edges.left() + f64::from(root.client_left());
        let width = f64::from(root.client_width());
        let totals_height = root.last_element_child()?.client_height();
        let bottom = edges.top() + f64::from(root.client_top() + root.client_height() - totals_height);
        let window_height = window().inner_height().ok()?.as_f64()?;
        Some(Body {
            top: root.first_element_child()?.get_bounding_client_rect().bottom().max(0.0),
            bottom: bottom.min(window_height),
            width,
            start: if is_right_to_left(&root) { left + width } else { left },
            onward: if is_right_to_left(&root) { -1.0 } else { 1.0 },
        })
    }

    /// The cell at a height in the window and an [inset](Body::inset). It goes by arithmetic, since a popup may cover it.
    pub fn cell_at(self, y: f64, inset: f64) -> Option<Cell> {
        let first = self.list.visible().start;
        let edges = self.list.ask(|engine| engine.element(first))??.get_bounding_client_rect();
        let below = ((y - edges.top()) / edges.height()).floor() as isize;
        let Across { scroll, view } = self.across.try_get_untracked()?;
        let distance = (inset as u32).saturating_sub(self.gutter);
        Some(Cell::new(
            first.saturating_add_signed(below),
            self.layout.arranged().place_at(distance, scroll, view),
        ))
    }
}
