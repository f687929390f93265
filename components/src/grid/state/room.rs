//! Tells that a text fits its cell, without laying it out.
//!
//! A cell that clips its text is a layer of its own to a browser, and those are a sixth of a scroll's cost.

use crate::context::Lock;
use leptos::prelude::window;
use rustc_hash::FxHashMap;
use web_sys::Element;

/// In hundredths of the font's size, the most that a letter takes in a wide and bold font.
const NARROW_LETTER: u32 = 72;
const WIDE_LETTER: u32 = 116;

/// By place in view, the width that a column's cells have for their text, in the same unit.
#[derive(Default)]
pub struct Rooms(Lock<FxHashMap<usize, u32>>);

impl Rooms {
    /// A column's first cell to ask is measured for all. Gives `None` until one is in the document.
    pub fn fits(&self, text: &str, place: usize, width: u32, cell: &Element) -> Option<bool> {
        let known = self.0.get().get(&place).copied();
        let room = known.or_else(|| room_in(cell, width))?;
        if known.is_none() {
            self.0.get().insert(place, room);
        }
        Some(surely_fits(text, room))
    }
}

fn surely_fits(text: &str, room: u32) -> bool {
    let mut width = 0;
    for letter in text.chars() {
        width += match letter {
            'm' | 'w' => WIDE_LETTER,
            'a'..='z' | '0'..='9' | ' ' | '.' | ',' | ':' | '-' | '/' => NARROW_LETTER,
            ' '..='~' | 'À'..='ž' => WIDE_LETTER,
            _ => return false,
        };
        if width > room {
            return false;
        }
    }
    true
}

fn room_in(cell: &Element, width: u32) -> Option<u32> {
    let style = window().get_computed_style(cell).ok()??;
    let value = |name: &str| style.get_property_value(name).unwrap_or_default();
    let length = |name: &str| value(name).strip_suffix("px").map(js_sys::parse_float);
    let font_size = length("font-size")?;
    if value("letter-spacing") != "normal" || value("text-transform") != "none" {
        return Some(0);
    }
    let inner = f64::from(width) - length("padding-left")? - length("padding-right")? - 1.0;
    Some((100.0 * inner / font_size) as u32)
}
