use super::*;
use crate::support::test;
use formwork::{PageOf, QuerySource, languages};
use serde_json::json;

const OPTIONS: &str = "[role=option]:not([style*='display: none'])";

fn tags() -> String {
    text(".fw-tags li")
}

async fn sent(log: Log) -> Value {
    press("Send").await;
    until!(log.len() == 1);
    serde_json::from_str(&log.take()[0]).unwrap()
}

#[test]
async fn times_show_on_the_cultures_clock_and_half_of_one_is_an_error() {
    let log = Log::new();
    let culture = Cell::new();
    let _stage = mount(move || {
        view! {
            <Culture default="en-US" messages=languages::german()>
                {culture.set(use_culture())}
                <Form id="shift" value=json!({"start": "14:30:00", "end": "2026-12-31T09:05:00"}) action=logging(log)>
                    <TimeBox id="start" label="Start"/>
                    <DateTimeBox id="end" label="End"/>
                    <Submit>"Send"</Submit>
                </Form>
            </Culture>
        }
    })
    .await;
    culture.get().set("en-US").unwrap();
    settle().await;
    assert_eq!([input("Start").value(), input("End").value()], ["2:30 PM", "12/31/2026 9:05 AM"]);
    culture.get().set("de").unwrap();
    settle().await;
    assert_eq!([input("Start").value(), input("End").value()], ["14:30", "31.12.2026 09:05"]);

    write("Start", "9:").await;
    leave().await;
    assert_eq!(description("Start"), "Geben Sie eine Uhrzeit ein, etwa 14:30.");
    write("Start", "0915").await;
    let calendar: HtmlInputElement = one(".fw-calendar").unchecked_into();
    for (typed, expected) in [("45.13.2026 2:3", "01.01.2027 2:3"), ("9:05", "01.01.2027 9:05")] {
        write("End", typed).await;
        calendar.set_value("2027-01-01");
        fire(&calendar, "new Event('change', {bubbles: true})");
        assert_eq!(input("End").value(), expected);
    }
    calendar.set_value("2027-01-02");
    fire(&calendar, "new Event('change', {bubbles: true})");
    settle().await;
    assert_eq!(input("End").value(), "02.01.2027 09:05");
    assert_eq!(sent(log).await, json!({"start": "09:15:00", "end": "2027-01-02T09:05:00"}));
    script("document.cookie = 'formwork-culture=; Path=/; Max-Age=0'; localStorage.clear()");
}

#[test]
async fn a_multi_select_asks_a_remote_source_and_its_tags_keep_their_texts_through_a_reload() {
    let log = Log::new();
    let page = move || {
        let people = QuerySource::new(10, |request| async move {
            let all = [(7, "Ada"), (8, "Alan"), (9, "Grace")].into_iter();
            let found =
                Vec::from_iter(all.filter(|(_, name)| name.to_lowercase().contains(&request.query.search)));
            Ok(PageOf::new(found.clone()).of_total(found.len()))
        });
        let text = |(_, name): &(u8, &str)| name.to_string();
        let key = |(id, _): &(u8, &str)| id.to_string();
        view! {
            <Form id="review" action=logging(log)>
                <MultiSelect id="people" label="People" source=people text key/>
                <Submit>"Send"</Submit>
            </Form>
        }
    };
    let mut app = App::new();
    app.load(page).await;
    write("People", "gra").await;
    until!(text(OPTIONS) == "Grace");
    key("ArrowDown").await;
    key("Enter").await;
    assert_eq!([tags(), input("People").value()], ["Grace", ""]);

    key("ArrowDown").await;
    until!(text(OPTIONS) == "Ada Alan Grace");
    assert_eq!(text("[role=option][aria-checked=true]"), "Grace");
    for option in [0, 1, 2] {
        one(&format!("{OPTIONS}[aria-posinset='{}']", option + 1)).click();
        settle().await;
    }
    assert_eq!(tags(), "Ada Alan");
    key("Escape").await;
    key("Backspace").await;
    write("People", "al").await;

    app.load(page).await;
    assert_eq!([tags(), input("People").value()], ["Ada", "al"]);
    assert_eq!(sent(log).await, json!({"people": ["7"]}));
}

#[test]
async fn a_free_tag_counts_even_before_enter_and_that_enter_sends_no_form() {
    let log = Log::new();
    let _stage = mount(move || {
        view! {
            <Form id="issue" value=json!({"labels": ["old", "older"]}) action=logging(log)>
                <MultiSelect id="labels" label="Labels" source=vec![String::from("other")] text=String::clone free=true/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    write("Labels", " one ").await;
    assert!(!fire(
        &input("Labels"),
        "new KeyboardEvent('keydown', {key: 'Enter', bubbles: true, cancelable: true})"
    ));
    settle().await;
    one("[aria-label='Remove older']").click();
    write("Labels", "x").await;
    write("Labels", "").await;
    assert_eq!(tags(), "old one");
    write("Labels", "two").await;
    assert_eq!(sent(log).await, json!({"labels": ["old", "one", "two"]}));
}

#[test]
async fn a_stores_fields_serve_as_a_bind_a_value_and_a_source() {
    #[derive(Clone, Default, reactive_stores::Store)]
    struct Shop {
        name: String,
        items: Vec<String>,
        contact: std::collections::BTreeMap<String, String>,
    }

    let store = Cell::new();
    let _stage = mount(move || {
        let shop = reactive_stores::Store::new(Shop::default());
        store.set(shop);
        view! {
            <TextBox id="name" label="Name" bind=shop.name()/>
            <Form id="contact" value=Signal::derive(move || shop.contact().get())><TextBox id="town" label="Town"/></Form>
            <VirtualList id="items" source=shop.items() key=String::clone row_size=20.0 style:height="60px" let:item>{move || item.get()}</VirtualList>
        }
    })
    .await;
    write("Name", "Corner").await;
    assert_eq!(store.get().name().get_untracked(), "Corner");
    store.get().items().write().push("Tea".into());
    store.get().contact().write().insert("town".into(), "Leeds".into());
    until!(text(ROWS) == "Tea" && input("Town").value() == "Leeds");
}
