//! A modal dialog over a draft layer.

use crate::{
    browser::{
        IN_BROWSER, Sheet, after_settling, focus_is_lost, is_composing, keep_alive, now, use_stylesheet,
    },
    context::Surroundings,
    culture::{Culture, use_culture},
    form::{Part, default_summary, enter_in_input, is_first_click},
    prerender::element_id,
    state::{Draft, State, expose, layered, use_state},
};
use formwork_core::path::Id;
use gloo::events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlDialogElement, HtmlElement, KeyboardEvent, MouseEvent};

/// A request to close that comes this soon after Escape was caused by it.
const ESCAPE_MS: u64 = 500;

/// A [`Dialog`](fn@Dialog), as [`use_dialog`] and lookups find it.
#[derive(Clone, Copy)]
pub struct Dialog {
    draft: Draft,
    /// The number of dialogs around it.
    depth: u8,
    part: Part,
    is_open: State<bool>,
    is_checking: StoredValue<bool>,
    /// When Escape was last pressed, in milliseconds since 1970.
    escaped_at: StoredValue<u64>,
    on_ok: Option<Callback<()>>,
}

/// The nearest dialog.
pub fn use_dialog() -> Option<Dialog> {
    use_context()
}

/// A native modal `dialog` whose inputs edit a draft of the state around it.
///
/// OK checks its inputs, and applies all changes at once. Cancel and Escape drop them, and leave the
/// original untouched. A phone's Back closes it, and keeps them for the next opening. After a reload it
/// is open again, with its draft. Its children are built while it is open.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn page() -> impl IntoView {
/// let name = use_field::<String>("name");
/// view! {
///     <p>{name}</p>
///     <Dialog id="rename" title="Rename" opener="Rename…"><TextBox id="name" label="Name"/></Dialog>
/// }
/// # }
/// ```
#[component]
pub fn Dialog(
    /// The dialog is a draft layer with this id.
    #[prop(into)]
    id: Id,
    /// The heading.
    #[prop(into)]
    title: TextProp,
    /// The text of a button that opens it. Without one, [find](crate::Scope::find) the dialog and [`open`](Dialog::open) it.
    #[prop(optional, into)]
    opener: Option<TextProp>,
    /// The text of the OK button.
    #[prop(optional, into)]
    ok: Option<TextProp>,
    /// Runs once the changes are applied.
    #[prop(optional, into)]
    on_ok: Option<Callback<()>>,
    /// Replaces OK and Cancel. See [`use_dialog`].
    #[prop(optional, into)]
    actions: Option<ViewFn>,
    children: ChildrenFn,
) -> impl IntoView {
    use_stylesheet(Sheet::FORM);
    use_stylesheet(Sheet::CONTAINER);
    // State in a layer shadows that beneath, so a dialog in a dialog needs a name of its own.
    let depth = use_dialog().map_or(0, |outer| outer.depth + 1);
    let is_open = use_state(format!("fw:open {depth} {id}"), || false).control();
    layered(id, move |draft| {
        let dialog = Dialog {
            draft,
            depth,
            part: Part::new(),
            is_open,
            is_checking: StoredValue::new(false),
            escaped_at: StoredValue::new(0),
            on_ok,
        };
        dialog.part.provide();
        provide_context(dialog);
        expose(dialog);
        let element = NodeRef::<html::Dialog>::new();
        let heading = element_id();
        let culture = use_culture();
        let is_built = dialog.follow(element);
        let has_own_actions = actions.is_some();
        let heading_id = heading.clone();
        let content = move || {
            dialog.listen_for_escape();
            let title = title.clone();
            let summary = default_summary();
            view! {
                <h2 id=heading_id.clone()>{move || title.get()}</h2>
                {summary} {children()}
                <div class="fw-actions">{actions.as_ref().map_or_else(|| dialog.buttons(ok.clone(), culture), ViewFn::run)}</div>
            }
        };
        let on_key = move |event| {
            let is_ours = |input: &Element| {
                input.closest("form, dialog").ok().flatten() == element.get_untracked().map(Into::into)
            };
            // Left alone, Enter would submit the form around the dialog.
            if enter_in_input(&event).filter(is_ours).is_some() {
                event.prevent_default();
                if !has_own_actions {
                    dialog.ok();
                }
            }
        };
        let opener = opener.map(|text| {
            view! { <button type="button" class="fw-button" aria-haspopup="dialog" on:click=move |_| dialog.open()>{move || text.get()}</button> }
        });
        // A file input's `cancel` bubbles.
        let on_cancel = move |event: Event| {
            if event.target() == event.current_target() {
                dialog.on_close_request();
            }
        };
        // This comes late, when the dialog may be open again.
        let on_close = move |_| {
            let is_closed = element.try_get_untracked().flatten().is_some_and(|element| !element.open());
            if is_closed && is_built.get_untracked() {
                is_open.set(false);
            }
        };
        view! {
            {opener}
            <dialog class="fw-dialog" aria-labelledby=heading node_ref=element on:cancel=on_cancel on:close=on_close on:keydown=on_key>
                {move || is_built.get().then(|| untrack(&content))}
            </dialog>
        }
    })
}

/// After a reload the browser knows no element to give the focus back to.
fn focus_opener(dialog: &Element) {
    let is_lost = focus_is_lost() || dialog.contains(document().active_element().as_deref());
    if is_lost
        && let Some(opener) = dialog.previous_element_sibling()
        && opener.has_attribute("aria-haspopup")
    {
        _ = opener.unchecked_into::<HtmlElement>().focus();
    }
}

impl Dialog {
    /// Opens and closes the element, and gives whether its children are wanted.
    fn follow(self, element: NodeRef<html::Dialog>) -> Memo<bool> {
        // In a hidden section it could not be seen, and would still block the page.
        let is_hidden = use_context::<Surroundings>().map(|it| it.is_hidden).unwrap_or_default();
        let is_open = Memo::new(move |_| self.is_open.get() && !is_hidden.get());
        // The children outlast the closing a moment, so that bound inputs see the commit.
        let is_closing = RwSignal::new(false);
        Effect::new(move |_| {
            let is_wanted = is_open.get();
            let Some(element): Option<HtmlDialogElement> = element.get() else { return };
            if is_wanted {
                is_closing.set(true);
            } else {
                element.close();
            }
            after_settling(move || match is_open.try_get_untracked() {
                // By now the children are there, and the browser can focus the first.
                Some(true) if !element.open() => _ = element.show_modal(),
                Some(false) if is_closing.get_untracked() => {
                    is_closing.set(false);
                    if let Some((viewer, _)) = self.part.viewer() {
                        viewer.forget_findings(&|_| true);
                    }
                    focus_opener(&element);
                }
                _ => {}
            });
        });
        Memo::new(move |_| is_open.get() || is_closing.get())
    }

    /// The browser's `cancel` event does not say whether Escape or a phone's Back caused it, so the key is noted.
    /// It is heard on the window, since the focus may have fallen to the body.
    fn listen_for_escape(self) {
        if !IN_BROWSER {
            return;
        }
        let on_key = move |event: &Event| {
            let Some(key) = event.dyn_ref::<KeyboardEvent>().filter(|key| key.key() == "Escape") else {
                return;
            };
            if is_composing(key) {
                key.prevent_default();
            } else {
                self.escaped_at.try_set_value(now());
            }
        };
        let options = EventListenerOptions { phase: EventListenerPhase::Capture, passive: false };
        keep_alive(EventListener::new_with_options(&window(), "keydown", options, on_key));
    }

    fn on_close_request(self) {
        let escaped_at = self.escaped_at.try_update_value(std::mem::take).unwrap_or_default();
        if now().abs_diff(escaped_at) < ESCAPE_MS {
            self.draft.discard();
        }
        self.is_open.set(false);
    }

    fn buttons(self, ok: Option<TextProp>, culture: Culture) -> AnyView {
        let ok = move || ok.as_ref().map_or_else(|| culture.text("OK"), |ok| ok.get().to_string());
        let on_ok = move |event: MouseEvent| {
            if is_first_click(&event) {
                self.ok();
            }
        };
        view! {
            <button type="button" class="fw-button fw-primary" on:click=on_ok>{ok}</button>
            <button type="button" class="fw-button" on:click=move |_| self.cancel()>{move || culture.text("Cancel")}</button>
        }
        .into_any()
    }

    /// Opens it.
    pub fn open(self) {
        self.is_open.set(true);
    }

    /// Whether it is open. Reactive.
    pub fn is_open(self) -> bool {
        self.is_open.try_get().unwrap_or(false)
    }

    /// Checks its inputs and, if all is well, applies its changes and closes.
    pub fn ok(self) {
        if self.is_checking.try_update_value(|it| std::mem::replace(it, true)) != Some(false) {
            return;
        }
        wasm_bindgen_futures::spawn_local(async move {
            let is_well = self.part.check().await;
            self.is_checking.try_set_value(false);
            if is_well && self.is_open.try_get_untracked() == Some(true) {
                self.draft.commit();
                self.is_open.set(false);
                if let Some(on_ok) = self.on_ok {
                    on_ok.try_run(());
                }
            }
        });
    }

    /// Drops its changes, and closes.
    pub fn cancel(self) {
        self.draft.discard();
        self.is_open.set(false);
    }
}
