//! A form over one of some records.

use super::{Fields, Records, seen::Seen};
use crate::{
    browser::{IN_BROWSER, Sheet, after_settling, use_stylesheet},
    culture::use_culture,
    form::{Form, FormAction, FormStatus, Place, Submit, message_of, use_form},
    state::{scoped, use_scope},
};
use formwork_core::{
    form::{Problem, Reply},
    model::{Model, RecordChanges},
    path::Id,
};
use leptos::prelude::*;

pub(super) const FORM: &str = "form";

pub(super) fn scope_of(key: Option<&Id>) -> Id {
    key.map_or_else(|| "new".into(), |key| format!("record {key}").into())
}

#[derive(Clone, PartialEq)]
enum Standing {
    Loading,
    Failed(String),
    Saved,
    /// It is new, or has been deleted. Saving adds it.
    Unsaved,
}

struct Editing<T: Model> {
    records: Records<T>,
    key: StoredValue<Option<Id>>,
    standing: RwSignal<Standing>,
    saved: RwSignal<T>,
    seen: StoredValue<Seen>,
    /// What the input lies over.
    beneath: Memo<T>,
    /// What the last saves were refused for. The user has seen any conflict among them.
    shown: StoredValue<Vec<Problem>>,
}

impl<T: Model> Clone for Editing<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Model> Copy for Editing<T> {}

/// A form that adds a record or edits one. Each record has a draft of its own.
///
/// A save sends only what was changed, with what the user had seen there. So it merges with what others
/// have saved meanwhile, or shows a conflict on its field, which saving again then wins.
#[component]
pub fn RecordForm<T: Model + Default>(
    /// Where the record lives.
    #[prop(into)]
    records: Records<T>,
    /// The record's key. Without one, it adds a record.
    #[prop(optional_no_strip)]
    key: Option<Id>,
    /// Runs once a save has been accepted, unless the user has typed on.
    #[prop(optional, into)]
    on_saved: Option<Callback<()>>,
    /// More buttons, after Save and Discard.
    #[prop(optional, into)]
    actions: ViewFn,
    /// The ids of inputs that are no part of the record. See [`FormAction::ignoring`].
    #[prop(optional)]
    ignoring: &'static [&'static str],
    /// The inputs. The default is [`Fields`].
    #[prop(optional)]
    children: Option<ChildrenFn>,
) -> impl IntoView {
    use_stylesheet(Sheet::MODEL);
    scoped(scope_of(key.as_ref()), move || {
        let culture = use_culture();
        let scope = use_scope();
        let saved = RwSignal::default();
        let seen = StoredValue::new(Seen::new(scope));
        let beneath =
            Memo::new_with_compare(move |_| seen.read_value().laid_over(&*saved.read()), |_, _| true);
        let editing = Editing {
            records,
            standing: RwSignal::new(if key.is_some() { Standing::Loading } else { Standing::Unsaved }),
            key: StoredValue::new(key),
            saved,
            seen,
            beneath,
            shown: StoredValue::default(),
        };
        editing.load();
        let action = FormAction::new(move |edited: T| async move {
            let reply = editing.save(edited).await?;
            if reply.problems.is_empty() && !reply.keeps_draft {
                // By then the form has cleared what it sent.
                after_settling(move || {
                    if let Some(on_saved) = on_saved.filter(|_| !untrack(|| scope.has_changes())) {
                        on_saved.try_run(());
                    }
                });
            }
            Ok(reply)
        });
        let mut action = action.ignoring(ignoring.iter().copied());
        if records.queues_files {
            action = action.queuing_files();
        }
        let has_record =
            Memo::new(move |_| matches!(editing.standing.get(), Standing::Saved | Standing::Unsaved));
        let form = move || {
            let inputs = children.clone();
            let actions = actions.clone();
            view! {
                <Form id=FORM value=beneath schema=T::schema() action>
                    {seen.get_value().follow(Place::here(), scope, saved)}
                    {inputs.map_or_else(|| view! { <Fields/> }.into_any(), |inputs| inputs())}
                    <div class="fw-actions">
                        <Submit>{move || culture.text("Save")}</Submit>
                        <DiscardButton/>
                        {actions.run()}
                        <FormStatus/>
                    </div>
                </Form>
            }
        };
        view! { {move || editing.notice()} {move || has_record.get().then(|| untrack(&form))} }
    })
}

#[component]
fn DiscardButton() -> impl IntoView {
    let culture = use_culture();
    let form = use_form();
    let is_idle = move || !form.is_some_and(|form| form.has_changes());
    view! { <button type="reset" class="fw-button" disabled=is_idle>{move || culture.text("Discard changes")}</button> }
}

impl<T: Model + Default> Editing<T> {
    fn load(self) {
        if IN_BROWSER {
            wasm_bindgen_futures::spawn_local(async move {
                if let Err(error) = self.reload().await {
                    self.standing.try_set(Standing::Failed(message_of(&error)));
                }
            });
        }
    }

    async fn reload(self) -> Result<(), Error> {
        let Some(key) = self.key.try_get_value().flatten() else { return Ok(()) };
        let found = self.records.get(key).await?;
        self.standing.try_set(if found.is_some() { Standing::Saved } else { Standing::Unsaved });
        // One that is deleted while it is open keeps its values, so that saving brings all of it back.
        if let Some(record) = found {
            self.saved.try_set(record);
        }
        Ok(())
    }

    fn notice(self) -> Option<AnyView> {
        let culture = use_culture();
        Some(match self.standing.get() {
            Standing::Loading => view! { <p class="fw-record-notice" role="status">{culture.text("Loading…")}</p> }.into_any(),
            Standing::Failed(why) => view! {
                <p class="fw-record-notice" role="alert">
                    {culture.text(&why)}
                    <button type="button" class="fw-button" on:click=move |_| self.load()>{culture.text("Try again")}</button>
                </p>
            }
            .into_any(),
            Standing::Unsaved if self.key.read_value().is_some() => {
                let text = culture.text("This record does not exist, or has been deleted. Saving adds it as a new one.");
                view! { <p class="fw-record-notice" role="alert">{text}</p> }.into_any()
            }
            Standing::Saved | Standing::Unsaved => return None,
        })
    }

    async fn save(self, edited: T) -> Result<Reply, Error> {
        let gone = || Problem::new("", "This cannot be sent from here any more.");
        let seen = self.seen.try_get_value().ok_or_else(gone)?;
        let reply = match self.standing.try_get_untracked().ok_or_else(gone)? {
            Standing::Saved => self.update(edited).await?,
            _ => self.create(edited).await?,
        };
        if reply.problems.is_empty() && !reply.keeps_draft {
            // Whatever stays typed is noted again, against what is saved now.
            seen.forget();
        }
        Ok(reply)
    }

    /// A deleted record may come back under another key. The form is then one for a new record.
    async fn create(self, record: T) -> Result<Reply, Error> {
        let reply = self.records.create(record).await?;
        if reply.problems.is_empty() && self.key.try_get_value().flatten().is_some() {
            _ = self.reload().await;
            if self.standing.try_get_untracked() == Some(Standing::Unsaved) {
                self.key.set_value(None);
                self.saved.set(T::default());
                self.standing.set(Standing::Unsaved);
            }
        }
        Ok(reply)
    }

    async fn update(self, edited: T) -> Result<Reply, Error> {
        let changes = RecordChanges::between(&*self.beneath.read_untracked(), &edited);
        let changes = changes.overruling(&self.shown.read_value());
        let reply = self.records.update(changes).await?;
        let is_accepted = reply.problems.is_empty();
        self.shown.try_update_value(|shown| {
            if is_accepted { shown.clear() } else { shown.extend(reply.problems.clone()) }
        });
        if self.reload().await.is_err() && is_accepted {
            self.saved.try_set(edited);
        }
        Ok(reply)
    }
}
