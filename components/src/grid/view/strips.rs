//! One element for each column, with a line for each row. They copy their style from real cells, and so follow an app's CSS.

use crate::{
    browser::{match_media, select_all},
    grid::state::surface::{Surface, Window, is_right_to_left},
    list::engine::px,
};
use formwork_core::table::Kind;
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{CssStyleDeclaration, Element, HtmlElement, Text};

/// Built rows that have no mark.
const PLAIN_ROWS: &str = ":scope > [data-row]:has(> [role=gridcell])\
    :not([style*=none], [data-group], [data-added], [data-deleted], [aria-selected=true], :hover)\
    :not(:has(> :is([title], [aria-selected], [tabindex='0'], [data-lines], [data-bidi])))";
/// The cells of so many must look alike. Each costs some hundred questions to the browser.
const SAMPLES: usize = 3;

const COPIED: [&str; 20] = [
    "background-color",
    "border-left",
    "border-right",
    "color",
    "font-family",
    "font-feature-settings",
    "font-size",
    "font-stretch",
    "font-style",
    "font-variant",
    "font-weight",
    "letter-spacing",
    "opacity",
    "padding-left",
    "padding-right",
    "text-align",
    "text-overflow",
    "text-transform",
    "unicode-bidi",
    "word-spacing",
];

/// What a strip cannot copy, with the value that a cell or a row has unless an app says otherwise.
const NOT_COPIED: [(&str, &str); 5] = [
    ("background-image", "none"),
    ("border-top-width", "0px"),
    ("box-shadow", "none"),
    ("text-decoration-line", "none"),
    ("text-shadow", "none"),
];
const NOT_COPIED_OF_ROW: [(&str, &str); 3] =
    [("background-color", "rgba(0, 0, 0, 0)"), ("border-bottom-width", "0px"), ("opacity", "1")];

/// Lines of text.
pub struct Lines {
    node: Text,
    pub text: String,
    /// Where the last line begins.
    last_start: usize,
}

impl Lines {
    /// They get an element of their own only where they need one.
    fn new(parent: &HtmlElement, class: &str, top: f64) -> Option<Self> {
        let mut element = parent.clone();
        if !class.is_empty() || top != 0.0 {
            element = append_div(parent, class)?;
            element.style().set_css_text(&format!("top:{}", px(top)));
        }
        let node = document().create_text_node("");
        element.append_child(&node).ok()?;
        Some(Self { node, text: String::new(), last_start: 0 })
    }

    pub fn last_line(&self) -> &str {
        &self.text[self.last_start..]
    }

    /// Ends the last line, which is left empty unless it `is_kept`.
    pub fn end_line(&mut self, is_kept: bool) {
        if !is_kept {
            self.text.truncate(self.last_start);
        }
        self.text.push('\n');
        self.last_start = self.text.len();
    }

    fn show(&mut self) {
        self.last_start = 0;
        self.node.set_data(&self.text);
        self.text.clear();
    }
}

/// A column's checkboxes, which have two colours.
struct Ticks {
    ticked: Lines,
    unticked: Lines,
}

pub struct Strip {
    /// In view.
    pub place: usize,
    pub lines: Lines,
    ticks: Option<Ticks>,
}

impl Strip {
    /// Gives the last line a box, as grid.css does for a cell.
    pub fn add_tick(&mut self, is_ticked: bool) {
        match &mut self.ticks {
            Some(ticks) if is_ticked => ticks.ticked.text.push('☑'),
            Some(ticks) => ticks.unticked.text.push('☐'),
            None => {}
        }
    }

    /// Whether it can show a cell with such a tick. All lines of a column of ticks stand beside a box.
    pub fn takes(&self, tick: Option<bool>) -> bool {
        self.ticks.is_some() == tick.is_some()
    }

    fn all_lines(&mut self) -> impl Iterator<Item = &mut Lines> {
        let ticks = self.ticks.iter_mut().flat_map(|ticks| [&mut ticks.ticked, &mut ticks.unticked]);
        ticks.chain([&mut self.lines])
    }
}

pub struct Strips {
    element: HtmlElement,
    style: CssStyleDeclaration,
    height: f64,
    /// The rows' numbers.
    pub numbers: Option<Lines>,
    pub columns: Vec<Strip>,
}

impl Drop for Strips {
    fn drop(&mut self) {
        self.element.remove();
    }
}

/// How a column's cells look.
#[derive(PartialEq)]
struct CellStyle {
    css: String,
    /// How far a cell's text stands below the middle of its row.
    text_offset: f64,
}

impl Strips {
    /// Gives `None` where they could not look as the cells do.
    pub fn new(rows_element: &HtmlElement, surface: Surface, window: &Window, row_size: f64) -> Option<Self> {
        let mut samples = select_all(rows_element, PLAIN_ROWS);
        let is_plain = |row: &Element| {
            style_of(row, "").is_some_and(|style| has(&style, &NOT_COPIED) && has(&style, &NOT_COPIED_OF_ROW))
        };
        if samples.len() < SAMPLES
            || !samples.iter().all(is_plain)
            || match_media("(forced-colors: active)").matches()
        {
            return None;
        }
        samples.truncate(SAMPLES);
        let element: HtmlElement = document().create_element("div").ok()?.unchecked_into();
        element.set_class_name("fw-strips");
        element.set_attribute("aria-hidden", "true").ok()?;
        let mut strips =
            Self { style: element.style(), element, height: 0.0, numbers: None, columns: Vec::new() };

        if surface.gutter > 0 {
            let style = common_style(samples.iter().map(|row| style_of(row, "::before")), row_size)?;
            let position =
                format!("position:sticky;z-index:2;inset-inline-start:0;width:{}px", surface.gutter);
            strips.numbers = Some(Lines::new(&strips.add(&style, &position)?, "", style.text_offset)?);
        }
        for place in window.places(None) {
            let selector = format!(":scope > [aria-colindex='{}']", place + 1);
            let of_cell = |row: &Element| style_of(&row.query_selector(&selector).ok()??, "");
            let style = common_style(samples.iter().map(of_cell), row_size)?;
            let placed = window.arranged.columns[place];
            let strip = strips.add(&style, &surface.position(placed, place < window.frozen))?;
            let lines = |class| Lines::new(&strip, class, style.text_offset);
            let column = match window.columns[placed.column].kind() {
                // There a box stands on the side that its own text begins on.
                Some(Kind::Tick) if is_right_to_left(rows_element) => return None,
                Some(Kind::Tick) => {
                    let ticks = Ticks { ticked: lines("fw-ticked")?, unticked: lines("fw-unticked")? };
                    Strip { place, lines: lines("fw-beside-tick")?, ticks: Some(ticks) }
                }
                _ => Strip { place, lines: lines("")?, ticks: None },
            };
            strips.columns.push(column);
        }
        rows_element.append_child(&strips.element).ok()?;
        Some(strips)
    }

    fn all_lines(&mut self) -> impl Iterator<Item = &mut Lines> {
        self.columns.iter_mut().flat_map(Strip::all_lines).chain(&mut self.numbers)
    }

    pub fn end_row(&mut self, is_kept: bool) {
        for lines in self.all_lines() {
            lines.end_line(is_kept);
        }
    }

    /// Shows the rows that were added, and begins anew.
    pub fn show(&mut self, top: f64, height: f64) {
        _ = self.style.set_property("transform", &format!("translateY({})", px(top)));
        // It never shrinks, since a new height lays each column out anew.
        if height > self.height {
            self.height = height;
            _ = self.style.set_property("height", &px(height));
        }
        for lines in self.all_lines() {
            lines.show();
        }
    }

    fn add(&self, style: &CellStyle, position: &str) -> Option<HtmlElement> {
        let strip = append_div(&self.element, "")?;
        strip.style().set_css_text(&format!("{}{position}", style.css));
        Some(strip)
    }
}

fn append_div(parent: &Element, class: &str) -> Option<HtmlElement> {
    let element = document().create_element("div").ok()?;
    element.set_class_name(class);
    parent.append_child(&element).ok()?;
    Some(element.unchecked_into())
}

fn style_of(element: &Element, pseudo: &str) -> Option<CssStyleDeclaration> {
    window().get_computed_style_with_pseudo_elt(element, pseudo).ok()?
}

fn has(style: &CssStyleDeclaration, values: &[(&str, &str)]) -> bool {
    values.iter().all(|(name, value)| style.get_property_value(name).is_ok_and(|own| own == *value))
}

fn common_style(
    styles: impl Iterator<Item = Option<CssStyleDeclaration>>,
    row_size: f64,
) -> Option<CellStyle> {
    let mut styles = styles.map(|style| CellStyle::of(&style?, row_size));
    let first = styles.next()??;
    if styles.all(|other| other.as_ref() == Some(&first)) { Some(first) } else { None }
}

impl CellStyle {
    fn of(style: &CssStyleDeclaration, row_size: f64) -> Option<Self> {
        let value = |name: &str| style.get_property_value(name).unwrap_or_default();
        let length = |name: &str| value(name).strip_suffix("px").map(js_sys::parse_float);
        if !has(style, &NOT_COPIED) || value("white-space") != "pre" || value("display") != "block" {
            return None;
        }
        let mut css: String = COPIED.iter().map(|name| format!("{name}:{};", value(name))).collect();
        let row = px(row_size);
        let above_rule = px(row_size - length("border-bottom-width")?);
        let rule = format!("linear-gradient(transparent {above_rule},{} 0)", value("border-bottom-color"));
        css += &format!("line-height:{row};background-image:{rule};background-size:100% {row};");
        Some(Self { css, text_offset: length("padding-top")? + (length("line-height")? - row_size) / 2.0 })
    }
}
