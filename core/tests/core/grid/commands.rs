use super::driver::{Grid, column};
use formwork_core::{
    grid::{CHECKBOXES, Cell, ColumnChange, Command, MOST_CELLS, Notice, Outcome, Request, seek},
    list::Selection,
};

fn towns() -> Grid {
    Grid::new(&["name", "town"], &["d,Oslo", "a,Lund", "e,Bath", "b,Oslo", "c,York"])
}

fn sort(grid: &mut Grid, column: &str) {
    grid.run(Command::Column(Some(column.into()), ColumnChange::CycleSort { adds: false }))
        .run(Command::Follow);
}

fn filter(grid: &mut Grid, column: &str, typed: &str) {
    grid.run(Command::Column(Some(column.into()), ColumnChange::Filter(typed.into()))).run(Command::Follow);
}

#[test]
fn a_range_that_a_sort_has_scattered_clears_and_the_cursor_stays_with_its_record() {
    let mut grid = towns();
    grid.select((0, 0), (2, 1));
    sort(&mut grid, "name");
    assert_eq!(grid.range(), [(3, 0), (3, 0)]);
    grid.run(Command::DeleteRows);
    assert_eq!(grid.shown(), ["a,Lund", "b,Oslo", "c,York", "-d,Oslo", "e,Bath"]);
}

#[test]
fn a_range_goes_along_when_rows_or_columns_change_around_it() {
    let mut grid = towns();
    grid.select((2, 1), (3, 1));
    grid.records.remove(0);
    grid.run(Command::Column(Some("name".into()), ColumnChange::Hide)).run(Command::Follow);
    assert_eq!(grid.range(), [(1, 0), (2, 0)]);
}

#[test]
fn a_command_is_refused_if_its_rows_changed_before_the_user_could_see_that() {
    let mut grid = towns();
    grid.select((0, 0), (1, 0));
    grid.records.remove(1);
    assert_eq!(grid.press("Delete").notice(), Some(Notice::RowsChanged));
    assert_eq!(grid.draft().count(), 0);
}

#[test]
fn typing_never_runs_on_into_the_record_that_takes_a_deleted_ones_place() {
    let mut grid = towns();
    grid.click(0, 1).type_text("Ber");
    grid.records.remove(0);
    assert_eq!(grid.run(Command::Follow).notice(), Some(Notice::EditEnded));
    grid.run(Command::Finish).type_text("gen").press("Space Backspace Enter");
    let changes = grid.draft().changes().cells;
    assert_eq!(changes.iter().map(|it| (it.row.as_str(), &*it.text)).collect::<Vec<_>>(), [("r0", "Ber")]);
    assert_eq!(grid.press("Down").type_text("x").shown()[1], "e,x");
}

#[test]
fn nothing_reaches_the_record_that_another_querys_rows_put_under_the_cursor() {
    let mut grid = towns();
    grid.select((1, 0), (3, 0)).records.reverse();
    grid.run(Command::Restart).type_text("x");
    assert_eq!(grid.run(Command::DeleteRows).notice(), Some(Notice::RowsChanged));
    assert_eq!(
        grid.click(1, 0).run(Command::GoToHeader(1)).run(Command::DeleteRows).notice(),
        Some(Notice::NoRow)
    );
    assert_eq!(grid.draft().count(), 0);
}

#[test]
fn an_open_edit_goes_on_when_the_grid_becomes_read_only() {
    let mut grid = towns();
    grid.click(0, 1).type_text("Ber").is_read_only = true;
    grid.run(Command::Follow).run(Command::Type("Bergen".into())).press("Enter").type_text("x");
    assert_eq!(grid.shown()[..2], ["d,Bergen", "a,Lund"]);
}

#[test]
fn typing_goes_on_while_its_row_is_not_loaded() {
    let mut grid = towns();
    grid.click(1, 1).type_text("Ly");
    grid.records[1].is_loaded = false;
    grid.run(Command::Follow).run(Command::Type("Lyon".into()));
    let edit = &grid.draft().changes().cells[0];
    assert_eq!((edit.row.as_str(), &*edit.was, &*edit.text), ("r1", "Lund", "Lyon"));
}

#[test]
fn an_edit_that_was_taken_back_leaves_nothing_to_undo_and_keeps_the_redo() {
    let mut grid = towns();
    grid.click(0, 0).type_text("first").press("Enter Ctrl+z");
    grid.type_text("oops").press("Escape");
    assert!(!grid.state.can_undo());
    assert_eq!(grid.press("Ctrl+z").draft().count(), 0);
    assert_eq!(grid.press("Ctrl+y").shown()[0], "first,Oslo");
}

#[test]
fn two_finished_edits_of_one_cell_are_two_steps() {
    let mut grid = towns();
    grid.click(0, 0).type_text("one").press("Enter Up").type_text("two").press("Enter");
    assert_eq!(grid.press("Ctrl+z").shown()[0], "one,Oslo");
    assert_eq!(grid.press("Ctrl+z").shown()[0], "d,Oslo");
}

#[test]
fn escape_after_a_save_goes_back_to_the_saved_text() {
    let mut grid = towns();
    grid.click(0, 0).type_text("one").press("Enter Up").type_text("two");
    grid.save();
    grid.run(Command::Type("two more".into()));
    assert_eq!(grid.draft().changes().cells[0].was, "two");
    assert_eq!(grid.press("Escape").shown()[0], "two,Oslo");
    assert_eq!(grid.draft().count(), 0);
}

#[test]
fn undo_and_redo_go_to_the_cells_that_they_change() {
    let mut grid = towns();
    grid.click(1, 1).type_text("Lyon").press("Enter");
    grid.select((3, 0), (4, 1)).press("Delete Ctrl+Home");
    assert_eq!(grid.press("Ctrl+z").range(), [(3, 0), (4, 1)]);
    sort(&mut grid, "name");
    assert_eq!(grid.press("Ctrl+z").range(), [(0, 1), (0, 1)]);
    assert!(grid.outcomes.contains(&Outcome::RevealRow(0)));
    assert_eq!(grid.press("Ctrl+End Ctrl+y").cursor(), (0, 1));

    filter(&mut grid, "town", "york");
    let request = Request::Row { key: "r1".into(), column: 1 };
    assert!(grid.press("Ctrl+z").outcomes.contains(&Outcome::Ask(request)));
}

#[test]
fn undoing_an_added_row_goes_to_the_end() {
    let mut grid = towns();
    assert_eq!(grid.run(Command::AddRow).cursor(), (5, 0));
    assert_eq!(grid.press("Ctrl+Home Ctrl+z").cursor(), (4, 0));
    assert_eq!(grid.notice(), None);
    assert_eq!(grid.press("Ctrl+y").cursor(), (5, 0));
}

#[test]
fn whole_rows_and_columns_are_selected_and_the_cursor_stays() {
    let mut grid = towns();
    assert_eq!(grid.click(2, 1).press("Shift+Space Shift+Down").range(), [(2, 0), (3, 1)]);
    assert!(!grid.outcomes.iter().any(|outcome| matches!(outcome, Outcome::RevealColumn(_))));
    assert_eq!(grid.press("Escape Ctrl+Space").range(), [(0, 1), (4, 1)]);
    assert_eq!(grid.press("Ctrl+a").range(), [(0, 0), (4, 1)]);
    assert_eq!(grid.cursor(), (2, 1));
}

#[test]
fn rows_that_come_into_an_empty_view_are_neither_selected_nor_hit_unseen() {
    let mut grid = towns();
    filter(&mut grid, "town", "nowhere");
    grid.run(Command::SelectAll);
    filter(&mut grid, "town", "");
    assert_eq!(grid.range(), [(0, 0), (0, 0)]);

    filter(&mut grid, "town", "nowhere");
    grid.records[2].cells[1] = "nowhere".into();
    assert_eq!(grid.press("Delete").notice(), Some(Notice::RowsChanged));
}

#[test]
fn enter_and_tab_go_round_a_range_and_keep_it() {
    let mut grid = towns();
    grid.select((0, 0), (1, 1));
    for text in ["1", "2", "3", "4"] {
        grid.type_text(text).press("Enter");
    }
    assert_eq!(grid.shown()[..2], ["1,3", "2,4"]);
    assert_eq!(grid.cursor(), (0, 0));
    assert_eq!(grid.press("Shift+Tab").cursor(), (1, 1));
    assert_eq!(grid.range(), [(0, 0), (1, 1)]);
}

#[test]
fn enter_after_a_run_of_tabs_goes_back_to_where_it_began() {
    let mut grid = Grid::new(&["a", "b", "c", "d"], &[",,,", ",,,"]);
    grid.click(0, 1).type_text("x").press("Tab").type_text("y").press("Tab").type_text("z").press("Enter");
    assert_eq!(grid.cursor(), (1, 1));
    assert_eq!(grid.type_text("w").press("Shift+Enter").cursor(), (0, 1));
}

#[test]
fn tab_leaves_the_grid_at_its_ends_and_after_an_escape() {
    let mut grid = towns();
    assert_eq!(grid.click(0, 1).press("Tab").cursor(), (1, 0));
    assert_eq!(grid.press("Escape Tab").outcomes, [Outcome::PassOn]);
    assert_eq!(grid.type_text("x").press("Escape Tab").cursor(), (1, 1));
    assert_eq!(grid.press("Ctrl+End Tab").outcomes, [Outcome::PassOn]);
}

#[test]
fn a_command_acts_on_the_whole_range_as_one_step() {
    let mut grid = Grid::new(&["a", "b", "tick"], &["1,2,no", "3,4,TRUE", "5,6,"]);
    let before = grid.shown();
    grid.select((0, 0), (1, 1)).type_text("x").press("Ctrl+Enter");
    assert_eq!(grid.shown(), ["x,x,no", "x,x,TRUE", "5,6,"]);
    assert_eq!(grid.press("Ctrl+z").shown(), before);
    assert_eq!(grid.press("Ctrl+r").shown(), ["1,1,no", "3,3,TRUE", "5,6,"]);
    assert_eq!(
        grid.press("Ctrl+z").select((0, 0), (1, 1)).press("Ctrl+d").shown(),
        ["1,2,no", "1,2,TRUE", "5,6,"]
    );
    grid.press("Ctrl+z").select((0, 2), (2, 1)).press("Space");
    assert_eq!(grid.shown(), ["1,2,yes", "3,4,TRUE", "5,6,TRUE"]);
    assert_eq!(grid.click(0, 1).press("Ctrl+r").outcomes, [Outcome::PassOn]);
}

#[test]
fn a_block_repeats_over_a_range_that_is_a_multiple_of_it() {
    let mut grid = towns();
    assert_eq!(grid.select((4, 1), (1, 0)).paste(&["1", "2"]).shown()[1..], ["1,1", "2,2", "1,1", "2,2"]);
    assert_eq!(grid.paste(&["7", "8", "9"]).shown()[1..], ["7,1", "8,2", "9,1", "2,2"]);
    assert_eq!(grid.range(), [(1, 0), (3, 0)]);
}

#[test]
fn a_paste_adds_rows_and_is_refused_whole_where_it_does_not_fit() {
    let mut grid = towns();
    assert_eq!(grid.click(4, 1).paste(&["1,2"]).notice(), Some(Notice::DoesNotFit));
    assert_eq!(grid.paste(&["1", "2"]).shown()[4..], ["c,1", ",2"]);
    assert_eq!(grid.press("Ctrl+z").draft().count(), 0);
}

#[test]
fn copy_and_paste_pass_over_columns_with_no_text_and_leave_read_only_ones() {
    let mut grid = Grid::new(&[CHECKBOXES, "a", "button", "fixed", "b"], &[",1,,2,3", ",4,,5,6"]);
    grid.click(0, 0).press("Shift+Space").run(Command::Copy);
    assert_eq!(grid.clipboard, [["1", "2", "3"]]);
    assert_eq!(grid.click(1, 0).paste(&["1,2,3"]).shown()[1], ",1,,5,3");
}

#[test]
fn a_range_that_is_too_large_or_not_loaded_is_refused_whole() {
    let mut grid = towns();
    grid.records[3].is_loaded = false;
    let needs = |grid: &Grid| match grid.notice() {
        Some(Notice::NotLoaded(cells)) => Some(cells.rows()),
        _ => None,
    };
    assert_eq!(needs(grid.press("Ctrl+a Delete")), Some(0..=4));
    assert_eq!(needs(grid.click(1, 0).paste(&["1", "2", "3"])), Some(1..=3));
    let mut large = Grid::new(&["a", "b"], &vec!["1,2"; MOST_CELLS / 2 + 1]);
    assert_eq!(large.press("Ctrl+a Delete").notice(), Some(Notice::TooMany));
    assert_eq!(grid.draft().count() + large.draft().count(), 0);
}

#[test]
fn a_read_only_grid_changes_nothing_and_enter_presses_what_is_in_a_cell() {
    let mut grid = towns();
    grid.is_read_only = true;
    grid.click(0, 0).type_text("x").press("Delete Down Ctrl+d Ctrl+Alt+- Ctrl+Alt+=").paste(&["1"]);
    assert_eq!(grid.draft().count(), 0);
    assert_eq!(grid.press("Enter").outcomes, [Outcome::Ask(Request::Press)]);
}

#[test]
fn ctrl_and_an_arrow_stop_at_the_edges_of_the_data_and_jump_over_rows_that_are_not_loaded() {
    let mut grid = Grid::new(&["a"], &["1", "2", "", "", "3", "4", "5", "", "6"]);
    grid.click(0, 0);
    assert_eq!([(); 4].map(|()| grid.press("Ctrl+Down").cursor().0), [1, 4, 6, 8]);
    assert_eq!(grid.press("Ctrl+Shift+Up").range(), [(6, 0), (8, 0)]);
    grid.records[5].is_loaded = false;
    assert_eq!(grid.click(4, 0).press("Ctrl+Down").cursor().0, 8);
}

#[test]
fn a_search_goes_round_the_loaded_rows() {
    let around = |backwards| seek::rows_around(&[0..3, 7..9], 1, backwards).collect::<Vec<_>>();
    assert_eq!(around(false), [2, 7, 8, 0]);
    assert_eq!(around(true), [0, 8, 7, 2]);
}

#[test]
fn checkboxes_keep_their_keys_and_all_never_takes_in_a_row_that_is_filtered_out() {
    let mut grid = Grid::new(&[CHECKBOXES, "town"], &[",Oslo", ",Lund", ",Oslo"]);
    grid.select((0, 0), (1, 0)).press("Space");
    assert_eq!(grid.checked, ["r0", "r1"].into_iter().collect());
    filter(&mut grid, "town", "oslo");
    assert_eq!(grid.press("Up Space").checked, Selection::none());
    assert_eq!(grid.press("Space").checked, ["r0", "r2"].into_iter().collect());

    grid.is_remote = true;
    grid.press("Space Space Down Space");
    assert_eq!(grid.checked.all_but().unwrap().map(|key| key.as_str()).collect::<Vec<_>>(), ["r0"]);
}

#[test]
fn a_column_that_cannot_be_sorted_or_filtered_is_not() {
    let mut grid = Grid::new(&["fixed", "button"], &["b,", "a,"]);
    for column in ["fixed", "button"] {
        sort(&mut grid, column);
        filter(&mut grid, column, "a");
    }
    assert_eq!(grid.layout, Default::default());
}

#[test]
fn an_open_edit_stays_with_its_column_when_columns_change() {
    let mut grid = towns();
    grid.click(0, 1).type_text("Ly");
    grid.columns.insert(0, column("new"));
    for record in &mut grid.records {
        record.cells.insert(0, "n".into());
    }
    grid.run(Command::Follow).run(Command::Type("Lyon".into()));
    assert_eq!(grid.state.place().cursor, Cell::new(0, 2));
    assert_eq!(grid.shown()[0], "n,d,Lyon");
    grid.columns.pop();
    assert_eq!(grid.run(Command::Follow).notice(), Some(Notice::EditEnded));
}
