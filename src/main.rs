//! Desk: edit tables together. It uses only the library's public API.

mod account;
mod admin;
mod dialog;
mod import;
mod later;
mod master;
mod offline;
mod table;
mod tabs;

use formwork::prelude::*;
use leptos::prelude::*;
use leptos_router::{
    components::{ParentRoute, Route, Router, Routes},
    path,
};

routes! {
    /// A table's id is in the query, so that a reload finds `index.html` on any static host.
    pub enum Desk {
        Import = "/",
        Table { table: String } = "/",
        // scripts/build copies the page to each of these, for a static host.
        SignIn = "/sign-in",
        Register = "/register",
        Account = "/account",
        Admin = "/admin",
    }
}

fn main() {
    mount_to_body(App);
    leptos::task::spawn_local(async { _ = later::load().await });
}

/// The path of Desk's folder on its host, which is empty at the root.
fn folder() -> String {
    let base = document().base_uri().ok().flatten().unwrap_or_default();
    base.trim_start_matches(&location().origin().unwrap_or_default()).trim_end_matches('/').into()
}

/// The address of the worker that reads and writes files. scripts/build makes two, so that CSV needs only a small one.
fn reader() -> String {
    let name = if cfg!(feature = "split") { "reader" } else { "formwork-reader_loader.js" };
    format!("{}/{name}", folder())
}

#[component]
fn App() -> impl IntoView {
    let folder = folder();
    let site = Site::new().base(&folder).master(master::LAYOUT);
    let server = format!("{folder}/api");
    // Two Desks in different folders of one host each have their own data.
    let name = format!("desk{}", folder.replace('/', " "));
    view! {
        <Formwork name>
            <Site site>
                <BasePage title=|title| format!("{title} – Desk")>
                    <Router>
                        <SyncProvider server>
                            <Routes fallback=|| ()>
                                <ParentRoute path=path!("") view=master::Shell>
                                    <Route path=path!("/*any") view=|| view! { <Pages view=page/> }/>
                                </ParentRoute>
                            </Routes>
                        </SyncProvider>
                    </Router>
                </BasePage>
            </Site>
        </Formwork>
    }
}

fn page(link: Desk) -> AnyView {
    match link {
        Desk::Import => view! { <import::ImportPage/> }.into_any(),
        later => later::page(later),
    }
}
