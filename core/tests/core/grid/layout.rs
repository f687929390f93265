use super::driver::{Grid, column};
use formwork_core::{
    grid::{CHECKBOXES, ColumnChange, ColumnInfo, Command, GridLayout},
    query::{Comparison, Query, Test},
};

fn declared(ids: &[&str]) -> Vec<ColumnInfo> {
    ids.iter().map(|id| column(id)).collect()
}

#[test]
fn a_layout_outlasts_a_change_of_columns() {
    let mut layout = GridLayout::default();
    layout.move_to(&declared(&["a", "b", "c"]), &"c".into(), &"a".into());
    layout.widths.insert("c".into(), 1);
    layout.hidden.insert("b".into());
    let arranged = layout.arrange(&declared(&["new", "b", "c", "later"]), 1);
    let starts: Vec<_> = arranged.columns.iter().map(|it| (it.column, it.start)).collect();
    assert_eq!(starts, [(2, 0), (0, 48), (3, 148)]);
    assert_eq!(arranged.visible(100, 148), 2..3);
    assert_eq!(arranged.scroll_for(1, 100, 148), 0);
    assert_eq!([47, 48].map(|distance| arranged.place_at(distance, 100, 148)), [0, 2]);
}

#[test]
fn a_layout_is_stored_as_the_first_release_stored_it() {
    let stored = r#"{"order":["b"],"widths":{"a":90},"hidden":["c"],"frozen":1,"sort":[["a",true]],"filters":{"b":">5"}}"#;
    let layout: GridLayout = serde_json::from_str(stored).unwrap();
    assert_eq!(serde_json::to_string(&layout).unwrap(), stored);
    let expected =
        Query::new().sort_descending("a").filter("b", Test::Compare(Comparison::Greater, "5".into()));
    assert_eq!(layout.query(&declared(&["a", "b"])), expected);
}

#[test]
fn a_layout_gives_back_a_query_but_for_what_its_columns_do_not_allow() {
    let columns = declared(&["a", "b", "fixed"]);
    let allowed = Query::new()
        .sort_ascending("b")
        .filter("a", Test::Words("one".into()))
        .filter("a", Test::NotEmpty)
        .filter("b", Test::Words(">not a sign".into()))
        .search("words");
    let mut layout = GridLayout::default();
    layout.set_query(&allowed.clone().sort_ascending("fixed").filter("unknown", Test::Empty), &columns);
    assert_eq!(layout.query(&columns), allowed);
    assert_eq!(layout.filters.values().collect::<Vec<_>>(), ["one"]);
}

#[test]
fn the_checkboxes_stay_first_and_in_view() {
    let mut grid = Grid::new(&[CHECKBOXES, "a", "b"], &[",1,2"]);
    grid.run(Command::GoToHeader(2)).press("Ctrl+Left Ctrl+Left");
    assert_eq!(grid.shown(), [",2,1"]);
    assert_eq!(grid.cursor(), (0, 1));
    assert_eq!(grid.layout.arrange(&grid.columns, 0).frozen, 1);
    grid.run(Command::Column(None, ColumnChange::Freeze));
    assert_eq!(grid.layout.frozen, Some(1));
    assert_eq!(grid.layout.arrange(&grid.columns, 0).frozen, 2);
}
