//! The page that makes a table.

mod sample;

use crate::{Desk, master::HEADING};
use formwork::{Table, TableImport, prelude::*};
use leptos::prelude::*;

fn empty_table() -> Table {
    Table::from_rows(["Column 1", "Column 2", "Column 3"], [[""]])
}

#[component]
pub fn ImportPage() -> impl IntoView {
    let collections = use_collections();
    let go = use_go::<Desk>();
    let open = move |table| _ = go.try_run(Desk::Table { table });
    let make = move |name: &'static str, table: fn() -> Table| {
        FormAction::new(move |(): ()| async move {
            open(collections.create_table(name, &table()).await?);
            Ok(())
        })
    };
    view! {
        <Page title="New table">
            <Content region=HEADING><h1>"New table"</h1></Content>
            <div class="import">
                <p class="purpose">"Desk turns a spreadsheet into a table that your team cleans and keeps together, online or off."</p>
                <TableImport reader=crate::reader() on_done=open drop_and_paste=true>
                    <ActionButton action=make("Untitled", empty_table)>"Make an empty table"</ActionButton>
                    <ActionButton action=make("Sample", sample::table)>"Make a sample table"</ActionButton>
                </TableImport>
            </div>
        </Page>
    }
}
