use super::*;
use crate::support::test;
use formwork::PageOf;
use serde_json::json;
use std::time::Duration;

fn options() -> Vec<String> {
    let mut shown: Vec<_> =
        all("[role=option]").into_iter().filter(|it| it.get_client_rects().length() > 0).collect();
    shown.sort_by_key(|it| it.get_bounding_client_rect().top() as i32);
    shown.iter().map(HtmlElement::inner_text).collect()
}

const TOWNS: [&str; 4] = ["Zürich", "Łódź", "São Paulo", "Paulo Afonso"];

#[test]
async fn a_list_and_an_autocomplete_on_one_source_filter_independently_whatever_the_case_and_accents() {
    let _stage = mount(|| {
        let towns = Source::from(TOWNS.to_vec());
        view! {
            <AutoComplete id="town" label="Town" source=towns text=|it: &&str| it.to_string()/>
            <VirtualList id="all" source=towns.filter(|it| it.contains('u')) key=|it| *it style:height="200px" let:town>{move || town.get()}</VirtualList>
        }
    })
    .await;
    for (query, found) in [
        ("ZUR", &TOWNS[..1]),
        ("lodz", &TOWNS[1..2]),
        ("páulo", &TOWNS[2..]),
        ("páulo sao", &TOWNS[2..3]),
        ("x", &[]),
        ("", &TOWNS),
    ] {
        write("Town", query).await;
        until!(options() == found);
        assert_eq!(text(ROWS), "São Paulo Paulo Afonso");
    }
}

#[test]
async fn keys_choose_an_item_whose_key_is_the_value_and_other_text_is_an_error() {
    let sent = Log::new();
    let _stage = mount(move || {
        view! {
            <Form id="f" value=json!({"town": 1}) action=logging(sent)>
                <AutoComplete id="town" label="Town" source=vec![0, 1, 2, 3] text=|at: &usize| TOWNS[*at].to_owned() key=usize::to_string/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    assert_eq!(input("Town").value(), "Łódź");
    write("Town", "paul").await;
    key("Escape").await;
    press("Send").await;
    assert_eq!(
        (input("Town").value(), description("Town"), options().len()),
        ("paul".into(), "Choose one from the list.".into(), 0)
    );
    key("ArrowUp").await;
    let active = input("Town").get_attribute("aria-activedescendant").unwrap();
    assert_eq!(text(&format!("[id='{active}'][aria-selected=true]")), "Paulo Afonso");
    key("ArrowDown").await;
    key("Enter").await;
    assert_eq!(
        (input("Town").value(), input("Town").get_attribute("aria-expanded").unwrap()),
        ("São Paulo".into(), "false".into())
    );
    press("Send").await;
    write("Town", "zurich").await;
    press("Send").await;
    assert_eq!(sent.take(), [r#"{"town":"2"}"#, r#"{"town":"0"}"#]);
}

#[test]
async fn a_million_options_are_searched_in_slices_and_shown_in_a_few_rows() {
    let tried = std::sync::Arc::new(std::sync::atomic::AtomicUsize::new(0));
    let counted = tried.clone();
    let text = move |index: &usize| {
        counted.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        index.to_string()
    };
    let _stage = mount(|| view! { <AutoComplete id="n" label="N" source=Source::from_fn(|| 1_000_000, |index| index) text/> }).await;
    write("N", "").await;
    assert!((5..40).contains(&all("[role=option]").len()));
    write("N", "999999").await;
    assert!(
        tried.load(std::sync::atomic::Ordering::Relaxed) < 1_000_000,
        "frames were painted before the search ended"
    );
    for _ in 0..6000 {
        if options() != ["999999"] {
            frame().await;
        }
    }
    all("[role=option]").into_iter().find(|it| it.inner_text() == "999999").unwrap().click();
    until!(!has("[role=listbox]"));
}

#[test]
async fn typing_is_debounced_and_a_slow_reply_to_an_old_query_is_cancelled_and_never_shows() {
    let asked = Log::new();
    let gate = Gate::default();
    let replies = gate.clone();
    let search = move |query: String| {
        let gate = replies.clone();
        Source::paged(10, move |_| {
            asked.add(&query);
            let opened = gate.wait();
            let query = query.clone();
            async move {
                opened.await;
                Ok(PageOf::new([format!("{query}!")]).of_total(1))
            }
        })
    };
    let _stage = mount(move || view! { <AutoComplete id="a" label="A" search text=String::clone debounce=Duration::from_millis(150)/> }).await;
    input("A").focus().unwrap();
    for text in &["o", "ol", "old"] {
        type_into(&input("A"), text);
    }
    until!(gate.waiting() == 1);
    type_into(&input("A"), "new");
    gate.open().await;
    assert!(!options().contains(&"old!".into()));
    until!(gate.waiting() == 1);
    gate.open().await;
    assert_eq!((asked.take(), options()), (vec!["old".into(), "new".into()], vec!["new!".into()]));
}

#[test]
async fn a_paged_source_is_searched_too() {
    let _stage = mount(|| {
        let source = Source::paged(10, |request| async move {
            Ok(PageOf::new(request.range.filter(|it| *it < 60)).of_total(60))
        });
        view! { <AutoComplete id="a" label="A" source text=usize::to_string/> }
    })
    .await;
    write("A", "55").await;
    until!(options() == ["55"]);
}

#[test]
async fn exact_text_counts_as_a_choice_though_the_field_is_left_before_the_reply() {
    let search = |query: String| {
        Source::paged(10, move |_| std::future::ready(Ok(PageOf::new([query.to_uppercase()]).of_total(1))))
    };
    let mut app = App::new();
    app.load(move || view! { <AutoComplete id="a" label="A" search text=String::clone key=String::clone/> })
        .await;
    write("A", "leeds").await;
    leave().await;
    until!(app.scope().state_at("a", String::new()).get() == "LEEDS");
}
