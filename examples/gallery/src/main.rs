//! The gallery: one page for each capability, with the source that it runs.

mod database;
mod highlight;
mod keys;
mod pages;

use formwork::prelude::*;
use highlight::highlight;
use leptos::prelude::*;
use leptos_router::{
    components::{Outlet, ParentRoute, Route, Router, Routes},
    path,
};
use pages::{Demo, GROUPS, Group, demos};

routes! {
    enum Gallery {
        Index = "/",
        Demo { name: String } = "/:name",
    }
}

fn main() {
    let base = document().base_uri().ok().flatten().unwrap_or_default();
    let site = Site::new().base(base.trim_start_matches(&location().origin().unwrap_or_default()));
    mount_to_body(move || {
        view! {
            <Formwork name="gallery">
                <Site site>
                    <BasePage title=|title| format!("{title} – Formwork")>
                        <Router>
                            <Routes fallback=|| ()>
                                <ParentRoute path=path!("") view=Shell>
                                    <Route path=path!("/*any") view=|| view! { <Pages view=page/> }/>
                                </ParentRoute>
                            </Routes>
                        </Router>
                    </BasePage>
                </Site>
            </Formwork>
        }
    });
}

#[component]
fn Shell() -> impl IntoView {
    let groups: Vec<SiteItem> = GROUPS.iter().map(site_item).collect();
    view! {
        <SiteMap>
            <SiteItem slot title="Formwork" link=Gallery::Index more=groups/>
            <div class="gallery">
                <aside><Menu/></aside>
                <main><Breadcrumbs/><Outlet/></main>
            </div>
        </SiteMap>
    }
}

fn site_item(group: &Group) -> SiteItem {
    let items = group.demos.iter().map(|demo| SiteItem::new(demo.title, demo.link())).collect();
    SiteItem::builder().title(group.title).site_item(items).build()
}

fn page(link: Gallery) -> AnyView {
    match demos().find(|demo| demo.link() == link) {
        Some(demo) => demo_page(demo).into_any(),
        None => index().into_any(),
    }
}

fn index() -> impl IntoView {
    view! {
        <Page title="Gallery">
            <h1>"Gallery"</h1>
            <p>"No list is too long: drag this one's scrollbar through a billion rows. What you type is never lost: type in any row, and reload."</p>
            <section class="live" aria-label="Live example">{pages::virtual_list::view()}</section>
            <p>"Each of these pages runs the source that it shows."</p>
            <div class="groups">{GROUPS.iter().map(group_card).collect_view()}</div>
        </Page>
    }
}

fn group_card(group: &'static Group) -> impl IntoView {
    let entry = |demo: &'static Demo| {
        view! { <li title=demo.summary()><LinkTo link=demo.link()>{demo.title}</LinkTo></li> }
    };
    view! {
        <section>
            <h2>{group.title}</h2>
            <ul>{group.demos.iter().map(entry).collect_view()}</ul>
        </section>
    }
}

fn demo_page(demo: &'static Demo) -> impl IntoView {
    view! {
        <Page title=demo.title>
            <h1>{demo.title}</h1>
            <p>{demo.summary()}</p>
            <section class="live" aria-label="Live example">{(demo.view)()}</section>
            <h2>"Keys"</h2>
            <dl class="keys">{demo.keys.iter().map(|(keys, effect)| view! { <dt>{*keys}</dt><dd>{*effect}</dd> }).collect_view()}</dl>
            <h2>"Source"</h2>
            <pre tabindex="0">{highlight(demo.code())}</pre>
        </Page>
    }
}
