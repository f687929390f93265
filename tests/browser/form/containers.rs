use super::*;
use crate::support::test;
use formwork::rule::*;
use serde_json::json;

#[component]
fn Tags() -> impl IntoView {
    let tags = use_rows("tags");
    view! {
        <Repeater id="tags" items=tags.keys() key=Id::clone let:tag>
            <TextBox id="text" label="Tag"/>
            <button type="button" on:click=move |_| tags.remove(tag.key())>{move || format!("Remove {}", tag.key())}</button>
        </Repeater>
        <button type="button" on:click=move |_| _ = tags.push(&json!({"id": 2, "text": ""}))>"Add"</button>
    }
}

fn settings(seen: Log) -> impl IntoView {
    let watch = move || {
        let form = use_form().unwrap();
        Effect::new(move || seen.add(form.read::<Value>().unwrap()));
    };
    view! {
        <Form id="f" value=json!({"name": "a", "tags": [{"id": 1, "text": "x"}]}) schema=Schema::new().require(["tags/*/text", "elsewhere"])>
            {watch()}
            <Dialog id="edit" title="Settings" opener="Open"><TextBox id="name" label="Name"/><Tags/></Dialog>
        </Form>
    }
}

async fn change_settings() {
    press("Open").await;
    write("Name", "b").await;
    press("Remove 1").await;
    press("Add").await;
}

#[test]
async fn only_cancel_and_a_plain_escape_discard_a_dialogs_input() {
    let _stage = mount(|| settings(Log::new())).await;
    let escape = |more: &str| {
        format!("new KeyboardEvent('keydown', {{key: 'Escape', bubbles: true, cancelable: true, {more}}})")
    };
    let open = async || {
        until!(!has("dialog[open]"));
        press("Open").await;
        until!(has("dialog:modal"));
    };
    open().await;
    write("Name", "kept").await;
    // Safari marks the key that ends a composition only by its code.
    for composing in ["isComposing: true", "keyCode: 229"] {
        assert!(!fire(&input("Name"), &escape(composing)), "the browser must not close it either");
        settle().await;
        assert!(has("dialog:modal"));
    }

    fire(&one("dialog"), "new Event('cancel')");
    open().await;
    assert_eq!(input("Name").value(), "kept");

    fire(&document().body().unwrap(), &escape(""));
    fire(&one("dialog"), "new Event('cancel')");
    open().await;
    assert_eq!(input("Name").value(), "a");
}

#[test]
async fn cancel_leaves_the_original_untouched_and_ok_applies_all_at_once_nested_lists_included() {
    let seen = Log::new();
    let mut app = App::new();
    let distinct =
        || seen.take().into_iter().collect::<std::collections::BTreeSet<_>>().into_iter().collect::<Vec<_>>();
    app.load(move || settings(seen)).await;
    change_settings().await;
    press("Cancel").await;
    change_settings().await;
    press("OK").await;
    assert_eq!(summary(), ["Tag, row 1: This is required."]);
    app.load(move || settings(seen)).await;
    until!(has("dialog:modal"));
    write("Tag", "y").await;
    assert_eq!(distinct(), [r#"{"name":"a","tags":[{"id":1,"text":"x"}]}"#]);
    key("Enter").await;
    until!(!has("dialog[open]"));
    assert_eq!(distinct(), [r#"{"name":"b","tags":[{"id":2,"text":"y"}]}"#]);
    until!(focused().text_content().unwrap() == "Open");
}

#[test]
async fn a_dialog_in_a_dialog_opens_by_itself_and_commits_one_level() {
    let _stage = mount(|| {
        let name = use_field::<String>("name");
        view! {
            <output>{name}</output>
            <Dialog id="d" title="Outer" opener="Outer" ok="Keep">
                <Dialog id="d" title="Inner" opener="Inner" ok="Take"><TextBox id="name" label="Name"/></Dialog>
            </Dialog>
        }
    })
    .await;
    press("Outer").await;
    assert_eq!(all("dialog[open]").len(), 1);
    press("Inner").await;
    write("Name", "Ada").await;
    key("Enter").await;
    assert_eq!((all("dialog[open]").len(), text("output")), (1, "".into()));
    press("Keep").await;
    assert_eq!(text("output"), "Ada");
}

fn letters(open: RwSignal<Vec<u8>>, built: Log) -> impl IntoView {
    let close = move |key: Id| open.write().retain(|it| Id::from(*it) != key);
    let letter = move |letter: Row<u8>| {
        built.add(letter.get_untracked());
        view! { <TextBox id="text" label="Text"/> }
    };
    view! { <Tabs id="letters" label="Letters" items=open key=|it| *it title=|_: &u8| "Letter".to_owned() on_close=close children=letter/> }
}

#[test]
async fn two_tabs_with_one_title_are_two_tabs_built_lazily_and_the_open_one_outlasts_a_reload() {
    let open = lasting(vec![1, 2, 3]);
    let built = Log::new();
    let mut app = App::new();
    app.load(move || letters(open, built)).await;
    write("Text", "first").await;
    one("[aria-selected=true]").focus().unwrap();
    key("ArrowLeft").await;
    assert_eq!(
        (input("Text").value(), built.take(), focused()),
        ("".into(), vec!["1".into(), "3".into()], all("[role=tab]")[2].clone().into())
    );
    write("Text", "third").await;
    app.load(move || letters(open, built)).await;
    assert_eq!((input("Text").value(), built.take()), ("third".into(), vec!["1".into(), "3".into()]));
}

#[test]
async fn closing_a_tab_frees_its_draft_and_asks_first_if_it_has_changes() {
    let open = lasting(vec![1, 2, 3]);
    let mut app = App::new();
    app.load(move || letters(open, Log::new())).await;
    write("Text", "unsaved words").await;
    let asked = confirming(false);
    all(".fw-close")[2].click();
    one("[aria-selected=true]").focus().unwrap();
    key("Delete").await;
    assert_eq!(
        (open.get_untracked(), asked(), input("Text").value()),
        (vec![1, 2], 1.0, "unsaved words".into())
    );
    let _asked = confirming(true);
    key("Delete").await;
    until!(focused() == one("[role=tab]").into());
    assert!(!app.stored().await.contains("unsaved words"));
}

#[test]
async fn a_problem_in_a_tab_that_was_never_built_opens_it() {
    let value = json!({"people": [{"id": 1, "name": "Ada"}, {"id": 2, "name": ""}]});
    let tabs = || view! { <Tabs id="people" label="People" items=use_rows("people").keys() key=Id::clone title=Id::to_string let:_it><TextBox id="name" label="Name"/></Tabs> };
    let _stage = mount(move || view! { <Form id="f" value schema=Schema::new().require(["people/*/name"])>{tabs()}<Submit>"Send"</Submit></Form> }).await;
    press("Send").await;
    until!(focused().get_attribute("name").as_deref() == Some("people/2/name"));
}

fn claim(sent: Log) -> impl IntoView {
    let schema = Schema::new().section("car", Condition::filled("drove")).require(["car/miles", "note"]);
    view! {
        <Form id="claim" schema action=logging(sent)>
            <Wizard id="steps">
                <Step slot id="who" title="Who"><TextBox id="name" label="Name" rules=[required()]/><CheckBox id="drove" label="Drove"/></Step>
                <Step slot id="car" title="Car"><Scope id="car"><NumberBox id="miles" label="Miles"/></Scope></Step>
                <Step slot id="never" title="Never" skip=true><TextBox id="never" label="Never" rules=[required()]/></Step>
                <Step slot id="end" title="End"><TextBox id="note" label="Note"/></Step>
            </Wizard>
        </Form>
    }
}

fn step() -> String {
    text("[aria-current=step]")
}

#[test]
async fn a_wizard_validates_step_by_step_skips_by_a_condition_and_resumes_after_a_reload() {
    let sent = Log::new();
    let mut app = App::new();
    app.load(move || claim(sent)).await;
    press("Next").await;
    assert_eq!((step(), summary()), ("Who".into(), vec!["Name: This is required.".into()]));
    write("Name", "Ada").await;
    key("Enter").await;
    assert_eq!((step(), text("ol"), summary().len()), ("End".into(), "Who End".into(), 0));
    press("Back").await;
    input("Drove").click();
    press("Next").await;
    write("Miles", "12").await;
    app.load(move || claim(sent)).await;
    assert_eq!((step(), input("Miles").value()), ("Car".into(), "12".into()));
    press("Next").await;
    write("Note", "Thanks").await;
    press("Finish").await;
    assert_eq!(
        (sent.take(), step()),
        (vec![r#"{"car":{"miles":12},"drove":true,"name":"Ada","note":"Thanks"}"#.into()], "Who".into())
    );
}

#[test]
async fn a_wizard_follows_back_and_forward_but_forward_passes_no_bad_step() {
    let _stage = mount(|| claim(Log::new())).await;
    write("Name", "Ada").await;
    press("Next").await;
    history_step(-1).await;
    assert_eq!(step(), "Who");
    history_step(1).await;
    assert_eq!(step(), "End");
    history_step(-1).await;
    write("Name", "").await;
    history_step(1).await;
    assert_eq!((step(), description("Name")), ("Who".into(), "This is required.".into()));
}

#[test]
async fn ok_checks_what_was_typed_while_a_slow_rule_ran() {
    let gate = Gate::default();
    let waiting = gate.clone();
    let slow = custom_async("slow", move |_: String| {
        let opened = waiting.wait();
        async move {
            opened.await;
            Ok(())
        }
    });
    let _stage = mount(move || view! { <Dialog id="d" title="D" opener="Open"><TextBox id="a" label="A" rules=[required(), slow.clone()]/></Dialog> }).await;
    press("Open").await;
    write("A", "x").await;
    press("OK").await;
    write("A", "").await;
    gate.open().await;
    assert_eq!((has("dialog[open]"), description("A")), (true, "This is required.".into()));
}

#[test]
async fn the_steps_of_a_sent_wizard_in_the_history_show_no_errors() {
    let _stage = mount(|| claim(Log::new())).await;
    write("Name", "Ada").await;
    press("Next").await;
    write("Note", "Thanks").await;
    press("Finish").await;
    history_step(-1).await;
    history_step(1).await;
    assert_eq!((step(), summary().len(), description("Name")), ("Who".into(), 0, "".into()));
}

#[test]
async fn the_open_tab_is_inside_the_strip_after_a_change_a_reload_and_a_resize() {
    const OPEN: &str = "[aria-selected=true]";
    let width = lasting("400px");
    let page = move || {
        let items: Vec<u8> = (1..=20).collect();
        view! {
            <div style:width=move || width.get()>
                <Tabs id="tabs" label="Orders" items key=|it| *it title=|it: &u8| format!("Order {it}") let:_order>""</Tabs>
            </div>
        }
    };
    let mut app = App::new();
    app.load(page).await;
    press("Order 19").await;
    until!(is_inside(OPEN, "[role=tablist]"));
    app.load(page).await;
    until!(text(OPEN) == "Order 19" && is_inside(OPEN, "[role=tablist]"));
    width.set("200px");
    settle().await;
    until!(is_inside(OPEN, "[role=tablist]"));
}
