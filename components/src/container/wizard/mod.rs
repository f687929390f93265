//! A form in steps.

mod history;

use super::fold::in_own_owner;
use crate::{
    browser::after_settling,
    context::Surroundings,
    culture::use_culture,
    form::{Editor, Form, Part, STEP, enter_in_input, is_first_click, use_form},
    markup::{Reporter, live::aria_flag},
    state::{Scope, State, expose, scoped, use_scope, use_state},
};
use formwork_core::path::Id;
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, MouseEvent};

/// One step of a [`Wizard`](fn@Wizard). It adds nothing to the paths of its inputs.
#[slot]
pub struct Step {
    /// Names it among the steps.
    #[prop(into)]
    id: Id,
    /// Its heading.
    #[prop(into)]
    title: TextProp,
    /// Leaves it out. A step is also left out while the schema says that none of its inputs applies,
    /// and only that keeps their values from being checked and sent.
    #[prop(optional, into)]
    skip: Signal<bool>,
    /// Its inputs.
    children: ChildrenFn,
}

impl Step {
    pub(crate) fn new(id: &str, title: TextProp, children: ChildrenFn) -> Self {
        Self { id: id.into(), title, skip: false.into(), children }
    }
}

#[derive(Clone)]
struct Known {
    id: Id,
    part: Part,
    is_skipped: Memo<bool>,
}

/// A [`Wizard`](fn@Wizard), as lookups find it.
#[derive(Clone, Copy)]
pub struct Wizard {
    form: Form,
    scope: Scope,
    steps: StoredValue<Vec<Known>>,
    chosen: State<Option<Id>>,
    is_checking: StoredValue<bool>,
    root: NodeRef<html::Div>,
}

#[derive(Debug, thiserror::Error)]
#[error("the wizard `{0}` is in no form: put it inside <Form>, whose object its steps edit")]
struct NoForm(Id);

/// Shows its form one step at a time. Next checks the step's inputs, and the last step submits.
///
/// Back and Forward in the browser move between steps, and a reload resumes at the same one.
///
/// ```
/// # use {formwork::{prelude::*, rule::*}, leptos::prelude::*};
/// # fn page(action: FormAction) -> impl IntoView {
/// view! {
///     <Form id="claim" action>
///         <Wizard id="steps">
///             <Step slot id="who" title="About you"><TextBox id="name" label="Name" rules=[required()]/></Step>
///             <Step slot id="what" title="The cost"><NumberBox id="amount" label="Amount" places=2/></Step>
///         </Wizard>
///     </Form>
/// }
/// # }
/// ```
#[component]
pub fn Wizard(
    /// The wizard is a control with this id. Its steps' inputs do not lie below it.
    #[prop(into)]
    id: Id,
    /// The steps.
    step: Vec<Step>,
    /// The text of the last step's button.
    #[prop(optional, into)]
    finish: Option<TextProp>,
) -> impl IntoView {
    let Some(form) = use_form() else { return Reporter::here().in_place_of_view(NoForm(id)) };
    let know = |step: &Step| {
        let part = Part::new();
        let skip = step.skip;
        Known { id: step.id.clone(), part, is_skipped: Memo::new(move |_| skip.get() || !part.applies()) }
    };
    let steps = StoredValue::new(step.iter().map(know).collect::<Vec<_>>());
    let root = NodeRef::new();
    let culture = use_culture();
    let mut made = None;
    let control = scoped(id, || {
        let chosen = use_state(STEP, || None).control();
        made.insert(Wizard {
            form,
            scope: use_scope(),
            steps,
            chosen,
            is_checking: StoredValue::new(false),
            root,
        })
        .install();
    });
    let Some(wizard) = made else { return ().into_any() };
    let at = Memo::new(move |_| wizard.at());
    let is_last = Memo::new(move |_| wizard.after(at.get()).is_none());
    let is_only = Memo::new(move |_| is_last.get() && wizard.before(at.get()).is_none());
    let mark = |(index, step): (usize, &Step)| {
        let title = step.title.clone();
        let is_skipped = steps.read_value()[index].is_skipped;
        view! { <li hidden=is_skipped aria-current=move || (at.get() == index).then_some("step")>{move || title.get()}</li> }
    };
    let marks = step.iter().enumerate().map(mark).collect_view();
    let panel = |(index, Step { title, skip, children, .. }): (usize, Step)| {
        in_own_owner(None, move || {
            let is_hidden = Signal::derive(move || at.get() != index);
            let is_left_out = Memo::new(move |_| skip.get());
            steps.read_value()[index].part.provide();
            Surroundings::provide(false.into(), is_hidden);
            view! {
                <fieldset class="fw-section fw-step" tabindex="-1" hidden=is_hidden>
                    <legend class:fw-unseen=is_only>{move || title.get()}</legend>
                    {move || (!is_left_out.get()).then(|| untrack(&*children))}
                </fieldset>
            }
            .into_any()
        })
    };
    let forward = move || match (&finish, is_last.get()) {
        (Some(finish), true) => finish.get().to_string(),
        (_, is_last) => culture.text(if is_last { "Finish" } else { "Next" }),
    };
    let on_next = move |event: MouseEvent| {
        event.prevent_default();
        if is_first_click(&event) {
            wizard.next();
        }
    };
    let on_key = move |event| {
        if enter_in_input(&event).is_some() {
            event.prevent_default();
            wizard.next();
        }
    };
    view! {
        <div class="fw-wizard" node_ref=root on:keydown=on_key>
            {control}
            <ol aria-label=move || culture.text("Steps") hidden=is_only>{marks}</ol>
            {step.into_iter().enumerate().map(panel).collect_view()}
            <div class="fw-actions">
                <button type="submit" class="fw-button fw-primary" aria-disabled=move || aria_flag(form.is_sending()) on:click=on_next>{forward}</button>
                <button type="button" class="fw-button" hidden=move || wizard.before(at.get()).is_none() on:click=move |_| wizard.back()>{move || culture.text("Back")}</button>
            </div>
        </div>
    }
    .into_any()
}

impl Wizard {
    fn install(self) {
        expose(self);
        history::follow(
            move || untrack(|| self.scope.path()),
            move |id| {
                if let Some(to) = self.index_of(&id) {
                    self.go(to, false);
                }
            },
        );
        Editor::current().on_reveal(move |path| {
            let holder = self.steps().iter().position(|step| !step.is_skipped.get() && step.part.holds(path));
            if let Some(index) = holder {
                self.show(index, true);
            }
        });
    }

    fn steps(self) -> Vec<Known> {
        self.steps.try_get_value().unwrap_or_default()
    }

    fn index_of(self, id: &Id) -> Option<usize> {
        self.steps().iter().position(|step| step.id == *id)
    }

    fn shown(self) -> impl DoubleEndedIterator<Item = usize> {
        self.steps()
            .into_iter()
            .enumerate()
            .filter(|(_, step)| step.is_skipped.try_get() == Some(false))
            .map(|(index, _)| index)
    }

    fn after(self, index: usize) -> Option<usize> {
        self.shown().find(|other| *other > index)
    }

    fn before(self, index: usize) -> Option<usize> {
        self.shown().rfind(|other| *other < index)
    }

    /// A step that has come to be skipped gives way to the next.
    fn at(self) -> usize {
        let chosen = self.chosen.try_get().flatten().and_then(|id| self.index_of(&id)).unwrap_or(0);
        self.shown().find(|index| *index >= chosen).or_else(|| self.before(chosen)).unwrap_or(0)
    }

    /// The id of the step that shows. Reactive.
    pub fn current(self) -> Option<Id> {
        self.steps().get(self.at()).map(|step| step.id.clone())
    }

    /// Checks this step and goes on, or on the last one submits the form.
    pub fn next(self) {
        match untrack(|| self.after(self.at())) {
            Some(next) => self.go(next, true),
            None => self.form.submit(),
        }
    }

    /// Goes to the step before.
    pub fn back(self) {
        if let Some(index) = untrack(|| self.before(self.at())) {
            self.go(index, true);
        }
    }

    /// Every step on the way forward is checked, so that Forward cannot pass one that has been spoiled.
    fn go(self, to: usize, is_new_entry: bool) {
        if self.is_checking.try_update_value(|it| std::mem::replace(it, true)) != Some(false) {
            return;
        }
        wasm_bindgen_futures::spawn_local(async move {
            let mut at = untrack(|| self.at());
            let mut is_well = true;
            while let Some(step) = self.steps().get(at).filter(|_| is_well && at < to) {
                is_well = step.part.check().await;
                at = untrack(|| self.after(at)).unwrap_or(to);
            }
            self.is_checking.try_set_value(false);
            // The steps of a form that was sent are still in the history, and the empty one has done no wrong.
            if !is_well
                && !is_new_entry
                && untrack(|| self.chosen.try_get() == Some(None) && !self.form.has_changes())
            {
                self.form.hide_problems();
            }
            if is_well {
                self.show(to, is_new_entry);
                // The step has the focus before its inputs, so that a screen reader says its title.
                after_settling(move || {
                    let step = self
                        .root
                        .try_get_untracked()
                        .flatten()
                        .and_then(|root| root.query_selector(".fw-step:not([hidden])").ok()?);
                    if let Some(step) = step {
                        _ = step.unchecked_into::<HtmlElement>().focus();
                    }
                });
            }
        });
    }

    fn show(self, index: usize, is_new_entry: bool) {
        let Some((path, from)) = untrack(|| self.scope.path().zip(self.current())) else { return };
        let Some(to) = self.steps().get(index).map(|step| step.id.clone()) else { return };
        if to == from {
            return;
        }
        self.chosen.set(Some(to.clone()));
        if is_new_entry {
            history::push(&path, &from, &to);
        }
    }
}
