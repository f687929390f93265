//! The pages, and the two masters around them.

mod comments;
mod issues;

use crate::api::{create_project, delete_project, get_project, list_projects, update_project};
use formwork::{Tus, prelude::*};
use leptos::prelude::*;
use leptos_router::{
    components::{Outlet, ParentRoute, Redirect, Route, Router, Routes},
    path,
};

const HEADING: Region = Region::new("heading");

routes! {
    enum Tracker {
        Home = "/",
        Issues = "/issues",
        Projects = "/projects",
    }
}

#[component]
pub fn App() -> impl IntoView {
    view! {
        <Formwork name="tracker">
            <FileUploads uploader=Tus::new("/files")>
                <BasePage title=|title| format!("{title} – Tracker")>
                    <Router>
                        <Routes fallback=|| ()>
                            <ParentRoute path=path!("") view=SiteMaster>
                                <ParentRoute path=path!("") view=PageMaster>
                                    <Route path=path!("/*any") view=|| view! { <Pages view=page/> }/>
                                </ParentRoute>
                            </ParentRoute>
                        </Routes>
                    </Router>
                </BasePage>
            </FileUploads>
        </Formwork>
    }
}

fn page(link: Tracker) -> AnyView {
    match link {
        Tracker::Home => view! { <Redirect path="/issues"/> }.into_any(),
        Tracker::Issues => view! { <issues::Issues/> }.into_any(),
        Tracker::Projects => view! { <Projects/> }.into_any(),
    }
}

#[component]
fn SiteMaster() -> impl IntoView {
    view! {
        <SiteMap>
            <SiteItem slot title="Issues" link=Tracker::Issues/>
            <SiteItem slot title="Projects" link=Tracker::Projects/>
            <Master>
                <header class="top"><strong>"Tracker"</strong> <Menu/></header>
                <Outlet/>
            </Master>
        </SiteMap>
    }
}

#[component]
fn PageMaster() -> impl IntoView {
    view! {
        <Master>
            <main>
                <div class="heading"><Placeholder region=HEADING/></div>
                <Outlet/>
            </main>
        </Master>
    }
}

#[component]
fn Projects() -> impl IntoView {
    let records = Records::new(list_projects, get_project)
        .with_create(create_project)
        .with_update(update_project)
        .with_delete(delete_project);
    view! {
        <Page title="Projects">
            <Content region=HEADING><h1>"Projects"</h1></Content>
            <Crud id="projects" label="All projects" records/>
        </Page>
    }
}
