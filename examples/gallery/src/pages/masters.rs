//! A page fills its master’s regions, and reaches the master through a trait. Switch the master,
//! and even a bare input keeps its text.

use formwork::prelude::*;
use leptos::prelude::*;
use std::sync::Arc;

const TOOLBAR: Region = Region::new("toolbar");

trait StatusBar: Send + Sync {
    fn say(&self, text: &str);
}

impl StatusBar for RwSignal<String> {
    fn say(&self, text: &str) {
        self.set(text.into());
    }
}

const SCREEN: Layout = Layout::new("screen", || {
    let status = RwSignal::new("Ready".to_owned());
    provide_master::<Arc<dyn StatusBar>>(Arc::new(status));
    view! {
        <header><Placeholder region=TOOLBAR>"The master’s default toolbar"</Placeholder></header>
        <Placeholder region=Region::BODY/>
        <footer>{status}</footer>
    }
    .into_any()
});

const PRINT: Layout = Layout::new("print", || {
    view! {
        <h2>"Printed copy"</h2>
        <Placeholder region=Region::BODY/>
        <Placeholder region=TOOLBAR hidden=true/>
    }
    .into_any()
});

#[component]
fn SendButton() -> impl IntoView {
    let bar = use_master::<Arc<dyn StatusBar>>();
    view! { <button on:click=move |_| { if let Some(bar) = bar.get() { bar.say("Sent"); } }>"Send"</button> }
}

pub fn view() -> impl IntoView {
    let prints = RwSignal::new(false);
    let fills = RwSignal::new(true);
    view! {
        <label><input type="checkbox" bind:checked=prints/> "Print layout"</label>
        <label><input type="checkbox" bind:checked=fills/> "The page fills the toolbar"</label>
        <MasterHost master=Signal::derive(move || if prints.get() { PRINT } else { SCREEN })>
            <Show when=move || fills.get()><Content region=TOOLBAR><SendButton/></Content></Show>
            <p><label>"Message" <input/></label></p>
        </MasterHost>
    }
}
