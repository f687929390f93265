//! An element that is moved, or leaves the document, forgets how far it was scrolled.

use super::select_all;
use web_sys::Element;

#[derive(Default)]
pub(crate) struct Scrolling(Vec<(Element, i32, i32)>);

impl Scrolling {
    /// Notes what is scrolled inside an element.
    pub fn note(&mut self, within: &Element) {
        for element in select_all(within, "*") {
            let left = element.scroll_left();
            let top = element.scroll_top();
            if (left, top) != (0, 0) {
                self.0.push((element, left, top));
            }
        }
    }

    pub fn restore(self) {
        for (element, left, top) in self.0 {
            element.set_scroll_left(left);
            element.set_scroll_top(top);
        }
    }
}
