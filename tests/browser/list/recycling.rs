use super::*;
use crate::support::test;
use formwork::LookupError;
use web_sys::{HtmlDetailsElement, HtmlInputElement};

fn list_of(
    source: Source<usize>,
    content: impl Fn(Row<usize>) -> AnyView + Send + Sync + 'static,
) -> impl IntoView {
    view! {
        <VirtualList id="list" source key=|n| *n row_size=30.0 attr:style=BOX let:n>
            <div data-n=move || n.get() style="height: 30px; display: flex">{content(n)}</div>
        </VirtualList>
    }
}

#[test]
async fn scrolling_reuses_the_same_elements_and_labels_them() {
    let _list = mount_list(|| list_of(numbers(100_000), |_| ().into_any())).await;
    for _ in 0..20 {
        scroll_by(70).await;
    }
    let pool = all("[data-n]");
    for step in [70; 20].into_iter().chain([2_000; 5]).chain([-70; 10]) {
        scroll_by(step).await;
        assert_eq!(in_view()[0] as i32, scroller().scroll_top() / 30);
    }
    assert!(pool.len() < 30 && all("[data-n]").iter().all(|row| pool.contains(row)));
    let item = row(in_view()[0]).parent_element().unwrap();
    let labels = ["role", "aria-posinset", "aria-setsize"].map(|name| item.get_attribute(name).unwrap());
    assert_eq!(labels, ["listitem".into(), (in_view()[0] + 1).to_string(), "100000".into()]);
}

#[test]
async fn a_tick_a_text_an_open_details_or_a_plain_signal_never_turns_up_in_another_item() {
    let content = |_| {
        let plain = RwSignal::new("");
        view! { <input type="checkbox"/><input type="text"/><details><summary></summary></details><button on:click=move |_| plain.set("set")>{plain}</button> }.into_any()
    };
    let _list = mount_list(move || list_of(numbers(1_000), content)).await;
    inside::<HtmlElement>(0, "[type=checkbox]").click();
    type_into(&inside(1, "[type=text]"), "half");
    inside::<HtmlDetailsElement>(2, "details").set_open(true);
    inside::<HtmlElement>(3, "button").click();
    frame().await;
    scroll_by(900).await;
    for step in [200; 10] {
        scroll_by(step).await;
        assert!(!has(":checked") && !has("[open]") && text("button").is_empty());
        assert!(
            all("[data-stage] [type=text]")
                .iter()
                .all(|input| input.unchecked_ref::<HtmlInputElement>().value().is_empty())
        );
    }
}

#[test]
async fn a_row_being_edited_keeps_its_text_and_focus_far_away_through_a_reordering_and_back() {
    let items = lasting((0..500_000).collect::<Vec<_>>());
    let (_stage, list, _) =
        mount_list(move || list_of(items.into(), |_| view! { <input/> }.into_any())).await;
    let input: HtmlInputElement = inside(4, "input");
    input.focus().unwrap();
    type_into(&input, "half");
    // Firefox scrolls to the caret in the next frame.
    frame().await;
    scroll_by(4_000_000).await;
    items.write().swap(4, 900);
    rest().await;
    assert!(in_view()[0] > 100_000);
    list.scroll_to(900, Align::Start);
    rest().await;
    assert_eq!(
        (top(4), inside::<HtmlInputElement>(4, "input").value(), focused()),
        (0.0, "half".into(), input.into())
    );
}

#[test]
async fn a_row_with_a_text_selection_is_not_reused() {
    let _list =
        mount_list(|| list_of(numbers(1_000), |n| (move || format!("row {}", n.get())).into_any())).await;
    let selection = document().get_selection().unwrap().unwrap();
    selection.select_all_children(&row(3)).unwrap();
    frame().await;
    scroll_by(9_000).await;
    rest().await;
    assert_eq!(String::from(selection.to_string()).trim(), "row 3");
}

#[test]
async fn async_work_is_cancelled_or_stays_with_the_item_that_started_it() {
    let gate = Gate::default();
    let waiting = gate.clone();
    let content = move |n: Row<usize>| {
        let plain = RwSignal::new("");
        let kept = use_state("kept", String::new);
        let gate = waiting.clone();
        Effect::new(move || {
            if n.get() == 2 && kept.get_untracked().is_empty() {
                let one = gate.wait();
                let two = gate.wait();
                let pinned = kept.pinned().unwrap();
                n.spawn(async move { (one.await, plain.set("leaked")).1 });
                leptos::task::spawn_local(async move { (two.await, pinned.set("done".into())).1 });
            }
        });
        view! { <p>{plain}{move || kept.get()}</p> }.into_any()
    };
    let _list = mount_list(move || list_of(numbers(1_000), content)).await;
    scroll_by(3_000).await;
    rest().await;
    assert_eq!(gate.waiting(), 1);
    gate.open().await;
    assert_eq!(text("p"), "");
    scroll_by(-3_000).await;
    assert_eq!([text("p"), text("[data-n='2'] p")], ["done", "done"]);
}

#[test]
async fn tab_order_follows_the_visual_order_at_rest_and_when_the_focus_moves() {
    let _list = mount_list(|| list_of(numbers(1_000), |_| view! { <input/> }.into_any())).await;
    let is_in_order = || built().windows(2).all(|pair| number_in(&pair[0]) + 1 == number_in(&pair[1]));
    for rests in [true, false] {
        for _ in 0..9 {
            scroll_by(130).await;
        }
        assert!(!is_in_order());
        if rests {
            rest().await;
        } else {
            inside::<HtmlElement>(in_view()[3], "input").focus().unwrap();
        }
        assert!(is_in_order());
    }
    assert_eq!(focused().tag_name(), "INPUT");
}

#[test]
async fn from_a_button_in_a_row_quantity_is_that_rows_after_scrolling_and_sorting() {
    let items = lasting((0..1_000).collect::<Vec<_>>());
    let log = Log::new();
    let content = move |_| {
        let scope = use_scope();
        let look = move |_| {
            let quantity = scope.find::<Plain>("quantity").unwrap();
            log.add(format!("{} {}", quantity.path(), quantity.with(|it| it.text.get()).unwrap()));
        };
        view! { <Plain id="quantity"/><button on:click=look></button> }.into_any()
    };
    let (_stage, _, scope) = mount_list(move || list_of(items.into(), content)).await;
    let first = scope.find::<Plain>("list/5/quantity").unwrap();
    scope.state_at("list/899/quantity", String::new()).set("12".into());
    scroll_by(3_000).await;
    items.write().reverse();
    frame().await;
    inside::<HtmlElement>(899, "button").click();
    assert_eq!(log.take(), ["/list/899/quantity 12"]);
    assert_eq!(first.with(|_| ()), Err(LookupError::Gone(first.path().clone())));
}

#[test]
async fn a_row_that_is_not_on_screen_can_be_written_scrolled_to_and_focused() {
    let (_stage, list, scope) = mount_list(|| {
        let index_of = |key: Id| key.as_str().parse().ok();
        view! {
            <VirtualList id="list" source=numbers(1_000_000_000) key=|n| *n index_of attr:style=BOX let:n>
                <div data-n=move || n.get()><Plain id="quantity"/></div>
            </VirtualList>
        }
    })
    .await;
    type_into(&inside(1, "input"), "typed");
    scope.state_at("list/987654321/quantity", String::new()).set("7".into());
    list.focus(987_654_321);
    frame().await;
    assert!(in_view().contains(&987_654_321));
    assert_eq!(focused().unchecked_into::<HtmlInputElement>().value(), "7");
    assert_eq!(scope.state_at("list/1/quantity", String::new()).get(), "typed");
}

#[test]
async fn each_kind_of_row_has_its_own_pool() {
    let _list = mount_list(|| {
        view! {
            <VirtualList id="list" source=numbers(1_000) key=|n| *n row_size=30.0 kind=|n: &usize| (n % 3) as u8 attr:style=BOX let:n>
                <div data-n=move || n.get() data-kind=n.get_untracked() % 3 style="height: 30px"></div>
            </VirtualList>
        }
    })
    .await;
    for step in [70, 400, 1_010, -130] {
        scroll_by(step).await;
        assert!(
            in_view().into_iter().all(|n| row(n).get_attribute("data-kind") == Some((n % 3).to_string()))
        );
    }
}

#[test]
async fn a_template_that_reads_its_item_once_is_warned_of_unless_recycling_is_off() {
    for recycle in [false, true] {
        let warned = warnings();
        let _list = mount_list(move || {
            view! { <VirtualList id="list" source=numbers(1_000) key=|n| *n recycle attr:style=BOX let:n><div data-n=n.get() style="height: 30px"></div></VirtualList> }
        })
        .await;
        assert_eq!(warned().contains("reads its item once"), recycle);
        scroll_by(3_000).await;
        assert_eq!(in_view()[0] == 100, !recycle);
    }
}

#[test]
async fn after_selecting_the_whole_page_scrolling_still_reuses_rows() {
    let (stage, ..) = mount_list(|| list_of(numbers(100_000), |_| "text".into_any())).await;
    row(1).click();
    document().get_selection().unwrap().unwrap().select_all_children(&stage.root).unwrap();
    for _ in 0..30 {
        scroll_by(400).await;
    }
    assert!(all("[data-n]").len() < 40);
}

#[test]
async fn putting_the_rows_in_order_keeps_their_inner_scrolling() {
    let wide = |_| {
        view! { <p style="width: 50px; margin: 0; overflow: hidden">"wwwwwwwwwwwwwwwwwwwwwwww"</p> }
            .into_any()
    };
    let _list = mount_list(move || list_of(numbers(1_000), wide)).await;
    inside::<HtmlElement>(9, "p").set_scroll_left(30);
    for _ in 0..4 {
        scroll_by(60).await;
    }
    rest().await;
    assert_eq!(inside::<HtmlElement>(9, "p").scroll_left(), 30);
}
