use super::{sources::slow, *};
use crate::support::test;
use formwork::{ListBox, Selection};

async fn key(chord: &str) {
    let options = web_sys::KeyboardEventInit::new();
    options.set_bubbles(true);
    options.set_key(chord.rsplit('+').next().unwrap());
    options.set_shift_key(chord.contains("Shift+"));
    options.set_ctrl_key(chord.contains("Control+"));
    focused()
        .dispatch_event(
            &web_sys::KeyboardEvent::new_with_keyboard_event_init_dict("keydown", &options).unwrap(),
        )
        .unwrap();
    frame().await;
}

/// The index that a screen reader is told of.
fn cursor() -> usize {
    let option =
        document().get_element_by_id(&focused().get_attribute("aria-activedescendant").unwrap()).unwrap();
    option.get_attribute("aria-posinset").unwrap().parse::<usize>().unwrap() - 1
}

fn selected() -> Vec<usize> {
    let mut selected: Vec<_> = built()
        .iter()
        .filter(|row| row.matches("[aria-selected=true] > *").unwrap())
        .map(number_in)
        .collect();
    selected.sort();
    selected
}

async fn list_box(
    source: impl FnOnce() -> Source<usize> + 'static,
    list_box: impl FnOnce() -> ListBox<usize> + 'static,
) -> Stage {
    let (stage, ..) = mount_list(move || {
        view! { <VirtualList id="list" label="Numbers" source=source() key=|n| *n row_size=30.0 list_box=list_box() attr:style=BOX let:n>{marked(n, |_| 30)}</VirtualList> }
    })
    .await;
    one("[role=listbox][aria-label=Numbers]").focus().unwrap();
    frame().await;
    stage
}

#[test]
async fn the_cursor_scrolls_early_and_goes_by_page_to_the_ends_and_by_letters() {
    let log = Log::new();
    let words = |n: &usize| ["apple", "banana", "cherry", "chive"][n / 100 % 4].to_owned();
    let _stage = list_box(
        || numbers(1_000_000_000),
        move || ListBox::cursor().padding(3).type_ahead(words).on_activate(move |n| log.add(n)),
    )
    .await;
    for expected in 1..12 {
        key("ArrowDown").await;
        assert_eq!((cursor(), in_view().pop()), (expected, Some(9.max(expected + 3))));
    }
    for (chord, expected) in [
        ("PageDown", 20),
        ("End", 999_999_999),
        ("PageUp", 999_999_990),
        ("Home", 0),
        ("c", 200),
        ("h", 200),
        ("i", 300),
    ] {
        key(chord).await;
        assert!(cursor() == expected && in_view().contains(&expected), "{chord}");
    }
    let before = in_view();
    row(before[0]).click();
    frame().await;
    assert_eq!(in_view(), before, "a click does not scroll");
    row(300).click();
    key("Enter").await;
    assert_eq!(log.take(), ["300"]);
}

#[test]
async fn holding_arrow_down_over_a_slow_source_neither_loses_the_focus_nor_skips_rows() {
    let gate = Gate::default();
    let selection = lasting(Selection::none());
    let waiting = gate.clone();
    let _stage = list_box(
        move || slow(&waiting, 1_000, true, 20, RwSignal::new(false)),
        move || ListBox::single(selection),
    )
    .await;
    gate.open().await;
    key("Home").await;
    for expected in 1..=50 {
        key("ArrowDown").await;
        assert_eq!((cursor(), focused()), (expected, one("[role=listbox]").into()));
    }
    gate.open().await;
    assert_eq!((selected(), selection.get_untracked().count(1_000)), (vec![50], 1));
}

#[test]
async fn a_selection_is_made_by_range_and_toggle_and_kept_by_key_through_sorting_and_filtering() {
    let selection = lasting(Selection::none());
    let descending = lasting(false);
    let divisor = lasting(1);
    let source = move || {
        numbers(10)
            .filter(move |n| n.is_multiple_of(divisor.get()))
            .sort_by(move |a, b| if descending.get() { b.cmp(a) } else { a.cmp(b) })
    };
    let _stage = list_box(source, move || ListBox::multiple(selection)).await;
    assert!(has("[aria-multiselectable=true]"));
    row(1).click();
    for chord in [
        "Shift+ArrowDown",
        "Shift+ArrowDown",
        "Control+ArrowDown",
        "Control+ArrowDown",
        "Control+ArrowDown",
        " ",
    ] {
        key(chord).await;
    }
    assert_eq!(selected(), [1, 2, 3, 6]);
    descending.set(true);
    divisor.set(2);
    frame().await;
    assert_eq!((selected(), cursor()), (vec![2, 6], 1));
    divisor.set(1);
    frame().await;
    assert_eq!(selected(), [1, 2, 3, 6]);

    divisor.set(5);
    frame().await;
    key("Control+a").await;
    divisor.set(1);
    frame().await;
    assert_eq!(selected(), [0, 5]);
}

#[test]
async fn selecting_all_of_ten_million_rows_lists_no_keys() {
    let selection = lasting(Selection::none());
    let _stage = list_box(|| numbers(10_000_000), move || ListBox::multiple(selection)).await;
    key("Control+a").await;
    assert_eq!(selection.get_untracked(), Selection::all());
    key("Control+End").await;
    key(" ").await;
    assert_eq!((selection.get_untracked().count(10_000_000), selected().pop()), (9_999_999, Some(9_999_998)));
}
