//! Collections and actions over a back end of the app's own, which the test plays.

use crate::support::{test, *};
use formwork::prelude::*;
use formwork::{
    Answer, Cause, Change, Collection, Collections, Failure, SyncError, SyncStatus, Transport, protocol::*,
};
use futures::{StreamExt, channel::mpsc, stream::LocalBoxStream};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::sync::{Arc, Mutex};

#[derive(Default)]
struct Held {
    id: Option<String>,
    changes: Vec<Changed>,
    hints: Vec<mpsc::UnboundedSender<Hint>>,
    is_down: bool,
    is_slow: bool,
    keys: Vec<String>,
}

/// One collection in memory.
#[derive(Clone, Default)]
struct Memory(Arc<Mutex<Held>>, Gate);

impl Held {
    fn mark(&self) -> Mark {
        Mark { version: self.changes.len() as u64, stamp: 0 }
    }

    fn write(&mut self, edit: &Edit) -> Option<Refusal> {
        let fields: Map<_, _> = self
            .changes
            .iter()
            .filter(|it| it.record == edit.record)
            .map(|it| (it.field.clone(), it.value.clone()))
            .collect();
        let change = Changed {
            record: edit.record.clone(),
            field: edit.field.clone(),
            value: edit.value.clone(),
            version: self.mark().version + 1,
        };
        let refusal = edit.refusal(&fields, false);
        if refusal.is_none() {
            self.changes.push(change);
        }
        refusal
    }
}

impl Memory {
    fn held(&self) -> std::sync::MutexGuard<'_, Held> {
        self.0.lock().unwrap()
    }

    fn answer<'a, T>(&'a self, work: impl FnOnce(&mut Held) -> T + 'a) -> Answer<'a, T> {
        Box::pin(async move {
            if self.held().is_slow {
                self.1.wait().await;
            }
            let mut held = self.held();
            if held.is_down { Err(Failure::Unreachable("down".into())) } else { Ok(work(&mut held)) }
        })
    }

    /// Someone else's edit. `tells` sends the hint.
    fn edit(&self, record: &str, field: &str, value: impl Into<Value>, tells: bool) {
        let mut held = self.held();
        held.write(&Edit::overwriting(record, field, value.into()));
        held.hints
            .iter()
            .filter(|_| tells)
            .for_each(|hints| _ = hints.unbounded_send(Hint { collection: None }));
    }

    fn value(&self, record: &str, field: &str) -> Value {
        self.held()
            .changes
            .iter()
            .rfind(|it| it.record == record && it.field == field)
            .map(|it| it.value.clone())
            .unwrap_or_default()
    }
}

impl Transport for Memory {
    fn list(&self) -> Answer<'_, Listing> {
        self.answer(|held| {
            let published = |id: &String| Published {
                id: id.clone(),
                manifest: Manifest::default(),
                mark: held.mark(),
                role: Role::Owner,
            };
            Listing {
                epoch: "e".into(),
                collections: held.id.iter().map(published).collect(),
                ended: Vec::new(),
            }
        })
    }

    fn publish<'a>(&'a self, id: &'a str, _: &'a Manifest) -> Answer<'a, ()> {
        self.answer(|held| held.id = Some(id.into()))
    }

    fn push<'a>(&'a self, _: &'a str, push: &'a Push) -> Answer<'a, Pushed> {
        self.answer(|held| {
            let outcome = |it: &Mutation| {
                let refused = it
                    .edits
                    .iter()
                    .enumerate()
                    .filter_map(|(place, edit)| Some(Refused { place, refusal: held.write(edit)? }))
                    .collect();
                Outcome { number: it.number, mark: held.mark(), is_proposed: false, refused }
            };
            Pushed { outcomes: push.mutations.iter().map(outcome).collect() }
        })
    }

    fn pull<'a>(&'a self, _: &'a str, since: u64, _: Option<Mark>) -> Answer<'a, Pulled> {
        self.answer(move |held| Pulled {
            mark: held.mark(),
            more: false,
            proposals: 0,
            changes: held.changes[since as usize..].into(),
        })
    }

    fn hints(&self) -> LocalBoxStream<'static, Hint> {
        let (send, hints) = mpsc::unbounded();
        self.held().hints.push(send);
        hints.boxed_local()
    }

    fn act<'a>(&'a self, _: &'a str, act: &'a Act) -> Answer<'a, Reply> {
        self.held().keys.push(act.key.clone());
        self.answer(|_| Reply::new().set("note", "patched").stale("orders"))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Task {
    title: String,
    hours: u8,
}

fn task(title: &str, hours: u8) -> Task {
    Task { title: title.into(), hours }
}

struct Tab {
    app: App,
    server: Memory,
    handles: Cell<(Collections, Collection<Task>)>,
    events: Log,
    loads: Log,
}

impl Tab {
    async fn open() -> Self {
        let mut tab = Self {
            app: App::new(),
            server: Memory::default(),
            handles: Cell::new(),
            events: Log::new(),
            loads: Log::new(),
        };
        tab.reload().await;
        tab
    }

    async fn reload(&mut self) {
        let server = self.server.clone();
        let handles = self.handles;
        let events = self.events;
        let loads = self.loads;
        let page = move || {
            let tasks = use_collections().private::<Task>("tasks");
            handles.set((use_collections(), tasks));
            assert_eq!(untrack(|| (tasks.is_loaded(), Source::from(tasks).total())), (false, None));
            let title = |task: &Option<Task>| task.as_ref().map_or("-".into(), |it| it.title.clone());
            tasks.on_change(move |Change { old, new, is_own, .. }| {
                events.add(format!("{} {} {is_own}", title(old), title(new)));
            });
            let load = move || {
                loads.add("load");
                async { Ok(()) }
            };
            view! {
                <VirtualList id="tasks" source=tasks key=|it| it.key.clone() style:height="200px" let:it>{move || it.get().value.title}</VirtualList>
                <ConflictList/>
                <Form id="f" action=FormAction::server("place")><TextBox id="note" label="Note" attr:aria-label="Note"/><Submit>"Send"</Submit></Form>
                <UpdatePanel id="p" load triggers=[UpdateTrigger::topic("orders")] let:_it>""</UpdatePanel>
            }
        };
        let back_end = move |_: Option<&User>| server.clone();
        self.app.load(move || view! { <SyncProvider back_end>{page()}</SyncProvider> }).await;
        until!(self.status() != SyncStatus::Starting);
        assert!(untrack(|| self.tasks().is_loaded()));
    }

    fn tasks(&self) -> Collection<Task> {
        self.handles.get().1
    }

    fn status(&self) -> SyncStatus {
        self.handles.get().0.status()
    }

    async fn with_task() -> Self {
        let tab = Self::open().await;
        tab.tasks().insert("k", &task("old", 1)).await.unwrap();
        until!(tab.status() == SyncStatus::Synced);
        tab
    }
}

#[test]
async fn changes_show_at_once_with_events_and_in_a_list_and_are_synced_only_once_committed() {
    let tab = Tab::open().await;
    tab.server.held().is_slow = true;
    let tasks = tab.tasks();
    let first = tasks.create(&task("b", 1));
    let second = tasks.create(&task("a", 2));
    let key = tasks.records().get_untracked()[0].key.clone();
    tasks.update(&key, |task| task.title = "c".into());
    assert_eq!((tasks.get(&key), tab.status()), (Some(task("c", 1)), SyncStatus::Syncing));
    assert_eq!(
        (first.await, tasks.insert(&key, &Task::default()).await, tasks.delete("none").await),
        (Ok(key.clone()), Err(SyncError::Exists), Err(SyncError::NotFound))
    );
    until!(text(ROWS) == "c a");
    tasks.delete(second.await.unwrap());
    while tab.server.value(key.as_str(), "title") != "c" {
        assert_eq!(tab.status(), SyncStatus::Syncing);
        tab.server.1.open().await;
    }
    tab.server.held().is_slow = false;
    tab.server.1.open().await;
    until!(tab.status() == SyncStatus::Synced);
    tab.server.edit(key.as_str(), "title", "d", true);
    until!(text(ROWS) == "d");
    assert_eq!(tab.events.take(), ["- b true", "- a true", "b c true", "a - true", "c d false"]);
}

#[test]
async fn edits_made_offline_outlast_a_reload_and_merge_with_other_fields() {
    let mut tab = Tab::with_task().await;
    tab.server.held().is_down = true;
    tab.tasks().update("k", |task| task.title = "mine".into()).await.unwrap();
    tab.server.edit("k", "hours", 5, false);
    tab.reload().await;
    assert_eq!((tab.status(), tab.tasks().get("k")), (SyncStatus::Offline, Some(task("mine", 1))));
    tab.server.held().is_down = false;
    until!(tab.status() == SyncStatus::Synced);
    assert_eq!(
        (tab.tasks().get("k"), tab.server.value("k", "title")),
        (Some(task("mine", 5)), json!("mine"))
    );
}

#[test]
async fn a_conflict_is_settled_with_mine_theirs_or_a_new_value() {
    let tab = Tab::with_task().await;
    for (hours, button, settled) in [(10, "Keep theirs", 10), (20, "Keep mine", 21), (30, "Use this", 99)] {
        tab.server.edit("k", "hours", hours, false);
        tab.tasks().update("k", move |task| task.hours = hours + 1);
        until!(
            text("[role=alert]")
                .contains(&format!("you saved “{}”. Someone else changed it to “{hours}” first.", hours + 1))
        );
        assert_eq!(tab.status(), SyncStatus::NeedsAttention);
        type_into(&field("New value"), "99");
        frame().await;
        press(button).await;
        until!(tab.status() == SyncStatus::Synced);
        assert_eq!(
            (tab.tasks().get("k").unwrap().hours, tab.server.value("k", "hours")),
            (settled, json!(settled))
        );
    }
}

#[test]
async fn several_conflicts_that_come_later_are_settled_together_with_no_warning() {
    let logged = warnings();
    let tab = Tab::with_task().await;
    tab.server.edit("k", "hours", 2, false);
    tab.server.edit("k", "title", "theirs", false);
    tab.tasks().update("k", |mine| *mine = task("mine", 3));
    // Their values come with the next pull. Mine would only come back again if it were kept before that.
    until!(page_text().contains("changed it to “theirs”"));
    assert!(page_text().contains("2 of your changes were not taken."));
    press("Keep all mine").await;
    until!(tab.server.value("k", "title") == "mine" && tab.server.value("k", "hours") == 3);
    assert_eq!(logged(), "");
}

#[test]
async fn editing_a_record_that_someone_has_deleted_is_a_conflict_and_it_returns_only_when_asked() {
    let tab = Tab::with_task().await;
    tab.server.edit("k", LIVE, false, false);
    tab.tasks().update("k", |task| task.title = "mine".into());
    until!(tab.tasks().get("k").is_none());
    assert_eq!(tab.handles.get().0.conflicts()[0].cause, Cause::Deleted);
    frame().await;
    press("Keep mine").await;
    until!(tab.status() == SyncStatus::Synced);
    assert_eq!((tab.tasks().get("k"), tab.server.value("k", LIVE)), (Some(task("mine", 1)), json!(true)));
}

#[test]
async fn an_action_keeps_its_key_until_it_is_answered_or_the_input_changes_and_its_reply_patches_and_refreshes()
 {
    let mut tab = Tab::open().await;
    tab.server.held().is_down = true;
    for note in [Some("first"), Some("second"), None] {
        note.inspect(|note| type_into(&field("Note"), note));
        tab.server.held().is_down = note.is_some();
        tab.loads.take();
        press("Send").await;
        until!(!has("[aria-disabled]"));
        if note == Some("second") {
            assert!(text("[role=alert]").contains("cannot be reached"));
            tab.reload().await;
        }
    }
    let keys = tab.server.held().keys.clone();
    assert_eq!(keys.chunk_by(|a, b| a == b).map(<[_]>::len).collect::<Vec<_>>(), [3, 4]);
    assert_eq!((field("Note").value(), tab.loads.len()), ("patched".into(), 1));
}

#[test]
async fn an_update_may_itself_save_and_a_save_that_storage_refuses_is_taken_back_and_never_called_synced() {
    let tab = Tab::with_task().await;
    let tasks = tab.tasks();
    tasks.update("k", move |_| _ = tasks.insert("log", &task("updated", 0))).await.unwrap();
    until!(tab.status() == SyncStatus::Synced && tab.server.value("log", "title") == "updated");
    script(
        "window.put = IDBObjectStore.prototype.put; IDBObjectStore.prototype.put = () => { throw new Error('full') }",
    );
    let refused = tasks.update("k", |task| task.hours = 9).await;
    script("IDBObjectStore.prototype.put = put");
    assert!(matches!(refused, Err(SyncError::Storage(_))));
    assert_eq!((tasks.get("k"), tab.status()), (Some(task("old", 1)), SyncStatus::NeedsAttention));
}

#[test]
async fn a_queued_file_is_left_to_its_own_provider_and_its_record_is_sent_with_its_address() {
    let server = Memory::default();
    let gate = Gate::default();
    let page = {
        let gate = gate.clone();
        move || {
            let counts = use_collections().private::<Value>("counts");
            let save =
                FormAction::new(move |count: Value| async move { Ok(counts.insert("a", &count).await?) });
            let gate = gate.clone();
            let uploader = move |_: formwork::Upload| {
                let opened = gate.wait();
                async move {
                    opened.await;
                    Ok("/files/1".to_owned())
                }
            };
            view! {
                <FileUploads name="other" uploader=|_: formwork::Upload| async { Ok("/wrong".to_owned()) }>""</FileUploads>
                <FileUploads uploader>
                    <Form id="count" action=save.queuing_files()>
                        <OneFileBox id="photo" label="Photo"/>
                        <Submit>"Save"</Submit>
                    </Form>
                </FileUploads>
                <ConflictList/>
                <SyncIndicator/>
            }
        }
    };
    let mut app = App::new();
    let own = server.clone();
    let back_end = move |_: Option<&User>| own.clone();
    app.load(move || view! { <SyncProvider back_end>{page()}</SyncProvider> }).await;
    until!(has(".fw-sync") && all(".fw-sync")[0].inner_text() == "Synced");

    crate::form::files::give(&all("input[type=file]")[0], "change", "[new File(['1'], 'a.txt')]");
    until!(has(".fw-file-box li"));
    all("button[type=submit]")[0].click();
    until!(!has(".fw-file-box li") && server.held().id.is_some());
    assert_eq!(server.value("a", "photo"), Value::Null);

    gate.open().await;
    until!(server.value("a", "photo")["url"] == "/files/1");
    assert!(!has(".fw-conflicts button"));
}
