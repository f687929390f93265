//! Excel's workbooks since 2007.

use super::{
    book::{Book, Tab, damaged},
    cells::{At, Cells, Merge, truth},
    number::{Styles, iso_moment},
    package::Package,
    xml::{Node, Tag, Xml},
};
use crate::table::{MAX_FILE_BYTES, ReadError};
use rustc_hash::FxHashMap;

const ROWS_BETWEEN_REPORTS: u32 = 8_192;

pub(super) struct Xlsx<'a> {
    package: Package<'a>,
    tabs: Vec<Tab>,
    /// Of each tab's part.
    paths: Vec<String>,
    shared: Shared,
}

/// What the cells of all sheets refer to.
#[derive(Default)]
struct Shared {
    /// The texts end to end, and the end of each.
    texts: String,
    ends: Vec<usize>,
    styles: Styles,
    is_1904: bool,
    /// The program that wrote it cannot calculate, and asks the next one to. It may have put 0 for each result.
    is_uncalculated: bool,
}

impl<'a> Xlsx<'a> {
    pub fn open(mut package: Package<'a>) -> Result<Self, ReadError> {
        let main =
            package.links("").unwrap_or_default().into_values().find(|link| link.kind == "officeDocument");
        let main = main.map_or("xl/workbook.xml".into(), |link| link.path);
        let links = package.links(&main)?;
        let mut shared = Shared::default();
        let mut tabs = Vec::new();
        let mut paths = Vec::new();
        let mut xml = package.xml(&main)?;
        while let Some(node) = xml.next()? {
            let Node::Open(tag) = node else { continue };
            match tag.name() {
                "workbookPr" => shared.is_1904 |= tag.is("date1904"),
                "calcPr" => shared.is_uncalculated = tag.is("fullCalcOnLoad"),
                "sheet" => {
                    let Some(link) = links.get(&tag.string("id")).filter(|link| link.kind == "worksheet")
                    else {
                        continue;
                    };
                    let is_visible = tag.get("state").is_none_or(|state| state == "visible");
                    tabs.push(Tab { name: tag.string("name"), is_visible, has_cells: true });
                    paths.push(link.path.clone());
                }
                _ => {}
            }
        }
        drop(xml);
        // A sheet that is damaged says so when it is chosen.
        let mut known = FxHashMap::default();
        for (tab, path) in tabs.iter_mut().zip(&paths) {
            tab.has_cells =
                *known.entry(path).or_insert_with(|| package.xml(path).and_then(has_cells).unwrap_or(true));
        }
        let part = |kind: &str, usual: &str| {
            links.values().find(|link| link.kind == kind).map_or(usual.to_owned(), |link| link.path.clone())
        };
        if let Ok(xml) = package.xml(&part("sharedStrings", "xl/sharedStrings.xml")) {
            shared.read_texts(xml)?;
        }
        if let Ok(xml) = package.xml(&part("styles", "xl/styles.xml")) {
            shared.read_styles(xml)?;
        }
        Ok(Self { package, tabs, paths, shared })
    }
}

fn has_cells(mut xml: Xml) -> Result<bool, ReadError> {
    while let Some(node) = xml.next()? {
        if matches!(node, Node::Open(tag) if matches!(tag.name(), "v" | "is" | "f")) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Shared {
    fn read_texts(&mut self, mut xml: Xml) -> Result<(), ReadError> {
        while let Some(node) = xml.next()? {
            if matches!(node, Node::Open(tag) if tag.name() == "si") {
                self.texts.push_str(&rich_text(&mut xml, "si")?);
                self.ends.push(self.texts.len());
            }
            if self.texts.len() + 4 * self.ends.len() > MAX_FILE_BYTES {
                return Err(ReadError::UnpacksTooLarge);
            }
        }
        Ok(())
    }

    fn text(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        Some(&self.texts[index.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    fn read_styles(&mut self, mut xml: Xml) -> Result<(), ReadError> {
        let mut is_in_cell_styles = false;
        while let Some(node) = xml.next()? {
            // The formats of conditional styles follow, with ids of their own.
            if node.closes("cellXfs") {
                break;
            }
            let Node::Open(tag) = node else { continue };
            let id = tag.number("numFmtId").unwrap_or(0);
            match tag.name() {
                "numFmt" => _ = self.styles.codes.insert(id, tag.string("formatCode")),
                "cellXfs" => is_in_cell_styles = true,
                "xf" if is_in_cell_styles => self.styles.push(id),
                _ => {}
            }
        }
        Ok(())
    }
}

/// The runs of a text, without the reading aids of Japanese.
fn rich_text(xml: &mut Xml, end: &str) -> Result<String, ReadError> {
    let mut text = String::new();
    while let Some(node) = xml.next()? {
        match node {
            Node::Open(tag) if tag.name() == "t" => text.push_str(&xml.text()?),
            Node::Open(tag) if tag.name() == "rPh" => _ = xml.text()?,
            node if node.closes(end) => break,
            _ => {}
        }
    }
    Ok(unescaped(text))
}

/// A sign that XML cannot hold is written as `_x000D_`.
fn unescaped(text: String) -> String {
    if !text.contains("_x") {
        return text;
    }
    let mut plain = String::new();
    let mut rest = text.as_str();
    while let Some((before, after)) = rest.split_once("_x") {
        plain.push_str(before);
        let code =
            after.get(..5).and_then(|code| code.strip_suffix('_')).filter(|code| !code.starts_with('+'));
        let sign = code.and_then(|code| u32::from_str_radix(code, 16).ok()).and_then(char::from_u32);
        match sign {
            Some(sign) => plain.push(sign),
            None => plain.push_str("_x"),
        }
        rest = if sign.is_some() { &after[5..] } else { after };
    }
    plain + rest
}

impl Book for Xlsx<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read(
        &mut self,
        index: usize,
        cells: &mut Cells,
        progress: &mut dyn FnMut(f64),
    ) -> Result<(), ReadError> {
        let path = &self.paths[index];
        let size = self.package.size(path)?.max(1) as f64;
        let mut progress = |position: u64| progress((position as f64 / size).min(1.0));
        let mut sheet = Sheet::new(&self.shared);
        sheet.read(self.package.xml(path)?, cells, &mut progress)?;
        if self.shared.is_uncalculated && sheet.has_zero_result && !sheet.has_other_result {
            *cells = Cells::new(cells.room);
            let mut again = Sheet { doubts_results: true, ..Sheet::new(&self.shared) };
            again.read(self.package.xml(path)?, cells, &mut drop)?;
        }
        Ok(())
    }
}

struct Sheet<'a> {
    shared: &'a Shared,
    /// Of the next cell, unless that says otherwise.
    at: At,
    /// The formulas that other cells repeat, by their ids.
    formulas: FxHashMap<String, (At, String)>,
    doubts_results: bool,
    has_zero_result: bool,
    has_other_result: bool,
}

#[derive(Default)]
struct Content {
    value: Option<String>,
    formula: Option<String>,
    formula_id: Option<String>,
}

impl<'a> Sheet<'a> {
    fn new(shared: &'a Shared) -> Self {
        Self {
            shared,
            at: At::default(),
            formulas: FxHashMap::default(),
            doubts_results: false,
            has_zero_result: false,
            has_other_result: false,
        }
    }

    fn read(
        &mut self,
        mut xml: Xml,
        cells: &mut Cells,
        progress: &mut dyn FnMut(u64),
    ) -> Result<(), ReadError> {
        while let Some(node) = xml.next()? {
            match node {
                Node::Open(tag) if tag.name() == "c" => {
                    self.at = tag.get("r").and_then(|name| At::named(&name)).unwrap_or(self.at);
                    let style = tag.number("s").unwrap_or(0);
                    let kind = tag.string("t");
                    self.add(content(&mut xml)?, &kind, style, cells)?;
                    self.at = self.at.moved(0, 1);
                }
                Node::Open(tag) => self.take_layout(&tag, cells),
                node if node.closes("row") => {
                    self.at = At { row: self.at.row.saturating_add(1), column: 0 };
                    if self.at.row.is_multiple_of(ROWS_BETWEEN_REPORTS) {
                        progress(xml.position());
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn take_layout(&mut self, tag: &Tag, cells: &mut Cells) {
        let from_zero = |name: &str| tag.number::<u32>(name)?.checked_sub(1);
        match tag.name() {
            "row" => {
                self.at.row = from_zero("r").unwrap_or(self.at.row);
                if tag.is("hidden") {
                    cells.hide_rows(self.at.row, 1);
                }
            }
            "col" if tag.is("hidden") => {
                if let Some((first, last)) = from_zero("min").zip(from_zero("max")) {
                    cells.hide_columns(first, last);
                }
            }
            "mergeCell" => {
                if let Some((first, last)) = tag.string("ref").split_once(':')
                    && let Some((first, last)) = At::named(first).zip(At::named(last))
                {
                    cells.merges.push(Merge { first, last });
                }
            }
            _ => {}
        }
    }

    fn add(
        &mut self,
        content: Content,
        kind: &str,
        style: usize,
        cells: &mut Cells,
    ) -> Result<(), ReadError> {
        let Content { value, formula, formula_id } = content;
        if let Some(formula) = formula {
            // An empty text is a result too.
            let has_result = value.as_ref().is_some_and(|value| !value.is_empty() || kind == "str");
            if !has_result || self.doubts_results {
                return cells.set_formula(self.at, &self.spelled_out(formula, formula_id));
            }
            let is_zero = value.as_deref() == Some("0");
            self.has_zero_result |= is_zero;
            self.has_other_result |= !is_zero;
        }
        let Some(value) = value.filter(|value| !value.is_empty()) else { return Ok(()) };
        let text = match kind {
            "s" => {
                let text = value.trim().parse().ok().and_then(|index| self.shared.text(index));
                return cells.set(self.at, text.ok_or_else(|| damaged("a cell's text is missing"))?);
            }
            "b" => truth(!matches!(value.trim(), "0" | "false")).into(),
            "d" => iso_moment(&value),
            "" | "n" => match value.trim().parse() {
                Ok(number) => self.shared.styles.format(style).write(number, self.shared.is_1904),
                Err(_) => value,
            },
            "str" => unescaped(value),
            _ => value,
        };
        cells.set(self.at, &text)
    }

    /// A formula that was filled down is written only in its first cell.
    fn spelled_out(&mut self, formula: String, id: Option<String>) -> String {
        let Some(id) = id else { return formula };
        let (first, formula) = self.formulas.entry(id).or_insert((self.at, formula));
        let moved = calamine::expand_shared_formula(
            formula,
            (first.row, first.column),
            (self.at.row, self.at.column),
        );
        moved.unwrap_or_else(|_| formula.clone())
    }
}

fn content(xml: &mut Xml) -> Result<Content, ReadError> {
    let mut content = Content::default();
    while let Some(node) = xml.next()? {
        match node {
            Node::Open(tag) if tag.name() == "v" => _ = content.value.get_or_insert(xml.text()?),
            Node::Open(tag) if tag.name() == "is" => content.value = Some(rich_text(xml, "is")?),
            Node::Open(tag) if tag.name() == "f" => {
                content.formula_id = tag.get("si").map(Into::into);
                content.formula = Some(xml.text()?);
            }
            node if node.closes("c") => break,
            _ => {}
        }
    }
    Ok(content)
}
