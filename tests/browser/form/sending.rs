use super::*;
use crate::support::test;
use formwork::{FormRows, Problem, RowError};
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Order {
    name: String,
    count: u8,
    lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    id: u64,
    price: Decimal,
}

#[derive(Clone)]
struct Desk {
    value: RwSignal<Order>,
    gate: Gate,
    sent: Log,
    reply: Cell<Result<Reply, Problem>>,
    form: Cell<Form>,
    rows: Cell<FormRows>,
}

fn line(id: u64, price: &str) -> Line {
    Line { id, price: price.parse().unwrap() }
}

impl Desk {
    fn new() -> Self {
        let value = lasting(Order { lines: vec![line(1, "0.10"), line(2, "0.20")], ..Order::default() });
        let desk = Self {
            value,
            gate: Gate::default(),
            sent: Log::new(),
            reply: Cell::new(),
            form: Cell::new(),
            rows: Cell::new(),
        };
        desk.reply.set(Ok(Reply::new()));
        desk
    }

    fn page(&self) -> impl FnOnce() -> AnyView + Send + use<> {
        let Self { value, gate, sent, reply, form, rows } = self.clone();
        let action = move |order: Order| {
            sent.add(&order.name);
            let opened = gate.wait();
            async move {
                opened.await;
                Ok(reply.get()?)
            }
        };
        let lines = move || {
            let lines = use_rows("lines");
            form.set(use_form().unwrap());
            rows.set(lines);
            let total = lines.sum(|line: Line| line.price);
            view! {
                <Repeater id="lines" items=lines.keys() key=Id::clone let:_line><NumberBox id="price" label="Price"/></Repeater>
                <output>{move || total.get().to_string()}</output>
            }
        };
        move || {
            view! {
                <Form id="order" value action=FormAction::new(action)>
                    <TextBox id="name" label="Name"/><NumberBox id="count" label="Count"/>{lines()}
                    <Submit>"Send"</Submit><FormStatus/>
                </Form>
            }
            .into_any()
        }
    }
}

fn status() -> String {
    text("[role=status]")
}

fn prices() -> Vec<String> {
    inputs("Price").iter().map(HtmlInputElement::value).collect()
}

#[test]
async fn a_form_tells_when_it_has_changes_is_restored_and_is_being_sent() {
    let desk = Desk::new();
    let mut app = App::new();
    app.load(desk.page()).await;
    write("Count", "1").await;
    assert_eq!(status(), "Unsaved changes");
    write("Count", "0").await;
    assert_eq!(status(), "");
    write("Name", "Ada").await;
    app.load(desk.page()).await;
    assert_eq!(status(), "Your draft was restored.");
    desk.reply.set(Ok(Reply::new().say("Done.")));
    press("Send").await;
    assert_eq!(status(), "Sending…");
    desk.gate.open().await;
    assert_eq!(status(), "Done.");
    write("Name", "Alan").await;
    assert_eq!(status(), "Unsaved changes");
}

#[test]
async fn a_submit_waits_for_the_restore() {
    let desk = Desk::new();
    let mut app = App::new();
    app.load(desk.page()).await;
    write("Name", "Ada").await;
    app.start(desk.page());
    assert!(!app.scope().is_restored());
    desk.form.get().submit();
    until!(desk.sent.len() == 1);
    assert_eq!(desk.sent.take(), ["Ada"]);
}

#[test]
async fn a_double_click_acts_once_however_quick_the_action() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    press("Send").await;
    press("Send").await;
    desk.gate.open().await;
    fire(&one("[type=submit]"), "new MouseEvent('click', {detail: 2, bubbles: true, cancelable: true})");
    settle().await;
    assert_eq!(desk.sent.len(), 1);
}

#[test]
async fn a_failed_submit_keeps_everything_and_shows_why() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    write("Name", "Ada").await;
    for (reply, shown) in [
        (Err(Problem::new("", "No network.")), "No network."),
        (Ok(Reply::new().error("name", "Barred.")), "Name: Barred."),
    ] {
        desk.reply.set(reply);
        press("Send").await;
        desk.gate.open().await;
        assert_eq!((summary(), input("Name").value()), (vec![shown.into()], "Ada".into()));
    }
    write("Name", "Alan").await;
    assert_eq!((summary().len(), description("Name")), (0, "".into()));
}

#[test]
async fn a_successful_submit_clears_the_draft_but_not_what_was_typed_since() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    write("Name", "Ada").await;
    write("Count", "5").await;
    press("Send").await;
    // Back to the old value, which the saved one is about to replace.
    write("Count", "0").await;
    leave().await;
    desk.value.update(|order| order.count = 5);
    desk.gate.open().await;
    assert_eq!([input("Name").value(), input("Count").value()], ["", "0"]);
}

#[test]
async fn a_reply_patches_fields_but_never_one_that_was_typed_in_meanwhile() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    desk.reply.set(Ok(Reply::new().set("name", "theirs").set("count", 9).set("lines", [line(2, "7")])));
    press("Send").await;
    write("Name", "mine").await;
    leave().await;
    desk.gate.open().await;
    assert_eq!(
        (input("Name").value(), input("Count").value(), prices()),
        ("mine".into(), "9".into(), vec!["7".into()])
    );
}

#[test]
async fn a_value_that_does_not_fit_the_type_gives_an_error_on_its_field() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    write("Count", "300").await;
    press("Send").await;
    assert_eq!((description("Count"), desk.sent.len()), ("Enter 255 or less.".into(), 0));
}

#[test]
async fn a_form_is_filled_from_and_read_as_the_callers_type() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    write("Count", "junk").await;
    let wanted = Order { name: "Ada".into(), count: 0, lines: vec![line(9, "1.50"), line(1, "0.10")] };
    desk.form.get().fill(&wanted).unwrap();
    settle().await;
    assert_eq!(
        (desk.form.get().read(), input("Count").value(), prices()),
        (Ok(wanted), "0".into(), vec!["1.50".into(), "0.10".into()])
    );
    desk.form.get().discard();
    assert_eq!(desk.form.get().read(), Ok(desk.value.get_untracked()));
}

#[test]
async fn rows_are_added_removed_and_reordered_with_their_values_through_a_reload() {
    let desk = Desk::new();
    let mut app = App::new();
    app.load(desk.page()).await;
    let rows = desk.rows.get();
    assert_eq!(text("output"), "0.30");
    assert!(
        matches!(rows.push(&line(2, "1")), Err(RowError::SameKey(..)))
            && matches!(rows.push(&json!({})), Err(RowError::NoKey(..)))
    );
    rows.remove(rows.push(&line(3, "1")).unwrap());
    assert!(!desk.form.get().has_changes());
    rows.remove(2);
    let next = rows.next_key();
    assert!((1_000_000..i32::MAX as u64).contains(&next), "far from the numbers that a server gives");
    let key = rows.push(&line(next, "5")).unwrap();
    rows.move_to(key, 0);
    settle().await;
    type_into(&inputs("Price")[1], "0.25");
    app.load(desk.page()).await;
    assert_eq!((prices(), text("output")), (vec!["5".into(), "0.25".into()], "5.25".into()));
    assert_eq!(desk.form.get().read::<Order>().unwrap().lines, [line(next, "5"), line(1, "0.25")]);
}

#[test]
async fn a_button_outside_any_form_says_so() {
    let _stage = mount(|| view! { <Boundary><Submit>"Send"</Submit></Boundary> }).await;
    assert_eq!(text("output"), "<Submit> is in no form: put it inside <Form>");
}

#[test]
async fn a_late_refusal_leaves_the_focus_where_the_person_is_typing() {
    let desk = Desk::new();
    let _stage = mount(desk.page()).await;
    desk.reply.set(Ok(Reply::new().error("count", "Sold out.")));
    press("Send").await;
    write("Name", "Ad").await;
    desk.gate.open().await;
    settle().await;
    assert_eq!((description("Count"), focused()), ("Sold out.".into(), input("Name").into()));
}

#[test]
async fn a_secret_that_code_fills_in_or_that_is_bound_to_state_reaches_no_storage() {
    let form = Cell::new();
    let mut app = App::new();
    app.load(move || {
        view! {
            <Form id="f" schema=Schema::new().field("pin", [formwork::rule::secret()])>{form.set(use_form().unwrap())}</Form>
            <TextBox id="code" label="Code" secret=true bind=use_state("bound", String::new)/>
        }
    })
    .await;
    form.get().fill(&json!({"pin": "hush", "name": "aloud"})).unwrap();
    write("Code", "hush").await;
    let stored = app.stored().await;
    assert!(stored.contains("aloud") && !stored.contains("hush"));
}

#[test]
async fn a_type_that_needs_a_section_which_does_not_apply_is_not_refused_in_silence() {
    let action = FormAction::new(|_: Line| async { Ok(()) });
    let schema = Schema::new().section("id", Condition::filled("never"));
    let _stage =
        mount(move || view! { <Form id="f" value=line(1, "1") schema action><Submit>"Send"</Submit></Form> })
            .await;
    press("Send").await;
    assert_eq!(summary(), ["id: This is required."]);
}

#[test]
async fn an_action_whose_owner_has_gone_says_so_and_the_input_stays() {
    let log = Log::new();
    let owner = Owner::new();
    let action = owner.with(|| logging(log));
    owner.cleanup();
    let _stage = mount(
        move || view! { <Form id="f" action><TextBox id="name" label="Name"/><Submit>"Send"</Submit></Form> },
    )
    .await;
    write("Name", "Ada").await;
    press("Send").await;
    assert_eq!(summary(), ["This cannot be sent from here any more."]);
    assert_eq!((input("Name").value(), log.len()), ("Ada".into(), 0));
}

#[test]
async fn an_apps_classes_join_those_of_a_button_and_a_panel() {
    let _stage = mount(|| {
        view! {
            <Form id="form">
                <Panel title="Title" class="wide"><Submit class="round">"Save"</Submit></Panel>
            </Form>
        }
    })
    .await;
    assert_eq!(all(".fw-panel.wide .fw-button.fw-primary.round").len(), 1);
}
