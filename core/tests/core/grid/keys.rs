use formwork_core::grid::{
    Command, Direction, EditMode, Move,
    keys::{self, Context, KeyPress},
};
use std::collections::BTreeSet;

fn ctrl<'a>(key: &'a str, code: &'a str) -> KeyPress<'a> {
    KeyPress { key, code, ctrl: true, ..KeyPress::default() }
}

#[test]
fn a_shortcut_goes_by_its_letter_or_on_a_layout_without_latin_letters_by_its_place() {
    assert_eq!(ctrl("я", "KeyZ").command(Context::Cell), Some(Command::Undo));
    assert_eq!(ctrl("ף", "KeyA").command(Context::Header), Some(Command::SelectAll));
    // A German keyboard has Z where an English one has Y.
    assert_eq!(ctrl("z", "KeyY").command(Context::Cell), Some(Command::Undo));
    assert_eq!(KeyPress { shift: true, ..ctrl("Я", "KeyZ") }.command(Context::Cell), Some(Command::Redo));
    assert_eq!(KeyPress { alt: true, ..ctrl("≠", "Equal") }.command(Context::Cell), Some(Command::AddRow));
}

#[test]
fn a_letter_opens_the_editor_but_not_with_alt_or_ctrl() {
    let letter = KeyPress { key: "я", code: "KeyZ", ..KeyPress::default() };
    assert_eq!(letter.command(Context::Cell), Some(Command::Edit(EditMode::Replacing)));
    assert_eq!(KeyPress { alt: true, ..letter }.command(Context::Cell), None);
    assert_eq!(ctrl("c", "KeyC").command(Context::Cell), None);
}

#[test]
fn arrows_follow_the_direction_of_the_page_and_belong_to_the_caret_while_amending() {
    let left = KeyPress { key: "ArrowLeft", is_right_to_left: true, ..KeyPress::default() };
    let onward = Some(Command::Move(Move::Step(Direction::Onward)));
    assert_eq!(left.command(Context::Editor(EditMode::Replacing)), onward);
    assert_eq!(left.command(Context::Editor(EditMode::Amending)), None);
}

/// The keys in the first column of the table with this heading.
fn documented(heading: &str) -> BTreeSet<String> {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/grid-keys.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with(&format!("| {heading}"))).skip(2);
    let first_cells = rows.map_while(|row| row.split('|').nth(1));
    first_cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

#[test]
fn the_docs_list_exactly_the_keys_that_have_commands() {
    for (heading, bindings) in [
        ("In a cell |", keys::IN_CELL),
        ("In the editor", keys::IN_EDITOR),
        ("In a header", keys::IN_HEADER),
        ("In a cell or a header", keys::IN_BOTH),
    ] {
        let bound: BTreeSet<String> = bindings.iter().map(|(keys, _)| keys.to_string()).collect();
        assert_eq!(bound.len(), bindings.len(), "a key is bound twice");
        assert_eq!(documented(heading), bound, "{heading}");
    }
}
