//! Commands in a grid that has groups' headers among its rows.

use super::driver::Grid;
use formwork_core::{
    grid::{ColumnChange, Command, Notice},
    query::{Aggregate, Query},
};

fn grid() -> Grid {
    Grid::new(&["a", "b"], &["#one,", "1,2", "3,4", "#two,", "5,6"])
}

fn change(column: &str, change: ColumnChange) -> Command {
    Command::Column(Some(column.into()), change)
}

#[test]
fn enter_and_space_toggle_a_header_and_typing_there_is_refused() {
    let mut grid = grid();
    grid.click(3, 1).press("Enter");
    assert!(grid.layout.open.contains(&["two".into()]) && !grid.layout.open.contains(&["one".into()]));
    assert!(!grid.press("Space").layout.open.contains(&["two".into()]));
    assert_eq!(grid.type_text("x").notice(), Some(Notice::OnHeader));
    assert_eq!(grid.press("Delete").notice(), Some(Notice::OnHeader));
    assert_eq!(grid.draft().count(), 0);
}

#[test]
fn typing_on_passes_over_a_header() {
    let mut grid = grid();
    assert_eq!(grid.click(2, 0).type_text("x").press("Enter").cursor(), (4, 0));
    assert_eq!(grid.click(2, 1).press("Tab").cursor(), (4, 0));
    assert_eq!(grid.press("Up").cursor(), (3, 0));
}

#[test]
fn a_range_across_groups_takes_only_records() {
    let mut grid = grid();
    grid.select((0, 0), (4, 1)).run(Command::Copy);
    assert_eq!(grid.clipboard, [["1", "2"], ["3", "4"], ["5", "6"]]);
    grid.select((0, 1), (4, 1)).press("Ctrl+d");
    assert_eq!(grid.shown(), ["#one,", "1,2", "3,2", "#two,", "5,2"]);
    grid.select((2, 0), (4, 0)).paste(&["x"]);
    assert_eq!(grid.shown(), ["#one,", "1,2", "x,2", "#two,", "x,2"]);
    grid.select((2, 0), (4, 0)).run(Command::DeleteRows);
    assert_eq!(grid.shown(), ["#one,", "1,2", "-x,2", "#two,", "-x,2"]);
}

#[test]
fn a_block_that_would_run_into_a_header_is_not_pasted() {
    let mut grid = grid();
    assert_eq!(grid.click(2, 0).paste(&["x", "y"]).notice(), Some(Notice::LeavesGroup));
    assert_eq!(grid.click(0, 0).paste(&["x", "y"]).notice(), Some(Notice::OnHeader));
    assert_eq!(grid.draft().count(), 0);
}

#[test]
fn groups_nest_and_what_is_open_stays_only_while_its_columns_do() {
    let mut grid = grid();
    grid.run(change("a", ColumnChange::Group { adds: false })).run(Command::OpenGroups(true));
    grid.run(change("b", ColumnChange::Group { adds: true }))
        .run(change("b", ColumnChange::Total(Some(Aggregate::Count))));
    assert_eq!(
        grid.layout.query(&grid.columns),
        Query::new().group_by("a").group_by("b").total("b", Aggregate::Count)
    );
    assert!(grid.layout.open.contains(&["one".into()]));
    grid.run(change("a", ColumnChange::Ungroup)).run(change("b", ColumnChange::Total(Some(Aggregate::Sum))));
    assert_eq!(grid.layout.query(&grid.columns), Query::new().group_by("b"), "text has no sum");
    assert!(!grid.layout.open.contains(&["one".into()]));
}
