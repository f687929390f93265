use super::*;
use crate::support::test;
use formwork::rule::*;
use serde::{Deserialize, Serialize};

const FAULT: &str = "This cannot be sent, because of a fault in the app. What you entered is kept.";

#[derive(Clone, Default, Serialize, Deserialize)]
struct Member {
    name: String,
    email: String,
    password: String,
    size: Option<Size>,
}

#[derive(Clone, Serialize, Deserialize)]
enum Size {
    Small,
}

fn accepting(sent: Log) -> FormAction {
    FormAction::new(move |member: Member| async move {
        sent.add(member.name);
        Ok(())
    })
}

/// What each of the library's messages has in its first pair of backticks.
fn named(logged: &str) -> Vec<&str> {
    logged.lines().map(|line| line.split('`').nth(1).unwrap()).collect()
}

#[test]
async fn a_submit_keeps_the_text_that_went_nowhere() {
    let logged = warnings();
    let sent = Log::new();
    let page = move || {
        view! {
            <Form id="f" value=Member::default() action=accepting(sent)>
                <TextBox id="name" label="Name"/>
                <TextBox id="emial" label="Email"/>
                <Scope id="adress"><NumberBox id="number" label="Number"/></Scope>
                <Submit>"Send"</Submit>
            </Form>
        }
    };
    let mut app = App::new();
    app.load(page).await;
    write("Name", "Ada").await;
    write("Email", "ada@example.com").await;
    write("Number", "12").await;
    press("Send").await;
    assert_eq!(sent.take(), ["Ada"]);
    assert_eq!(named(&logged()), ["adress", "emial"]);

    app.load(page).await;
    assert_eq!(["Name", "Email", "Number"].map(|label| input(label).value()), ["", "ada@example.com", "12"]);
}

#[test]
async fn what_is_left_out_on_purpose_is_cleared_in_silence() {
    let logged = warnings();
    let sent = Log::new();
    let form = Cell::new();
    let _stage = mount(move || {
        view! {
            <Form id="f" value=Member::default() action=accepting(sent).ignoring(["search"])>
                {form.set(use_form().unwrap())}
                <TextBox id="email" label="Email"/>
                <TextBox id="again" label="Email again" rules=[equal_to("email")]/>
                <TextBox id="repeated" label="Password again" password=true/>
                <TextBox id="search" label="Search"/>
                <CheckBox id="agrees" label="I agree"/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    for label in ["Email", "Email again", "Password again", "Search"] {
        write(label, "a@b.example").await;
    }
    input("I agree").click();
    press("Send").await;
    assert_eq!(sent.len(), 1);
    assert!(!untrack(|| form.get().has_changes()));
    assert_eq!(logged(), "");
}

#[test]
async fn a_rule_for_a_path_that_does_not_exist_is_the_authors_error() {
    let logged = warnings();
    let sent = Log::new();
    let _stage = mount(move || {
        let schema = Schema::new().field("emial", [email()]).require(["nmae", "name"]);
        view! {
            <Form id="f" value=Member::default() schema action=accepting(sent)>
                <TextBox id="name" label="Name"/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    press("Send").await;
    assert_eq!(named(&logged()), ["/emial", "/nmae"]);
    assert_eq!(summary(), ["Name: This is required.".into(), format!("nmae: {FAULT}")]);
    assert_eq!(sent.len(), 0);
}

#[test]
async fn an_option_that_the_type_cannot_hold_is_the_authors_error_and_an_old_value_is_not() {
    let logged = warnings();
    let _stage = mount(move || {
        let value = serde_json::json!({"name": "", "email": "", "password": "", "size": "Tiny"});
        view! {
            <Form id="f" value action=accepting(Log::new())>
                <RadioGroup id="size" label="Size" options=["Small", "Lagre"]/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    press("Send").await;
    assert_eq!(summary(), ["Size: Choose one from the list."]);
    assert_eq!(logged(), "");

    input("Lagre").click();
    press("Send").await;
    assert_eq!(summary(), [format!("Size: {FAULT}")]);
    assert_eq!(named(&logged()), ["/size"]);
}

#[test]
async fn an_actions_own_errors_and_a_missing_choice_keep_their_words() {
    #[derive(Deserialize)]
    struct Order {
        seats: u8,
    }
    let _stage = mount(move || {
        let action = FormAction::new(|order: Order| async move {
            assert_eq!(order.seats, 6);
            Ok(Reply::new().error("seats", "Choose one from the list.").error("payment", "Declined."))
        });
        view! {
            <Form id="f" value=serde_json::json!({"seats": null}) action>
                <RadioGroup id="seats" label="Seats" options=["2", "6"]/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    press("Send").await;
    assert_eq!(summary(), ["Seats: This is required."]);
    input("6").click();
    press("Send").await;
    assert_eq!(summary(), ["Seats: Choose one from the list.", "payment: Declined."]);
}

#[test]
async fn added_rows_are_sent_once_even_if_the_type_leaves_out_their_key_or_a_cell() {
    #[derive(Deserialize)]
    struct Party {
        guests: Vec<Guest>,
    }
    #[derive(Deserialize)]
    struct Guest {
        name: String,
    }
    let logged = warnings();
    let sent = Log::new();
    let guests = || {
        let rows = use_rows("guests");
        let add = move |_| _ = rows.push(&serde_json::json!({"id": "a", "name": "Ada", "ntoe": "Late"}));
        view! { <button type="button" on:click=add>"Add"</button> }
    };
    let _stage = mount(move || {
        let action = FormAction::new(move |party: Party| async move {
            sent.add(party.guests.into_iter().map(|guest| guest.name).collect::<String>());
            Ok(())
        });
        view! { <Form id="f" value=serde_json::json!({"guests": []}) action>{guests()}<Submit>"Send"</Submit></Form> }
    })
    .await;
    for button in ["Add", "Send", "Send"] {
        press(button).await;
    }
    assert_eq!(sent.take(), ["Ada", ""]);
    assert_eq!(named(&logged()), ["guests/*/ntoe"]);
}
