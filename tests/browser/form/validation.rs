use super::*;
use crate::support::test;
use formwork::{Lasting, rule::*};
use serde_json::json;

#[test]
async fn errors_show_after_blur_and_not_at_the_first_key_and_then_follow_the_typing() {
    let _stage = mount(
        || view! { <TextBox id="a" label="A" default="x"/><TextBox id="b" label="B" rules=[equal_to("a")]/> },
    )
    .await;
    write("B", "y").await;
    assert_eq!(description("B"), "");
    leave().await;
    assert_eq!(description("B"), "This must be the same as A.");
    write("A", "y").await;
    assert_eq!(description("B"), "");
}

#[test]
async fn messages_are_translated() {
    let messages = Messages::new().with("de", [("Enter {min} or more.", "Mindestens {min}.")]);
    let _stage = mount(|| {
        view! { <Session storage=Lasting::Memory><Culture default="de" messages><NumberBox id="n" label="N" rules=[range(1000..)]/></Culture></Session> }
    })
    .await;
    write("N", "5").await;
    leave().await;
    assert_eq!(description("N"), "Mindestens 1.000.");
}

#[test]
async fn a_section_that_does_not_apply_is_neither_validated_nor_sent_but_keeps_its_values() {
    let sent = Log::new();
    let schema =
        Schema::new().section("ship", Condition::filled("ships")).require(["ship/street", "ship/town"]);
    let action = FormAction::new(move |data: Value| async move {
        sent.add(data);
        Ok(Reply::new().keep_draft())
    });
    let _stage = mount(move || {
        view! {
            <Form id="f" schema action>
                <CheckBox id="ships" label="Ships" default=true/>
                <Section id="ship" title="Shipping"><TextBox id="street" label="Street"/><TextBox id="town" label="Town"/></Section>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    write("Street", "Mill Lane").await;
    input("Ships").click();
    press("Send").await;
    assert_eq!((sent.take(), page_text().contains("Shipping")), (vec![r#"{"ships":false}"#.into()], false));
    input("Ships").click();
    press("Send").await;
    assert_eq!(
        (input("Street").value(), summary(), sent.len()),
        ("Mill Lane".into(), vec!["Town: This is required.".into()], 0)
    );
}

#[test]
async fn a_hidden_collapsed_or_disabled_section_still_counts_and_opens() {
    let street = || view! { <TextBox id="street" label="Street"/> };
    let sections: [Box<dyn FnOnce() -> AnyView + Send>; 3] = [
        Box::new(move || view! { <Section hidden=true>{street()}</Section> }.into_any()),
        Box::new(move || {
            view! { <Panel title="Address" collapsed=true><Section hidden=true>{street()}</Section></Panel> }
                .into_any()
        }),
        Box::new(move || view! { <Section disabled=true>{street()}</Section> }.into_any()),
    ];
    for (section, takes_focus) in sections.into_iter().zip(["input", "input", "[role=alert]"]) {
        let sent = Log::new();
        let _stage = mount(move || {
            view! { <Form id="f" schema=Schema::new().require(["street"]) action=logging(sent)>{section()}<Submit>"Send"</Submit></Form> }
        })
        .await;
        press("Send").await;
        until!(focused().matches(takes_focus).unwrap());
        assert_eq!(
            (description("Street"), summary(), sent.len()),
            ("This is required.".into(), vec!["Street: This is required.".into()], 0)
        );
    }
}

#[test]
async fn a_form_reaches_its_content_in_a_masters_region_and_a_disabled_section_disables_it() {
    const BAR: Region = Region::new("bar");
    let sent = Log::new();
    let is_disabled = lasting(true);
    let is_hidden = lasting(false);
    let _stage = mount(move || {
        view! {
            <Master>
                <header><Placeholder region=BAR/></header>
                <Form id="f" action=logging(sent)>
                    <Section disabled=is_disabled hidden=is_hidden>
                        <Content region=BAR><TextBox id="a" label="A"/><button type="button">"Bare"</button><Submit>"Send"</Submit></Content>
                    </Section>
                </Form>
            </Master>
        }
    })
    .await;
    assert_eq!(all("header :is(input, button):disabled").len(), 3);
    is_disabled.set(false);
    settle().await;
    write("A", "x").await;
    assert_eq!(input("A").form().map(Into::into), Some(one("form")));
    press("Send").await;
    assert_eq!(sent.take(), [r#"{"a":"x"}"#]);
    is_hidden.set(true);
    until!(text("header").is_empty());
}

#[test]
async fn a_button_validates_only_its_own_group_and_enter_presses_the_right_one() {
    let sent = Log::new();
    let schema = Schema::new().require(["name", "code"]).group("coupon", ["code"]);
    let _stage = mount(move || {
        view! {
            <Form id="f" schema action=logging(sent)>
                <TextBox id="name" label="Name"/><TextBox id="note" label="Note"/><TextBox id="code" label="Code"/>
                <Submit group="coupon">"Redeem"</Submit><Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    press("Redeem").await;
    assert_eq!((summary(), description("Name")), (vec!["Code: This is required.".into()], "".into()));
    write("Note", "mine").await;
    write("Code", "X1").await;
    key("Enter").await;
    assert_eq!((sent.len(), input("Code").value(), input("Note").value()), (1, "".into(), "mine".into()));
    assert_eq!(text("button:default"), "Send");
}

#[component]
fn Lines() -> impl IntoView {
    view! {
        <VirtualList id="lines" source=use_rows("lines").keys() key=Id::clone row_size=60.0 style:height="200px" let:_line>
            <NumberBox id="n" label="Count" rules=[range(..=9)]/>
        </VirtualList>
    }
}

#[test]
async fn bad_values_in_rows_that_were_never_built_block_a_submit_and_the_summary_scrolls_to_them() {
    let sent = Log::new();
    let count = |id| [(3000, 0), (4000, 10)].iter().find(|(at, _)| *at == id).map_or(1, |(_, count)| *count);
    let value = json!({"lines": (1..=5000).map(|id| json!({"id": id, "n": count(id)})).collect::<Value>()});
    let schema = Schema::new().field("lines/*/n", [range(1..)]);
    let _stage = mount(move || view! { <Form id="f" value schema action=logging(sent)><Lines/><Submit>"Send"</Submit></Form> }).await;
    write_first("x").await;
    press("Send").await;
    let entries = [
        "Count, row 1: Enter a number, like 1,234.5.",
        "Count, row 3,000: Enter 1 or more.",
        "Count, row 4,000: Enter 9 or less.",
    ];
    let mut listed = summary();
    listed.sort();
    assert_eq!((listed, sent.len()), (entries.map(String::from).into(), 0));
    for (entry, row) in entries.into_iter().zip([1, 3000, 4000]) {
        press(entry).await;
        until!(focused().get_attribute("name") == Some(format!("lines/{row}/n")));
        let field = focused().get_bounding_client_rect();
        let list = one("[data-fw-list]").get_bounding_client_rect();
        assert!(field.top() >= list.top() && field.bottom() <= list.bottom(), "row {row} is in view");
        type_into(focused().unchecked_ref(), "2");
    }
    until!(summary().is_empty());
    press("Send").await;
    assert_eq!(sent.len(), 1);
}

async fn write_first(text: &str) {
    type_into(&inputs("Count")[0], text);
    settle().await;
}

#[test]
async fn a_slow_check_of_an_old_value_never_overrides_the_check_of_a_newer_one() {
    let old = Gate::default();
    let new = Gate::default();
    let gates = (old.clone(), new.clone());
    let rule = custom_async("slow", move |name: String| {
        let opened = if name == "old" { gates.0.wait() } else { gates.1.wait() };
        async move {
            opened.await;
            Err(format!("{name} is taken."))
        }
    });
    let _stage = mount(|| view! { <TextBox id="name" label="Name" rules=[rule]/> }).await;
    write("Name", "old").await;
    leave().await;
    until!(old.waiting() == 1);
    write("Name", "new").await;
    until!(new.waiting() == 1);
    new.open().await;
    old.open().await;
    assert_eq!(description("Name"), "new is taken.");
    write("Name", "newer").await;
    assert_eq!(description("Name"), "");
}

#[test]
async fn an_async_rule_blocks_a_submit_also_where_no_input_shows_its_field() {
    let sent = Log::new();
    let schema = Schema::new()
        .label("code", "Voucher")
        .field("code", [custom_async("known", |_: String| async { Err("Unknown.".into()) })]);
    let _stage = mount(move || view! { <Form id="f" value=json!({"code": "x"}) schema action=logging(sent)><Submit>"Send"</Submit><ValidationSummary/></Form> }).await;
    press("Send").await;
    assert_eq!((summary(), sent.len()), (vec!["Voucher: Unknown.".into()], 0));
}

#[test]
async fn invalid_text_comes_back_from_a_reload_with_its_error_if_it_had_one() {
    let page = || {
        let schema = Schema::new().field("email", [email()]);
        view! {
            <Form id="f" schema>
                <TextBox id="email" label="Email"/>
                <NumberBox id="seats" label="Seats"/>
                <button type="reset">"Discard"</button>
            </Form>
        }
    };
    let mut app = App::new();
    app.load(page).await;
    write("Email", "ada").await;
    write("Seats", "1x").await;
    let error = description("Email");
    assert!(!error.is_empty());

    // Twice, since reading the mark must not use it up.
    for _ in 0..2 {
        app.load(page).await;
        until!(description("Email") == error);
        assert_eq!([input("Seats").value(), description("Seats")], ["1x", ""]);
    }
    press("Discard").await;
    write("Email", "a").await;
    assert_eq!(description("Email"), "");
    app.load(page).await;
    assert_eq!([input("Email").value(), description("Email")], ["a", ""]);
}
