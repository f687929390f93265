//! The scrolling element, in terms of one axis that starts at the spacer's start.

use super::options::{Axis, Options};
use leptos::prelude::{document, window};
use wasm_bindgen::prelude::*;
use web_sys::{Element, EventTarget, HtmlElement, ScrollBehavior, ScrollToOptions};

#[wasm_bindgen]
extern "C" {
    /// web-sys rounds these to whole pixels.
    type Scrollable;
    #[wasm_bindgen(method, getter, js_name = scrollTop)]
    fn top(this: &Scrollable) -> f64;
    #[wasm_bindgen(method, getter, js_name = scrollLeft)]
    fn left(this: &Scrollable) -> f64;
}

pub(super) struct Scroller {
    pub root: HtmlElement,
    pub axis: Axis,
    pub in_window: bool,
    pub is_right_to_left: bool,
    pub spacer: HtmlElement,
    has_sticky_ends: bool,
    /// The scroll position at which the spacer's start meets the view's.
    lead: f64,
    /// The element's own scroll offset when it was last looked at or set.
    seen: f64,
    /// The spacer's width, and how many tiles share it.
    across: f64,
    lanes: usize,
}

impl Scroller {
    pub fn new(root: HtmlElement, spacer: HtmlElement, options: &Options) -> Self {
        let Options { axis, in_window, has_sticky_ends, .. } = *options;
        Self {
            root,
            spacer,
            axis,
            in_window,
            has_sticky_ends,
            is_right_to_left: false,
            lead: 0.0,
            seen: 0.0,
            across: 0.0,
            lanes: 1,
        }
    }

    pub fn event_target(&self) -> EventTarget {
        if self.in_window { window().into() } else { self.root.clone().into() }
    }

    fn element(&self) -> Element {
        if self.in_window
            && let Some(page) = document().scrolling_element()
        {
            return page;
        }
        self.root.clone().into()
    }

    pub fn sticky_footer(&self) -> Option<Element> {
        self.spacer.next_element_sibling().filter(|_| self.has_sticky_ends)
    }

    /// Reads the layout. Gives the view's size along the axis, which is 0 while hidden, and across it.
    pub fn measure(&mut self) -> (f64, f64) {
        self.is_right_to_left = self.root.matches(":dir(rtl)").unwrap_or(false);
        let element = self.element();
        let spacer = &self.spacer;
        let (view, lead) = match self.axis {
            Axis::Vertical => (element.client_height(), spacer.offset_top()),
            Axis::Horizontal if self.is_right_to_left => (
                element.client_width(),
                element.client_width() - spacer.offset_left() - spacer.offset_width(),
            ),
            Axis::Horizontal => (element.client_width(), spacer.offset_left()),
        };
        let covered = if self.has_sticky_ends { lead } else { 0 };
        self.lead = f64::from(lead - covered);
        let is_hidden = self.root.offset_width() == 0 && self.root.offset_height() == 0;
        let footer = self.sticky_footer().map_or(0, |footer| footer.client_height());
        let view = if is_hidden { 0 } else { (view - covered - footer).max(0) };
        self.across = f64::from(spacer.client_width());
        (f64::from(view), self.across)
    }

    /// The view's distance from the spacer's start.
    pub fn position(&self) -> f64 {
        if self.in_window {
            let spacer = self.spacer.get_bounding_client_rect();
            return match self.axis {
                Axis::Vertical => -spacer.top(),
                Axis::Horizontal if self.is_right_to_left => {
                    spacer.right() - f64::from(self.element().client_width())
                }
                Axis::Horizontal => -spacer.left(),
            };
        }
        self.offset_of(&self.root) - self.lead
    }

    fn offset_of(&self, element: &Element) -> f64 {
        let element: &Scrollable = element.unchecked_ref();
        match self.axis {
            Axis::Vertical => element.top(),
            Axis::Horizontal => element.left() * self.sign(),
        }
    }

    /// Whether the user, or the app for them, has scrolled since this was last asked.
    ///
    /// Layout changes [`Self::position`] too: by moving the spacer, which leaves the offset as it
    /// is, and by making the offset too large, which the browser then pulls back to the end.
    pub fn take_user_scroll(&mut self) -> bool {
        let element = self.element();
        let offset = self.offset_of(&element);
        let before = std::mem::replace(&mut self.seen, offset);
        if offset >= before {
            return offset > before;
        }
        let largest = match self.axis {
            Axis::Vertical => element.scroll_height() - element.client_height(),
            Axis::Horizontal => element.scroll_width() - element.client_width(),
        };
        (offset - f64::from(largest)).abs() >= 1.0
    }

    pub fn scroll_to(&mut self, position: f64) {
        let by = position - self.position();
        let options = ScrollToOptions::new();
        options.set_behavior(ScrollBehavior::Instant);
        match self.axis {
            Axis::Vertical => options.set_top(by),
            Axis::Horizontal => options.set_left(by * self.sign()),
        }
        let element = self.element();
        element.scroll_by_with_scroll_to_options(&options);
        self.seen = self.offset_of(&element);
    }

    pub fn size_spacer(&self, size: f64) {
        _ = self.spacer.style().set_property(self.axis.size_property(), &px(size));
    }

    pub fn set_lanes(&mut self, lanes: usize) {
        self.lanes = lanes;
        _ = self.spacer.style().set_property("--fw-lanes", &lanes.to_string());
    }

    /// The `transform` that puts a row at a position and in a lane.
    pub fn translation(&self, position: f64, lane: usize) -> String {
        match self.axis {
            Axis::Vertical if lane == 0 => format!("translateY({})", px(position)),
            Axis::Vertical => {
                // Not a percentage: WebKit would take it of the tile's width in whole pixels.
                let start = self.across * lane as f64 / self.lanes as f64;
                format!("translate({},{})", px(start * self.sign()), px(position))
            }
            Axis::Horizontal => format!("translateX({})", px(position * self.sign())),
        }
    }

    fn sign(&self) -> f64 {
        if self.is_right_to_left { -1.0 } else { 1.0 }
    }
}

/// To a hundredth of a pixel, without the 10 KB that formatting a float would add to the wasm.
pub(crate) fn px(length: f64) -> String {
    match (length * 100.0).round() as i64 {
        hundredths if hundredths % 100 == 0 => format!("{}px", hundredths / 100),
        hundredths => format!("{hundredths}e-2px"),
    }
}
