use super::*;
use crate::support::test;

fn varied(source: Source<usize>) -> impl IntoView {
    view! { <VirtualList id="list" source key=|n| *n attr:style=BOX let:n>{marked(n, height_of)}</VirtualList> }
}

async fn mount_items(items: RwSignal<Vec<usize>>) -> (Stage, VirtualList, Scope) {
    mount_list(move || varied(items.into())).await
}

/// Millions of pixels along, Firefox places a box only to half a pixel.
#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() <= 0.5, "{found} is not {wanted}");
}

#[test]
async fn a_jump_to_an_unmeasured_index_lands_exactly_with_no_empty_frame_and_the_last_row_is_reached() {
    for len in [3_000, 1_000_000_000] {
        let (_stage, list, _) = mount_list(move || varied(numbers(len))).await;
        for (index, align, point) in
            [(len / 2, Align::Start, 0.0), (len / 3, Align::End, 1.0), (len / 4, Align::Center, 0.5)]
        {
            list.scroll_to(index, align);
            frame().await;
            assert!(
                (top(index) - point * (300.0 - height_of(index) as f64)).abs() <= 0.5
                    && in_view().contains(&index)
            );
        }
        scroll_by(100_000_000).await;
        assert_eq!(in_view().pop(), Some(len - 1));
        assert_near(top(len - 1), 300.0 - height_of(len - 1) as f64);
    }
}

#[test]
async fn scrolling_up_through_unmeasured_rows_does_not_jump_and_ends_at_the_first() {
    let (_stage, list, _) = mount_list(|| varied(numbers(5_000))).await;
    list.scroll_to(120, Align::Start);
    frame().await;
    for step in 0.. {
        let first = in_view()[0];
        let before = top(first);
        scroll_by(-110).await;
        if step % 25 == 24 {
            rest().await;
        }
        if in_view()[0] == 0 && top(0) == 0.0 {
            break;
        }
        assert_eq!(top(first) - before, 110.0);
    }
    assert_eq!(scroller().scroll_top(), 0);
}

#[test]
async fn inserting_or_removing_rows_above_the_view_or_the_first_in_it_does_not_jump() {
    let items = lasting((1_000..2_000).collect::<Vec<_>>());
    let (_stage, list, _) = mount_items(items).await;
    items.write().splice(0..0, 900..1_000);
    frame().await;
    assert_eq!(top(1_000), 0.0);
    list.scroll_to_key(1_500, Align::Start);
    frame().await;
    scroll_by(7).await;
    let before = top(1_501);
    let changes: [fn(&mut Vec<usize>); 3] =
        [|it| drop(it.splice(5..5, 0..300)), |it| drop(it.drain(..700)), |it| it.retain(|n| *n != 1_500)];
    for change in changes {
        items.update(change);
        frame().await;
        assert!(top(1_501) == before && in_view().contains(&1_502));
    }
}

#[test]
async fn a_sort_leaves_the_view_where_it_is() {
    let items = lasting((0..60).collect::<Vec<_>>());
    let _list = mount_items(items).await;
    let changes: [fn(&mut Vec<usize>); 4] = [
        |it| it.reverse(),
        |it| it[..2].rotate_left(1),
        |it| it.sort_by_key(|n| n * 37 % 61),
        |it| it.sort_by_key(|n| n * 11 % 61 / 2 + n % 3),
    ];
    for change in changes {
        items.update(change);
        frame().await;
        assert_eq!(top(items.get_untracked()[0]), 0.0);
    }
}

#[test]
async fn a_row_may_change_size_at_any_time_and_keeps_it_by_key() {
    let tall = lasting(usize::MAX);
    let items = lasting((0..100).collect::<Vec<usize>>());
    let height = move |n| if n == tall.get() { 130 } else { 30 };
    let (_stage, list, _) = mount_list(move || view! { <VirtualList id="list" source=items key=|n| *n attr:style=BOX let:n>{marked(n, height)}</VirtualList> }).await;
    tall.set(1);
    frame().await;
    assert_eq!((top(2), in_view().len()), (160.0, 7));
    list.scroll_to(50, Align::Start);
    rest().await;
    items.write().insert(0, 1_000);
    rest().await;
    assert_eq!((top(50), scroller().scroll_height()), (0.0, 101 * 30 + 100));
}

#[test]
async fn known_sizes_are_used_without_measuring() {
    let (_stage, list, _) = mount_list(|| {
        view! {
            <VirtualList id="list" source=numbers(100_000) key=|n| *n size_of=|n: &usize| height_of(*n) as f64 attr:style=BOX let:n>
                <div data-n=move || n.get() style="height: 100%"></div>
            </VirtualList>
        }
    })
    .await;
    list.scroll_to(70_000, Align::Start);
    frame().await;
    assert_eq!((in_view()[0], top(70_001)), (70_000, height_of(70_000) as f64));
}

#[test]
async fn emptying_or_shrinking_the_data_during_a_jump_is_harmless() {
    let items = lasting((0..9_000).collect::<Vec<_>>());
    let (_stage, list, _) = mount_items(items).await;
    list.scroll_to(8_000, Align::Center);
    items.write().truncate(50);
    frame().await;
    assert_eq!(in_view().pop(), Some(49));
    list.scroll_to(10, Align::Start);
    items.write().clear();
    frame().await;
    assert_eq!((built().len(), scroller().scroll_height()), (0, 300));
    items.set((0..50).collect());
    frame().await;
    assert_eq!(in_view()[0], 0);
}

#[test]
async fn a_list_made_hidden_or_resized_to_zero_and_back_shows_the_right_rows() {
    let style = lasting("display: none");
    let (_stage, list, _) =
        mount_list(move || view! { <div style=style>{varied(numbers(5_000))}</div> }).await;
    list.scroll_to(2_000, Align::Start);
    style.set("");
    until!(!built().is_empty());
    assert_eq!((in_view()[0], top(2_000)), (2_000, 0.0));
    for (element, hide, show) in
        [(one("> div"), "display: none", ""), (scroller(), "width: 400px; height: 0", BOX)]
    {
        element.set_attribute("style", hide).unwrap();
        rest().await;
        element.set_attribute("style", show).unwrap();
        frame().await;
        assert_eq!((in_view()[0], top(2_000)), (2_000, 0.0));
    }
}

#[test]
async fn content_that_just_fits_does_not_make_the_scrollbar_flicker() {
    // Each row is as high as a quarter of its width, so a scrollbar would make them fit, and go again.
    let _list = mount_list(|| {
        view! {
            <VirtualList id="list" source=numbers(3) key=|n| *n attr:style="width: 408px; height: 300px" let:n>
                <div data-n=move || n.get() style="aspect-ratio: 4"></div>
            </VirtualList>
        }
    })
    .await;
    let before = (scroller().client_width(), scroller().scroll_height(), top(2));
    for _ in 0..20 {
        frame().await;
        assert_eq!((scroller().client_width(), scroller().scroll_height(), top(2)), before);
    }
    // A scrollbar that lies over the content takes no width, and the rows then stay a little too high.
    assert_eq!(before.1, if before.0 < 408 { 300 } else { 306 });
}

#[test]
async fn a_list_sticks_to_its_end_until_the_person_scrolls_away() {
    let items = lasting((0..200).collect::<Vec<usize>>());
    let _list = mount_list(move || view! { <VirtualList id="list" source=items key=|n| *n stick_to_end=true attr:style=BOX let:n>{marked(n, height_of)}</VirtualList> }).await;
    for last in 200..203 {
        items.write().push(last);
        frame().await;
        assert_eq!(top(last), 300.0 - height_of(last) as f64);
    }
    scroll_by(-150).await;
    let before = in_view();
    items.write().push(203);
    frame().await;
    assert_eq!(in_view(), before);
}

#[test]
async fn a_horizontal_list_runs_from_the_start_of_the_line_in_both_directions() {
    for (dir, sign) in [("ltr", 1), ("rtl", -1)] {
        let (_stage, list, _) = mount_list(move || {
            view! {
                <VirtualList id="list" source=numbers(1_000_000_000) key=|n| *n horizontal=true header=|| "Start" attr:dir=dir attr:style=BOX let:n>
                    <div data-n=move || n.get() style:width=move || format!("{}px", height_of(n.get()))></div>
                </VirtualList>
            }
        })
        .await;
        let start = |n| {
            let row = row(n).get_bounding_client_rect();
            let view = scroller().get_bounding_client_rect();
            if sign > 0 { row.left() - view.left() } else { view.right() - row.right() }
        };
        list.scroll_to(600_000_000, Align::Start);
        frame().await;
        assert_near(start(600_000_000), 0.0);
        assert_near(start(600_000_001), height_of(600_000_000) as f64);
        let before = start(600_000_003);
        scroller().set_scroll_left(scroller().scroll_left() + 50 * sign);
        frame().await;
        assert_near(start(600_000_003), before - 50.0);
    }
}

#[test]
async fn a_list_can_scroll_with_the_window() {
    let (_stage, list, _) = mount_list(|| {
        view! {
            <div style="height: 200px"></div>
            <VirtualList id="list" source=numbers(1_000_000_000) key=|n| *n window_scroll=true let:n>{marked(n, height_of)}</VirtualList>
        }
    })
    .await;
    let top = |n| row(n).get_bounding_client_rect().top();
    assert!(window().scroll_y() == Ok(0.0) && top(0) >= 200.0 && built().len() < 60);
    list.scroll_to(700_000_000, Align::Start);
    frame().await;
    assert_eq!(top(700_000_000), 0.0);
    let before = top(700_000_005);
    window().scroll_by_with_x_and_y(0.0, 90.0);
    frame().await;
    assert_eq!(top(700_000_005), before - 90.0);
}

#[test]
async fn a_groups_header_sticks_until_the_next_pushes_it_out() {
    let (_stage, list, _) = mount_list(|| {
        let kind = |n: &usize| u8::from(n.is_multiple_of(50));
        let group_header = |n: usize| Some(n - n % 50);
        view! { <VirtualList id="list" source=numbers(10_000) key=|n| *n row_size=30.0 kind group_header attr:style=BOX let:n>{marked(n, |_| 30)}</VirtualList> }
    })
    .await;
    list.scroll_to(5_030, Align::Start);
    frame().await;
    assert_eq!((top(5_000), top(5_030)), (0.0, 30.0));
    scroll_by(20 * 30 + 20).await;
    assert_eq!((top(5_000), top(5_050)), (-20.0, 10.0));
    scroll_by(100).await;
    assert_eq!(top(5_050), 0.0);
}

#[test]
async fn a_wrap_panel_that_is_made_wider_keeps_its_first_item_and_fills_the_new_space() {
    let (_stage, list, _) = mount_list(|| {
        view! { <VirtualWrap id="list" source=numbers(100_000) key=|n| *n tile_width=90.0 tile_height=50.0 attr:style=BOX let:n>{marked(n, |_| 50)}</VirtualWrap> }
    })
    .await;
    list.scroll_to(5_000, Align::Start);
    frame().await;
    assert_eq!(list.visible(), 5_000..5_024);
    for (width, lanes) in [(660, 7), (850, 9), (400, 4)] {
        scroller().style().set_property("width", &format!("{width}px")).unwrap();
        frame().await;
        let first = 5_000 / lanes * lanes;
        assert_eq!((top(5_000), top(first + 6 * lanes - 1)), (0.0, 250.0));
        let left = row(first).get_bounding_client_rect().left();
        let right = row(first + lanes - 1).get_bounding_client_rect().right();
        assert_eq!((right - left).round() as i32, scroller().client_width());
    }
}

#[test]
async fn the_position_comes_back_after_a_reload_on_the_same_item() {
    let mut app = App::new();
    let items = lasting((1_000..9_000).collect::<Vec<_>>());
    app.load(move || varied(items.into())).await;
    scroll_by(100_007).await;
    let first = in_view()[0];
    let before = top(first);
    app.start(|| ());
    items.write().splice(0..0, 0..100);
    app.load(move || varied(items.into())).await;
    until!(in_view()[0] == first);
    assert_eq!(top(first), before);
}

#[test]
async fn the_position_is_kept_whatever_comes_between_a_scroll_and_its_event() {
    let tab =
        "document.querySelector('[data-n]').dispatchEvent(new KeyboardEvent('keydown', { key: 'Tab' }))";
    for between in ["a timer", "a key", "a resize"] {
        let mut app = App::new();
        let items = lasting((0..9_000).collect::<Vec<_>>());
        app.load(move || varied(items.into())).await;
        rest().await;
        script(
            "addEventListener('scroll', (event) => event.stopPropagation(), { capture: true, once: true })",
        );
        scroller().set_scroll_top(100_007);
        match between {
            // A change to the data starts the timer that looks for rest.
            "a timer" => items.write().push(9_000),
            "a key" => _ = script(tab),
            _ => HtmlElement::style(&scroller()).set_property("height", "280px").unwrap(),
        }
        rest().await;
        scroller().dispatch_event(&web_sys::Event::new("scroll").unwrap()).unwrap();
        let first = in_view()[0];
        assert!(first > 1_000);
        app.start(|| ());
        app.load(move || varied(items.into())).await;
        until!(in_view()[0] == first);
    }
}

#[test]
async fn a_position_that_waits_for_its_data_outlasts_a_resize() {
    let items = lasting((0..9_000).collect::<Vec<_>>());
    let mut app = App::new();
    app.load(move || varied(items.into())).await;
    scroll_by(100_007).await;
    rest().await;
    let first = in_view()[0];
    app.start(|| ());

    items.set(Vec::new());
    app.load(move || varied(items.into())).await;
    HtmlElement::style(&scroller()).set_property("height", "280px").unwrap();
    rest().await;
    items.set((0..9_000).collect());
    until!(!built().is_empty() && in_view()[0] == first);
}

#[test]
async fn a_list_with_no_height_of_its_own_shows_a_windows_worth_of_rows() {
    let _list = mount_list(|| view! { <VirtualList id="list" source=numbers(1_000_000) key=|n| *n let:n>{marked(n, height_of)}</VirtualList> }).await;
    until!(!built().is_empty());
    assert!(in_view().len() > 5 && built().len() < 60);
}

#[test]
async fn a_hidden_list_follows_its_item_through_several_inserts() {
    let items = lasting((1_000..2_000).collect::<Vec<_>>());
    let (_stage, list, _) = mount_items(items).await;
    list.scroll_to(500, Align::Start);
    frame().await;
    scroller().set_hidden(true);
    for start in [0, 100, 200] {
        frame().await;
        items.write().splice(0..0, start..start + 100);
    }
    scroller().set_hidden(false);
    rest().await;
    assert_eq!(top(1_500), 0.0);
}

#[test]
async fn the_end_and_its_footer_stay_in_view_when_the_list_grows_or_is_made_taller() {
    for stick_to_end in [false, true] {
        let items = lasting((0..200).collect::<Vec<usize>>());
        let footer = || view! { <div style="height: 40px"></div> };
        let _list = mount_list(move || view! { <VirtualList id="list" source=items key=|n| *n row_size=30.0 stick_to_end footer attr:style=BOX let:n>{marked(n, |_| 30)}</VirtualList> }).await;
        scroll_by(100_000).await;
        scroller().style().set_property("height", "500px").unwrap();
        rest().await;
        assert_eq!(top(199), 430.0);
        items.write().push(200);
        rest().await;
        assert_eq!(top(199), if stick_to_end { 400.0 } else { 430.0 });
    }
}
