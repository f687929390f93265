//! One course, which every input has to pass.

use super::*;
use crate::support::test;
use leptos_router::{components::*, path};

#[derive(Clone, Copy)]
struct Kind {
    name: &'static str,
    view: fn() -> AnyView,
    /// What is typed, or the option that is clicked.
    entered: &'static str,
}

const OPTIONS: [&str; 2] = ["a", "b"];

/// The gallery's example of an app's own input.
#[allow(dead_code)]
#[path = "../../../examples/gallery/src/pages/own_input.rs"]
mod own_input;

const KINDS: &[Kind] = &[
    Kind { name: "time", view: || view! { <TimeBox id="it" label="It"/> }.into_any(), entered: "9:30pm" },
    Kind {
        name: "moment",
        view: || view! { <DateTimeBox id="it" label="It"/> }.into_any(),
        entered: "2026-1-2 9am",
    },
    Kind { name: "own", view: || view! { <own_input::Rating id="it" label="It"/> }.into_any(), entered: "5" },
    Kind { name: "files", view: || view! { <FileBox id="it" label="It"/> }.into_any(), entered: "a.txt" },
    Kind { name: "file", view: || view! { <OneFileBox id="it" label="It"/> }.into_any(), entered: "a.txt" },
    Kind {
        name: "tags",
        view: || {
            view! { <MultiSelect id="it" label="It" source=OPTIONS.to_vec() text=|it: &&str| it.to_string() free=true/> }.into_any()
        },
        entered: "c",
    },
    Kind {
        name: "tree",
        view: || {
            let source = TreeSource::new(OPTIONS.to_vec(), |it: &&str| *it);
            view! { <TreeBox id="it" label="It" source text=|it: &&str| it.to_string()/> }.into_any()
        },
        entered: "b",
    },
    Kind { name: "line", view: || view! { <TextBox id="it" label="It"/> }.into_any(), entered: " Ada " },
    Kind {
        name: "lines",
        view: || view! { <TextBox id="it" label="It" lines=2/> }.into_any(),
        entered: "a\nb",
    },
    Kind { name: "number", view: || view! { <NumberBox id="it" label="It"/> }.into_any(), entered: "1." },
    Kind { name: "date", view: || view! { <DateBox id="it" label="It"/> }.into_any(), entered: "2026-1-2" },
    Kind { name: "tick", view: || view! { <CheckBox id="it" label="It"/> }.into_any(), entered: "on" },
    Kind {
        name: "radio",
        view: || view! { <RadioGroup id="it" label="It" options=OPTIONS/> }.into_any(),
        entered: "b",
    },
    Kind {
        name: "ticks",
        view: || view! { <CheckList id="it" label="It" options=OPTIONS/> }.into_any(),
        entered: "b",
    },
    Kind {
        name: "select",
        view: || view! { <Select id="it" label="It" options=OPTIONS/> }.into_any(),
        entered: "b",
    },
    Kind {
        name: "suggestions",
        view: || {
            view! { <AutoComplete id="it" label="It" source=OPTIONS.to_vec() text=|it: &&str| it.to_string()/> }.into_any()
        },
        entered: "c",
    },
];

/// A password is the one input that must not outlast a reload.
const PASSWORD: Kind = Kind {
    name: "password",
    view: || view! { <TextBox id="it" label="It" password=true/> }.into_any(),
    entered: "hunter2",
};

fn elements(within: &str) -> Vec<HtmlInputElement> {
    let found =
        all(&format!("[data-stage] {within} :is(input, select, textarea, .fw-tree-box):not([aria-hidden])"));
    assert!(!found.is_empty(), "no input in {within}");
    found.into_iter().map(JsCast::unchecked_into).collect()
}

fn is_tick(element: &HtmlInputElement) -> bool {
    matches!(&*element.type_(), "checkbox" | "radio")
}

fn shown(within: &str) -> String {
    let is_native = |it: &&HtmlInputElement| it.type_() != "fieldset" && (!is_tick(it) || it.checked());
    let values: String = elements(within).iter().filter(is_native).map(HtmlInputElement::value).collect();
    values
        + &text(&format!("{within} :is(.fw-file-box bdi, .fw-tags li, [role=treeitem][aria-checked=true])"))
}

async fn enter(kind: Kind, within: &str) {
    let element = elements(within).pop().unwrap();
    if is_tick(&element) {
        element.click();
    } else if element.type_() == "file" {
        files::give(&element, "change", &format!("[new File(['bytes'], '{}')]", kind.entered));
    } else if element.type_() == "fieldset" {
        let node = format!("[data-stage] {within} [role=treeitem][aria-posinset='2']");
        until!(!all(&node).is_empty());
        all(&node)[0].click();
    } else {
        type_into(&element, kind.entered);
        fire(&element, "new Event('change', {bubbles: true})");
    }
    if kind.name == "tags" {
        fire(&element, "new KeyboardEvent('keydown', {key: 'Enter', cancelable: true})");
    }
    settle().await;
}

fn course(kind: Kind, is_disabled: RwSignal<bool>) -> impl IntoView {
    view! {
        <div id="alone"><Section disabled=is_disabled>{(kind.view)()}</Section></div>
        <Dialog id="edit" title="Edit" opener="Edit">{(kind.view)()}</Dialog>
        <VirtualList id="rows" source=Source::from_fn(|| 1000, |index| index) key=|index| *index row_size=120.0 style:height="240px" let:row>
            <div data-item=move || row.get()>{(kind.view)()}</div>
        </VirtualList>
        <a href="/elsewhere">"Elsewhere"</a>
    }
}

fn site(kind: Kind, is_disabled: RwSignal<bool>) -> impl IntoView {
    view! {
        <FileUploads uploader=|_| async { Ok("/files/1".to_owned()) }><Router>
            <Routes fallback=|| "Another page">
                <Route path=path!("/course") view=move || view! { <Page title="Course">{course(kind, is_disabled)}</Page> }/>
            </Routes>
        </Router></FileUploads>
    }
}

async fn scroll_to(row: usize) {
    one("[data-fw-list]:not(.fw-field *)").set_scroll_top(row as i32 * 120);
    until!(all(&format!("[data-item='{row}']")).iter().any(|row| row.get_client_rects().length() > 0));
    settle().await;
}

#[test]
async fn every_input_passes_a_cancelled_dialog_a_recycled_row_a_disabled_section_back_and_a_reload() {
    for kind in KINDS.iter().copied().chain([PASSWORD]) {
        let Kind { name, entered, .. } = kind;
        let is_disabled = lasting(false);
        let mut app = App::new();
        script("history.replaceState(null, '', '/course')");
        app.load(move || site(kind, is_disabled)).await;

        press("Edit").await;
        enter(kind, "dialog").await;
        assert_eq!([shown("dialog"), shown("#alone")], [entered, ""], "{name} in a dialog");
        press("Cancel").await;
        press("Edit").await;
        assert_eq!([shown("dialog"), shown("#alone")], ["", ""], "{name} after Cancel");
        enter(kind, "dialog").await;
        press("OK").await;
        assert_eq!(shown("#alone"), entered, "{name} after OK");

        enter(kind, "[data-item='1']").await;
        // Built anew and never touched, the row is one that gets recycled.
        for (row, in_view) in [(500, ""), (0, entered), (700, ""), (0, entered)] {
            scroll_to(row).await;
            let rows = [row, row + 1].map(|row| shown(&format!("[data-item='{row}']")));
            assert_eq!(rows, ["", in_view], "{name} at row {row}");
        }

        is_disabled.set(true);
        settle().await;
        assert!(elements("#alone").iter().all(|it| it.matches(":disabled").unwrap()), "{name} is disabled");
        is_disabled.set(false);

        press("Elsewhere").await;
        until!(page_text().contains("Another page"));
        history_step(-1).await;
        until!(has("[data-item='1']"));
        settle().await;
        assert_eq!([shown("#alone"), shown("[data-item='1']")], [entered; 2], "{name} after Back");

        let is_secret = name == PASSWORD.name;
        assert!(!app.stored().await.contains(PASSWORD.entered));
        app.load(move || site(kind, is_disabled)).await;
        until!(has("[data-item='1']"));
        settle().await;
        assert_eq!(
            [shown("#alone"), shown("[data-item='1']")],
            [if is_secret { "" } else { entered }; 2],
            "{name} after a reload"
        );
    }
}
