//! The XML spreadsheets of Excel 2003, which many systems still export as `.xls`.

use super::{
    book::{Book, Tab},
    cells::{At, Cells, truth},
    number::{NumberFormat, iso_moment},
    xml::{Node, Xml},
};
use crate::table::ReadError;
use rustc_hash::FxHashMap;

pub(super) const NAMESPACE: &str = "urn:schemas-microsoft-com:office:spreadsheet";

pub(super) struct OfficeXml<'a> {
    text: &'a str,
    tabs: Vec<Tab>,
    /// By their style's id.
    formats: FxHashMap<String, NumberFormat>,
}

impl<'a> OfficeXml<'a> {
    pub fn open(text: &'a str) -> Result<Self, ReadError> {
        let mut book = Self { text, tabs: Vec::new(), formats: FxHashMap::default() };
        let mut style = String::new();
        let mut xml = Xml::new(text.as_bytes());
        while let Some(node) = xml.next()? {
            let Node::Open(tag) = node else { continue };
            match (tag.name(), book.tabs.last_mut()) {
                ("Style", _) => style = tag.string("ID"),
                ("NumberFormat", _) => {
                    _ = book.formats.insert(style.clone(), format_named(&tag.string("Format")));
                }
                ("Worksheet", _) => {
                    book.tabs.push(Tab { name: tag.string("Name"), is_visible: true, has_cells: false });
                }
                ("Data", Some(tab)) => tab.has_cells = true,
                ("Visible", Some(tab)) => tab.is_visible = !xml.text()?.contains("Hidden"),
                _ => {}
            }
        }
        Ok(book)
    }
}

fn format_named(name: &str) -> NumberFormat {
    NumberFormat::of(match name {
        "Percent" => "0.00%",
        "Fixed" | "Standard" | "Currency" => "0.00",
        "Euro Currency" => "\"€\"#,##0.00",
        "Scientific" | "Yes/No" | "True/False" | "On/Off" => "General",
        code => code,
    })
}

impl Book for OfficeXml<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read(&mut self, index: usize, cells: &mut Cells, _: &mut dyn FnMut(f64)) -> Result<(), ReadError> {
        let mut xml = Xml::new(self.text.as_bytes());
        let mut sheets = 0;
        let mut at = At::default();
        let mut described_column: u32 = 0;
        let mut more_rows = 0;
        let mut more_columns = 0;
        let mut format = None;
        let mut formula = None;
        while let Some(node) = xml.next()? {
            match node {
                Node::Open(tag) if tag.name() == "Worksheet" => sheets += 1,
                _ if sheets <= index => {}
                node if node.closes("Worksheet") => break,
                node if node.closes("Row") => {
                    at = At { row: at.moved(more_rows, 0).moved(1, 0).row, column: 0 }
                }
                node if node.closes("Cell") => {
                    if let Some(formula) = formula.take() {
                        cells.set_formula(at, String::as_str(&formula).trim_start_matches('='))?;
                    }
                    at = at.moved(0, more_columns).moved(0, 1);
                }
                Node::Open(tag) => {
                    let given = tag.number::<u32>("Index").and_then(|index| index.checked_sub(1));
                    let count = |name: &str| tag.number::<u32>(name).unwrap_or(0);
                    match tag.name() {
                        "Column" => {
                            let first = given.unwrap_or(described_column);
                            let last = first.saturating_add(count("Span"));
                            if tag.is("Hidden") {
                                cells.hide_columns(first, last);
                            }
                            described_column = last.saturating_add(1);
                        }
                        "Row" => {
                            at.row = given.unwrap_or(at.row);
                            more_rows = count("Span");
                            if tag.is("Hidden") {
                                cells.hide_rows(at.row, 1);
                            }
                        }
                        "Cell" => {
                            at.column = given.unwrap_or(at.column);
                            more_columns = count("MergeAcross");
                            cells.span(at, count("MergeDown"), more_columns);
                            format = self.formats.get(&tag.string("StyleID"));
                            formula = tag.get("Formula").map(String::from);
                        }
                        "Comment" => _ = xml.text()?,
                        "Data" => {
                            formula = None;
                            let kind = tag.string("Type");
                            cells.set(at, &written(&kind, xml.text()?, format))?;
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

fn written(kind: &str, text: String, format: Option<&NumberFormat>) -> String {
    match (kind, text.trim().parse::<f64>()) {
        ("Number", Ok(number)) => format.unwrap_or(&NumberFormat::General).write(number, false),
        ("Boolean", Ok(number)) => truth(number != 0.0).into(),
        // A time alone is put on the day before Excel's first.
        ("DateTime", _) => iso_moment(&text).trim_start_matches("1899-12-31 ").into(),
        _ => text,
    }
}
