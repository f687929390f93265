use crate::support::{test, *};
use formwork::{Handle, LookupError, prelude::*};
use leptos::prelude::*;

fn found<T: Send + Sync + 'static>(result: Result<Handle<T>, LookupError>) -> String {
    result.map_or_else(|error| error.to_string(), |handle| handle.path().to_string())
}

struct Order;

async fn tree() -> (Stage, Scope, Scope) {
    let root = Cell::new();
    let billing = Cell::new();
    let stage = mount(move || {
        root.set(use_scope());
        view! {
            <Scope id="order">
                {expose(Order)}
                <Scope id="billing">{billing.set(use_scope())}<Plain id="town"/><Plain id="note"/></Scope>
                <Scope id="shipping"><Plain id="town"/><Plain id="a/b c"/></Scope>
                <Plain id="note"/>
            </Scope>
        }
    })
    .await;
    (stage, root.get(), billing.get())
}

#[test]
async fn lookup_starts_in_the_nearest_scope_and_can_go_up_or_from_the_root() {
    let (_stage, _, billing) = tree().await;
    assert_eq!(found(billing.find::<Plain>("note")), "/order/billing/note");
    assert_eq!(found(billing.find::<Plain>("../note")), "/order/note");
    assert_eq!(found(billing.find::<Plain>("/order/shipping/town")), "/order/shipping/town");
    assert!(
        found(billing.find::<Plain>("shipping/town"))
            .starts_with("no control is at `/order/billing/shipping/town`")
    );
}

#[test]
async fn recursive_lookup_is_breadth_first_and_reports_equally_near_matches() {
    let (_stage, root, billing) = tree().await;
    assert_eq!(found(root.search::<Plain>("note")), "/order/note");
    assert_eq!(found(billing.search::<Plain>("town")), "/order/billing/town");
    assert!(
        found(root.search::<Plain>("town"))
            .starts_with("`/order/billing/town` and `/order/shipping/town` are equally near")
    );
    assert!(matches!(billing.search::<Plain>("a/b c"), Err(LookupError::NoMatch { .. })));
}

#[test]
async fn an_id_may_hold_slashes_and_spaces() {
    let (_stage, root, _) = tree().await;
    assert_eq!(found(root.find::<Plain>(["order", "shipping", "a/b c"])), "/order/shipping/a%2Fb c");
    assert!(root.find::<Plain>("order/shipping/a/b c").is_err());
}

#[test]
async fn lookup_by_ancestor_and_by_type_is_typed() {
    let (_stage, root, billing) = tree().await;
    assert_eq!(found(billing.ancestor::<Order>()), "/order");
    assert!(matches!(billing.ancestor::<Plain>(), Err(LookupError::NoAncestor { .. })));
    assert_eq!((billing.all::<Plain>().len(), root.all::<Plain>().len()), (2, 5));
    assert!(found(billing.find::<Order>("town")).contains("Plain, not browser_tests::lookup::Order"));
}

#[test]
async fn a_lookup_resolves_when_its_control_appears_and_the_handle_reports_when_it_has_gone() {
    let shown = lasting(false);
    let root = Cell::new();
    let _stage = mount(move || {
        let scope = use_scope();
        root.set(scope);
        view! { <p>{move || scope.find::<Plain>("late").is_ok()}</p><Show when=move || shown.get()><Plain id="late"/></Show> }
    })
    .await;
    let mut waiting = root.get().wait_for::<Plain>("late");
    assert!(futures::FutureExt::now_or_never(&mut waiting).is_none());
    shown.set(true);
    let handle = waiting.await.unwrap();
    handle.with(|control| control.text.set("found".into())).unwrap();
    until!(field("late").value() == "found" && text("p") == "true");
    shown.set(false);
    until!(text("p") == "false");
    assert_eq!(handle.with(|_| ()), Err(LookupError::Gone(handle.path().clone())));
}

#[test]
async fn two_live_controls_with_one_path_give_an_error_at_once() {
    let doubled = lasting(true);
    let root = Cell::new();
    let _stage = mount_now(move || {
        root.set(use_scope());
        view! { <Boundary><Plain id="name"/><Show when=move || doubled.get()><Plain id="name"/></Show></Boundary> }
    });
    assert!(matches!(root.get().find::<Plain>("name"), Err(LookupError::Duplicate(_))));
    frame().await;
    assert!(text("output").starts_with("two live controls have the path `/name`"));
    doubled.set(false);
    until!(has("input") && !has("output"));
}

#[test]
async fn a_lookup_does_not_run_again_in_a_view_that_is_being_removed() {
    let shown = lasting(true);
    let log = Log::new();
    let _stage = mount(move || {
        let scope = use_scope();
        let looking = move || {
            let local = RwSignal::new(());
            let look = move || {
                log.add(format!("{} {}", scope.find::<Plain>("a").is_ok(), local.try_get().is_some()));
            };
            view! { <Plain id="a"/> {move || move || view! { <p>{look}</p> }} }
        };
        view! { <Show when=move || shown.get() fallback=|| view! { <Plain id="b"/> }>{looking()}</Show> }
    })
    .await;
    shown.set(false);
    until!(!has("p"));
    assert_eq!(log.take(), ["true true"]);
}

#[test]
async fn an_unload_hook_wakes_no_effect_in_its_own_scope() {
    let shown = lasting(true);
    let log = Log::new();
    let outside = lasting(0);
    let inside = move || {
        on_unload(move || outside.set(1));
        move || move || view! { <p>{move || log.add(outside.get())}</p> }
    };
    let _stage = mount(move || view! { <Show when=move || shown.get()>{scoped("a", inside)}</Show> }).await;
    shown.set(false);
    until!(!has("p"));
    assert_eq!((log.take(), outside.get_untracked()), (vec!["0".to_owned()], 1));
}
