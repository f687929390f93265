use super::*;
use crate::support::test;
use serde_json::json;

#[component]
fn Stars(id: &'static str, default: u8) -> impl IntoView {
    scoped(id, move || {
        let stars = use_value(move || default);
        let button = move |count: u8| view! { <button type="button" on:click=move |_| stars.set(count)>{count}</button> };
        view! { <output>{move || stars.get()}</output> {(0..=5).map(button).collect_view()} }
    })
}

#[test]
async fn an_apps_own_input_shows_the_forms_value_and_saves_a_change_to_its_own_default() {
    let sent = Log::new();
    let value = lasting(json!({"stars": 3}));
    let form = Cell::new();
    let _stage = mount(move || {
        view! {
            <Form id="f" value action=logging(sent)>
                {form.set(use_form().unwrap())}
                <Stars id="stars" default=0/>
                <Submit>"Send"</Submit>
            </Form>
        }
    })
    .await;
    assert_eq!(text("output"), "3");
    press("0").await;
    assert_eq!(text("output"), "0");
    press("Send").await;
    assert_eq!(sent.take(), [r#"{"stars":0}"#]);

    value.set(json!({"stars": 4}));
    until!(text("output") == "4");
    press("1").await;
    press("4").await;
    assert!(!untrack(|| form.get().has_changes()));
}

#[test]
async fn a_chosen_default_is_sent_where_the_forms_value_has_none() {
    let sent = Log::new();
    let _stage = mount(move || {
        view! { <Form id="f" value=json!({}) action=logging(sent)><Stars id="stars" default=5/><Submit>"Send"</Submit></Form> }
    })
    .await;
    press("5").await;
    press("Send").await;
    assert_eq!(sent.take(), [r#"{"stars":5}"#]);
}

#[test]
async fn control_state_does_not_show_the_forms_value() {
    let open = || {
        let is_open = use_state("open", || false).control();
        view! { <output>{move || is_open.get()}</output> }
    };
    let _stage = mount(move || view! { <Form id="f" value=json!({"open": true})>{open()}</Form> }).await;
    assert_eq!(text("output"), "false");
}

#[test]
async fn an_effect_that_copies_state_into_the_forms_value_comes_to_rest() {
    let runs = Log::new();
    let value = lasting(json!({"note": "a"}));
    let copying = move || {
        let seats = use_state("seats", || 1);
        Effect::new(move || {
            let seats = seats.get();
            runs.add(seats);
            if runs.len() < 50 {
                value.update(|value| value["seats"] = seats.into());
            }
        });
    };
    let _stage = mount(move || view! { <Form id="f" value>{copying()}</Form> }).await;
    assert!(runs.len() <= 2, "{} runs", runs.len());
}
