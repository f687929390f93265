//! Pages load as they come into view, and are cancelled when they leave it. A new query swaps the source.

use formwork::PageOf;
use formwork::prelude::*;
use gloo::timers::future::sleep;
use leptos::prelude::*;
use std::{ops::Range, time::Duration};

async fn multiples(of: String, range: Range<usize>, is_offline: bool) -> Result<PageOf<u64>, Error> {
    sleep(Duration::from_millis(300)).await; // in place of a request
    if is_offline {
        return Err(std::io::Error::other("The server cannot be reached.").into());
    }
    Ok(match of.parse::<u16>() {
        Ok(of @ 1..) => PageOf::new(range.map(|n| (n as u64 + 1) * u64::from(of))).of_total(1_000_000),
        _ => PageOf::new([]),
    })
}

pub fn view() -> impl IntoView {
    let query = use_state("query", || "7".to_owned());
    let is_offline = RwSignal::new(false);
    let source = Source::switch(move || {
        let of = query.get();
        Source::paged(50, move |request| multiples(of.clone(), request.range, is_offline.get()))
    });
    view! {
        <label><input type="checkbox" bind:checked=is_offline/> "Let requests fail"</label>
        <VirtualList
            id="results" label="Multiples" source key=|n| *n row_size=36.0 let:number
            header=move || view! { <div class="line"><label>"Multiples of" <input bind:value=query/></label></div> }
            empty=|| view! { <div class="line">"Type a number from 1 to 65,535."</div> }
            footer=|| view! { <div class="line group">"That is all."</div> }
        >
            <div class="line">{move || number.get()}</div>
        </VirtualList>
    }
}
