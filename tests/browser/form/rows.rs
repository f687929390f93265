use super::*;
use crate::support::test;
use serde_json::json;

#[derive(Clone, Copy)]
enum Shown {
    Repeated,
    Virtual,
    AsTabs,
}

#[component]
fn People(shown: Shown) -> impl IntoView {
    let people = use_rows("people");
    let person = move |person: Row<Id>| {
        view! {
            <TextBox id="name" label="Name"/>
            <button type="button" on:click=move |_| people.remove(person.key())>{move || format!("Remove {}", person.key())}</button>
        }
    };
    match shown {
        Shown::Repeated => view! { <Repeater id="people" items=people.keys() key=Id::clone children=person/> }.into_any(),
        Shown::Virtual => view! { <VirtualList id="people" source=people.keys() key=Id::clone style:height="400px" children=person/> }.into_any(),
        Shown::AsTabs => view! {
            <Tabs id="people" label="People" items=people.keys() key=Id::clone title=Id::to_string on_close=move |key: Id| people.remove(key) children=person/>
        }
        .into_any(),
    }
}

fn party(shown: Shown) -> impl IntoView {
    let value = json!({"people": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}]});
    view! { <Form id="party" value><TextBox id="host" label="Host"/><People shown/></Form> }
}

fn focused_field() -> Option<String> {
    focused().get_attribute("name")
}

async fn focus_and_press(name: &str) {
    let button = all("[data-stage] button").into_iter().find(|it| it.text_content().unwrap() == name);
    button.unwrap().focus().unwrap();
    press(name).await;
}

#[test]
async fn the_focus_of_a_removed_row_goes_to_the_row_in_its_place_or_the_last() {
    for shown in [Shown::Repeated, Shown::Virtual] {
        let _stage = mount(move || party(shown)).await;
        focus_and_press("Remove 2").await;
        until!(focused_field().as_deref() == Some("people/3/name"));
        focus_and_press("Remove 4").await;
        until!(focused_field().as_deref() == Some("people/3/name"));

        input("Host").focus().unwrap();
        press("Remove 1").await;
        settle().await;
        assert_eq!((inputs("Name").len(), focused_field().as_deref()), (1, Some("host")));
    }
}

#[test]
async fn closing_a_tab_that_is_a_row_leaves_the_focus_among_the_tabs() {
    let _stage = mount(|| party(Shown::AsTabs)).await;
    all("[role=tab]")[0].focus().unwrap();
    key("Delete").await;
    settle().await;
    assert_eq!(all("[role=tab]").len(), 3);
    assert_eq!(focused(), all("[role=tab]")[0].clone().into());
}
