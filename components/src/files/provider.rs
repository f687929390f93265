//! The component that gives file inputs their uploader.

use super::{
    disk::FileDisk,
    queue::ProvidedQueue,
    transfer::{Shared, Stage},
    transfers::Transfers,
    uploader::Uploader,
};
use crate::{
    browser::{IN_BROWSER, keep_alive},
    context::ambient::AppName,
    culture::use_culture,
    form::{BeforeSending, Held, Place, Submission},
    overlay::{Toast, use_toasts},
    state::Node,
};
use formwork_core::form::{Attachment, Problem};
use futures::future::{Either, select};
use gloo::{
    events::{EventListener, EventListenerOptions},
    timers::{callback::Interval, future::TimeoutFuture},
};
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use send_wrapper::SendWrapper;
use std::{pin::pin, rc::Rc, sync::Arc};

const LOOK_FOR_FORM_MS: u32 = 250;
/// Nothing says when a closed tab's draft is deleted.
const SWEEP_PAUSE_MS: u32 = 60_000;

/// Tells the user that a submit was given up, and gives the form's problem.
type OnLeft = Arc<dyn Fn() -> Problem + Send + Sync>;

/// The nearest provider's transfers. A server has none.
#[derive(Clone, Default)]
pub(super) struct Provided(Option<SendWrapper<Rc<Transfers>>>);

impl Provided {
    pub fn transfers(&self) -> Option<Rc<Transfers>> {
        self.0.as_deref().cloned()
    }
}

/// Keeps and uploads the files of each [`FileBox`](fn@super::FileBox) inside. A form inside waits for its files,
/// unless it [saves to a collection](crate::FormAction::queuing_files).
///
/// Put it near the top, inside [`Formwork`](crate::Formwork) and any `SyncProvider`. Uploads then go on from page to page.
///
/// ```
/// # use {formwork::{Tus, prelude::*}, leptos::prelude::*};
/// # fn app() -> impl IntoView {
/// view! {
///     <Formwork name="claims">
///         <FileUploads uploader=Tus::new("/files")>
///             <FileBox id="receipts" label="Receipts"/>
///         </FileUploads>
///     </Formwork>
/// }
/// # }
/// ```
#[component]
pub fn FileUploads(
    /// What carries the files to a server.
    uploader: impl Uploader,
    /// Tells it from the app's others, if it has several. Each resumes only its own files.
    #[prop(optional, into)]
    name: String,
    children: Children,
) -> impl IntoView {
    let uploader: Box<dyn Uploader> = Box::new(uploader);
    Owner::new().with(|| {
        let transfers = if IN_BROWSER { Some(start(uploader, name)) } else { None };
        provide_context(Provided(transfers));
        OwnedView::new(children())
    })
}

fn start(uploader: Box<dyn Uploader>, name: String) -> SendWrapper<Rc<Transfers>> {
    let disk = Rc::new(FileDisk::new(&AppName::current()));
    let shared = Shared { name, uploader, disk, copying: ().into(), uploads: ArcRwSignal::new(0) };
    let runtime = Node::current().runtime;
    let queue = use_context().map(|ProvidedQueue(queue)| queue.take());
    let transfers = SendWrapper::new(Transfers::start(shared, runtime.clone(), use_context(), queue));

    let following = transfers.clone();
    runtime.listen(move |changes, _| following.note(changes));
    let finishing = transfers.clone();
    let toasts = use_toasts();
    let culture = use_culture();
    let on_left: OnLeft = Arc::new(move || {
        let problem = Problem::new(
            "",
            "The form was not sent, since it was left before its files were uploaded. Its draft is kept.",
        );
        toasts.show(Toast::error(culture.problem(&problem)));
        problem
    });
    let prepare = move |(action, form)| after_uploads(action, form, finishing.clone(), on_left.clone());
    provide_context(BeforeSending(Callback::new(prepare)));
    listen(&transfers);
    let sweeping = transfers.clone();
    keep_alive(Interval::new(SWEEP_PAUSE_MS, move || sweeping.sweep_soon()));
    let stopping = transfers.clone();
    on_cleanup(move || {
        for transfer in stopping.all() {
            transfer.stop_sending();
        }
    });
    transfers
}

/// An action may read its page's signals, so it does not start once its form has gone.
fn after_uploads(
    Held(run): Held,
    form: Place,
    transfers: SendWrapper<Rc<Transfers>>,
    on_left: OnLeft,
) -> Held {
    Held(Arc::new(move |mut submission: Submission| {
        let run = run.clone();
        let transfers = transfers.clone();
        let on_left = on_left.clone();
        let lens = move || form.viewer_untracked().map(|(viewer, _)| viewer.lens);
        let at_first = lens();
        Box::pin(async move {
            if !Attachment::all_in(&submission.value).iter().all(Attachment::is_uploaded) {
                let is_there = || at_first.is_some() && lens() == at_first;
                let left = async {
                    while is_there() {
                        TimeoutFuture::new(LOOK_FOR_FORM_MS).await;
                    }
                };
                let ready = async {
                    if submission.queues_files && transfers.enqueue(&mut submission.value).await {
                        return Ok(());
                    }
                    transfers.finish(&mut submission.value).await
                };
                let finished = match select(pin!(ready), pin!(left)).await {
                    Either::Left((finished, _)) => Some(finished).filter(|_| is_there()),
                    Either::Right(_) => None,
                };
                finished.unwrap_or_else(|| Err(on_left()))?;
            }
            untrack(|| run(submission)).await
        })
    }))
}

fn listen(transfers: &Rc<Transfers>) {
    let guarded = transfers.clone();
    let guard = move |event: &web_sys::Event| {
        if guarded.all().iter().any(|transfer| transfer.status.read_untracked().is_at_risk()) {
            event.prevent_default();
        }
    };
    let waiting = transfers.clone();
    let resume = move |_: &web_sys::Event| {
        for transfer in waiting.all().iter().filter(|transfer| transfer.stage() == Stage::Interrupted) {
            transfer.send_again();
        }
    };
    keep_alive([
        EventListener::new_with_options(
            &window(),
            "beforeunload",
            EventListenerOptions::enable_prevent_default(),
            guard,
        ),
        EventListener::new(&window(), "online", resume),
    ]);
}
