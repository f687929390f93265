use formwork::prelude::*;
use gloo::timers::future::TimeoutFuture;
use leptos::prelude::*;
use std::{any::Any, sync::Arc};
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, HtmlInputElement};

pub use wasm_bindgen_test::wasm_bindgen_test as test;

/// Waits for a condition.
macro_rules! until {
    ($condition:expr) => {
        for tries in 0.. {
            if $condition {
                break;
            }
            assert!(tries < 400, "never true: {}\n{}", stringify!($condition), crate::support::page_text());
            crate::support::frame().await;
        }
    };
}
pub(crate) use until;

pub fn page_text() -> String {
    all("[data-stage]").last().map(HtmlElement::inner_text).unwrap_or_default().chars().take(600).collect()
}

/// Ends just after the next paint.
pub async fn frame() {
    let (done, painted) = futures::channel::oneshot::channel();
    request_animation_frame(move || _ = done.send(()));
    painted.await.unwrap();
    TimeoutFuture::new(0).await;
}

/// A mounted app.
pub struct Stage {
    pub root: HtmlElement,
    _mounted: Box<dyn Any>,
}

impl Drop for Stage {
    fn drop(&mut self) {
        self._mounted = Box::new(());
        self.root.remove();
    }
}

pub fn mount_now<V: IntoView + 'static>(view: impl FnOnce() -> V + 'static) -> Stage {
    // A failed test leaves its stage behind.
    for stage in &all("[data-stage], #formwork-panic") {
        stage.remove();
    }
    let root: HtmlElement = document().create_element("div").unwrap().unchecked_into();
    root.set_attribute("data-stage", "").unwrap();
    document().body().unwrap().prepend_with_node_1(&root).unwrap();
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let view: Box<dyn FnOnce() -> AnyView> = Box::new(move || view().into_any());
    // An owner with no parent, so that no test inherits another's context.
    let top = Owner::default();
    Stage { _mounted: Box::new((top.with(|| leptos::mount::mount_to(root.clone(), view)), top)), root }
}

pub async fn mount<V: IntoView + 'static>(view: impl FnOnce() -> V + 'static) -> Stage {
    let stage = mount_now(view);
    frame().await;
    frame().await;
    stage
}

/// An app with real storage. Loading it again drops all that it had in memory, as a reload does.
pub struct App {
    pub name: String,
    stage: Option<Stage>,
    scope: Cell<Scope>,
}

impl App {
    pub fn new() -> Self {
        Self { name: format!("test-{}", js_sys::Math::random()), stage: None, scope: Cell::new() }
    }

    pub fn start<V: IntoView + 'static>(&mut self, view: impl FnOnce() -> V + Send + 'static) {
        self.stage = None;
        let name = self.name.clone();
        let scope = self.scope;
        let view: Box<dyn FnOnce() -> AnyView + Send> =
            Box::new(move || (scope.set(use_scope()), view()).into_any());
        self.stage = Some(mount_now(move || view! { <Formwork name>{view()}</Formwork> }));
    }

    pub async fn load<V: IntoView + 'static>(&mut self, view: impl FnOnce() -> V + Send + 'static) {
        self.start(view);
        until!(self.scope().is_restored());
        frame().await;
    }

    pub fn scope(&self) -> Scope {
        self.scope.get()
    }

    /// Everything in this app's IndexedDB and in web storage, once the journal is folded.
    pub async fn stored(&self) -> String {
        until!(
            !script("return Object.keys(localStorage).join()")
                .as_string()
                .unwrap()
                .contains(&format!("{}/journal", self.name))
        );
        let read = format!(
            "return new Promise(done => indexedDB.open('formwork/{}/drafts').onsuccess = e => {{
                const store = e.target.result.transaction('records').objectStore('records');
                const keys = store.getAllKeys(), values = store.getAll();
                values.onsuccess = () => done(JSON.stringify([keys.result, values.result, localStorage, sessionStorage]));
            }})",
            self.name
        );
        js_sys::Promise::from(script(&read)).await.unwrap().as_string().unwrap()
    }
}

/// A value that a view hands out to its test. It belongs to no owner.
pub struct Cell<T: 'static>(&'static std::sync::Mutex<Option<T>>);

impl<T> Clone for Cell<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Cell<T> {}

impl<T: Clone> Cell<T> {
    pub fn new() -> Self {
        Self(Box::leak(Box::default()))
    }

    pub fn set(self, value: T) {
        *self.0.lock().unwrap() = Some(value);
    }

    pub fn get(self) -> T {
        self.0.lock().unwrap().clone().unwrap()
    }
}

#[derive(Clone, Copy)]
pub struct Log(&'static std::sync::Mutex<Vec<String>>);

impl Log {
    pub fn new() -> Self {
        Self(Box::leak(Box::default()))
    }

    pub fn add(self, line: impl ToString) {
        self.0.lock().unwrap().push(line.to_string());
    }

    pub fn take(self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    pub fn len(self) -> usize {
        self.0.lock().unwrap().len()
    }
}

/// A signal that outlives every stage.
pub fn lasting<T: Send + Sync + 'static>(value: T) -> RwSignal<T> {
    let owner = Owner::default();
    let signal = owner.with(|| RwSignal::new(value));
    std::mem::forget(owner);
    signal
}

pub fn script(body: &str) -> JsValue {
    js_sys::Function::new_no_args(body).call0(&JsValue::NULL).unwrap()
}

/// Gathers `console.warn` and `console.error` from now on. The result gives what has come.
pub fn warnings() -> impl Fn() -> String {
    script(
        "window.warned = [];
        window.logError ??= console.error;
        console.warn = (...parts) => warned.push(parts.join(' '));
        console.error = (...parts) => { console.warn(...parts); logError(...parts) }",
    );
    || script("return warned.join('\\n')").as_string().unwrap()
}

/// Whether one element shows in its whole width inside another.
pub fn is_inside(inner: &str, outer: &str) -> bool {
    let inner = one(inner).get_bounding_client_rect();
    let outer = one(outer).get_bounding_client_rect();
    inner.left() > outer.left() - 1.0 && inner.right() < outer.right() + 1.0
}

pub fn all(selector: &str) -> Vec<HtmlElement> {
    let found = document().query_selector_all(selector).unwrap();
    (0..found.length()).map(|at| found.item(at).unwrap().unchecked_into()).collect()
}

#[track_caller]
pub fn one(selector: &str) -> HtmlElement {
    let mut found = all(&format!("[data-stage] {selector}"));
    assert_eq!(found.len(), 1, "elements for `{selector}`\n{}", page_text());
    found.remove(0)
}

pub fn has(selector: &str) -> bool {
    !all(&format!("[data-stage] {selector}")).is_empty()
}

/// A list's rows, for [`text`]. WebKit runs them together in the text of the list itself.
pub const ROWS: &str = "[role=listitem]:not([style*='display: none'])";

/// The visible text, with white space folded.
pub fn text(selector: &str) -> String {
    all(&format!("[data-stage] {selector}"))
        .iter()
        .flat_map(|it| it.inner_text().split_whitespace().map(String::from).collect::<Vec<_>>())
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
pub fn field(label: &str) -> HtmlInputElement {
    one(&format!("[aria-label='{label}']")).unchecked_into()
}

#[track_caller]
pub fn type_into(input: &HtmlInputElement, text: &str) {
    input.set_value(text);
    let options = web_sys::EventInit::new();
    options.set_bubbles(true);
    input.dispatch_event(&web_sys::Event::new_with_event_init_dict("input", &options).unwrap()).unwrap();
}

/// Clicks the button or link with this text.
pub async fn press(name: &str) {
    let found =
        all("[data-stage] :is(button, a)").into_iter().find(|it| it.text_content().unwrap().trim() == name);
    found.unwrap_or_else(|| panic!("nothing to press called {name}\n{}", page_text())).click();
    frame().await;
    frame().await;
}

pub fn focused() -> Element {
    document().active_element().unwrap()
}

/// A text box that is a control, written as an app would.
#[derive(Clone, Copy)]
pub struct Plain {
    pub text: State<String>,
}

#[component]
pub fn Plain(
    #[prop(into)] id: Id,
    #[prop(optional)] default: &'static str,
    #[prop(optional, into)] label: Option<String>,
) -> impl IntoView {
    let label = label.unwrap_or_else(|| id.to_string());
    scoped(id, move || {
        let text = use_value(move || default.to_owned());
        expose(Plain { text });
        view! { <input aria-label=label bind:value=text/> }
    })
}

/// Shows the errors of its children in `<output>`.
#[component]
pub fn Boundary(children: Children) -> impl IntoView {
    let list = |errors: ArcRwSignal<Errors>| {
        move || errors.get().into_iter().map(|(_, error)| error.to_string()).collect::<String>()
    };
    view! { <ErrorBoundary fallback=move |errors| view! { <output>{list(errors)}</output> }>{children()}</ErrorBoundary> }
}

/// Async work that ends when the test says so.
#[derive(Clone, Default)]
pub struct Gate(Arc<std::sync::Mutex<Vec<futures::channel::oneshot::Sender<()>>>>);

impl Gate {
    pub fn wait(&self) -> impl Future<Output = ()> + Send + use<> {
        let (open, opened) = futures::channel::oneshot::channel();
        self.0.lock().unwrap().push(open);
        async { _ = opened.await }
    }

    /// How many still wait. Those that were cancelled do not.
    pub fn waiting(&self) -> usize {
        self.0.lock().unwrap().iter().filter(|it| !it.is_canceled()).count()
    }

    pub async fn open(&self) {
        self.0.lock().unwrap().clear();
        frame().await;
        frame().await;
    }
}
