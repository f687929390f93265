use crate::support::{test, *};
use formwork::prelude::*;
use leptos::{context::Provider, prelude::*};
use std::sync::Arc;

const TOP: Region = Region::new("top");
const SIDE: Region = Region::new("side");

#[test]
async fn a_region_shows_content_even_if_empty_and_a_replaced_default_is_never_built() {
    let log = Log::new();
    let filled = lasting(true);
    let default = move |name: &'static str| (log.add(name), name);
    let _stage = mount(move || {
        view! {
            <Master>
                <header><Placeholder region=TOP>{default("top")}</Placeholder></header>
                <Show when=move || filled.get()><Content region=TOP>"filled"</Content><Content region=SIDE/></Show>
                <aside><Placeholder region=SIDE>{default("side")}</Placeholder></aside>
            </Master>
        }
    })
    .await;
    assert_eq!([text("header"), text("aside")], ["filled", ""]);
    assert_eq!(log.len(), 0);
    filled.set(false);
    until!([text("header"), text("aside")] == ["top", "side"]);
}

#[test]
async fn an_inner_master_fills_an_outer_region_with_placeholders_of_its_own() {
    let _stage = mount(|| {
        view! {
            <Master>
                <header><Placeholder region=TOP/></header>
                <Master>
                    <Content region=TOP>"1(" <Placeholder region=TOP/> <Placeholder region=SIDE/> ")"</Content>
                    <Master>
                        <Content region=TOP>"2(" <Placeholder region=TOP/> ")"</Content>
                        <Content region=TOP>"page"</Content>
                        <Content region=SIDE>"side"</Content>
                    </Master>
                </Master>
            </Master>
        }
    })
    .await;
    assert_eq!(text("header"), "1(2(page)side)");
}

#[test]
async fn an_unknown_or_doubled_region_gives_an_error_that_names_it() {
    type Case = (fn() -> AnyView, &'static str);
    let cases: [Case; 4] = [
        (
            || view! { <Master><Placeholder region=TOP/><Content region=SIDE/></Master> }.into_any(),
            "no master above has a region `side`",
        ),
        (
            || {
                view! { <Master><Placeholder region=TOP/><Content region=TOP/><Content region=TOP/></Master> }
                    .into_any()
            },
            "two contents fill the region `top`",
        ),
        (
            || view! { <Master><Placeholder region=TOP/><Placeholder region=TOP/></Master> }.into_any(),
            "two placeholders for the region `top`",
        ),
        (|| view! { <Content region=TOP/> }.into_any(), "no master above has a region `top`"),
    ];
    for (view, message) in cases {
        let _stage = mount(move || view! { <Boundary>{view()}</Boundary> }).await;
        assert!(text("output").contains(message), "{message}");
    }
}

#[test]
async fn content_has_the_context_path_and_error_boundary_of_its_page() {
    let fails = lasting(false);
    let _stage = mount(move || {
        view! {
            <Master>
                <header><Placeholder region=TOP/></header>
                <main><Scope id="page"><Provider value=7_u8><Boundary>
                    <Content region=TOP>
                        {format!("{:?} {}", use_context::<u8>(), use_scope().path().unwrap())}
                        {move || if fails.get() { "x".parse::<u8>().map(drop) } else { Ok(()) }}
                    </Content>
                </Boundary></Provider></Scope></main>
            </Master>
        }
    })
    .await;
    assert_eq!(text("header"), "Some(7) /page");
    fails.set(true);
    until!(text("main output").contains("invalid digit"));
}

trait Named: Send + Sync {
    fn name(&self) -> &'static str;
}

impl Named for &'static str {
    fn name(&self) -> &'static str {
        self
    }
}

const SCREEN: Layout = Layout::new("screen", || {
    provide_master::<Arc<dyn Named>>(Arc::new("screen"));
    view! { <header><Placeholder region=TOP/></header><main><Placeholder region=Region::BODY/></main> }
        .into_any()
});
const PRINT: Layout = Layout::new("print", || {
    provide_master::<Arc<dyn Named>>(Arc::new("print"));
    view! { <article><Placeholder region=Region::BODY/></article><Placeholder region=TOP hidden=true/> }
        .into_any()
});

#[test]
async fn switching_the_master_loses_no_state_focus_or_scroll_and_typed_access_follows() {
    let master = lasting(SCREEN);
    let _stage = mount(move || {
        view! {
            <MasterHost master>
                <Content region=TOP><input aria-label="tool"/></Content>
                <input aria-label="bare"/>
                <div id="scroller" style="height: 20px; overflow: auto"><div style="height: 500px"></div></div>
                {
                    let named = use_master::<Arc<dyn Named>>();
                    view! { <p>{move || named.get().map(|master| master.name())}</p> }
                }
            </MasterHost>
        }
    })
    .await;
    let bare = field("bare");
    type_into(&bare, "typed");
    type_into(&field("tool"), "too");
    bare.focus().unwrap();
    one("#scroller").set_scroll_top(120);
    assert_eq!(text("main p"), "screen");
    master.set(PRINT);
    until!(text("article p") == "print" && !has("header"));
    frame().await;
    assert_eq!(
        (field("bare").value(), focused(), one("#scroller").scroll_top()),
        ("typed".into(), bare.into(), 120)
    );
    assert_eq!(field("tool").offset_width(), 0);
    master.set(SCREEN);
    until!(has("header input") && field("tool").value() == "too");
}

#[test]
async fn a_page_replaces_the_sites_default_master_while_it_shows() {
    let wants_print = lasting(true);
    let _stage = mount(move || {
        view! {
            <Site site=Site::new().master(SCREEN)>
                <MasterHost>
                    <Show when=move || wants_print.get() fallback=|| view! { <Page title="Plain">"plain"</Page> }>
                        <Page title="Invoice" master=PRINT>"invoice"</Page>
                    </Show>
                </MasterHost>
            </Site>
        }
    })
    .await;
    assert_eq!(text("article"), "invoice");
    wants_print.set(false);
    until!(text("main") == "plain" && !has("article"));
}

#[test]
async fn a_control_is_loaded_by_name_and_an_unknown_name_lists_the_known_ones() {
    let name = lasting("logo".to_owned());
    let shared = Site::new()
        .control("logo", |_| "shared")
        .control("search", |id| view! { <Plain id/> })
        .setting(1_u8)
        .setting('a');
    let site = shared.clone().control("logo", |_| "own").setting(2_u8);
    assert_eq!((site.get::<u8>(), site.get::<char>(), shared.get::<u8>()), (Some(2), Some('a'), Some(1)));
    let _stage =
        mount(move || view! { <Site site><Boundary><p><LoadControl name id="slot"/></p></Boundary></Site> })
            .await;
    assert_eq!(text("p"), "own");
    name.set("serch".into());
    until!(text("output").starts_with("no control is registered as `serch`: use one of [logo, search]"));
    name.set("search".into());
    until!(has("[aria-label=slot]"));
}

#[test]
async fn no_default_is_built_while_the_router_is_at_work() {
    let routing = lasting(true);
    let _stage = mount(move || view! { <Master routing><header><Placeholder region=TOP>"default"</Placeholder></header></Master> }).await;
    assert_eq!(text("header"), "");
    routing.set(false);
    until!(text("header") == "default");
}

#[test]
async fn a_control_sends_an_event_to_whichever_master_handles_it() {
    const HANDLING: Layout = Layout::new("handling", || {
        let heard = RwSignal::new("");
        on_command(move |raised: Raised<&'static str>| heard.set(raised.command));
        view! { <footer>{heard}</footer><Placeholder region=Region::BODY/> }.into_any()
    });
    let button = || {
        let scope = use_scope();
        view! { <button on:click=move |_| _ = scope.raise("saved")>"Save"</button> }
    };
    let _stage = mount(move || view! { <MasterHost master=HANDLING><Page title="Page">{scoped("deep", button)}</Page></MasterHost> }).await;
    press("Save").await;
    assert_eq!(text("footer"), "saved");
}
