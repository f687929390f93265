//! CSV that Excel opens correctly.

use super::formula::guard;

/// Writes rows of cells, titles first, as UTF-8 with a byte-order mark, commas and CRLF.
///
/// A cell that a spreadsheet would run as a formula gets a leading apostrophe, which
/// [`read_csv`](super::read_csv) takes off again.
pub fn write_csv(rows: impl IntoIterator<Item: IntoIterator<Item: AsRef<str>>>) -> Vec<u8> {
    let mut bytes = Vec::from("\u{feff}");
    let mut rows = rows.into_iter();
    let titles: Vec<_> = rows.next().into_iter().flatten().collect();
    // A reader finds the separator in the first line, so any other one there must be quoted.
    let misleads = titles.iter().any(|title| title.as_ref().contains([';', '\t', '|', '=']));
    let style = if misleads { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    write(&mut bytes, [titles], style);
    write(&mut bytes, rows, csv::QuoteStyle::Necessary);
    bytes
}

fn write(
    bytes: &mut Vec<u8>,
    rows: impl IntoIterator<Item: IntoIterator<Item: AsRef<str>>>,
    style: csv::QuoteStyle,
) {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .quote_style(style)
        .flexible(true)
        .from_writer(bytes);
    // A flexible writer fails only when its target does, and a vector cannot.
    for row in rows {
        for cell in row {
            _ = writer.write_field(guard(cell.as_ref()).as_bytes());
        }
        _ = writer.write_record(None::<&[u8]>);
    }
}
