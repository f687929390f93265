use formwork_core::table::{
    Chunk, Found, PartReader, ReadError, ReadOptions, Sheet, Table, read_csv, read_table, write_csv,
};
use proptest::prelude::*;

pub fn rows(table: &Table) -> Vec<Vec<String>> {
    let row = |row| (0..table.titles().len()).map(|column| table.cell(row, column).to_owned()).collect();
    [table.titles().to_vec()].into_iter().chain((0..table.rows()).map(row)).collect()
}

fn read(bytes: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    rows(&read_csv(bytes.as_ref()).unwrap())
}

#[test]
fn the_usual_ways_to_save_a_table_give_the_same_table() {
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        "\u{feff}name\tsum\r\nZoë\t1,5\r\n".encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let files = [
        "name,sum\nZoë,\"1,5\"".into(),
        "\u{feff}name,sum\r\n\r\nZoë,\"1,5\"\r\n\r\n".into(),
        "name,sum\rZoë,\"1,5\",\r".into(),
        "name;sum\nZoë;1,5\n".into(),
        "\"name\";\"sum\"\n\"Zoë\";\"1,5\"\n".into(),
        "name|sum\nZoë|1,5\n".into(),
        "sep=;\r\nname;sum\r\nZoë;1,5\r\n".into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        utf16(u16::to_le_bytes)[2..].to_vec(),
        b"name;sum\r\nZo\xEB;1,5\r\n\x1A".to_vec(),
        "Members, 2026\n\nname;sum\nZoë;1,5\n".into(),
        "Members;\n;\nname;sum\n;\nZoë;1,5\n;\n".into(),
        "name;sum;;\nZoë;1,5;;\n".into(),
        " name ;sum\nZoë;1,5\n".into(),
    ];
    for file in files {
        assert_eq!(read(&file), [["name", "sum"], ["Zoë", "1,5"]], "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn legacy_code_pages_are_read_and_said_to_be_a_guess() {
    let files = [
        (encoding_rs::WINDOWS_1250, "Łódź leży nad rzeką, żółć i gęś"),
        (encoding_rs::WINDOWS_1251, "Москва и Новосибирск"),
        (encoding_rs::WINDOWS_1252, "Besançon coûte 5 €"),
        (encoding_rs::SHIFT_JIS, "東京都の住所です"),
    ];
    for (encoding, text) in files {
        let file = format!("town;n\n{text};1\n");
        let (table, found) =
            read_table(&encoding.encode(&file).0, &ReadOptions::default(), &mut drop).unwrap();
        assert_eq!((table.cell(0, 0), found.is_encoding_guessed), (text, true));
    }
}

#[test]
fn what_the_person_says_wins_over_what_is_found() {
    let mut options = ReadOptions::default();
    options.encoding = Some("macintosh".into());
    options.separator = Some('|');
    options.has_no_header = true;
    let (table, found) = read_table(b"Zo\x91,a|b\n", &options, &mut drop).unwrap();
    assert_eq!(rows(&table), [["Column 1", "Column 2"], ["Zoë,a", "b"]]);
    assert!(!found.is_encoding_guessed);
}

#[test]
fn a_comma_in_a_cell_is_not_taken_for_the_separator() {
    assert_eq!(read("name;price;note\nA;1,50\nB;2,75;x\nC;3,10\n")[1], ["A", "1,50", ""]);
    assert_eq!(read("name;price\nA;1,50;\nB;2,75;\n")[1], ["A", "1,50"]);
    assert_eq!(read("Last, First\tTown\nSmith, J\tLeeds\n")[1], ["Smith, J", "Leeds"]);
    assert_eq!(read("price\n1,50\n2,75\n3,10\n").concat(), ["price", "1,50", "2,75", "3,10"]);
}

#[test]
fn a_table_that_starts_in_a_later_column_is_found_below_its_title() {
    assert_eq!(read(",Report,\n,,\n,name,town\n,Ada,London\n"), [["name", "town"], ["Ada", "London"]]);
}

#[test]
fn a_negative_amount_is_exported_as_it_is() {
    let cells = ["-5%", "-$5.00", "-1 234,50 €"];
    assert!(!write_csv([cells, cells]).contains(&b'\''));
}

#[test]
fn blank_and_repeated_titles_are_made_distinct() {
    assert_eq!(read("a,,a,a (2)\n1,2,3,4\n")[0], ["a", "Column 2", "a (3)", "a (2)"]);
}

#[test]
fn cells_come_back_from_import_and_export_as_they_were_typed() {
    let cells = ["007", "1e5", "=A1", "TRUE", "12345678901234567890", " padded "];
    let table = read(format!("a,b,c,d,e,f\n{}\n", cells.join(",")));
    assert_eq!(read(write_csv(table))[1], cells);
}

#[test]
fn a_sheet_shows_its_overlay_over_its_base_with_added_rows_last() {
    let base = Table::from_rows(["name"], [["a"], ["b"], ["c"]]);
    let mut sheet = Sheet::new(&base.manifest(""));
    assert!(!sheet.has_loaded(0));
    sheet.push(base.chunks()[0].clone());
    let records = serde_json::json!({
        "0": {"fw:live": false}, "2": {"c0": "C"}, "x": {"fw:live": true, "c0": 5}, "y": {"fw:live": false, "c0": "gone"},
    });
    let moves: Vec<bool> = records
        .as_object()
        .unwrap()
        .iter()
        .map(|(key, it)| sheet.set(key, it.as_object().unwrap()))
        .collect();
    assert_eq!(moves, [true, false, true, false]);
    assert_eq!(rows(&sheet.to_table()).concat(), ["name", "b", "C", "5"]);
}

#[test]
fn a_short_row_is_filled_and_a_quote_inside_a_cell_is_text() {
    assert_eq!(read("a,b\n5\" nail\n"), [["a", "b"], ["5\" nail", ""]]);
}

#[test]
fn a_bad_file_names_its_line_and_cause() {
    let cases: [(&[u8], ReadError); 3] = [
        (b"\n\n", ReadError::Empty),
        (b"\xFF\xFEa\0\n\0b", ReadError::Encoding { line: 2, encoding: "UTF-16LE".into() }),
        (b"\x01\0\0\x91", ReadError::Binary { line: 1 }),
    ];
    for (file, error) in cases {
        assert_eq!(read_csv(file), Err(error));
    }
}

#[test]
fn a_file_past_a_limit_is_refused_and_one_at_it_is_read() {
    let columns = |count| vec!["x"; count].join(",");
    assert_eq!(read(columns(1_000))[0].len(), 1_000);
    assert_eq!(
        read_csv(columns(1_001).as_bytes()),
        Err(ReadError::TooManyColumns { line: 1, columns: 1_001 })
    );
    assert_eq!(
        read_csv(format!("a\n{}", "x".repeat((1 << 20) + 1)).as_bytes()),
        Err(ReadError::RowTooLong { line: 2 })
    );
    assert_eq!(read_csv("x\n".repeat(2_000_002).as_bytes()), Err(ReadError::TooManyRows { line: 2_000_002 }));
    assert_eq!(read_csv(&vec![0; (256 << 20) + 1]), Err(ReadError::TooLarge));
}

#[test]
fn formulas_are_exported_inert_and_numbers_as_they_are() {
    let cells =
        ["=A1", "@SUM(1)", "-2+3", "+cmd", " =1", "-5", "+1.5", "-1e-5", "007", "'s-Hertogenbosch", "'=A1"];
    let csv = String::from_utf8(write_csv([vec!["title", "next"], cells.to_vec()])).unwrap();
    assert_eq!(
        csv,
        "\u{feff}title,next\r\n'=A1,'@SUM(1),'-2+3,'+cmd,' =1,-5,+1.5,-1e-5,007,'s-Hertogenbosch,''=A1\r\n"
    );
}

#[test]
fn cells_are_found_across_chunks_that_have_been_stored() {
    let table = Table::from_rows(["n", "é"], (0..10_000).map(|n| [n.to_string(), format!("é{n}")]));
    let chunks: Vec<_> =
        table.chunks().iter().map(|chunk| Chunk::from_bytes(&chunk.to_bytes()).unwrap()).collect();
    assert_eq!(chunks.len(), 3);
    let table = Table::from_chunks(table.titles().to_vec(), chunks);
    assert!((0..10_000).all(|n| table.cell(n, 1) == format!("é{n}")));
    assert_eq!((table.cell(10_000, 0), table.cell(0, 2)), ("", ""));
}

#[test]
fn chunk_format_1_stays_as_it_is() {
    let bytes = b"\x01\0\0\0\x02\0\0\0\x01\0\0\0\x01\0\0\0\x03\0\0\0abc";
    assert_eq!(Table::from_rows(["title"], [["a"], ["bc"]]).chunks()[0].to_bytes(), bytes);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn importing_an_export_gives_the_original(
        table in (1..4_usize).prop_flat_map(|columns| prop::collection::vec(prop::collection::vec("([=+@'\",;|\t\r\n é1.e-]|sep|007|TRUE){0,5}", columns), 1..6))
    ) {
        // Titles are trimmed and made distinct, and blank rows are passed over.
        let mut table = table;
        table[0].iter_mut().zip(0..).for_each(|(title, place)| *title = format!("{}{place}", title.trim()));
        table.retain(|row| !row.concat().trim().is_empty());
        prop_assert_eq!(read(write_csv(&table)), table);
    }

    #[test]
    fn a_damaged_chunk_is_refused_or_can_be_read_whole(place in 0..40_usize, byte: u8, cut in 0..4_usize) {
        let mut bytes = Table::from_rows(["a", "b"], [["é", "xyz"], ["ü", "wörd€"]]).chunks()[0].to_bytes();
        bytes[place] = byte;
        if let Ok(chunk) = Chunk::from_bytes(&bytes[..bytes.len() - cut]) {
            let text: usize = rows(&Table::from_chunks(vec![String::new(); chunk.columns()], vec![chunk])).iter().flatten().map(String::len).sum();
            prop_assert_eq!(text, bytes.len() - cut - 28);
        }
    }
}

fn read_in_parts(file: &[u8], size: usize) -> Option<(Table, Found)> {
    let mut reader = PartReader::new(ReadOptions::default());
    file.chunks(size).try_for_each(|part| reader.push(part)).continue_value()?;
    reader.finish()
}

#[test]
fn a_long_file_read_in_parts_gives_what_it_gives_whole_or_is_handed_back() {
    let long = "x".repeat(3_000);
    let row = |n| format!("\u{feff}é{n};\"{long}\r\n\"\"{n}\n\";'=1\r\n;;\r\nshort;row\r");
    let start = format!("\u{feff}Title\r\n\r\na;b;c\r\n{}", (0..1_700).map(row).collect::<String>());
    for (end, size) in [("", 1 << 20), ("last;row\u{1a}", 65_537), ("\"last\"", 1_009)] {
        let file = [&start, end].concat().into_bytes();
        let whole = read_table(&file, &ReadOptions::default(), &mut drop).unwrap();
        assert_eq!((whole.0.cell(0, 0), whole.0.cell(3_398, 2)), ("\u{feff}é0", "=1"));
        assert!(read_in_parts(&file, size) == Some(whole), "{end}");
    }
    for odd in ["\"open\n1;2;3\n", "\"a\"b\n", "1;2;3;4\n", "\nSource: a survey of ours\n"] {
        let file = [&start, odd].concat().into_bytes();
        let whole = read_table(&file, &ReadOptions::default(), &mut drop).unwrap();
        assert!(read_in_parts(&file, 1 << 20) == Some(whole), "{odd}");
    }
    for fault in [b"\xe9\n", b"\0\n"] {
        assert!(read_in_parts(&[start.as_bytes(), fault].concat(), 1 << 20).is_none(), "{fault:?}");
    }
}
