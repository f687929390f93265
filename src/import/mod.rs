//! The page that makes a table from a file.

mod sample;

use crate::{Desk, master::HEADING};
use formwork::{TableImport, prelude::*};
use leptos::prelude::*;

#[component]
pub fn ImportPage() -> impl IntoView {
    let (collections, go) = (use_collections(), use_go::<Desk>());
    let open = move |table| _ = go.try_run(Desk::Table { table });
    let sample = move || {
        FormAction::new(move |(): ()| async move {
            open(collections.create_table("Sample", &sample::table()).await?);
            Ok(())
        })
    };
    view! {
        <Page title="New table">
            <Content region=HEADING><h1>"New table"</h1></Content>
            <div class="import">
                <TableImport reader=format!("{}/reader", crate::folder()) on_done=open>
                    <ActionButton action=sample()>"Make a sample table"</ActionButton>
                </TableImport>
            </div>
        </Page>
    }
}
