use crate::support::{test, *};
use formwork::prelude::*;
use leptos::prelude::*;
use leptos_router::{components::*, path};

const TOP: Region = Region::new("top");

routes! {
    enum Shop {
        Home = "/",
        Order { id: u32 } = "/orders/:id",
        NewOrder = "/orders/new",
        Other = "/other",
    }
}

fn go(address: &str) {
    script(&format!("history.pushState(null, '', '{address}')"));
}

async fn back() {
    let before = location().href().unwrap();
    window().history().unwrap().back().unwrap();
    until!(location().href().unwrap() != before);
    frame().await;
    frame().await;
}

/// A shop whose master logs each time that it builds its default.
fn shop(log: Log, page: impl Fn(Shop) -> AnyView + Send + Sync + 'static) -> AnyView {
    let page = Callback::new(page);
    let pages = move || view! { <Pages view=move |link| page.run(link)/> };
    let shell = move || {
        view! {
            <Master>
                <header><Placeholder region=TOP>{log.add("default")} "default"</Placeholder></header>
                <nav style="height: 30px; overflow: auto"><div style="height: 300px">
                    <LinkTo link=Shop::Home>"Home"</LinkTo> <LinkTo link=Shop::Other>"Other"</LinkTo>
                    <LinkTo link=Shop::Order { id: 1 }>"One"</LinkTo> <LinkTo link=Shop::Order { id: 2 }>"Two"</LinkTo>
                    <a href="/plain/1">"Plain 1"</a> <a href="/plain/2">"Plain 2"</a> <a href="/nowhere">"Nowhere"</a>
                </div></nav>
                <main><Outlet/></main>
            </Master>
        }
        .into_any()
    };
    let plain = || view! { <Page title="Plain"><Content region=TOP>"plain"</Content><Plain id="note"/><input aria-label="bare"/></Page> };
    view! {
        <Router>
            <Routes fallback=|| ()>
                <ParentRoute path=path!("") view=shell>
                    <Route path=path!("/plain/:id") view=plain/>
                    <Route path=path!("/*any") view=pages/>
                </ParentRoute>
            </Routes>
        </Router>
    }
    .into_any()
}

fn titled(link: Shop) -> AnyView {
    let name = format!("{link:?}");
    let href = StoredValue::new(link.href());
    let note = use_state("note", String::new);
    view! {
        <Page title=name>
            <Content region=TOP>{href.get_value()}</Content>
            <h1>"Heading"</h1>
            <input aria-label="note" bind:value=note/>
            <input aria-label="bare"/>
            <LinkTo link=Shop::Other>"Inside"</LinkTo>
        </Page>
    }
    .into_any()
}

pub async fn open(address: &str, view: impl FnOnce() -> AnyView + 'static) -> Stage {
    go(address);
    mount(view).await
}

#[test]
fn the_most_specific_route_wins() {
    assert_eq!(
        ["/orders/new", "/orders/7?x=1", "/orders/x"].map(Shop::parse),
        [Some(Shop::NewOrder), Some(Shop::Order { id: 7 }), None]
    );
}

#[test]
async fn between_two_pages_the_masters_dom_focus_and_scroll_stay_and_the_default_does_not_flash() {
    let log = Log::new();
    let _stage = open("/", move || shop(log, titled)).await;
    let nav = one("nav");
    let link = one("nav a[href='/orders/1']");
    link.focus().unwrap();
    nav.set_scroll_top(40);
    for (name, header) in [("One", "/orders/1"), ("Plain 1", "plain"), ("Other", "/other")] {
        press(name).await;
        assert_eq!(
            (text("header"), one("nav"), focused(), nav.scroll_top()),
            (header.into(), nav.clone(), link.clone().into(), 40)
        );
    }
    assert_eq!((log.len(), text("nav [aria-current=page]")), (0, "Other".into()));
}

#[test]
async fn leaving_a_page_removes_its_content_when_the_next_is_slow_or_fails() {
    let gate = Gate::default();
    let waiting = gate.clone();
    let page = move |link| match link {
        Shop::Other => {
            let loaded = waiting.wait();
            view! { <Suspense>{Suspend::new(async { (loaded.await, view! { <Content region=TOP>"slow"</Content> }) })}</Suspense> }.into_any()
        }
        Shop::Order { .. } => view! { <Content region=TOP>"failed"</Content>{"x".parse::<u8>()} }.into_any(),
        link => titled(link),
    };
    let _stage = open("/", move || shop(Log::new(), page)).await;
    press("Other").await;
    assert_eq!(text("header"), "default");
    gate.open().await;
    assert_eq!(text("header"), "slow");
    press("One").await;
    assert_eq!(text("header"), "default");
    assert!(text("main").contains("invalid digit"));
}

#[test]
async fn text_typed_on_one_order_never_shows_on_another_and_is_there_on_going_back() {
    for (address, other) in [("/orders/1", "Two"), ("/plain/1", "Plain 2")] {
        let _stage = open(address, || shop(Log::new(), titled)).await;
        type_into(&field("note"), "for one");
        type_into(&field("bare"), "for one");
        press(other).await;
        assert_eq!([field("note").value(), field("bare").value()], ["", ""]);
        back().await;
        assert_eq!(field("note").value(), "for one");
    }
}

#[test]
async fn a_pages_error_shows_inside_its_master_at_the_same_address_with_the_draft_intact() {
    let fails = lasting(false);
    let page = move |link| {
        (titled(link), move || if fails.get() { "x".parse::<u8>().map(drop) } else { Ok(()) }).into_any()
    };
    let error = |errors: Vec<Error>| {
        view! { <Content region=TOP>"sorry"</Content><output>{errors[0].to_string()}</output> }.into_any()
    };
    let _stage =
        open("/orders/1", move || view! { <BasePage error>{shop(Log::new(), page)}</BasePage> }.into_any())
            .await;
    type_into(&field("note"), "kept");
    fails.set(true);
    until!(text("main output").contains("invalid digit") && text("header") == "sorry" && !has("input"));
    frame().await;
    assert!(text("main output").contains("invalid digit"));
    assert_eq!(location().pathname().unwrap(), "/orders/1");
    fails.set(false);
    until!(text("header") == "/orders/1" && field("note").value() == "kept");
}

#[test]
async fn a_page_sets_the_title_is_announced_and_takes_a_focus_that_was_lost() {
    let base = || {
        view! { <BasePage title=|title| format!("{title} – Shop")>{shop(Log::new(), titled)}</BasePage> }
            .into_any()
    };
    let _stage = open("/", base).await;
    assert_eq!(document().title(), "Home – Shop");
    one("main a").focus().unwrap();
    press("Inside").await;
    until!(all("[aria-live]").iter().any(|region| region.text_content().unwrap() == "Other – Shop"));
    assert_eq!(focused(), one("h1").into());
    press("Nowhere").await;
    assert_eq!([text("main h1"), document().title()], ["Page not found", "Page not found – Shop"]);
}

#[test]
async fn back_restores_the_scroll_position_even_of_a_page_that_grows_late() {
    let page = |link| {
        let height = RwSignal::new("0");
        set_timeout(move || _ = height.try_set("5000px"), std::time::Duration::from_millis(100));
        view! { {titled(link)} <div id="long" style:height=height></div> }.into_any()
    };
    let _stage = open("/", move || shop(Log::new(), page)).await;
    script("history.scrollRestoration = 'manual'");
    until!(one("#long").offset_height() > 0);
    window().scroll_to_with_x_and_y(0.0, 3_000.0);
    frame().await;
    press("Other").await;
    until!(one("#long").offset_height() > 0 && window().scroll_y() == Ok(0.0));
    back().await;
    until!(window().scroll_y() == Ok(3_000.0));
}

#[test]
async fn the_guard_asks_only_when_the_page_wants_it_on_links_back_and_code() {
    let wants = lasting(false);
    let page = move |link| {
        guard_leaving(move || wants.get());
        let go = use_go::<Shop>();
        view! { {titled(link)} <button on:click=move |_| go.run(Shop::Home)>"Go"</button> }.into_any()
    };
    let _stage = open("/", move || shop(Log::new(), page)).await;
    script("window.asked = 0; window.agrees = false; window.confirm = () => (asked++, agrees)");
    let state =
        || (script("return asked").as_f64().unwrap() as u32, location().pathname().unwrap(), text("header"));
    press("One").await;
    assert_eq!(state(), (0, "/orders/1".into(), "/orders/1".into()));
    wants.set(true);
    press("Two").await;
    press("Go").await;
    window().history().unwrap().back().unwrap();
    until!(state() == (3, "/orders/1".into(), "/orders/1".into()));
    script("agrees = true");
    back().await;
    assert_eq!(state(), (4, "/".into(), "/".into()));
}

fn hooks(log: Log, name: &'static str) {
    on_init(move || log.add(format!("init {name}")));
    on_load(move || log.add(format!("load {name}")));
    on_ready(move || log.add(format!("ready {name}")));
    on_unload(move || log.add(format!("unload {name}")));
}

#[test]
async fn hooks_add_up_and_run_in_their_order_and_a_late_control_catches_up_once() {
    let log = Log::new();
    let late = lasting(false);
    let stage = mount(move || {
        view! {
            <BasePage setup=move |()| hooks(log, "base")>
                <Master>
                    {hooks(log, "master")}
                    <Page title="Hooks">
                        {hooks(log, "page")}
                        <Scope id="outer">{hooks(log, "outer")}<Scope id="inner">{hooks(log, "inner")}</Scope></Scope>
                        <Show when=move || late.get()><Scope id="late">{hooks(log, "late")}</Scope></Show>
                    </Page>
                </Master>
            </BasePage>
        }
    })
    .await;
    let phase =
        |phase: &str, names: &str| names.split(' ').map(|name| format!("{phase} {name}")).collect::<Vec<_>>();
    let loading = "base page master outer inner";
    assert_eq!(
        log.take(),
        [phase("init", "inner outer base page master"), phase("load", loading), phase("ready", loading)]
            .concat()
    );
    late.set(true);
    until!(log.len() == 3);
    late.set(false);
    until!(log.len() == 4);
    assert_eq!(log.take(), ["init late", "load late", "ready late", "unload late"]);
    drop(stage);
    until!(log.len() == 5);
    assert_eq!(log.take(), phase("unload", "inner outer base page master"));
}

#[test]
async fn a_site_has_its_own_base_and_replaces_single_pages() {
    let site = Site::new().base("/trade/").page(|link: &Shop| (*link == Shop::Other).then_some("on account"));
    let _stage =
        open("/trade/orders/2", move || view! { <Site site>{shop(Log::new(), titled)}</Site> }.into_any())
            .await;
    assert_eq!(text("header"), "/orders/2");
    press("Other").await;
    assert_eq!([text("main"), location().pathname().unwrap()], ["on account", "/trade/other"]);
}

#[test]
async fn each_page_has_its_own_page_services_and_shares_the_apps() {
    let count = lasting(0_u32);
    let next = move || count.try_update(|count| std::mem::replace(count, *count + 1)).unwrap();
    let services = Services::new().app(move |_| Ok(u64::from(next()))).page(move |_| Ok(next()));
    let page = |_| {
        format!(
            "{} {} {}",
            *use_service::<u64>().unwrap(),
            *use_service::<u32>().unwrap(),
            *use_service::<u32>().unwrap()
        )
        .into_any()
    };
    let _stage =
        open("/", move || view! { <Services services>{shop(Log::new(), page)}</Services> }.into_any()).await;
    assert_eq!(text("main"), "0 1 1");
    press("Other").await;
    assert_eq!(text("main"), "0 2 2");
}

#[test]
async fn the_site_map_drives_menu_and_breadcrumbs_with_late_items_and_roles() {
    let roles = lasting(Vec::<String>::new());
    let gate = Gate::default();
    let waiting = gate.clone();
    let view = move || {
        let orders = LocalResource::new(move || {
            let loaded = waiting.wait();
            let order = SiteItem::new("Order 1", Shop::Order { id: 1 });
            async {
                (loaded.await, vec![SiteItem::new("Latest", Shop::Order { id: 2 }).with_items(vec![order])]).1
            }
        });
        view! {
            <Router>
                <SiteMap roles>
                    <SiteItem slot title="Home" link=Shop::Home>
                        <SiteItem slot title="Orders" more=Signal::derive(move || orders.get())/>
                        <SiteItem slot title="Admin" link=Shop::Other role="admin"/>
                    </SiteItem>
                    <Menu/>
                    <Breadcrumbs/>
                </SiteMap>
            </Router>
        }
        .into_any()
    };
    let _stage = open("/orders/1", view).await;
    assert_eq!([text(".fw-menu"), text(".fw-breadcrumbs")], ["Home Orders", ""]);
    gate.open().await;
    assert_eq!(
        [text(".fw-menu [aria-current]"), text(".fw-breadcrumbs")],
        ["Order 1", "Home Orders Latest Order 1"]
    );
    roles.set(vec!["admin".into()]);
    until!(text(".fw-menu") == "Home Orders Latest Order 1 Admin");
}

#[test]
async fn a_key_tells_two_pages_at_one_path_apart() {
    let key = lasting("1".to_owned());
    let _stage = mount(move || view! { <Page title="Order" key><Plain id="note"/></Page> }).await;
    type_into(&field("note"), "for one");
    for (next, expected) in [("2", ""), ("1", "for one")] {
        key.set(next.into());
        until!(field("note").value() == expected);
    }
}
