//! Cells as the tab-separated text that Excel and Google Sheets copy and paste.
//!
//! It is not quite CSV. An empty line is an empty cell, and only a cell with a tab or a line break
//! must be quoted. So a quote may be a cell's own, and a text can have two readings.

use crate::table::formula::{guard, unguard};

const BREAKS: [char; 3] = ['\t', '\r', '\n'];

/// Rows of cells, for a spreadsheet. A formula is made inert, as in an export. One cell has no line end.
pub fn write(rows: &[Vec<String>]) -> String {
    let written = |cell: &String| match guard(cell) {
        cell if cell.contains(BREAKS) || cell.starts_with('"') => {
            format!("\"{}\"", cell.replace('"', "\"\""))
        }
        cell => cell.into_owned(),
    };
    let lines: Vec<String> =
        rows.iter().map(|row| row.iter().map(written).collect::<Vec<_>>().join("\t")).collect();
    match rows {
        [row] if row.len() == 1 && !row[0].is_empty() => lines.concat(),
        _ => lines.join("\r\n") + "\r\n",
    }
}

/// Rows of cells, for a text field, which needs no guard and no quotes.
pub fn write_plainly(rows: &[Vec<String>]) -> String {
    rows.iter().map(|row| row.join("\t")).collect::<Vec<_>>().join("\n")
}

/// A quoted cell's text, and what follows it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let inner = text.strip_prefix('"')?;
    let mut from = 0;
    loop {
        let close = from + inner[from..].find('"')?;
        match inner.as_bytes().get(close + 1) {
            Some(b'"') => from = close + 2,
            None | Some(b'\t' | b'\r' | b'\n') => {
                // Spreadsheets quote only what needs it, so other quotes were typed.
                let cell = inner[..close].replace("\"\"", "\"");
                let needs_quotes = cell.contains(BREAKS) || cell.contains('"');
                return if needs_quotes { Some((cell, &inner[close + 1..])) } else { None };
            }
            Some(_) => return None,
        }
    }
}

/// Splits a text. `may_hold` says whether quotes around a text can be a spreadsheet's.
fn split(mut text: &str, may_hold: fn(&str) -> bool) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    let mut row = Vec::new();
    loop {
        let (cell, rest) = quoted(text).filter(|(cell, _)| may_hold(cell)).unwrap_or_else(|| {
            let (cell, rest) = text.split_at(text.find(BREAKS).unwrap_or(text.len()));
            (cell.into(), rest)
        });
        row.push(unguard(&cell).to_owned());
        text = rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or_default();
        if !rest.starts_with('\t') {
            rows.push(std::mem::take(&mut row));
            if text.is_empty() {
                return rows;
            }
        }
    }
}

fn is_rectangle(rows: &[Vec<String>]) -> bool {
    rows.iter().all(|row| row.len() == rows[0].len())
}

/// The rows of the table in the HTML that a spreadsheet copies beside its text.
fn rows_in(html: &str) -> usize {
    html.as_bytes().windows(5).filter(|tag| tag.eq_ignore_ascii_case(b"</tr>")).count()
}

/// Rows of cells. There is at least one of each. `html` is the clipboard's other form, or empty.
pub fn read(text: &str, html: &str) -> Vec<Vec<String>> {
    let joined = split(text, |_| true);
    let by_line = split(text, |cell| !cell.contains(['\r', '\n']));
    if joined.len() == by_line.len() || joined.len() == rows_in(html) {
        return joined;
    }
    if by_line.len() == rows_in(html) {
        return by_line;
    }
    // Excel ends a row with CRLF, and breaks a cell's line with LF.
    if text.contains("\r\n") {
        let as_excel = split(text, |cell| !cell.contains("\r\n"));
        return if is_rectangle(&as_excel) || !is_rectangle(&joined) { as_excel } else { joined };
    }
    let is_table = by_line[0].len() > 1 && is_rectangle(&by_line);
    if is_table { by_line } else { joined }
}

/// What a text field should get for a spreadsheet's text, if that is not the text itself.
///
/// A spreadsheet ends even one cell with a line end, or else has a table in its HTML.
pub fn read_for_field(text: &str, html: &str) -> Option<String> {
    if !text.ends_with(['\r', '\n']) && rows_in(html) == 0 && !html.contains("data-sheets") {
        return None;
    }
    match &read(text, html)[..] {
        [row] if row.len() == 1 => Some(row[0].clone()),
        _ => None,
    }
}
