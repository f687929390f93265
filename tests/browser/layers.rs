use crate::support::{test, *};
use formwork::prelude::*;
use leptos::prelude::*;

#[component]
fn Layer(id: &'static str, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let button = move |name: &str, act: Box<dyn Fn() + Send>| view! { <button on:click=move |_| act()>{format!("{name} {id}")}</button> };
    view! {
        <Draft id let:draft>
            <Plain id="name" label=id/>
            <Plain id="town" label=format!("{id} town")/>
            {button("Commit", Box::new(move || draft.commit()))}
            {button("Discard", Box::new(move || draft.discard()))}
            {button("Undo", Box::new(move || draft.undo()))}
            {button("Redo", Box::new(move || draft.redo()))}
            <p id=id>{move || format!("{} {} {}", draft.has_changes(), draft.can_undo(), draft.can_redo())}</p>
            {children.map(|children| children())}
        </Draft>
    }
}

fn nested() -> impl IntoView {
    view! { <Plain id="name"/><Layer id="outer"><Layer id="inner"/></Layer> }
}

async fn names() -> [String; 3] {
    frame().await;
    ["name", "outer", "inner"].map(|label| field(label).value())
}

#[test]
async fn layers_nest_survive_a_reload_and_commit_one_level_at_a_time() {
    let mut app = App::new();
    app.load(nested).await;
    type_into(&field("name"), "base");
    assert_eq!(names().await, ["base"; 3]);
    type_into(&field("inner"), "");
    app.load(nested).await;
    assert_eq!(names().await, ["base", "base", ""]);
    press("Commit outer").await;
    assert_eq!(names().await, ["base", "base", ""]);
    press("Commit inner").await;
    assert_eq!(names().await, ["base", "", ""]);
    press("Commit outer").await;
    assert_eq!((names().await, text("#outer")), (["", "", ""].map(String::from), "false false false".into()));
}

#[test]
async fn discarding_leaves_the_original_untouched_and_can_be_undone() {
    let _stage = mount(nested).await;
    type_into(&field("name"), "base");
    type_into(&field("outer"), "edited");
    press("Discard outer").await;
    assert_eq!(names().await, ["base"; 3]);
    press("Undo outer").await;
    assert_eq!(names().await, ["base", "edited", "edited"]);
}

#[test]
async fn undo_takes_back_a_run_of_typing_and_new_input_ends_redo() {
    let _stage = mount(nested).await;
    let values = || [field("outer").value(), field("outer town").value(), text("#outer")];
    for text in &["A", "Ad", "Ada"] {
        type_into(&field("outer"), text);
    }
    type_into(&field("outer town"), "London");
    press("Undo outer").await;
    assert_eq!(values(), ["Ada", "", "true true true"]);
    press("Undo outer").await;
    assert_eq!(values(), ["", "", "false false true"]);
    press("Redo outer").await;
    type_into(&field("outer town"), "Paris");
    press("Redo outer").await;
    assert_eq!(values(), ["Ada", "Paris", "true true false"]);
}

#[test]
async fn a_commit_leaves_the_input_of_a_closed_inner_layer_for_when_it_opens_again() {
    let mut app = App::new();
    app.load(nested).await;
    type_into(&field("inner"), "unanswered");
    app.load(|| view! { <Layer id="outer"/> }).await;
    press("Commit outer").await;
    app.load(nested).await;
    assert_eq!(names().await, ["", "", "unanswered"]);
}
