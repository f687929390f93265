//! A question that is answered with yes or no.

use crate::{
    browser::{IN_BROWSER, Sheet, use_stylesheet},
    culture::Culture,
    form::is_first_click,
};
use futures::{channel::oneshot, future::LocalBoxFuture};
use gloo::events::EventListener;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlDialogElement, MouseEvent};

const YES: &str = "yes";

/// See [`confirm`].
#[must_use = "it asks only when it is awaited"]
pub struct Confirm {
    question: String,
    ok: Option<String>,
    is_dangerous: bool,
    culture: Culture,
}

/// Asks in a modal dialog, and gives whether the user agrees. Escape and Back say no. It needs no provider.
///
/// In a recycled row, read the item's key before asking, since the row may show another by the answer.
///
/// ```
/// # use formwork::prelude::*;
/// # async fn delete() {}
/// # async fn on_click() {
/// if confirm("Delete this order?").ok("Delete").dangerous().await {
///     delete().await;
/// }
/// # }
/// ```
pub fn confirm(question: impl Into<String>) -> Confirm {
    Confirm { question: question.into(), ok: None, is_dangerous: false, culture: Culture::anywhere() }
}

/// Takes the dialog away, also when the future that asks is dropped.
struct Asking {
    dialog: HtmlDialogElement,
    owner: Owner,
}

impl Drop for Asking {
    fn drop(&mut self) {
        self.dialog.close();
        self.dialog.remove();
        self.owner.cleanup();
    }
}

impl Confirm {
    /// Replaces "OK". Name the action, such as "Delete".
    pub fn ok(self, text: impl Into<String>) -> Self {
        Self { ok: Some(text.into()), ..self }
    }

    /// For what cannot be undone: the button is red, and Cancel has the focus.
    pub fn dangerous(self) -> Self {
        Self { is_dangerous: true, ..self }
    }

    async fn ask(self) -> Option<bool> {
        use_stylesheet(Sheet::FORM);
        use_stylesheet(Sheet::CONTAINER);
        let dialog: HtmlDialogElement = document().create_element("dialog").ok()?.unchecked_into();
        dialog.set_class_name("fw-dialog fw-confirm");
        dialog.set_attribute("role", "alertdialog").ok()?;
        dialog.set_attribute("aria-label", &self.question).ok()?;
        let asking = Asking { dialog: dialog.clone(), owner: Owner::default() };
        let mut content = asking.owner.with(|| untrack(|| self.content(&dialog)).build());
        content.mount(&dialog, None);
        document().body()?.append_child(&dialog).ok()?;

        let (say_closed, closed) = oneshot::channel();
        let _on_close = EventListener::once(&dialog, "close", move |_| _ = say_closed.send(()));
        let _on_back = EventListener::once(&window(), "popstate", move |_| dialog.close());
        asking.dialog.show_modal().ok()?;
        closed.await.ok()?;
        Some(asking.dialog.return_value() == YES)
    }

    fn content(self, dialog: &HtmlDialogElement) -> AnyView {
        let Self { question, ok, is_dangerous, culture } = self;
        let answer = |answer: &'static str| {
            let dialog = dialog.clone();
            move |click: MouseEvent| {
                if is_first_click(&click) {
                    dialog.close_with_return_value(answer);
                }
            }
        };
        view! {
            <p>{question}</p>
            <div class="fw-actions">
                <button type="button" class="fw-button fw-primary" class:fw-danger=is_dangerous on:click=answer(YES)>
                    {ok.unwrap_or_else(|| culture.text("OK"))}
                </button>
                <button type="button" class="fw-button" autofocus=is_dangerous on:click=answer("")>{culture.text("Cancel")}</button>
            </div>
        }
        .into_any()
    }
}

impl IntoFuture for Confirm {
    type Output = bool;
    type IntoFuture = LocalBoxFuture<'static, bool>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async move { IN_BROWSER && self.ask().await.unwrap_or(false) })
    }
}
