//! All rows of a file that has been read, each with a tick.

use super::{
    state::{Import, Ticks},
    worker::Preview,
};
use crate::{
    browser::{after_settling, next_task},
    list::{Row, VirtualList},
    source::{PageOf, Source},
};
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{rc::Rc, sync::Arc};

/// The preview shows this many columns at a time.
const COLUMNS: usize = 20;

type Line = (u32, Arc<[String]>);

fn lines(read: Rc<Preview>) -> Source<Line> {
    let read = SendWrapper::new(read);
    Source::paged(64, move |request| {
        let read = Rc::clone(&read);
        async move {
            let first = request.range.start;
            let total = read.manifest.rows() as usize;
            let Some((number, start)) = read.manifest.locate(first as u64) else {
                return Ok(PageOf::new([]).of_total(total));
            };
            // Else the first rows would be built in one task with all that is around them.
            next_task().await;
            let chunk = read.chunk(number).await?;
            let line = |(index, row)| {
                (
                    index as u32,
                    (0..chunk.columns())
                        .map(|column| chunk.cell(row, column).chars().take(200).collect())
                        .collect(),
                )
            };
            Ok(PageOf::new(request.range.zip(start..chunk.rows()).map(line)).of_total(total))
        }
    })
}

impl Import {
    pub(super) fn preview(self, read: Rc<Preview>) -> AnyView {
        let culture = self.culture;
        let ticks = self.ticks;
        let rows = read.manifest.rows() as usize;
        let first = RwSignal::new(0);
        let titles = StoredValue::new(
            read.manifest.fields.iter().map(|field| field.title.clone()).collect::<Vec<_>>(),
        );
        let count = read.manifest.fields.len();
        let columns = move || first.get()..count.min(first.get() + COLUMNS);
        let taken =
            move || ticks.with(|it| if it.are_off { it.others.len() } else { rows - it.others.len() });
        let size = move || {
            let [columns, rows, taken] = [count, rows, taken()].map(|number| culture.number(number as f64));
            culture.fill(
                "Columns: {columns}. Rows: {rows}. Ticked: {taken}.",
                &[("columns", &columns), ("rows", &rows), ("taken", &taken)],
            )
        };
        let header = move || {
            let title = move |column: usize| view! { <span><b>{titles.read_value()[column].clone()}</b> {self.kind_select(column, &titles.read_value()[column])}</span> };
            let all =
                move |event| ticks.set(Ticks { are_off: !event_target_checked(&event), ..Ticks::default() });
            view! {
                <div class="fw-import-line">
                    <input type="checkbox" aria-label=culture.text("Take all rows") prop:checked=move || taken() == rows prop:indeterminate=move || (1..rows).contains(&taken()) on:change=all/>
                    {move || columns().map(title).collect_view()}
                </div>
            }
        };
        let line = move |line: Row<Line>| {
            let index = move || line.read().0;
            let toggle =
                move |_| ticks.update(|it| _ = it.others.remove(&index()) || it.others.insert(index()));
            let label = move || culture.fill("Take row {row}", &[("row", &(index() + 1).to_string())]);
            view! {
                <div class="fw-import-line">
                    <input type="checkbox" aria-label=label prop:checked=move || ticks.with(|it| it.others.contains(&index()) == it.are_off) on:change=toggle/>
                    {move || columns().map(|column| view! { <span>{move || line.read().1[column].clone()}</span> }).collect_view()}
                </div>
            }
        };
        let turn = move |text: &str, to: Signal<Option<usize>>| {
            view! { <button type="button" class="fw-button" hidden=move || to.read().is_none() on:click=move |_| first.set(to.get().unwrap_or(0))>{culture.text(text)}</button> }
        };
        let source = lines(read);
        let list = move || view! { <VirtualList id="preview" label=culture.text("Rows") source key=|line| line.0 row_size=32.0 header children=line/> };
        // The list gets a task of its own, since this one has taken in the file and shown its settings.
        let is_list_due = RwSignal::new(false);
        after_settling(move || _ = is_list_due.try_set(true));
        view! {
            <div class="fw-actions">
                <span role="status">{size}</span>
                {turn("Earlier columns", Signal::derive(move || first.get().checked_sub(COLUMNS)))}
                {turn("Later columns", Signal::derive(move || Some(first.get() + COLUMNS).filter(|next| *next < count)))}
            </div>
            <div class="fw-import-preview" role="region" aria-label=culture.text("Preview") style=("--fw-shown", move || columns().len().to_string())>
                <Show when=move || is_list_due.get()>{list()}</Show>
            </div>
        }
        .into_any()
    }
}
