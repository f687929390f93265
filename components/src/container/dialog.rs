//! A modal dialog over a draft layer.

use crate::{
    browser::{Sheet, after_settling, focus_is_lost, use_stylesheet},
    culture::{Culture, use_culture},
    element_id::element_id,
    form::{Part, default_summary, enter_in_input, is_first_click},
    state::{Draft, State, expose, layered, use_state},
    surroundings::Surroundings,
};
use formwork_core::path::Id;
use leptos::{html, prelude::*};
use web_sys::{HtmlDialogElement, MouseEvent};

/// A [`Dialog`](fn@Dialog), as [`use_dialog`] and lookups find it.
#[derive(Clone, Copy)]
pub struct Dialog {
    draft: Draft,
    /// The number of dialogs around it.
    depth: u8,
    part: Part,
    is_open: State<bool>,
    is_checking: StoredValue<bool>,
    on_ok: Option<Callback<()>>,
}

/// The nearest dialog.
pub fn use_dialog() -> Option<Dialog> {
    use_context()
}

/// A native modal `dialog` whose inputs edit a draft of the state around it.
///
/// OK checks its inputs, and applies all changes at once. Cancel and Escape leave the original
/// untouched. After a reload it is open again, with its draft. Its children are built while it is open.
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
        let dialog =
            Dialog { draft, depth, part: Part::new(), is_open, is_checking: StoredValue::new(false), on_ok };
        dialog.part.provide();
        provide_context(dialog);
        expose(dialog);
        let (element, heading, culture) = (NodeRef::<html::Dialog>::new(), element_id(), use_culture());
        let is_built = dialog.follow(element);
        let (has_own_actions, heading_id) = (actions.is_some(), heading.clone());
        let content = move || {
            let (title, summary) = (title.clone(), default_summary());
            view! {
                <h2 id=heading_id.clone()>{move || title.get()}</h2>
                {summary} {children()}
                <div class="fw-actions">{actions.as_ref().map_or_else(|| dialog.buttons(ok.clone(), culture), ViewFn::run)}</div>
            }
        };
        let on_key = move |event| {
            let is_ours = |input: &web_sys::Element| {
                input.closest("form, dialog").ok().flatten() == element.get_untracked().map(Into::into)
            };
            // Left alone, Enter would submit the form around the dialog.
            if enter_in_input(&event).filter(is_ours).is_some() {
                event.prevent_default();
                (!has_own_actions).then(|| dialog.ok());
            }
        };
        let opener = opener.map(|text| {
            view! { <button type="button" class="fw-button" aria-haspopup="dialog" on:click=move |_| dialog.open()>{move || text.get()}</button> }
        });
        // A file input's `cancel` bubbles, and a `close` comes late, when the dialog may be open again.
        let on_cancel = move |event: web_sys::Event| {
            _ = (event.target() == event.current_target()).then(|| dialog.cancel())
        };
        let on_close = move |_| {
            _ = element
                .try_get_untracked()
                .flatten()
                .filter(|it| !it.open() && is_built.get_untracked())
                .map(|_| is_open.set(false))
        };
        view! {
            {opener}
            <dialog class="fw-dialog" aria-labelledby=heading node_ref=element on:cancel=on_cancel on:close=on_close on:keydown=on_key>
                {move || is_built.get().then(|| untrack(&content))}
            </dialog>
        }
    })
}

impl Dialog {
    /// Opens and closes the element, and gives whether its children are wanted.
    fn follow(self, element: NodeRef<html::Dialog>) -> Memo<bool> {
        // In a hidden section it could not be seen, and would still block the page.
        let is_hidden = use_context::<Surroundings>().map(|it| it.is_hidden).unwrap_or_default();
        let (is_open, is_closing) =
            (Memo::new(move |_| self.is_open.get() && !is_hidden.get()), RwSignal::new(false));
        Effect::new(move |_| {
            let (wanted, element): (_, HtmlDialogElement) = (is_open.get(), element.get()?);
            // The children outlast the closing a moment, so that bound inputs see the commit.
            wanted.then(|| is_closing.set(true));
            (!wanted).then(|| element.close());
            after_settling(move || match is_open.try_get_untracked() {
                // By now the children are there, and the browser can focus the first.
                Some(true) if !element.open() => _ = element.show_modal(),
                Some(false) if is_closing.get_untracked() => {
                    is_closing.set(false);
                    self.part.viewer().inspect(|(viewer, _)| viewer.forget_findings(&|_| true));
                    let is_lost = focus_is_lost() || element.contains(document().active_element().as_deref());
                    // After a reload the browser knows no element to give the focus back to.
                    let opener = element
                        .previous_element_sibling()
                        .filter(|it| is_lost && it.has_attribute("aria-haspopup"));
                    opener.map(|opener| {
                        wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(opener).focus()
                    });
                }
                _ => {}
            });
            Some(())
        });
        Memo::new(move |_| is_open.get() || is_closing.get())
    }

    fn buttons(self, ok: Option<TextProp>, culture: Culture) -> AnyView {
        let ok = move || ok.as_ref().map_or_else(|| culture.text("OK"), |ok| ok.get().to_string());
        view! {
            <button type="button" class="fw-button fw-primary" on:click=move |event: MouseEvent| _ = is_first_click(&event).then(|| self.ok())>{ok}</button>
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
                self.on_ok.map(|on_ok| on_ok.try_run(()));
            }
        });
    }

    /// Drops its changes, and closes.
    pub fn cancel(self) {
        self.draft.discard();
        self.is_open.set(false);
    }
}
