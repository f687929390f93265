//! Short messages at the window's edge.

use crate::{
    browser::{IN_BROWSER, Sheet, after_settling, focus_in_place, keep_alive, select_all, use_stylesheet},
    context::ambient,
    culture::{Culture, use_culture},
    form::is_first_click,
    markup::Icon,
};
use gloo::{events::EventListener, timers::callback::Interval};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{sync::Arc, time::Duration};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

const SHOWN_FOR: Duration = Duration::from_secs(5);
const SHOWN_WITH_ACTION_FOR: Duration = Duration::from_secs(12);
const TICK_MS: u32 = 250;
/// Further ones wait their turn.
const MOST_SHOWN: usize = 4;

#[derive(Clone)]
struct Action {
    label: String,
    run: Arc<dyn Fn() + Send + Sync>,
}

/// A message for [`Toasts::show`]. Any text converts to one.
#[derive(Clone)]
pub struct Toast {
    text: String,
    action: Option<Action>,
    is_error: bool,
    duration: Option<Duration>,
}

impl Toast {
    /// It shows for 5 seconds.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), action: None, is_error: false, duration: None }
    }

    /// It stays until it is dismissed.
    pub fn error(text: impl Into<String>) -> Self {
        Self { is_error: true, ..Self::new(text) }
    }

    /// Adds a button, such as Undo, and so shows for 12 seconds.
    ///
    /// The toast outlasts its page, so let `run` hold only what outlasts that too, such as a [`Pinned`](crate::Pinned).
    #[must_use]
    pub fn action(self, label: impl Into<String>, run: impl Fn() + Send + Sync + 'static) -> Self {
        Self { action: Some(Action { label: label.into(), run: Arc::new(run) }), ..self }
    }

    /// Sets how long it shows. The time stands still while the toasts have the pointer or the focus, or the tab is hidden.
    #[must_use]
    pub fn duration(self, duration: Duration) -> Self {
        Self { duration: Some(duration), ..self }
    }

    fn time(&self) -> Duration {
        self.duration.unwrap_or(match self.action {
            _ if self.is_error => Duration::MAX,
            Some(_) => SHOWN_WITH_ACTION_FOR,
            None => SHOWN_FOR,
        })
    }
}

impl From<&str> for Toast {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for Toast {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

#[derive(Clone)]
struct Raised {
    number: u64,
    toast: Toast,
    left: Duration,
    close_label: String,
}

/// The app's one list of toasts.
#[derive(Clone, Copy)]
struct Stack {
    raised: RwSignal<Vec<Raised>>,
    count: StoredValue<u64>,
    region: StoredValue<Option<SendWrapper<HtmlElement>>>,
    /// What had the focus before the toasts took it.
    left_from: StoredValue<Option<SendWrapper<Element>>>,
}

/// Raises toasts. It stays good after its component has gone. See [`use_toasts`].
#[derive(Clone, Copy)]
pub struct Toasts {
    stack: Stack,
    culture: Culture,
}

/// The app's toasts. They need no provider, are announced, and outlast a navigation. Alt+T goes to the newest.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// #[component]
/// fn Archive(is_archived: ArcRwSignal<bool>) -> impl IntoView {
///     let toasts = use_toasts();
///     let archive = move |_| {
///         is_archived.set(true);
///         let is_archived = is_archived.clone();
///         toasts.show(Toast::new("Archived.").action("Undo", move || is_archived.set(false)));
///     };
///     view! { <button on:click=archive>"Archive"</button> }
/// }
/// ```
pub fn use_toasts() -> Toasts {
    Toasts { stack: ambient::or_provide(Stack::start), culture: use_culture() }
}

impl Toasts {
    /// Shows a toast. Its text is shown as it is given.
    pub fn show(self, toast: impl Into<Toast>) {
        let Self { stack, culture } = self;
        let Some(region) = stack.region() else { return };
        _ = region.set_attribute("aria-label", &untrack(|| culture.text("Notifications (Alt+T)")));
        stack.keep_on_top();
        stack.count.update_value(|count| *count += 1);
        let toast = toast.into();
        let close_label = untrack(|| culture.text("Dismiss"));
        let raised = Raised { number: stack.count.get_value(), left: toast.time(), toast, close_label };
        // A screen reader speaks a live region only if it was there before its text.
        after_settling(move || _ = stack.raised.try_update(|all| all.push(raised)));
    }
}

impl Stack {
    fn start() -> Self {
        let stack = Self {
            raised: RwSignal::default(),
            count: StoredValue::default(),
            region: StoredValue::new(None),
            left_from: StoredValue::new(None),
        };
        if IN_BROWSER && let Ok(region) = document().create_element("section") {
            stack.install(region.unchecked_into());
        }
        stack
    }

    fn install(self, region: HtmlElement) {
        use_stylesheet(Sheet::TOAST);
        region.set_class_name("fw-toasts");
        _ = region.set_attribute("aria-live", "polite");
        _ = region.set_attribute("popover", "manual");
        let shown = move || self.raised.read().iter().take(MOST_SHOWN).cloned().collect::<Vec<_>>();
        let toasts = move || view! { <For each=shown key=|raised| raised.number children=move |raised| self.toast_view(raised)/> };
        // `For` holds on to its owner. Were that the app's topmost, it could never be dropped.
        let owner = Owner::new();
        let mut toasts = owner.with(|| toasts().into_any().build());
        toasts.mount(&region, None);
        keep_alive((toasts, owner));
        keep_alive(EventListener::new(&window(), "keydown", move |event| self.on_key(event.unchecked_ref())));
        let has_any = Memo::new(move |_| !self.raised.read().is_empty());
        Effect::new(
            move |_| if has_any.get() { Some(Interval::new(TICK_MS, move || self.tick())) } else { None },
        );
        let region = SendWrapper::new(region);
        self.region.set_value(Some(region.clone()));
        on_cleanup(move || region.remove());
    }

    fn region(self) -> Option<HtmlElement> {
        self.region.try_with_value(|region| region.as_deref().cloned())?
    }

    /// All outside a modal dialog is inert, so the toasts move into the topmost one.
    fn keep_on_top(self) {
        let Some(region) = self.region() else { return };
        let Some(body) = document().body() else { return };
        let home = select_all(&body, "dialog:modal").pop().unwrap_or(body.into());
        if region.parent_element().as_ref() != Some(&home) {
            _ = home.append_child(&region);
            _ = region.show_popover();
        }
    }

    fn tick(self) {
        self.keep_on_top();
        let is_attended =
            self.region().is_some_and(|region| region.matches(":hover, :focus-within") == Ok(true));
        if is_attended || document().hidden() {
            return;
        }
        self.raised.try_maybe_update(|all| {
            let before = all.len();
            for raised in all.iter_mut().take(MOST_SHOWN) {
                raised.left = raised.left.saturating_sub(Duration::from_millis(TICK_MS.into()));
            }
            all.retain(|raised| !raised.left.is_zero());
            (all.len() < before, ())
        });
    }

    fn on_key(self, key: &KeyboardEvent) {
        // By the key's place, since Alt changes its letter on a Mac.
        if !key.alt_key() || key.ctrl_key() || key.code() != "KeyT" {
            return;
        }
        let newest =
            self.region().and_then(|region| region.query_selector(".fw-toast:last-of-type button").ok()?);
        if let Some(button) = newest {
            focus_in_place(button.unchecked_ref());
        }
    }

    fn note_focus(self, event: &web_sys::FocusEvent) {
        let from = event.related_target().and_then(|from| from.dyn_into::<Element>().ok());
        if let Some(from) = from.filter(|from| from.closest(".fw-toasts") == Ok(None)) {
            self.left_from.set_value(Some(SendWrapper::new(from)));
        }
    }

    fn dismiss(self, number: u64) {
        if let Some(from) = self.left_from.try_update_value(Option::take).flatten() {
            focus_in_place(from.unchecked_ref());
        }
        self.raised.try_update(|all| all.retain(|raised| raised.number != number));
    }

    fn toast_view(self, Raised { number, toast, close_label, .. }: Raised) -> AnyView {
        let action = toast.action.map(|Action { label, run }| {
            // By the second click of a double click, another toast has moved under the pointer.
            let on_click = move |click| {
                if is_first_click(&click) {
                    self.dismiss(number);
                    run();
                }
            };
            view! { <button type="button" class="fw-button" on:click=on_click>{label}</button> }
        });
        let on_dismiss = move |click| {
            if is_first_click(&click) {
                self.dismiss(number);
            }
        };
        let on_key = move |key: KeyboardEvent| {
            if key.key() == "Escape" {
                key.prevent_default();
                self.dismiss(number);
            }
        };
        view! {
            <div class="fw-toast" data-error=toast.is_error on:keydown=on_key on:focusin=move |event| self.note_focus(&event)>
                <span>{toast.text}</span>
                {action}
                <button type="button" class="fw-button" aria-label=close_label on:click=on_dismiss>
                    {Icon::CLOSE.view()}
                </button>
            </div>
        }
        .into_any()
    }
}
