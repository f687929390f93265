//! The example of `docs/recipes/testing.md`. An app copies it whole, so it uses nothing from `support`.

use formwork::prelude::*;
use gloo::timers::future::TimeoutFuture;
use leptos::{mount::mount_to, prelude::*};
use std::any::Any;
use wasm_bindgen::JsCast;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{Event, EventInit, HtmlElement, HtmlInputElement};

wasm_bindgen_test_configure!(run_in_browser);

#[derive(serde::Deserialize)]
struct Guest {
    name: String,
}

/// The component under test. In an app, import it from your library.
#[component]
fn GuestForm() -> impl IntoView {
    let schema = Schema::new().require(["name"]);
    let action = FormAction::new(|guest: Guest| async move {
        let message = format!("Welcome, {}.", guest.name);
        Ok(Reply::new().say(message))
    });
    view! {
        <Form id="guest" schema action>
            <TextBox id="name" label="Name"/>
            <Submit>"Register"</Submit>
            <FormStatus/>
        </Form>
    }
}

/// A mounted app. Dropping it unmounts the app.
struct TestApp {
    root: HtmlElement,
    _mounted: Box<dyn Any>,
}

impl TestApp {
    /// Apps with the same `name` share their drafts.
    fn mount(name: &'static str) -> Self {
        let root: HtmlElement = document().create_element("div").unwrap().unchecked_into();
        document().body().unwrap().append_child(&root).unwrap();
        let mounted = mount_to(root.clone(), move || {
            view! { <Formwork name><GuestForm/></Formwork> }
        });
        Self { root, _mounted: Box::new(mounted) }
    }

    fn element(&self, selector: &str, text: &str) -> HtmlElement {
        let candidates = self.root.query_selector_all(selector).unwrap();
        for index in 0..candidates.length() {
            let element: HtmlElement = candidates.item(index).unwrap().unchecked_into();
            if element.text_content().unwrap_or_default().trim() == text {
                return element;
            }
        }
        panic!("no {selector} has the text {text:?}");
    }

    fn input(&self, label: &str) -> HtmlInputElement {
        let id = self.element("label", label).get_attribute("for").unwrap();
        document().get_element_by_id(&id).unwrap().unchecked_into()
    }

    fn fill(&self, label: &str, text: &str) {
        let input = self.input(label);
        input.set_value(text);
        let options = EventInit::new();
        options.set_bubbles(true);
        let event = Event::new_with_event_init_dict("input", &options).unwrap();
        input.dispatch_event(&event).unwrap();
    }

    /// Fails the test if the condition is still false after about five seconds.
    async fn wait_until(&self, condition: impl Fn() -> bool) {
        for _ in 0..500 {
            TimeoutFuture::new(10).await;
            if condition() {
                return;
            }
        }
        panic!("timed out, and the page shows: {}", self.root.inner_text());
    }
}

impl Drop for TestApp {
    fn drop(&mut self) {
        self.root.remove();
    }
}

#[wasm_bindgen_test]
async fn a_guest_needs_a_name_to_register() {
    let app = TestApp::mount("register");

    app.element("button", "Register").click();
    app.wait_until(|| app.input("Name").has_attribute("aria-invalid")).await;

    app.fill("Name", "Ada");
    app.element("button", "Register").click();
    app.wait_until(|| app.root.inner_text().contains("Welcome, Ada.")).await;
}

#[wasm_bindgen_test]
async fn a_draft_survives_a_restart() {
    let app = TestApp::mount("restart");
    app.fill("Name", "Grace");
    drop(app);

    let app = TestApp::mount("restart");
    app.wait_until(|| app.input("Name").value() == "Grace").await;
}
