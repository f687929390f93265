use crate::support::{test, *};
use formwork::{Inspector, ManagedList, Tracked, prelude::*};
use leptos::prelude::*;
use std::collections::BTreeMap;

fn boxes(ids: Signal<Vec<String>>) -> impl IntoView {
    view! { <For each=move || ids.get() key=Clone::clone let:id><Plain id/></For> }
}

#[test]
async fn state_outlives_its_control_with_no_provider() {
    let shown = lasting(true);
    let _stage = mount(move || view! { <Show when=move || shown.get()><Plain id="name"/></Show> }).await;
    type_into(&field("name"), "Ada");
    shown.set(false);
    until!(!has("input"));
    shown.set(true);
    until!(has("input") && field("name").value() == "Ada");
}

#[test]
async fn inserting_a_control_before_a_filled_list_then_reloading_moves_no_state() {
    let mut app = App::new();
    let ids = lasting(vec!["a".to_owned(), "b".into()]);
    app.load(move || boxes(ids.into())).await;
    type_into(&field("a"), "first");
    type_into(&field("b"), "second");
    ids.write().insert(0, "new".into());
    app.load(move || boxes(ids.into())).await;
    assert_eq!(["new", "a", "b"].map(|id| field(id).value()), ["", "first", "second"]);
}

#[test]
async fn a_float_comes_back_to_its_last_bit() {
    // The quick parser of `serde_json` reads this one wrongly.
    const HARD: f64 = 51.248178375505404;
    let mut app = App::new();
    let state = Cell::new();
    let view = move || state.set(use_state("float", || 0.0_f64));
    app.load(view).await;
    state.get().set(HARD);
    app.load(view).await;
    assert_eq!(state.get().get_untracked().to_bits(), HARD.to_bits());
}

#[test]
async fn no_inserts_removals_moves_or_reloads_give_one_control_the_state_of_another() {
    const IDS: [&str; 8] = ["a", "b", "a/b", "a%2Fb", "", "..", "a b", "b/"];
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut app = App::new();
        let ids = lasting(Vec::<String>::new());
        let view = move || view! { <Repeater id="items" items=ids key=String::clone let:item><Plain id="b" label=item.get_untracked()/></Repeater> };
        let mut model = BTreeMap::new();
        app.load(view).await;
        for step in 0..40 {
            let id = IDS[random.usize(..IDS.len())].to_owned();
            let others: Vec<_> = ids.get_untracked().into_iter().filter(|other| *other != id).collect();
            let place = random.usize(..=others.len());
            match random.u8(..10) {
                0..4 => ids.set([&others[..place], &[id], &others[place..]].concat()),
                4 => ids.set(others),
                5 => app.load(view).await,
                _ if ids.read_untracked().contains(&id) => {
                    type_into(&field(&id), &step.to_string());
                    model.insert(id, step.to_string());
                }
                _ => {}
            }
            frame().await;
            let shown: Vec<_> = all("[data-stage] input")
                .iter()
                .map(|input| input.get_attribute("aria-label").unwrap())
                .collect();
            assert_eq!(shown, ids.get_untracked(), "seed {seed}, step {step}");
            for id in shown {
                assert_eq!(
                    field(&id).value(),
                    model.get(&id).cloned().unwrap_or_default(),
                    "seed {seed}, step {step}"
                );
            }
        }
    }
}

#[test]
async fn radio_groups_with_equal_option_names_keep_their_choices_through_a_reload_and_a_reordering() {
    let mut app = App::new();
    let order = lasting(vec!["yes", "no"]);
    let groups = lasting(vec!["tea", "cake"]);
    let view = move || {
        view! {
            <Repeater id="questions" items=groups key=|group| *group let:group>
                {
                    let choice = use_value(String::new);
                    let group = group.get_untracked();
                    view! {
                        <For each=move || order.get() key=|option| *option let:option>
                            <input type="radio" name=group value=option aria-label=format!("{group} {option}") bind:group=choice/>
                        </For>
                    }
                }
            </Repeater>
        }
    };
    app.load(view).await;
    field("tea yes").click();
    field("cake no").click();
    order.write().reverse();
    groups.write().reverse();
    for _reload in 0..2 {
        frame().await;
        assert_eq!(
            ["tea yes", "tea no", "cake yes", "cake no"].map(|label| field(label).checked()),
            [true, false, false, true]
        );
        app.load(view).await;
    }
}

#[test]
async fn a_value_that_was_never_changed_is_not_stored_so_a_new_default_shows() {
    let mut app = App::new();
    app.load(|| view! { <Plain id="untouched" default="old"/><Plain id="cleared" default="old"/> }).await;
    type_into(&field("cleared"), "");
    assert!(!app.stored().await.contains("untouched"));
    app.load(|| view! { <Plain id="untouched" default="new"/><Plain id="cleared" default="new"/> }).await;
    assert_eq!([field("untouched").value(), field("cleared").value()], ["new", ""]);
}

#[test]
async fn a_write_during_set_up_or_init_is_a_default_and_is_not_stored() {
    let mut app = App::new();
    app.load(|| {
        let built = use_state("built", || 0);
        let initial = use_state("initial", || 0);
        let loaded = use_state("loaded", || 0);
        built.set(1);
        on_init(move || initial.set(2));
        on_load(move || loaded.set(3));
        view! { <p>{move || [built.get(), initial.get(), loaded.get()].map(|n| n.to_string()).concat()}</p> }
    })
    .await;
    until!(text("p") == "123");
    let stored = app.stored().await;
    assert_eq!(["/built", "/initial", "/loaded"].map(|path| stored.contains(path)), [false, false, true]);
}

#[test]
async fn a_restored_value_stays_changed_and_an_unclaimed_one_waits() {
    let mut app = App::new();
    app.load(|| view! { <Plain id="colour" default="red"/> }).await;
    type_into(&field("colour"), "blue");
    app.load(|| view! { <Plain id="colour" default="blue"/> }).await;
    app.load(|| ()).await;
    app.load(|| view! { <Plain id="colour" default="green"/> }).await;
    assert_eq!(field("colour").value(), "blue");
}

#[test]
async fn a_value_whose_type_has_changed_shows_the_default_with_a_warning_and_is_not_deleted() {
    let mut app = App::new();
    app.load(|| view! { <Plain id="age"/> }).await;
    type_into(&field("age"), "forty");
    let warned = warnings();
    app.load(|| {
        let age = use_state("age", || 18_u8);
        view! { <p>{move || age.get()}</p> }
    })
    .await;
    assert_eq!(text("p"), "18");
    assert!(warned().contains("`/age` is not u8"));
    app.load(|| view! { <Plain id="age"/> }).await;
    assert_eq!(field("age").value(), "forty");
}

#[test]
async fn view_state_can_be_switched_off_and_on_again_and_control_state_ignores_that() {
    let view = || {
        view! {
            <ViewState enabled=false>
                <Plain id="off"/>
                <input aria-label="tab" bind:value=use_state("tab", String::new).control()/>
                <ViewState enabled=true><Plain id="on"/></ViewState>
            </ViewState>
        }
    };
    let mut app = App::new();
    app.load(view).await;
    for id in &["off", "tab", "on"] {
        type_into(&field(id), id);
    }
    app.load(view).await;
    assert_eq!(["off", "tab", "on"].map(|id| field(id).value()), ["", "tab", "on"]);
}

#[test]
async fn a_secret_reaches_no_storage_or_trace_even_through_a_commit() {
    let mut app = App::new();
    app.load(|| {
        view! {
            <Draft id="edit" let:draft>
                <input aria-label="password" bind:value=use_state("password", String::new).secret()/>
                <Plain id="name"/>
                <button on:click=move |_| draft.commit()>"OK"</button>
            </Draft>
            <Inspector/>
        }
    })
    .await;
    type_into(&field("password"), "hunter2");
    type_into(&field("name"), "Ada");
    assert!(!script("return JSON.stringify(localStorage)").as_string().unwrap().contains("hunter2"));
    press("OK").await;
    press("Inspector").await;
    for record in [app.stored().await, text(".fw-inspector")] {
        assert!(record.contains("Ada") && !record.contains("hunter2"), "{record}");
    }
    assert_eq!(field("password").value(), "hunter2");
}

#[test]
async fn what_is_typed_during_the_restore_wins_and_load_hooks_wait_for_it() {
    let mut app = App::new();
    let log = Log::new();
    let view = move || {
        let waited = use_state("waited", String::new);
        on_load(move || log.add(waited.get()));
        view! { <Plain id="typed"/><Plain id="cleared"/><Plain id="waited"/> }
    };
    app.load(view).await;
    for id in &["typed", "cleared", "waited"] {
        type_into(&field(id), "kept");
    }
    app.stored().await;
    log.take();
    app.start(view);
    assert!(!app.scope().is_restored());
    type_into(&field("typed"), "meanwhile");
    type_into(&field("cleared"), "");
    until!(log.len() == 1);
    assert_eq!(log.take(), ["kept"]);
    app.load(view).await;
    assert_eq!(["typed", "cleared", "waited"].map(|id| field(id).value()), ["meanwhile", "", "kept"]);
}

#[test]
async fn reloads_in_quick_succession_lose_nothing() {
    let mut app = App::new();
    let view = || view! { <Plain id="a"/><Plain id="b"/><Plain id="c"/> };
    app.load(view).await;
    for id in ["a", "b", "c"] {
        type_into(&field(id), id);
        app.start(view);
    }
    app.load(view).await;
    assert_eq!(["a", "b", "c"].map(|id| field(id).value()), ["a", "b", "c"]);
}

#[test]
async fn a_managed_collection_of_mixed_items_comes_back_after_a_reload() {
    let view = || {
        let list = use_managed("list", || {
            ManagedList::new().kind::<Tracked<String>>("text").kind::<Tracked<bool>>("tick")
        });
        let add = move |_| {
            list.update(|list| list.push::<Tracked<String>>("name").unwrap().set("Ada".into()));
            list.update(|list| list.insert::<Tracked<bool>>(0, "agreed").unwrap().set(true));
        };
        let show = |list: &ManagedList| {
            format!("{:?} {:?}", list.ids().next(), list.get::<Tracked<String>>("name").map(Tracked::get))
        };
        view! { <button on:click=add>"Add"</button><p>{move || list.with(show)}</p> }
    };
    let mut app = App::new();
    app.load(view).await;
    press("Add").await;
    app.load(view).await;
    assert_eq!(text("p"), r#"Some(Id("agreed")) Some("Ada")"#);
}

#[test]
async fn the_inspector_shows_the_tree_with_sizes_and_the_source_of_each_write() {
    let view = || {
        let count = use_state("count", || 0);
        view! { <Scope id="form"><Plain id="name"/></Scope><button on:click=move |_| count.set(7)>"Set"</button><Inspector/> }
    };
    let mut app = App::new();
    app.load(view).await;
    type_into(&field("name"), "A");
    app.load(view).await;
    type_into(&field("name"), "Ada");
    press("Set").await;
    press("Inspector").await;
    let shown = text(".fw-inspector");
    for line in [
        r#"/form scope 5 /form/name Plain "Ada" 5"#,
        "/count (default) 7 tests/browser/state.rs:",
        r#""A" "Ada" typing"#,
        r#"(default) "A" restore"#,
    ] {
        assert!(shown.contains(line), "{line} in {shown}");
    }
}

#[test]
async fn the_set_up_of_a_control_that_typing_reveals_does_not_overwrite_its_state() {
    let town = || {
        let town = use_state("town", String::new);
        town.set("from the profile".into());
        view! { <input aria-label="town" bind:value=town/> }
    };
    let _stage =
        mount(move || view! { <input aria-label="reveal" on:input=move |_| drop(town())/> {town()} }).await;
    type_into(&field("town"), "typed");
    type_into(&field("reveal"), "x");
    frame().await;
    assert_eq!(field("town").value(), "typed");
}

#[test]
async fn a_password_field_is_a_secret_unasked_and_stays_one_when_it_is_revealed() {
    let mut app = App::new();
    app.load(|| view! { <input type="password" aria-label="password" bind:value=use_state("password", String::new)/> }).await;
    type_into(&field("password"), "swordfish");
    assert!(!app.stored().await.contains("swordfish"));
    field("password").set_type("text");
    type_into(&field("password"), "swordfish!");
    assert!(!app.stored().await.contains("swordfish"));
    assert_eq!(app.scope().state_at("password", String::new()).get(), "swordfish!");
}
