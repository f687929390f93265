//! A managed list holds items of mixed types, and saves only its inserts, removals, moves and edits.

use formwork::prelude::*;
use formwork::{Managed, ManagedList, StateManager, Tracked};
use leptos::prelude::*;

type Text = Tracked<String>;
type Tick = Tracked<bool>;

fn declared() -> ManagedList {
    let mut list = ManagedList::new().kind::<Text>("text").kind::<Tick>("tick");
    _ = list.push::<Text>("Name");
    _ = list.push::<Tick>("Vegetarian");
    list
}

fn editor(list: Managed<ManagedList>, id: StoredValue<Id>) -> AnyView {
    let text = move || list.with(|list| Some(list.get::<Text>(id.get_value())?.get().clone()))?;
    let tick = move || list.with(|list| Some(*list.get::<Tick>(id.get_value())?.get()))?;
    let write = move |new| list.update(|list| list.get_mut::<Text>(id.get_value()).map(|it| it.set(new)));
    let flip = move |new| list.update(|list| list.get_mut::<Tick>(id.get_value()).map(|it| it.set(new)));
    if untrack(text).is_some() {
        view! { <input prop:value=text on:input:target=move |e| _ = write(e.target().value())/> }.into_any()
    } else {
        view! { <input type="checkbox" prop:checked=tick on:change:target=move |e| _ = flip(e.target().checked())/> }.into_any()
    }
}

pub fn view() -> impl IntoView {
    let list = use_managed("answers", declared);
    let ids = move || list.with(|list| list.ids().cloned().collect::<Vec<_>>()).unwrap_or_default();
    let add = move |_| _ = list.update(|list| (1..).any(|n| list.push::<Text>(format!("Guest {n}")).is_ok()));
    let item = move |id: Id| {
        let label = id.to_string();
        let id = StoredValue::new(id);
        view! {
            <p>
                <label>{label} {editor(list, id)}</label>
                <button on:click=move |_| _ = list.update(|list| list.move_to(id.get_value(), 0))>"To the top"</button>
                <button on:click=move |_| _ = list.update(|list| list.remove(id.get_value()))>"Remove"</button>
            </p>
        }
    };
    view! {
        <For each=ids key=Id::clone children=item/>
        <button on:click=add>"Add a guest"</button>
        <p>"Saved: " <code>{move || list.with(ManagedList::save).flatten().map_or("nothing".into(), |it| it.to_string())}</code></p>
    }
}
