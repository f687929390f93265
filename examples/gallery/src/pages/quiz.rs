//! The questions and their options are made at run time, and the score is found through lookup.
//! Answers stay with their questions through a reload and a new order.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq)]
struct Question(u32, u32);

impl Question {
    fn key(&self) -> String {
        format!("{} × {}", self.0, self.1)
    }

    fn options(self) -> Vec<String> {
        let mut options = [self.0 * self.1, self.0 * (self.1 + 1), (self.0 - 1) * self.1];
        options.rotate_left(self.0 as usize % 3);
        options.iter().map(u32::to_string).collect()
    }
}

pub fn view() -> impl IntoView {
    let count = use_state("count", || 3_u32);
    let is_reversed = use_state("reversed", || false);
    let scope = use_scope();
    let questions = Memo::new(move |_| {
        let asked = (0..count.get()).map(|number| Question(number + 3, number % 4 + 6));
        if is_reversed.get() { asked.rev().collect() } else { asked.collect::<Vec<_>>() }
    });
    let score = FormAction::new(move |_: serde::de::IgnoredAny| async move {
        let mut right = 0;
        for question in questions.get_untracked() {
            let answer = scope
                .find::<RadioGroup>(["quiz", "questions", &question.key(), "answer"])?
                .with(|group| group.get())?;
            right += u32::from(answer == (question.0 * question.1).to_string());
        }
        Ok(Reply::new().say(format!("{right} of {} are right.", count.get_untracked())).keep_draft())
    });
    view! {
        <Form id="quiz" action=score>
            <Repeater id="questions" items=questions key=Question::key let:question>
                <RadioGroup id="answer" label=move || format!("What is {}?", question.key()) options=move || question.get().options() rules=[required()]/>
            </Repeater>
            <div class="fw-actions">
                <Submit>"Score"</Submit>
                <button type="button" class="fw-button" on:click=move |_| count.update(|count| *count += 1)>"One more"</button>
                <button type="button" class="fw-button" on:click=move |_| is_reversed.update(|it| *it = !*it)>"Reverse"</button>
                <FormStatus/>
            </div>
        </Form>
    }
}
