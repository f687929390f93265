//! A typed collection changes at once in this browser. Signed in, it syncs: try a second browser, and going offline.

use formwork::{Keyed, prelude::*};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
struct Task {
    title: String,
    #[serde(default)]
    is_done: bool,
}

#[component]
fn Tasks() -> impl IntoView {
    let tasks = use_collections().private::<Task>("tasks");
    let add = FormAction::new(move |task: Task| async move { Ok(tasks.create(&task).await.map(drop)?) });
    let row = move |task: Row<Keyed<Task>>| {
        let tick = move |_| _ = tasks.update(task.key(), |task| task.is_done = !task.is_done);
        view! {
            <div class="line">
                <span><label><input type="checkbox" prop:checked=move || task.read().value.is_done on:change=tick/> {move || task.get().value.title}</label></span>
                <button on:click=move |_| _ = tasks.delete(task.key())>"Delete"</button>
            </div>
        }
    };
    view! {
        <Form id="new" schema=Schema::new().require(["title"]) action=add>
            <TextBox id="title" label="New task"/>
            <div class="fw-actions"><Submit>"Add"</Submit> <SyncIndicator/></div>
        </Form>
        <UploadNotice/>
        <ConflictList/>
        <VirtualList id="tasks" label="Tasks" source=tasks key=|task| task.key.clone() row_size=44.0 children=row/>
    }
}

pub fn view() -> impl IntoView {
    view! {
        <SyncProvider server="/api">
            <LoginView signed_out=|| view! { <Panel title="Sign in with your Desk account" collapsed=true><SignInForm/></Panel> }/>
            <Tasks/>
        </SyncProvider>
    }
}
