//! Cells as the tab-separated text that Excel and Google Sheets copy and paste.
//!
//! It is not quite CSV: an empty line is an empty cell, and a cell that starts with a quote but is
//! not quoted as a whole is plain text.

use crate::table::formula::{guard, unguard};

/// Adds a cell, and then a tab or a line's end. A formula is made inert, as in an export.
pub fn write(text: &mut String, cell: &str, ends_row: bool) {
    match guard(cell) {
        cell if cell.contains(['\t', '\r', '\n']) || cell.starts_with('"') => {
            text.extend(["\"", &cell.replace('"', "\"\""), "\""])
        }
        cell => text.push_str(&cell),
    }
    text.push_str(if ends_row { "\r\n" } else { "\t" });
}

/// A quoted cell's text, and what follows it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let (inner, mut from) = (text.strip_prefix('"')?, 0);
    loop {
        let close = from + inner[from..].find('"')?;
        match inner.as_bytes().get(close + 1) {
            Some(b'"') => from = close + 2,
            None | Some(b'\t' | b'\r' | b'\n') => {
                // Spreadsheets quote only what needs it, so other quotes were typed.
                let cell = inner[..close].replace("\"\"", "\"");
                return cell.contains(['\t', '\r', '\n', '"']).then(|| (cell, &inner[close + 1..]));
            }
            Some(_) => return None,
        }
    }
}

/// Rows of cells. There is at least one of each.
pub fn read(mut text: &str) -> Vec<Vec<String>> {
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    loop {
        let (cell, rest) = quoted(text).unwrap_or_else(|| {
            let (cell, rest) = text.split_at(text.find(['\t', '\r', '\n']).unwrap_or(text.len()));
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
