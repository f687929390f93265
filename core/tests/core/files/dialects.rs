//! Random tables, written in random dialects with notes around them.

use super::read;
use formwork_core::table::{NoticeCause::*, Quoting};
use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};

const CELLS: [&str; 9] = [
    "[1-9][0-9]{0,4}",
    "-?[1-9][0-9]{0,2}\\.[0-9]{2}",
    "[1-9][0-9]{0,2},[0-9]{2}",
    "20[0-2][0-9]-0[1-9]-[12][0-8]",
    "[12][0-8]\\.0[1-9]\\.202[0-6] [01][0-9]:[0-5][0-9]",
    "[A-Z]{2}-[0-9]{3}",
    "[A-Z][a-zé]{2,7}( [A-Z][a-z]{2,7})?",
    "[A-Z][a-z]{2,6}, [A-Z][a-z]{2,6}",
    "[a-z]{2,6}(( |, |; |\n| \"[a-z]{3}\" |'s |\\|)[a-z]{2,6}){0,4}",
];
const NOTE: &str = "(Report for March|Source: the office, 2026|Printed on 2026-03-02|Figures are rounded; see the notes|# made by a script)";

#[derive(Clone, Debug)]
struct Dialect {
    separator: char,
    quoting: Quoting,
    quotes_all: bool,
    has_spaces: bool,
    pads_notes: bool,
    line_end: &'static str,
}

#[derive(Clone, Debug)]
struct File {
    table: Vec<Vec<String>>,
    dialect: Dialect,
    above: Vec<String>,
    has_gap_above: bool,
    below: Vec<String>,
}

fn table() -> impl Strategy<Value = Vec<Vec<String>>> {
    prop::collection::vec(prop::sample::select(&CELLS[..]), 2..8).prop_flat_map(|columns| {
        let titles = prop::collection::btree_set("[A-Z][a-z]{3,7}( [a-z]{2,5})?", columns.len())
            .prop_map(Vec::from_iter);
        let cell =
            |(place, pattern): (usize, &'static str)| prop_oneof![9 => pattern, u32::from(place > 1) => ""];
        let row: Vec<_> = columns.into_iter().enumerate().map(cell).collect();
        (titles, prop::collection::vec(row, 1..25)).prop_map(|(titles, rows)| [vec![titles], rows].concat())
    })
}

fn file() -> impl Strategy<Value = File> {
    let quoting =
        prop_oneof![4 => Just(Quoting::Double), 1 => Just(Quoting::Backslash), 1 => Just(Quoting::Single)];
    let separator = prop::sample::select(&[',', ';', '\t', '|'][..]);
    let line_end = prop::sample::select(&["\n", "\r\n", "\r"][..]);
    let dialect = (separator, quoting, any::<[bool; 2]>(), prop::bool::weighted(0.15), line_end).prop_map(
        |(separator, quoting, [quotes_all, pads_notes], has_spaces, line_end)| Dialect {
            separator,
            quoting,
            quotes_all,
            has_spaces,
            pads_notes,
            line_end,
        },
    );
    let notes = || prop_oneof![Just(Vec::new()), prop::collection::vec(NOTE, 1..5)];
    (table(), dialect, notes(), any::<bool>(), notes()).prop_map(
        |(table, dialect, above, has_gap_above, below)| File { table, dialect, above, has_gap_above, below },
    )
}

impl Dialect {
    fn cell(&self, text: &str) -> String {
        let quote = if self.quoting == Quoting::Single { '\'' } else { '"' };
        // In a file that has them only here and there, single quotes are taken for text.
        if !self.quotes_all
            && self.quoting != Quoting::Single
            && !text.contains([self.separator, quote, '\n'])
        {
            return text.into();
        }
        let escape = if self.quoting == Quoting::Backslash { '\\' } else { quote };
        format!("{quote}{}{quote}", text.replace(quote, &format!("{escape}{quote}")))
    }

    fn row(&self, cells: &[String]) -> String {
        let between = format!("{}{}", self.separator, if self.has_spaces { " " } else { "" });
        Vec::from_iter(cells.iter().map(|text| self.cell(text))).join(&between)
    }
}

impl File {
    fn text(&self) -> String {
        let padding = vec![String::new(); self.table[0].len() - 1];
        let note = |text: &String| {
            if self.dialect.pads_notes {
                self.dialect.row(&[std::slice::from_ref(text), &padding].concat())
            } else {
                text.clone()
            }
        };
        let mut lines: Vec<String> = self.above.iter().map(note).collect();
        if self.has_gap_above {
            lines.push(String::new());
        }
        lines.extend(self.table.iter().map(|row| self.dialect.row(row)));
        lines.push(String::new());
        lines.extend(self.below.iter().map(note));
        lines.join(self.dialect.line_end)
    }

    fn rows(&self) -> Vec<String> {
        self.table.iter().map(|row| row.join("|")).collect()
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_table_in_any_dialect_comes_back_the_same_or_with_a_notice(file in file()) {
        let got = read(file.text());
        // These two are said of a table that was read rightly too, so they excuse nothing.
        let has_excuse = got.causes().iter().any(|cause| !matches!(cause, TrimmedSpaces | Backslashes));
        prop_assert!(got.rows == file.rows() || has_excuse, "{}\n{got:#?}", file.text());
    }

    /// From RFC 4180 on, the csv crate is the reference.
    #[test]
    fn sound_quotes_are_read_as_the_csv_crate_reads_them(body in "(([aé' ][aé\" ]{0,3}|\"([a,\r\n ]|\"\"){0,4}\"|)(,|,|\n|\r\n|\r)){0,24}") {
        let file = format!("{}\n{body}", Vec::from_iter((0..25).map(|column| format!("t{column}"))).join(","));
        let got = super::read_with(&file, |options| {
            options.separator = Some(',');
            options.quoting = Some(Quoting::Double);
            options.trims_spaces = Some(false);
            options.header_line = Some(1);
            options.title_rows = Some(1);
            options.last_line = Some(1_000);
        });
        let rows = csv::ReaderBuilder::new().flexible(true).from_reader(file.as_bytes()).into_records().map(Result::unwrap);
        let padded = |row: csv::StringRecord| Vec::from_iter((0..25).map(|column| row.get(column).unwrap_or(""))).join("|");
        let expected: Vec<String> = rows.filter(|row| !row.as_slice().trim().is_empty()).map(padded).collect();
        prop_assert_eq!(&got.rows[1..], expected);
    }
}

/// A reader that always gave a notice would pass the test above.
#[test]
fn nearly_all_such_tables_come_back_the_same() {
    let mut runner = TestRunner::new(crate::seeded());
    let cases = runner.config().cases as usize;
    let files = (0..cases).map(|_| file().new_tree(&mut runner).unwrap().current());
    let wrong: Vec<File> = files.filter(|file| read(file.text()).rows != file.rows()).collect();
    let examples: Vec<String> = wrong
        .iter()
        .take(12)
        .map(|file| format!("{}\n{:?}\n", file.text(), read(file.text()).notices))
        .collect();
    println!("{} of {cases} differ", wrong.len());
    assert!(wrong.len() * 100 <= cases * 5, "{}", examples.join("\n").replace('\r', "\n"));
}
