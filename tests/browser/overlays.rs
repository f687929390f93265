use crate::support::{test, *};
use formwork::{languages, prelude::*};
use futures::FutureExt;
use leptos::{prelude::*, task::spawn_local};
use std::time::Duration;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

async fn send(event: &str) {
    script(&format!("document.activeElement.dispatchEvent({event})"));
    frame().await;
    frame().await;
}

async fn key(name: &str) {
    send(&format!("new KeyboardEvent('keydown', {{key: '{name}', bubbles: true, cancelable: true}})")).await;
}

fn focused_text() -> String {
    focused().text_content().unwrap()
}

fn toasts() -> Vec<String> {
    all(".fw-toast > span").iter().map(|toast| toast.text_content().unwrap()).collect()
}

#[test]
async fn a_menu_button_follows_the_aria_pattern() {
    let log = Log::new();
    let scope = Cell::new();
    let _stage = mount(move || {
        scope.set(use_scope());
        view! {
            <MenuButton id="more" label="More">
                <MenuItem on_select=move || log.add(format!("copy from {}", focused_text()))>"Copy"</MenuItem>
                <MenuItem disabled=true on_select=move || log.add("paste")>"Paste"</MenuItem>
                <MenuSeparator/>
                <MenuItem checked=true on_select=|| ()>"Compact"</MenuItem>
            </MenuButton>
        }
    })
    .await;
    one("[aria-haspopup=menu]").focus().unwrap();
    for (name, expected) in [
        ("ArrowUp", "Compact"),
        ("ArrowDown", "Copy"),
        ("c", "Compact"),
        ("Home", "Copy"),
        ("ArrowDown", "Paste"),
    ] {
        key(name).await;
        assert_eq!(focused_text(), expected, "{name}");
    }
    assert!(
        has("[aria-expanded=true]")
            && has("[role=menu][aria-label=More] [role=menuitemcheckbox][aria-checked=true]")
    );
    press("Paste").await;
    key("Escape").await;
    assert!(!has("[role=menu]") && focused_text() == "More");

    scope.get().find::<MenuButton>("more").unwrap().with(|menu| menu.open()).unwrap();
    until!(focused_text() == "Copy");
    press("Copy").await;
    assert_eq!(log.take(), ["copy from More"]);
    press("More").await;
    script("document.body.dispatchEvent(new PointerEvent('pointerdown', {bubbles: true}))");
    until!(!has("[role=menu]"));
}

#[test]
async fn a_context_menu_stays_in_the_window_and_leaves_an_inputs_own_menu_alone() {
    let _stage = mount(|| {
        view! {
            <ContextMenu label="Card" items=|| view! { <MenuItem on_select=|| ()>"Archive"</MenuItem> }>
                <p tabindex="0">"Card"</p> <input/>
            </ContextMenu>
        }
    })
    .await;
    let right_click = "new MouseEvent('contextmenu', {bubbles: true, cancelable: true, clientX: innerWidth, clientY: innerHeight})";
    one("input").focus().unwrap();
    send(right_click).await;
    assert!(!has("[role=menu]"));

    let long_press = "new PointerEvent('pointerdown', {bubbles: true, pointerType: 'touch'})";
    for opening in
        [right_click, "new KeyboardEvent('keydown', {key: 'F10', shiftKey: true, bubbles: true})", long_press]
    {
        one("p").focus().unwrap();
        send(opening).await;
        until!(focused_text() == "Archive");
        let edges = one("[role=menu]").get_bounding_client_rect();
        let page = document().document_element().unwrap();
        assert!(edges.right() <= page.client_width().into() && edges.bottom() <= page.client_height().into());
        key("Escape").await;
        assert_eq!(focused_text(), "Card");
    }
}

#[test]
async fn a_menu_closes_when_its_row_is_given_another_item() {
    let scope = Cell::new();
    let _stage = mount(move || {
        scope.set(use_scope());
        view! {
            <VirtualList id="rows" source=Source::from_fn(|| 1000, |index| index) key=|index| *index row_size=40.0 style:height="80px" let:_row>
                <MenuButton id="more" label="More">"No item takes the focus"</MenuButton>
            </VirtualList>
        }
    })
    .await;
    scope.get().find::<MenuButton>("rows/0/more").unwrap().with(|menu| menu.open()).unwrap();
    until!(has("[role=menu]"));
    one("[data-fw-list]").set_scroll_top(20_000);
    until!(!has("[role=menu]"));
}

#[test]
async fn a_toast_outlasts_its_component_and_waits_while_it_has_the_focus() {
    #[component]
    fn Raiser(log: Log) -> impl IntoView {
        let toasts = use_toasts();
        toasts.show(
            Toast::new("<b>Archived.")
                .action("Undo", move || log.add("undone"))
                .duration(Duration::from_millis(1000)),
        );
        toasts.show(Toast::error("Failed."));
    }

    let log = Log::new();
    let is_shown = lasting(true);
    let stage = mount_now(
        move || view! { <button>"Page"</button> <Show when=move || is_shown.get()><Raiser log/></Show> },
    );
    one("button").focus().unwrap();
    until!(toasts() == ["<b>Archived.", "Failed."]);
    send("new KeyboardEvent('keydown', {code: 'KeyT', altKey: true, bubbles: true})").await;
    assert_eq!(focused().get_attribute("aria-label").unwrap(), "Dismiss");
    assert_eq!(all(".fw-toasts[aria-live=polite]").len(), 1);
    is_shown.set(false);
    gloo::timers::future::TimeoutFuture::new(1500).await;
    all(".fw-toast button")[0].click();
    until!(toasts() == ["Failed."]);
    assert_eq!(log.take(), ["undone"]);
    assert_eq!(focused_text(), "Page");
    drop(stage);
    until!(all(".fw-toasts").is_empty());
}

#[test]
async fn a_toast_can_be_reached_above_a_modal_dialog_and_goes_by_itself() {
    let raiser = Cell::new();
    let _stage = mount(move || {
        raiser.set(use_toasts());
        view! { <Dialog id="edit" title="Edit" opener="Open">"Text"</Dialog> }
    })
    .await;
    press("Open").await;
    until!(has("dialog[open]"));
    raiser.get().show(Toast::error("Stays."));
    raiser.get().show(Toast::new("Goes.").duration(Duration::from_millis(1500)));
    until!(toasts() == ["Stays.", "Goes."]);
    until!(toasts() == ["Stays."]);
    let can_be_reached = || {
        let button = all(".fw-toast button").remove(0);
        button.focus().unwrap();
        focused() == button.into()
    };
    assert!(can_be_reached());
    press("Cancel").await;
    until!(can_be_reached());
}

#[test]
async fn a_question_gives_its_answer_in_the_apps_language_and_leaves_nothing_behind() {
    let log = Log::new();
    script("document.cookie = 'formwork-culture=; Path=/; Max-Age=0'; localStorage.clear()");
    let ask = move |_| spawn_local(async move { log.add(confirm("Sure?").ok("Do it").dangerous().await) });
    let _stage = mount(move || view! { <Culture default="fr" messages=languages::french()><button on:click=ask>"Ask"</button></Culture> }).await;
    let answers = [
        "document.querySelector('[role=alertdialog] button').click()",
        "document.activeElement.click()",
        "dispatchEvent(new PopStateEvent('popstate'))",
    ];
    for (answer, expected) in answers.into_iter().zip(["true", "false", "false"]) {
        one("button").focus().unwrap();
        press("Ask").await;
        assert_eq!(focused_text(), "Annuler");
        script(answer);
        until!(log.len() == 1);
        assert_eq!(log.take(), [expected]);
        assert!(
            all("[role=alertdialog]").is_empty()
                && focused().unchecked_into::<HtmlElement>() == one("button")
        );
    }
    assert_eq!(confirm("Dropped?").into_future().now_or_never(), None);
    assert!(all("[role=alertdialog]").is_empty());
}
