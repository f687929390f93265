//! The master: the table menu, the page's heading and its toolbar.

use crate::{Desk, account::AccountMenu};
use formwork::{Conflict, prelude::*};
use leptos::prelude::*;
use leptos_router::components::Outlet;

pub const HEADING: Region = Region::new("heading");
pub const TOOLBAR: Region = Region::new("toolbar");
pub const LAYOUT: Layout = Layout::new("desk", layout);

#[component]
pub fn Shell() -> impl IntoView {
    view! { <MasterHost><Outlet/></MasterHost> }
}

fn layout() -> AnyView {
    let collections = use_collections();
    let tables = Memo::new(move |_| {
        collections.list().into_iter().filter(|it| it.is_table).map(|it| (it.name, it.id)).collect::<Vec<_>>()
    });
    let items = Signal::derive(move || {
        let items = tables.get().into_iter().map(|(name, table)| SiteItem::new(name, Desk::Table { table }));
        let items: Vec<_> = items.collect();
        (!items.is_empty()).then(|| vec![SiteItem::builder().title("Tables").site_item(items).build()])
    });
    view! {
        <div class="desk">
            <aside class="side">
                <div class="brand">"Desk"</div>
                <SiteMap more=items>
                    <SiteItem slot title="New table" link=Desk::Import/>
                    <Menu label="Tables"/>
                </SiteMap>
                <AccountMenu/>
                <SyncIndicator/>
            </aside>
            <crate::tabs::TableTabs/>
            <header class="bar">
                <div class="heading"><Placeholder region=HEADING/></div>
                <div class="tools"><Placeholder region=TOOLBAR/></div>
            </header>
            <main>
                <crate::offline::ReleaseNotice/>
                <UploadNotice/>
                // A table shows its own conflicts. These are of tables that have gone.
                <ConflictList filter=move |it: &Conflict| collections.info(&it.collection).is_none() place=|_: &Conflict| "A table".to_owned()/>
                <Placeholder region=Region::BODY/>
            </main>
        </div>
    }
    .into_any()
}

/// `count` things, in words.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{} {thing}{}", use_culture().number(count as f64), if count == 1 { "" } else { "s" })
}
