//! Gives an app its collections, and each account a place of its own.

use super::{
    Collections, SyncServer, account,
    collections::Connection,
    driver,
    follow::{self, AccountKeys},
    local::{Contact, Local, Wake},
};
use crate::{
    browser::{IN_BROWSER, after_settling, is_hydrating, keep_alive, soon},
    context::ambient::AppName,
    culture::use_culture,
    files::ProvidedQueue,
    keep::{Keeping, rooted},
    login::{Login, use_login},
    markup::fresh,
    session::use_session,
    state::Node,
};
use formwork_core::{
    state::Origin,
    sync::{Transport, protocol::User},
};
use futures::future::abortable;
use gloo::events::{EventListener, EventListenerOptions};
use leptos::{prelude::*, tachys::reactive_graph::OwnedView};
use send_wrapper::SendWrapper;
use std::{rc::Rc, sync::Arc};

type Connect = dyn Fn(Option<&User>) -> Rc<dyn Transport> + Send + Sync;

/// A back end of the app's own: a function that gives the [`Transport`] for an account.
#[derive(Clone)]
pub struct BackEnd(Arc<Connect>);

impl<T: Transport, F: Fn(Option<&User>) -> T + Send + Sync + 'static> From<F> for BackEnd {
    fn from(connect: F) -> Self {
        Self(Arc::new(move |user| Rc::new(connect(user))))
    }
}

/// Keeps collections in this browser for everything inside, and shares them through a server.
///
/// With `server` it is also a [`Login`](fn@crate::Login) over that server's accounts, unless one is
/// around it. Signed out, data stays in this browser. Each account has its own collections, drafts
/// and session, and the children are built anew when the account changes. So put it near the
/// top: inside [`Formwork`](crate::Formwork) and the `Router`, and around the `Routes`.
///
/// ```
/// # use {formwork::prelude::*, leptos::prelude::*};
/// # fn app() -> impl IntoView {
/// view! {
///     <Formwork name="shop">
///         <SyncProvider server="/api">
///             <LoginView signed_out=|| view! { <SignInForm/> }><SyncIndicator/></LoginView>
///         </SyncProvider>
///     </Formwork>
/// }
/// # }
/// ```
#[component]
pub fn SyncProvider(
    /// The address of a Formwork server's `/api`, on this origin.
    #[prop(optional, into)]
    server: Option<String>,
    /// Takes the place of that server for collections and actions. With no `Login` around, it always syncs.
    #[prop(optional, into)]
    back_end: Option<BackEnd>,
    children: ChildrenFn,
) -> impl IntoView {
    Owner::new().with(|| {
        let app = AppName::current();
        let outside = Node::current();
        let keeps = use_context::<Keeping>().is_some();
        let remembered = account::remembered(&app).filter(|_| server.is_some() || use_login().is_some());
        let account = RwSignal::new(None);
        // A server renders for nobody.
        if untrack(is_hydrating) {
            soon(move || _ = account.try_set(remembered));
        } else {
            account.set(remembered);
        }
        let server =
            server.map(|base| SyncServer::new(&base, account)).inspect(|server| provide_context(*server));
        let login = use_login().or_else(|| server.map(Login::new)).inspect(|login| provide_context(*login));
        if let Some(login) = login {
            account::follow(app.clone(), account, login);
        }
        let back_end =
            back_end.or_else(|| server.map(|server| (move |_: Option<&User>| server.http()).into()));
        let was_signed_out = StoredValue::new(false);

        let view = move |id: Option<String>| {
            let carries =
                was_signed_out.try_update_value(|was| std::mem::replace(was, id.is_none())) == Some(true);
            let user = account.get_untracked();
            let transport =
                back_end.as_ref().filter(|_| IN_BROWSER).map(|back_end| back_end.0(user.as_ref()));
            let inside = || {
                provide_context(connect(&app, id.as_deref(), transport, login));
                if carries {
                    carry_in(outside.clone());
                }
                children()
            };
            match &id {
                Some(id) => rooted(account::filed_under(&app, id), keeps, inside).into_any(),
                None => Owner::new().with(|| OwnedView::new(inside())).into_any(),
            }
        };
        OwnedView::new(fresh(move || account.read().as_ref().map(|user| user.id.clone()), view))
    })
}

fn connect(
    app: &str,
    account: Option<&str>,
    transport: Option<Rc<dyn Transport>>,
    login: Option<Login>,
) -> Collections {
    if !IN_BROWSER {
        return Collections::none();
    }
    let (wake, wakes) = futures::channel::mpsc::unbounded();
    let local = Local::new(account::collections_name(&AppName::current()), wake);
    let syncing = transport.clone().filter(|_| account.is_some() || login.is_none());
    let is_syncing = syncing.is_some();
    let (running, abort) = abortable(driver::run(local.clone(), syncing, wakes));
    wasm_bindgen_futures::spawn_local(async move { _ = running.await });
    on_cleanup(move || abort.abort());
    let guarded = local.clone();
    let options = EventListenerOptions::enable_prevent_default();
    keep_alive(EventListener::new_with_options(&window(), "beforeunload", options, move |event| {
        if guarded.is_at_risk() {
            event.prevent_default();
        }
    }));
    let connection = Connection {
        local: local.clone(),
        transport,
        account: account.unwrap_or_default().into(),
        app: app.into(),
    };
    let collections =
        Collections { connection: StoredValue::new(Some(SendWrapper::new(Rc::new(connection)))) };
    if is_syncing {
        use_session().follow_account(AccountKeys(collections));
        follow::provide(collections, app);
        provide_context(ProvidedQueue(SendWrapper::new(local.clone())));
    }
    if let (Some(login), Some(_)) = (login, account) {
        watch_sign_in(local, login);
        guard_sign_out(collections, login);
    }
    collections
}

/// The driver and the login each tell the other when the sign-in ends or is back.
fn watch_sign_in(local: Rc<Local>, login: Login) {
    let contact = local.contact.clone();
    let is_signed_in = Memo::new(move |_| login.user().is_some());
    Effect::new(move || {
        let contact = contact.get();
        if contact == if is_signed_in.get_untracked() { Contact::SignedOut } else { Contact::Made } {
            wasm_bindgen_futures::spawn_local(async move { _ = login.refresh().await });
        }
    });
    Effect::new(move || {
        if login.user().is_some() && local.contact.get_untracked() == Contact::SignedOut {
            local.wake(Wake::Check);
        }
    });
}

fn guard_sign_out(collections: Collections, login: Login) {
    let keeping = use_context::<Keeping>();
    let runtime = Node::current().runtime;
    let culture = use_culture();
    login.before_sign_out(move || {
        let keeping = keeping.clone();
        let runtime = runtime.clone();
        Box::pin(async move {
            let is_typed = |(_, entry): (_, &formwork_core::state::Entry)| entry.is_stored();
            let mut has_unsent = runtime.store.get().input(&Default::default()).any(is_typed);
            if let Ok(local) = collections.loaded().await {
                local.find_untold().await;
                has_unsent |= local.replica.borrow().has_own_data() || (local.is_shared() && local.has_trouble.get_untracked());
            }
            if let Some(keeping) = keeping.filter(|_| !has_unsent) {
                has_unsent = keeping.others_hold_input().await;
            }
            let warning = "Some of your changes are only in this browser, and signing out deletes them. Sign out anyway?";
            !has_unsent || window().confirm_with_message(&untrack(|| culture.text(warning))) == Ok(true)
        })
    });
}

/// What was typed in this tab before signing in becomes the account's.
fn carry_in(outside: Node) {
    let inside = Node::current().runtime;
    // By then the sign-in form has cleared its own draft.
    after_settling(move || {
        wasm_bindgen_futures::spawn_local(async move {
            futures::future::join(outside.runtime.restored(), inside.restored()).await;
            let Some(from) = outside.path() else { return };
            let mut taken = Vec::new();
            let mut given = Vec::new();
            for (path, entry) in
                outside.runtime.store.get().within(&from).filter(|(_, entry)| entry.is_stored())
            {
                if let Some(to) =
                    path.moved(&from, &Default::default()).filter(|to| inside.store.get().get(to).is_none())
                {
                    taken.push((path.clone(), None));
                    given.push((to, Some(entry.clone())));
                }
            }
            inside.write(given, Origin::Restore);
            outside.runtime.write(taken, Origin::Code(std::panic::Location::caller()));
        });
    });
}
