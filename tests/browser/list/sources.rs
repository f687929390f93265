use super::*;
use crate::support::test;
use formwork::PageOf;

/// Pages of 20 that wait at the gate, hold `most` items at most, and fail while `fails` is set.
pub(super) fn slow(
    gate: &Gate,
    total: usize,
    tells_total: bool,
    most: usize,
    fails: RwSignal<bool>,
) -> Source<usize> {
    let gate = gate.clone();
    Source::paged(20, move |request| {
        let opened = gate.wait();
        async move {
            opened.await;
            if fails.get_untracked() {
                "x".parse::<u8>()?;
            }
            let page = PageOf::new(request.range.take(most).filter(|&n| n < total));
            Ok(if tells_total { page.of_total(total) } else { page })
        }
    })
}

fn shown(source: Source<usize>) -> impl IntoView {
    view! {
        <VirtualList
            id="list" source key=|n| *n row_size=30.0 attr:style=BOX let:n
            loading=|| view! { <i></i> } empty=|| view! { <p>"Nothing"</p> }
        >
            {marked(n, |_| 30)}
        </VirtualList>
    }
}

async fn drain(gate: &Gate) {
    while gate.waiting() > 0 {
        gate.open().await;
    }
}

async fn mount_slow(
    total: usize,
    tells_total: bool,
    most: usize,
) -> (Stage, VirtualList, Gate, RwSignal<bool>) {
    let gate = Gate::default();
    let fails = lasting(false);
    let waiting = gate.clone();
    let (stage, list, _) = mount_list(move || shown(slow(&waiting, total, tells_total, most, fails))).await;
    (stage, list, gate, fails)
}

#[test]
async fn short_pages_of_an_unknown_total_fill_the_view_and_lead_to_the_end() {
    let (_stage, _, gate, _) = mount_slow(47, false, 3).await;
    assert!(has("i") && has("[aria-setsize='-1']"));
    drain(&gate).await;
    assert_eq!(in_view(), (0..10).collect::<Vec<_>>());
    while !has("[aria-setsize='47']") {
        scroll_by(300).await;
        drain(&gate).await;
    }
    scroll_by(300).await;
    assert_eq!((in_view().pop(), scroller().scroll_height()), (Some(46), 47 * 30));
}

#[test]
async fn pages_that_were_scrolled_past_are_cancelled() {
    let (_stage, list, gate, _) = mount_slow(1_000_000, true, 20).await;
    drain(&gate).await;
    for index in [1_005, 50_005, 900_005] {
        list.scroll_to(index, Align::Start);
        frame().await;
    }
    assert_eq!(gate.waiting(), 1);
    gate.open().await;
    assert_eq!(in_view()[0], 900_005);
}

#[test]
async fn a_failed_page_shows_a_retry() {
    let (_stage, _, gate, fails) = mount_slow(100, true, 20).await;
    fails.set(true);
    drain(&gate).await;
    assert!(text(".fw-stand-in").contains("invalid digit"));
    fails.set(false);
    press("Try again").await;
    drain(&gate).await;
    assert_eq!((in_view()[0], has(".fw-stand-in")), (0, false));
}

#[test]
async fn a_source_can_be_swapped_while_the_header_and_footer_stay() {
    let len = lasting(50);
    let gate = Gate::default();
    let waiting = gate.clone();
    let _list = mount_list(move || {
        let source = Source::switch(move || slow(&waiting, len.get(), true, 20, RwSignal::new(false)));
        let header = || view! { <input aria-label="search"/> };
        let footer = || view! { <footer>"End"</footer> };
        view! { <VirtualList id="list" source key=|n| *n header footer empty=|| view! { <p>"Nothing"</p> } attr:style=BOX let:n>{marked(n, |_| 30)}</VirtualList> }
    })
    .await;
    let search = field("search");
    let footer = one("footer");
    search.focus().unwrap();
    len.set(3);
    frame().await;
    assert_eq!(gate.waiting(), 1);
    drain(&gate).await;
    assert_eq!(
        (built().len(), has("p"), top(0)),
        (3, false, f64::from(one("[data-fw-header]").offset_height()))
    );
    len.set(0);
    frame().await;
    drain(&gate).await;
    assert_eq!(
        (built().len(), text("p"), focused(), one("footer")),
        (0, "Nothing".into(), search.into(), footer)
    );
}

#[test]
async fn views_of_one_source_filter_and_sort_independently() {
    let items = lasting((0..100).collect::<Vec<usize>>());
    let divisor = lasting(7);
    let views = Cell::new();
    let _list = mount_list(move || {
        let source = Source::from(items);
        views.set([source, source.sort_by(|a, b| b.cmp(a))]);
        shown(source.filter(move |n| n.is_multiple_of(divisor.get())))
    })
    .await;
    assert_eq!(in_view()[..3], [0, 7, 14]);
    divisor.set(3);
    items.write().push(100);
    frame().await;
    assert_eq!(in_view()[..3], [0, 3, 6]);
    assert_eq!(
        views.get().map(|view| (view.get(0), view.total())),
        [(Some(0), Some(101)), (Some(100), Some(101))]
    );
}

#[test]
async fn a_filter_over_pages_loads_as_many_as_fill_the_view() {
    let gate = Gate::default();
    let waiting = gate.clone();
    let source = Cell::new();
    let _list = mount_list(move || {
        source.set(slow(&waiting, 1_000_000, true, 20, RwSignal::new(false)));
        shown(source.get().filter(|n| n.is_multiple_of(25)))
    })
    .await;
    drain(&gate).await;
    assert_eq!((in_view().pop(), source.get().get(400)), (Some(225), None));
}

#[test]
async fn the_position_comes_back_over_a_slow_source() {
    for tells_total in [true, false] {
        let mut app = App::new();
        let gate = Gate::default();
        let waiting = gate.clone();
        let view = move || shown(slow(&waiting, 1_000, tells_total, 20, RwSignal::new(false)));
        app.load(view.clone()).await;
        for _ in 0..12 {
            drain(&gate).await;
            scroll_by(190).await;
        }
        drain(&gate).await;
        let before = (in_view(), top(in_view()[0]));
        app.load(view).await;
        drain(&gate).await;
        assert_eq!((in_view(), top(in_view()[0])), before);
    }
}

#[test]
async fn the_focus_goes_from_a_stand_in_to_the_row_that_replaces_it() {
    let (_stage, _, gate, fails) = mount_slow(100, true, 20).await;
    fails.set(true);
    drain(&gate).await;
    fails.set(false);
    one("button").focus().unwrap();
    press("Try again").await;
    drain(&gate).await;
    assert_eq!(Some(focused()), row(0).parent_element());
}

#[test]
async fn a_refresh_loads_the_rows_in_view_again_and_keeps_the_place() {
    let gate = Gate::default();
    let source = Cell::new();
    let waiting = gate.clone();
    let (_stage, list, _) = mount_list(move || {
        source.set(slow(&waiting, 1_000, true, 20, RwSignal::new(false)));
        shown(source.get())
    })
    .await;
    drain(&gate).await;
    list.scroll_to(505, Align::Start);
    drain(&gate).await;
    source.get().refresh();
    frame().await;
    assert_eq!((gate.waiting(), built().len()), (1, 0));
    drain(&gate).await;
    assert_eq!((in_view()[0], source.get().total()), (505, Some(1_000)));
}

#[test]
async fn a_wider_search_shows_its_matches_from_the_top() {
    let query = lasting("99".to_owned());
    let (_stage, ..) = mount_list(move || shown(numbers(1_000).search(query, usize::to_string))).await;
    rest().await;
    scroll_by(60).await;
    rest().await;
    assert_eq!(in_view()[..2], [299, 399]);
    query.set("9".into());
    rest().await;
    assert_eq!(in_view()[..2], [9, 19]);
}
