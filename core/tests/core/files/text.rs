use super::{read, read_with};
use formwork_core::table::{
    FileKind,
    NoticeCause::{self, *},
    ReadError, ReadOptions, read_csv, read_table,
};

/// A file, its table, and the one notice with its lines.
type Case<'a> = (&'a str, &'a [&'a str], NoticeCause, &'a [usize]);

fn check(cases: &[Case]) {
    for (file, rows, cause, lines) in cases {
        let got = read(file);
        assert_eq!(got.rows, *rows, "{file}");
        assert_eq!(got.notices, [(*cause, lines.to_vec())], "{file}");
    }
}

#[test]
fn a_clean_file_gets_no_notice() {
    let files = [
        "name,town\nAda,London\nAlan,Wilmslow\n",
        "name;sum\r\nZoë;1,5\r\nBob;2,5\r\n",
        "a\tb\n1\t2\n2\t3\n3\t5\n",
        "name\nAda Lee\nBob Roe\n",
        "when\n08:30\n09:15\n10:00\n",
        "id,note\n1,\"two\nlines\"\n2,\"say \"\"hi\"\"\"\n",
        "id,path\n1,\"C:\\temp\\\"\n2,D:\\\n",
        "id,note\n1,'quoted'\n2,it's\n",
        ",price\n0,1.5\n1,2.5\n",
        "Town,2025,2026\nYork,1,2\nHull,3,4\n",
        "col1,col2\nr1,r2\nr3,r4\n",
        "name,age\nAda,36\nBob,41\n\nTom Fox,\n",
        "[id],[name]\n1,Ada\n",
        "a,b\r\r\n1,2\r\r\n3,4\r\r\n5,6\r\r\n7,8\r\r\n",
        "name,town\nAda,London\n\nBob,\n",
        "colour,name\n#fff,white\n#000,black\n",
    ];
    for file in files {
        let got = read(file);
        assert_eq!(got.notices, [], "{file}");
        assert_eq!(
            got.rows.len(),
            csv::ReaderBuilder::new()
                .has_headers(false)
                .flexible(true)
                .from_reader(file.as_bytes())
                .records()
                .count(),
            "{file}"
        );
    }
    assert_eq!(read("<TICKER>,<CLOSE>\nAB,5\n").rows, ["<TICKER>|<CLOSE>", "AB|5"]);
}

#[test]
fn a_stray_quote_loses_nothing_and_is_listed_by_its_line() {
    check(&[
        ("a,b\r1,x\r\"3,y\r5,z\r", &["a|b", "1|x", "\"3|y", "5|z"], StrayQuotes, &[3]),
        ("a,b\n1,\"x\n3,\"y\"\n", &["a|b", "1|\"x", "3|y"], StrayQuotes, &[2]),
        ("\na,b\n\"Big\" Joe,\"x, y\"\n", &["a|b", "\"Big\" Joe|x, y"], StrayQuotes, &[3]),
        ("a,b\n\"a \"big\", red box\",2\n", &["a|b", "a \"big\", red box|2"], StrayQuotes, &[2]),
        ("a,b\n\"5\" nail\",2\n", &["a|b", "5\" nail|2"], StrayQuotes, &[2]),
        ("a,b\n\"Best\" of \"all\",2\n", &["a|b", "\"Best\" of \"all\"|2"], StrayQuotes, &[2]),
        ("a,b\n\"x\r\ny\",2\n\"say \"hi\"\",3\n", &["a|b", "x\r\ny|2", "say \"hi\"|3"], StrayQuotes, &[4]),
    ]);
}

#[test]
fn two_stray_quotes_that_swallow_rows_far_down_are_listed() {
    let file = format!("id,size,n\n{}1,\"big,2\n2,small,3\n3,5\",4\n", "0,x,1\n".repeat(500));
    assert_eq!(read(file).notices, [(JoinedLines, vec![502])]);
}

#[test]
fn a_ragged_row_loses_nothing_also_after_the_first_chunk() {
    check(&[("a,b,c\n1,x,y\n2,x\n3,x,y\n", &["a|b|c", "1|x|y", "2|x|", "3|x|y"], ShortRows, &[3])]);
    let got = read(format!("a,b\n{}\n2,x,y,z\n3,x\n", "1,x\n".repeat(5_000)));
    assert_eq!(got.notices, [(LongRows, vec![5_003])]);
    assert_eq!(got.rows[..2], ["a|b|Column 3|Column 4", "1|x||"]);
    assert_eq!(got.rows[5_001..], ["2|x|y|z", "3|x||"]);
}

#[test]
fn a_notice_names_runs_of_lines_and_counts_the_rest() {
    let file = format!("a,b,c\n1,2\n1,2\n{}", "1,2,3\n1,2,3\n1,2\n".repeat(30));
    let (_, found) = read_table(file.as_bytes(), &ReadOptions::default(), &mut drop).unwrap();
    let text = found.notices[0].text();
    assert!(text.contains("Lines: 2–3, 6, 9,") && text.ends_with("60, … (+11)."), "{text}");
}

#[test]
fn unusual_dialects_are_found_and_named() {
    check(&[
        ("'id','name'\n1,'it''s'\n2,'Lee, Ada'\n", &["id|name", "1|it's", "2|Lee, Ada"], SingleQuotes, &[]),
        ("id,name\n1,Lee\\, Ada\n2,Roe\\, Bob\n", &["id|name", "1|Lee, Ada", "2|Roe, Bob"], Backslashes, &[]),
        ("id^name\n1^Ada\n2^Bob\n", &["id|name", "1|Ada", "2|Bob"], UnusualSeparator, &[]),
        ("x y z\n1 2.5 3\n4 5.5 6\n", &["x|y|z", "1|2.5|3", "4|5.5|6"], UnusualSeparator, &[]),
        ("id  | name\n1   | Ada \n", &["id|name", "1|Ada"], TrimmedSpaces, &[]),
        ("id,code\n1,\"=\"\"007\"\"\"\n", &["id|code", "1|007"], QuotedCodes, &[2]),
    ]);
}

#[test]
fn the_table_is_found_below_notes() {
    let table = &["Day|Sum", "2026-03-02|1,5", "2026-03-03|2,5"][..];
    let body = "Day;Sum\n2026-03-02;1,5\n2026-03-03;2,5\n";
    check(&[
        (&format!("Account;XX00\nOwner;Office\n\n{body}"), table, RowsAbove, &[4]),
        (&format!("# made by hand, in March\n# unit; euro; net\n{body}"), table, RowsAbove, &[3]),
        (&format!("Statement, March, 2026\n{body}"), table, RowsAbove, &[2]),
        (&format!("{}{body}", "A note\n".repeat(60)), table, RowsAbove, &[61]),
        ("Account;XX00\nOwner;Office\n\nDay;Text;Sum;Left\n", &["Day|Text|Sum|Left"], RowsAbove, &[4]),
    ]);
}

#[test]
fn a_table_is_never_taken_for_notes_above_its_last_row() {
    let got = read("id,name\n1,Ada\n2,Bob\n\nx,Cy,York,new\n");
    assert_eq!(got.rows.len(), 4);
    assert_eq!(got.rows[1], "1|Ada||");
}

#[test]
fn titles_that_are_odd_are_named() {
    check(&[
        ("Town,2025\nYork,1\nHull,3\n", &["Town|2025", "York|1", "Hull|3"], DataAsTitles, &[1]),
        ("Ada,1.5\nBob,2.5\n", &["Column 1|Column 2", "Ada|1.5", "Bob|2.5"], NoTitles, &[1]),
        ("1,2,3\n", &["Column 1|Column 2|Column 3", "1|2|3"], NoTitles, &[1]),
        ("Ada,York\nBob,York\nCy,York\n", &["Ada|York", "Bob|York", "Cy|York"], DataAsTitles, &[1]),
        (
            ",A,,B,\nTown,In,Out,In,Out\nYork,1,2,3,4\n",
            &["Town|A In|A Out|B In|B Out", "York|1|2|3|4"],
            JoinedTitles,
            &[1, 2],
        ),
        ("Length,Mass\n(m),(kg)\n1,2\n3,5\n", &["Length (m)|Mass (kg)", "1|2", "3|5"], JoinedTitles, &[1, 2]),
        ("\"x\",\"y\"\n\"1\",5,6\n\"2\",7,8\n", &["Column 1|x|y", "1|5|6", "2|7|8"], RowNumbers, &[]),
        ("id,name\n1,Ada\nid,name\n2,Bob\n", &["id|name", "1|Ada", "id|name", "2|Bob"], TitlesAgain, &[3]),
        (
            "id,name\n1,Ada\n2,Bob\n\nsize,town\n5,York\n",
            &["id|name", "1|Ada", "2|Bob", "size|town", "5|York"],
            TitlesAgain,
            &[5],
        ),
    ]);
}

#[test]
fn notes_below_are_left_out_only_where_a_gap_sets_them_off() {
    let table = "Town,In,Out\nYork,1,2\nHull,3,5\n";
    let rows = ["Town|In|Out", "York|1|2", "Hull|3|5", "Source: a survey||"];
    let file =
        format!("{table}\nSource: a survey\nFigures are rounded, and may differ, slightly, from others.\n");
    check(&[
        (&file, &rows[..3], NotesLeftOut, &[5, 6]),
        (&format!("{table}Source: a survey,,\n"), &rows, NotesKept, &[4]),
        (&format!("{table},4,7\n"), &["Town|In|Out", "York|1|2", "Hull|3|5", "|4|7"], Totals, &[4]),
    ]);
    assert_eq!(read_with(&file, |it| it.last_line = Some(5)).rows, rows);
}

#[test]
fn the_line_that_a_notice_names_is_the_one_that_the_options_take() {
    let file = "Report\n\nMarch\n\n\nname;town;sum\nAda;York;1\n";
    let found = read(file);
    assert_eq!(found.notices, [(RowsAbove, vec![6])]);
    let given = read_with(file, |it| it.header_line = Some(6));
    assert_eq!(given.rows, found.rows);
    assert_eq!(given.notices, []);
    assert_eq!(read_with(file, |it| it.header_line = Some(7)).rows, ["Ada|York|1"]);
    assert_eq!(read_with(file, |it| it.heading = Some(2)).rows, found.rows);
    let mut options = ReadOptions::default();
    options.header_line = Some(9);
    assert_eq!(read_table(file.as_bytes(), &options, &mut drop), Err(ReadError::NoSuchLine { line: 9 }));
}

#[test]
fn signs_among_figures_are_not_taken_for_letters() {
    for text in ["£5", "5 €", "20°C", "§ 3", "Cost (£)", "½", "5 m²", "Zoë’s £6", "Conc µg/L", "Temp (°C)"]
    {
        let file = format!("item,cost\nPaper,{text}\n");
        let (bytes, ..) = encoding_rs::WINDOWS_1252.encode(&file);
        assert_eq!(read(bytes).rows[1], format!("Paper|{text}"));
    }
}

#[test]
fn a_few_letters_of_a_code_page_in_a_utf8_file_are_read_and_listed() {
    let got = read(["name\nZoë\nMalmö\nŁódź\n".as_bytes(), b"K\xf6ln\n"].concat());
    assert_eq!(got.rows, ["name", "Zoë", "Malmö", "Łódź", "Köln"]);
    assert_eq!(got.notices, [(MixedEncodings, vec![5])]);
}

#[test]
fn a_file_that_is_no_table_is_refused_with_what_it_seems_to_be() {
    let cases: [(&[u8], FileKind); 6] = [
        (b"%PDF-1.7\n1 0 obj\n", FileKind::Pdf),
        (b"[\n  {\"a\": 1, \"b\": 2}\n]\n", FileKind::Json),
        (b"\xef\xbb\xbf{\"a\":1,\"b\":2}\n{\"a\":3,\"b\":4}\n", FileKind::Json),
        (b"\x89PNG\r\n", FileKind::Image),
        (b"\x1f\x8b\x08", FileKind::Archive),
        (b"SQLite format 3\0", FileKind::Database),
    ];
    for (file, kind) in cases {
        assert_eq!(read_csv(file), Err(ReadError::NotATable(kind)));
    }
    assert_eq!(read_csv(b"a,b,c\n\0,2,3\n"), Err(ReadError::Binary { line: 2 }));
}

#[test]
fn a_small_file_cannot_make_a_huge_table() {
    let titles: Vec<String> = (0..1_000).map(|column| format!("t{column}")).collect();
    let sparse = |rows: usize| format!("{}\n{}", titles.join(","), "x,y\n".repeat(rows));
    assert!(matches!(read_csv(sparse(100_000).as_bytes()), Err(ReadError::OutOfProportion { .. })));
    assert_eq!(read_csv(sparse(1_000).as_bytes()).unwrap().rows(), 1_000);
    let wide_last = format!("a,b\n{}{}\n", "x,y\n".repeat(50_000), titles.join(","));
    assert_eq!(read_csv(wide_last.as_bytes()), Err(ReadError::OutOfProportion { line: 50_002 }));
}

#[test]
fn a_first_row_that_is_built_as_the_others_are_is_data() {
    let files = [
        "Hyra;500,00 kr\nMat;60,00 kr\nEl;7,00 kr\n",
        "Ann,+44 20 7946 0001\nBob,+44 20 7946 0002\nCy,+44 20 7946 0003\n",
        "1. März 2026;Miete\n2. April 2026;Strom\n13. Mai 2026;Gas\n",
        "AB-1001\nAB-1002\nAB-1003\n",
        "10.0.0.1,up\n10.0.0.2,down\n10.0.0.13,up\n",
    ];
    for file in files {
        let got = read(file);
        assert_eq!((got.rows.len(), got.causes()), (4, vec![NoTitles]), "{file}");
    }
}

#[test]
fn a_row_with_words_for_its_values_is_not_joined_to_the_titles() {
    let got = read("Project,Start,Budget\nAlpha,TBD,TBD\nBeta,2026-01-01,100\nGamma,2026-02-01,200\n");
    assert_eq!(got.rows[..2], ["Project|Start|Budget", "Alpha|TBD|TBD"]);
}

#[test]
fn names_with_no_other_cell_are_not_left_out_as_notes() {
    let got = read("Name,City,Age\nAnn Lee,Rome,30\nBob Ray,Oslo,40\n\nMaria de la Cruz,,\nTom Fox,,\n");
    assert_eq!(got.rows[3..], ["Maria de la Cruz||", "Tom Fox||"]);
}

#[test]
fn a_ledgers_own_first_record_is_not_taken_for_its_titles() {
    let got = read("EXTF;700;21;Buchungsstapel;13\nUmsatz;Konto;Text\n1,50;1200;Papier\n2,50;1200;Tinte\n");
    assert_eq!(got.rows[0], "Umsatz|Konto|Text");
    assert_eq!(got.notices, [(RowsAbove, vec![2])]);
}

#[test]
fn read_csv_gives_no_notices_and_so_leaves_no_row_out_below() {
    assert_eq!(read_csv(b"a,b\n1,2\n3,4\n\nSource: a survey\n").unwrap().rows(), 3);
}

#[test]
fn a_row_of_units_that_is_not_sure_is_kept_and_named() {
    let file = "Town,Mass,Count\n,kg,-\nYork,1,2\nHull,3,5\n";
    assert!(read(file).notices.contains(&(Units, vec![2])));
    assert_eq!(read(file).rows[1], "|kg|-");
    assert_eq!(read_with(file, |it| it.title_rows = Some(2)).rows[..2], ["Town|Mass kg|Count", "York|1|2"]);
}

#[test]
fn cells_with_markup_are_not_taken_for_a_page() {
    for title in ["<b>title</b>", "<div>title</div>", "<table>", "<script>alert(1)</script>", "<img src=x>"] {
        assert_eq!(read(format!("{title}\n{title}\n")).rows, [title; 2]);
    }
}
