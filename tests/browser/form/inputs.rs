use super::*;
use crate::support::test;
use formwork::{Bind, Lasting, rule::*};
use serde_json::json;

fn in_culture(tag: &'static str, children: impl FnOnce() -> AnyView + Send + 'static) -> impl IntoView {
    script("document.cookie = 'formwork-culture=; Path=/; Max-Age=0'");
    view! { <Session storage=Lasting::Memory><Culture default=tag>{children()}</Culture></Session> }
}

#[test]
async fn label_hint_and_error_are_wired_up_and_attributes_reach_the_native_element() {
    let typed = Log::new();
    let _stage = mount(move || {
        view! {
            <TextBox id="name" label="Name" hint="In full. " class="wide" rules=[required()] attr:placeholder="Ada" class:big=true on:input=move |_| typed.add("input")/>
        }
    })
    .await;
    let attribute = |name| input("Name").get_attribute(name);
    assert_eq!(
        ["placeholder", "class", "aria-required", "aria-invalid"].map(attribute),
        [Some("Ada"), Some("big"), Some("true"), None].map(|it| it.map(String::from))
    );
    assert!(has(".wide input"));
    write("Name", " ").await;
    leave().await;
    assert_eq!(
        (description("Name"), attribute("aria-invalid"), typed.len()),
        ("In full. This is required.".into(), Some("true".into()), 1)
    );
}

#[test]
async fn partial_input_is_kept_as_typed_through_a_reload() {
    for (tag, partial) in [("en", "-"), ("en", "1."), ("en", "1,"), ("de", "1,"), ("de", "1.")] {
        let page = move || in_culture(tag, || view! { <NumberBox id="n" label="N" places=2/> }.into_any());
        let mut app = App::new();
        app.load(page).await;
        write("N", partial).await;
        leave().await;
        app.load(page).await;
        assert_eq!(input("N").value(), partial);
    }
}

#[test]
async fn numbers_and_dates_are_read_as_the_culture_writes_them_and_keep_their_meaning_in_another() {
    let sent = Log::new();
    let culture = Cell::new();
    let _stage = mount(move || {
        in_culture("de", move || {
            culture.set(use_culture());
            view! { <Form id="f" action=logging(sent)><NumberBox id="n" label="N"/><DateBox id="d" label="D"/><Submit>"Send"</Submit></Form> }.into_any()
        })
    })
    .await;
    write("N", "1.5").await;
    write("D", "3.4.2026").await;
    assert_eq!(description("N"), "Enter a number, like 1.234,5.");
    write("N", "1.234,10").await;
    for (tag, shown) in [
        ("en-US", ["1,234.10", "04/03/2026"]),
        ("ja", ["1,234.10", "2026/04/03"]),
        ("fr", ["1\u{202f}234,10", "3.4.2026"]),
    ] {
        culture.get().set(tag).unwrap();
        settle().await;
        assert_eq!([input("N").value(), input("D").value()], shown, "{tag}");
    }
    press("Send").await;
    assert_eq!(sent.take(), [r#"{"d":"2026-04-03","n":"1234.10"}"#]);
    script("document.cookie = 'formwork-culture=; Path=/; Max-Age=0'");
}

#[test]
async fn every_input_is_found_by_lookup_and_its_state_needs_no_control() {
    let mut app = App::new();
    app.load(|| view! { <NumberBox id="n" label="N"/><CheckList id="l" label="L" options=[(1, "One"), (2, "Two")]/> }).await;
    write("N", "1,200").await;
    let number = app.scope().find::<NumberBox>("n").unwrap();
    assert_eq!(
        (number.with(|it| it.get()), app.scope().state_at("n", 0).get()),
        (Ok(Some(1200.into())), 1200)
    );
    app.scope().state_at("n", 0).set(7);
    app.scope().find::<CheckList>("l").unwrap().with(|it| it.set(vec!["2".into()])).unwrap();
    settle().await;
    assert_eq!(
        (input("N").value(), input("One").checked(), input("Two").checked()),
        ("7".into(), false, true)
    );
    assert!(app.scope().find::<TextBox>("n").is_err());
}

#[test]
async fn a_bound_input_follows_its_signal_and_sets_it_again_after_a_reload() {
    let name = lasting("Ada".to_owned());
    let mut app = App::new();
    let page = move || view! { <TextBox id="name" label="Name" bind=name/> };
    app.load(page).await;
    assert_eq!(input("Name").value(), "Ada");
    write("Name", "Grace").await;
    assert_eq!(name.get_untracked(), "Grace");
    app.start(|| ());
    name.set("Ada".into());
    app.load(page).await;
    assert_eq!((name.get_untracked(), input("Name").value()), ("Grace".into(), "Grace".into()));
    name.set("Alan".into());
    until!(input("Name").value() == "Alan");
}

#[test]
async fn a_bound_input_in_a_dialog_sets_its_signal_only_on_ok() {
    let name = lasting("Ada".to_owned());
    let _stage = mount(move || view! { <Dialog id="d" title="D" opener="Open"><TextBox id="name" label="Name" bind=name/></Dialog> }).await;
    for (button, after) in [("Cancel", "Ada"), ("OK", "Grace")] {
        press("Open").await;
        write("Name", "Grace").await;
        assert_eq!(name.get_untracked(), "Ada");
        press(button).await;
        assert_eq!(name.get_untracked(), after);
    }
}

#[test]
async fn an_app_can_transform_bound_text_and_clear_it_on_enter() {
    let code = lasting(String::new());
    let bind = Bind::new(move || code.get(), move |text: String| code.set(text.to_uppercase()));
    let _stage = mount(
        move || view! { <TextBox id="code" label="Code" bind on:keydown=move |_| code.set(String::new())/> },
    )
    .await;
    write("Code", "ab").await;
    assert_eq!((code.get_untracked(), input("Code").value()), ("AB".into(), "AB".into()));
    write("Code", "ABc").await;
    key("Enter").await;
    assert_eq!(input("Code").value(), "");
}

#[test]
async fn a_remote_change_never_replaces_the_text_or_caret_in_a_field_being_typed_in() {
    let value = lasting(json!({"a": "same", "b": "old"}));
    let bound = lasting(String::new());
    let _stage = mount(move || {
        view! { <Form id="f" value><TextBox id="a" label="A"/><TextBox id="b" label="B"/></Form><TextBox id="c" label="C" bind=bound/> }
    })
    .await;
    // Typed back to what it was, the field holds no state that could shield it.
    write("A", "same!").await;
    write("A", "same").await;
    input("A").set_selection_range(2, 2).unwrap();
    value.set(json!({"a": "theirs", "b": "new"}));
    settle().await;
    assert_eq!(
        (input("A").value(), input("A").selection_start(), input("B").value()),
        ("same".into(), Ok(Some(2)), "new".into())
    );
    write("C", "mine").await;
    bound.set("theirs".into());
    settle().await;
    assert_eq!([input("A").value(), input("C").value(), bound.get_untracked()], ["same", "mine", "mine"]);
}

#[test]
async fn nothing_interrupts_a_composition() {
    let mut app = App::new();
    app.load(|| view! { <TextBox id="a" label="A"/> }).await;
    fire(&input("A"), "new CompositionEvent('compositionstart')");
    write("A", "にほ").await;
    app.scope().state_at("a", String::new()).set("code".into());
    settle().await;
    assert_eq!(input("A").value(), "にほ");
    input("A").set_value("日本");
    fire(&input("A"), "new CompositionEvent('compositionend')");
    assert_eq!(app.scope().state_at("a", String::new()).get(), "日本");
}

#[test]
async fn radio_groups_with_equal_options_keep_their_choices_through_a_reload_and_a_reordering() {
    let order = lasting(vec!["x", "y"]);
    let mut app = App::new();
    let page = move || {
        view! {
            <Repeater id="groups" items=order key=|it| *it let:_group>
                <RadioGroup id="pick" label="Pick" options=move || order.get()/>
            </Repeater>
        }
    };
    let ticked = || {
        all("[data-stage] input:checked")
            .iter()
            .map(|it| it.get_attribute("value").unwrap())
            .collect::<String>()
    };
    app.load(page).await;
    inputs("y")[0].click();
    inputs("x")[1].click();
    order.set(vec!["y", "x"]);
    settle().await;
    assert_eq!(ticked(), "xy");
    app.load(page).await;
    assert_eq!(ticked(), "xy");
}

#[test]
async fn a_chosen_value_stays_when_the_options_come_late_change_or_lack_it() {
    let options = lasting(Vec::<(u8, &str)>::new());
    let _stage = mount(move || view! { <Form id="f" value=json!({"s": 2})><Select id="s" label="S" options=move || options.get()/></Form> }).await;
    for (now, label) in [
        (vec![], "2"),
        (vec![(1, "One"), (2, "Two")], "Two"),
        (vec![(2, "Two"), (1, "One")], "Two"),
        (vec![(1, "One")], "2"),
    ] {
        options.set(now);
        settle().await;
        assert_eq!(
            (input("S").value(), one("option:checked").text_content().unwrap()),
            ("2".into(), label.into())
        );
    }
}

#[test]
async fn a_field_that_the_schema_makes_read_only_cannot_be_changed() {
    let schema = Schema::new().field("fixed", [read_only()]);
    let _stage = mount(move || {
        view! {
            <Form id="f" schema>
                <Scope id="fixed"><TextBox id="t" label="T"/><CheckBox id="c" label="C"/><RadioGroup id="r" label="R" options=["x"]/></Scope>
                <FormStatus/>
            </Form>
        }
    })
    .await;
    input("C").click();
    input("x").click();
    settle().await;
    assert_eq!(
        (input("T").read_only(), input("C").checked(), input("x").checked(), text("[role=status]")),
        (true, false, false, "".into())
    );
}

#[test]
async fn a_bound_input_that_is_built_again_yields_to_a_newer_value_but_not_to_the_first() {
    let name = lasting("first".to_owned());
    let is_shown = lasting(true);
    let _stage = mount(move || view! { <Show when=move || is_shown.get()><TextBox id="name" label="Name" bind=name/></Show> }).await;
    write("Name", "typed").await;
    leave().await;
    for (meanwhile, shown) in [("first", "typed"), ("newer", "newer")] {
        is_shown.set(false);
        settle().await;
        name.set(meanwhile.into());
        is_shown.set(true);
        settle().await;
        assert_eq!([input("Name").value(), name.get_untracked()], [shown; 2]);
    }
}

#[test]
async fn the_number_pads_decimal_key_types_the_cultures_decimal_sign() {
    let _stage = mount(|| view! { <NumberBox id="price" label="Price"/> }).await;
    write("Price", "1234").await;
    input("Price").set_selection_range(1, 1).unwrap();
    let press_pad = |key: &str| {
        let init = format!("{{key: '{key}', code: 'NumpadDecimal', bubbles: true, cancelable: true}}");
        fire(&input("Price"), &format!("new KeyboardEvent('keydown', {init})"))
    };
    assert!(press_pad("Delete"), "with Num Lock off it is left to the browser");
    assert!(!press_pad(","));
    settle().await;
    assert_eq!(input("Price").value(), "1.234");
    assert_eq!(input("Price").selection_start(), Ok(Some(2)));
}

#[test]
async fn an_input_keeps_its_look_under_a_layered_reset_and_a_utility_class_wins() {
    let layers = "@layer theme, base, components, utilities;
        @layer base { [data-reset] * { border: 0 solid; padding: 0 } }
        @layer utilities { .p-5 { padding: 20px } }";
    let _stage = mount(move || {
        view! { <style>{layers}</style> <div data-reset=""><TextBox id="name" label="Name" attr:class="p-5"/></div> }
    })
    .await;
    let style = window().get_computed_style(&input("Name")).unwrap().unwrap();
    let look = ["border-top-width", "padding-top"].map(|name| style.get_property_value(name).unwrap());
    assert_eq!(look, ["1px", "20px"]);
}
