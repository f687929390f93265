//! The component that gives file inputs their uploader.

use super::{
    disk::FileDisk,
    transfer::{Shared, Stage},
    transfers::Transfers,
    uploader::Uploader,
};
use crate::{
    ambient::AppName,
    browser::{IN_BROWSER, keep_alive},
    form::{BeforeSending, Held, Submission},
    state::Node,
};
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use send_wrapper::SendWrapper;
use std::{rc::Rc, sync::Arc};

/// The nearest provider's transfers. A server has none.
#[derive(Clone, Default)]
pub(super) struct Provided(Option<SendWrapper<Rc<Transfers>>>);

impl Provided {
    pub fn transfers(&self) -> Option<Rc<Transfers>> {
        self.0.as_deref().cloned()
    }
}

/// Keeps and uploads the files of each [`FileBox`](fn@super::FileBox) inside. A form inside waits for its files.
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
        provide_context(Provided(IN_BROWSER.then(|| start(uploader, name))));
        OwnedView::new(children())
    })
}

fn start(uploader: Box<dyn Uploader>, name: String) -> SendWrapper<Rc<Transfers>> {
    let disk = Rc::new(FileDisk::new(&AppName::current()));
    let shared = Shared { name, uploader, disk, copying: ().into(), uploads: ArcRwSignal::new(0) };
    let runtime = Node::current().runtime;
    let transfers = SendWrapper::new(Transfers::start(shared, runtime.clone(), use_context()));

    let following = transfers.clone();
    runtime.listen(move |changes, _| following.note(changes));
    let finishing = transfers.clone();
    provide_context(BeforeSending(Arc::new(move |action| after_uploads(action, finishing.clone()))));
    listen(&transfers);
    let stopping = transfers.clone();
    on_cleanup(move || stopping.all().iter().for_each(|transfer| transfer.stop_sending()));
    transfers
}

fn after_uploads(Held(run): Held, transfers: SendWrapper<Rc<Transfers>>) -> Held {
    Held(Arc::new(move |mut submission: Submission| {
        let run = run.clone();
        let transfers = transfers.clone();
        Box::pin(async move {
            transfers.finish(&mut submission.value).await?;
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
