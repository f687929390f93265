//! Imports a file, and shows it in a grid.

use formwork::{TableImport, prelude::*};
use leptos::prelude::*;

fn main() {
    mount_to_body(|| view! { <Formwork name="importer"><SyncProvider><Importer/></SyncProvider></Formwork> });
}

#[component]
fn Importer() -> impl IntoView {
    let collections = use_collections();
    let imported = RwSignal::new(None::<String>);
    let grid = move || {
        let id = imported.get()?;
        let table = untrack(|| collections.table(&id))?;
        let source = table.source();
        let columns = table.columns();
        Some(
            view! { <DataGrid id label="Imported" source columns key=move |row| table.key(row) attr:style="height: 300px"/> },
        )
    };
    view! {
        <TableImport on_done=move |id| imported.set(Some(id))/>
        {grid}
    }
}
