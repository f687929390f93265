//! OpenDocument spreadsheets, packed or flat. A cell has both its value and the text that it shows.

use super::{
    book::{Book, Tab},
    cells::{At, Cells, truth},
    number::{NumberFormat, clock, has_digits_of, iso_moment},
    package::Package,
    xml::{Node, Tag, Xml},
};
use crate::table::{MAX_ROW_BYTES, ReadError};
use rustc_hash::FxHashSet;

pub(super) const MEDIA_TYPE: &str = "application/vnd.oasis.opendocument.spreadsheet";

enum Source<'a> {
    Packed(Package<'a>),
    Flat(&'a str),
}

pub(super) struct Ods<'a> {
    source: Source<'a>,
    tabs: Vec<Tab>,
}

impl Source<'_> {
    fn xml(&mut self) -> Result<Xml<'_>, ReadError> {
        match self {
            Self::Packed(package) => package.xml("content.xml"),
            Self::Flat(text) => Ok(Xml::new(text.as_bytes())),
        }
    }
}

impl<'a> Ods<'a> {
    pub fn of_package(package: Package<'a>) -> Result<Self, ReadError> {
        Self::open(Source::Packed(package))
    }

    pub fn of_text(text: &'a str) -> Result<Self, ReadError> {
        Self::open(Source::Flat(text))
    }

    fn open(mut source: Source<'a>) -> Result<Self, ReadError> {
        if let Source::Packed(package) = &mut source
            && package
                .bytes("META-INF/manifest.xml")
                .is_ok_and(|it| memchr::memmem::find(&it, b"encryption-data").is_some())
        {
            return Err(ReadError::OldWorkbook);
        }
        let mut tabs: Vec<Tab> = Vec::new();
        let mut hiding_styles = FxHashSet::default();
        let mut style = String::new();
        let mut xml = source.xml()?;
        while let Some(node) = xml.next()? {
            let Node::Open(tag) = node else { continue };
            match tag.name() {
                "style" => style = tag.string("name"),
                "table-properties" if tag.string("display") == "false" => {
                    _ = hiding_styles.insert(style.clone());
                }
                "table" => {
                    let is_visible = !hiding_styles.contains(&tag.string("style-name"));
                    tabs.push(Tab { name: tag.string("name"), is_visible, has_cells: false });
                }
                "table-cell" => {
                    if let Some(tab) = tabs.last_mut().filter(|tab| !tab.has_cells) {
                        tab.has_cells = tag.get("value-type").or_else(|| tag.get("formula")).is_some();
                    }
                }
                "p" => {
                    if let Some(tab) = tabs.last_mut() {
                        tab.has_cells = true;
                    }
                }
                _ => {}
            }
        }
        drop(xml);
        Ok(Self { source, tabs })
    }
}

impl Book for Ods<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read(&mut self, index: usize, cells: &mut Cells, _: &mut dyn FnMut(f64)) -> Result<(), ReadError> {
        let mut xml = self.source.xml()?;
        let mut tables = 0;
        let mut at = At::default();
        let mut rows = 1;
        let mut described_columns: u32 = 0;
        while let Some(node) = xml.next()? {
            match node {
                Node::Open(tag) if tag.name() == "table" => tables += 1,
                _ if tables <= index => {}
                node if node.closes("table") => break,
                node if node.closes("table-row") => at = At { row: at.row.saturating_add(rows), column: 0 },
                Node::Open(tag) => {
                    let columns = tag.number("number-columns-repeated").unwrap_or(1_u32).max(1);
                    let is_hidden = tag.get("visibility").is_some_and(|it| it != "visible");
                    match tag.name() {
                        "table-column" => {
                            let first = described_columns;
                            described_columns = first.saturating_add(columns);
                            if is_hidden {
                                cells.hide_columns(first, described_columns - 1);
                            }
                        }
                        "table-row" => {
                            rows = tag.number("number-rows-repeated").unwrap_or(1);
                            if is_hidden {
                                cells.hide_rows(at.row, rows);
                            }
                        }
                        "table-cell" | "covered-table-cell" => {
                            let more = |name: &str| tag.number(name).unwrap_or(1_u32).saturating_sub(1);
                            cells.span(at, more("number-rows-spanned"), more("number-columns-spanned"));
                            let value = Value::of(&tag);
                            let end = tag.name().to_owned();
                            value.put(
                                &shown(&mut xml, &end)?,
                                at,
                                At { row: rows, column: columns },
                                cells,
                            )?;
                            at = at.moved(0, columns);
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// A cell's paragraphs, without its comment and drawings.
fn shown(xml: &mut Xml, end: &str) -> Result<String, ReadError> {
    let mut text = String::new();
    let mut paragraphs = 0;
    let mut is_in_paragraph = false;
    while let Some(node) = xml.next()? {
        match node {
            Node::Text(part) if is_in_paragraph => text.push_str(&part),
            Node::Open(tag) => match tag.name() {
                "p" | "h" => {
                    if paragraphs > 0 {
                        text.push('\n');
                    }
                    paragraphs += 1;
                    is_in_paragraph = true;
                }
                "s" if text.len() <= MAX_ROW_BYTES => {
                    text.push_str(&" ".repeat(tag.number("c").unwrap_or(1).min(MAX_ROW_BYTES)));
                }
                "tab" => text.push('\t'),
                "line-break" => text.push('\n'),
                _ if !is_in_paragraph => _ = xml.text()?,
                _ => {}
            },
            node if node.closes("p") || node.closes("h") => is_in_paragraph = false,
            node if node.closes(end) => break,
            _ => {}
        }
    }
    Ok(text)
}

struct Value {
    kind: String,
    text: String,
    formula: Option<String>,
}

impl Value {
    fn of(tag: &Tag) -> Self {
        let kind = tag.string("value-type");
        let text = match kind.as_str() {
            "" => String::new(),
            "float" | "percentage" | "currency" => tag.string("value"),
            other => tag.string(&format!("{other}-value")),
        };
        Self { kind, text, formula: tag.get("formula").map(Into::into) }
    }

    /// `repeats` is the number of rows and of columns that have this cell.
    fn put(&self, shown: &str, first: At, repeats: At, cells: &mut Cells) -> Result<(), ReadError> {
        let text = self.written(shown);
        if let Some(formula) = self.formula.as_ref().filter(|_| self.kind.is_empty() && text.is_empty()) {
            return cells.set_formula(first, formula.split_once('=').map_or(formula, |(_, body)| body));
        }
        if text.is_empty() {
            return Ok(());
        }
        for row in 0..repeats.row {
            for column in 0..repeats.column {
                cells.set(first.moved(row, column), &text)?;
            }
        }
        Ok(())
    }

    fn written(&self, shown: &str) -> String {
        let written = match self.kind.as_str() {
            "float" if ["TRUE", "FALSE"].contains(&shown) => None,
            "float" | "percentage" | "currency" => {
                self.text.parse().ok().map(|number| self.number(number, shown))
            }
            "date" if shown.contains(':') && iso_moment(&self.text).len() == 10 => {
                Some(iso_moment(&self.text) + " 00:00:00")
            }
            "date" => Some(iso_moment(&self.text)),
            "time" => days(&self.text).map(|days| {
                clock(days, ((days * 86_400_000.0).round() % 1_000.0) != 0.0 && shown.contains(['.', ',']))
            }),
            "boolean" => Some(truth(self.text.eq_ignore_ascii_case("true")).into()),
            _ => None,
        };
        written.unwrap_or_else(|| if shown.is_empty() { self.text.clone() } else { shown.into() })
    }

    /// The shown text is in the author's notation and may be rounded, so it only tells the format.
    fn number(&self, number: f64, shown: &str) -> String {
        let is_percent = self.kind == "percentage";
        let is_digit = |sign: char| sign.is_ascii_digit();
        let digits = shown.find(is_digit).zip(shown.rfind(is_digit));
        let Some((first, last)) = digits.filter(|_| !shown.contains("E+") && !shown.contains("E-")) else {
            return NumberFormat::of(if is_percent { "0%" } else { "General" }).write(number, false);
        };
        let run = &shown[first..=last];
        let plain = NumberFormat::General.write(if is_percent { number * 100.0 } else { number }, false);
        let is_mask =
            run.contains(['-', '/', ')']) || (run.starts_with('0') && run[1..].starts_with(is_digit));
        if is_mask {
            return if has_digits_of(shown, &plain) && !run.contains('/') { shown.into() } else { plain };
        }
        let whole_digits = plain.trim_start_matches('-').split('.').next().unwrap_or_default().len();
        let after_point = run.rsplit_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len());
        let decimals =
            if run.matches(is_digit).count() >= whole_digits + after_point { after_point } else { 0 };
        // A format can show only the thousands.
        let shown_number =
            run.replace(|sign| !is_digit(sign), "").parse().unwrap_or(0.0) / 10_f64.powi(decimals as i32);
        if (shown_number - plain.parse().map_or(0.0, f64::abs)).abs() > 1.0 {
            return if is_percent { plain + "%" } else { plain };
        }
        let literal = |text: &str| text.replace(['-', '−', '(', ')', '"', '%'], "");
        let before = literal(&shown[..first]);
        let after = literal(&shown[last + 1..]);
        let grouping =
            if run.matches(|sign| !is_digit(sign)).count() > usize::from(decimals > 0) { "#,##" } else { "" };
        let point = if decimals > 0 { "." } else { "" };
        let after = if is_percent { "%".into() } else { format!("\"{after}\"") };
        if decimals == 0 && before.is_empty() && after == "\"\"" {
            return plain;
        }
        NumberFormat::of(&format!("\"{before}\"{grouping}0{point}{}{after}", "0".repeat(decimals)))
            .write(number, false)
    }
}

/// From a duration such as `PT08H30M00S`.
fn days(duration: &str) -> Option<f64> {
    let sign = if duration.starts_with('-') { -1.0 } else { 1.0 };
    let mut rest = duration.trim_start_matches('-').strip_prefix('P')?;
    let mut days = 0.0;
    for (unit, in_day) in [('D', 1.0), ('H', 24.0), ('M', 1_440.0), ('S', 86_400.0)] {
        if let Some((number, after)) = rest.split_once(unit) {
            days += number.trim_start_matches('T').parse::<f64>().ok()? / in_day;
            rest = after;
        }
    }
    if days.abs() < 1e9 { Some(sign * days) } else { None }
}
