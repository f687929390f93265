//! An issue's comments.

use crate::{
    api::{create_comment, delete_comment, list_comments},
    model::Comment,
};
use formwork::{Toasts, prelude::*};
use leptos::{prelude::*, task::spawn_local};

#[component]
pub fn Comments(issue: i64) -> impl IntoView {
    let toasts = use_toasts();
    // An Undo can come after this component has gone, so it holds a trigger that belongs to none.
    let changed = StoredValue::new(ArcTrigger::new());
    let loaded = LocalResource::new(move || {
        changed.read_value().track();
        list_comments(issue)
    });
    let comments = Signal::derive(move || loaded.get().and_then(Result::ok).unwrap_or_default());
    let action = FormAction::from_server_fn(move |comment: Comment| {
        let changed = changed.get_value();
        async move { create_comment(comment).await.inspect(|_| changed.notify()) }
    });
    let comment_view = move |comment: Row<Comment>| {
        let on_select = move || spawn_local(delete(comment.get_untracked(), changed.get_value(), toasts));
        view! {
            <article>
                <p>{move || comment.get().text}</p>
                <MenuButton label="Actions"><MenuItem on_select>"Delete comment"</MenuItem></MenuButton>
            </article>
        }
    };
    view! {
        <section class="comments" aria-labelledby="comments">
            <h3 id="comments">"Comments"</h3>
            <Repeater id="comments" items=comments key=|comment| comment.id children=comment_view/>
            <Form id="comment" value=Comment { issue, ..Comment::default() } schema=Comment::schema() action>
                <Fields/>
                <div class="fw-actions"><Submit>"Add comment"</Submit></div>
            </Form>
        </section>
    }
}

async fn delete(comment: Comment, changed: ArcTrigger, toasts: Toasts) {
    if delete_comment(comment.record_key()).await.is_err() {
        return toasts.show(Toast::error("The comment was not deleted. Try again."));
    }
    changed.notify();
    offer_undo(Toast::new("The comment is deleted."), comment, changed, toasts);
}

fn offer_undo(toast: Toast, comment: Comment, changed: ArcTrigger, toasts: Toasts) {
    toasts.show(toast.action("Undo", move || spawn_local(restore(comment.clone(), changed.clone(), toasts))));
}

async fn restore(comment: Comment, changed: ArcTrigger, toasts: Toasts) {
    match create_comment(comment.clone()).await {
        Ok(reply) if reply.problems.is_empty() => changed.notify(),
        _ => offer_undo(Toast::error("The comment could not be brought back."), comment, changed, toasts),
    }
}
