//! Desk: edit tables together. It uses only the library's public API.

mod import;
mod master;
mod table;

use formwork::{SyncProvider, prelude::*};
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
    }
}

fn main() {
    mount_to_body(App);
}

#[component]
fn App() -> impl IntoView {
    let path = location().pathname().unwrap_or_default();
    let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
    let (site, server) = (Site::new().base(folder).master(master::LAYOUT), format!("{folder}/api"));
    // Two Desks in different folders of one host each have their own data.
    let name = format!("desk{}", folder.replace('/', " "));
    view! {
        <Formwork name>
            <SyncProvider server>
                <Site site>
                    <BasePage title=|title| format!("{title} – Desk")>
                        <Router>
                            <Routes fallback=|| ()>
                                <ParentRoute path=path!("") view=master::Shell>
                                    <Route path=path!("/*any") view=|| view! { <Pages view=page/> }/>
                                </ParentRoute>
                            </Routes>
                        </Router>
                    </BasePage>
                </Site>
            </SyncProvider>
        </Formwork>
    }
}

fn page(link: Desk) -> AnyView {
    match link {
        Desk::Import => view! { <import::ImportPage/> }.into_any(),
        Desk::Table { table } => view! { <table::TablePage id=table/> }.into_any(),
    }
}
