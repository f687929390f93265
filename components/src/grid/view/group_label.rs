//! What a group's header says: its text, and how many rows it has.

use super::{figures, in_row::InRow};
use crate::markup::{Icon, live};
use leptos::prelude::*;

/// In px, for each level.
const INDENT: usize = 20;

#[derive(Clone, Default, PartialEq)]
struct Label {
    column: String,
    text: String,
    /// With the first column's total, whose cell it covers.
    count: String,
    style: String,
}

/// Tracked.
fn label_of(row: InRow) -> Option<Label> {
    let grid = row.grid;
    let culture = grid.culture;
    let (index, _) = row.record()?;
    let rows = grid.rows.get_untracked()?;
    let header = rows.header(index)?;
    let summary = rows.summarized.summary()?;
    let depth = summary.tree.depth(header.group);
    let text = summary.tree.text(header.group);

    let records = header.positions.len().saturating_sub(summary.tally.read().deleted(header.group));
    let mut count = format!("({})", culture.decimal(records.into(), 0));
    if let Some(total) = figures::total(summary, header.group, &grid.layout.at(0)?, culture) {
        count += &format!(" {} {}", total.name, total.value);
    }
    let mut style = format!("padding-inline-start:{}px", (depth - 1) * INDENT);
    let columns = grid.layout.columns();
    let has_total =
        |at: usize| summary.tally.read().measures().any(|measure| measure.field == columns[at].id);
    if let Some(next_total) = grid.layout.arranged().columns.iter().skip(1).find(|it| has_total(it.column)) {
        style += &format!(";max-width:min(50vw,{}px)", next_total.start - 8);
    }
    let text = if text.is_empty() { culture.text("(empty)") } else { text.into() };
    Some(Label { column: grid.layout.title(summary.fields.get(depth - 1)?), text, count, style })
}

pub fn view(row: InRow) -> AnyView {
    let label = Memo::new(move |_| label_of(row).unwrap_or_default());
    let title = move || Some(label.with(|label| format!("{}: {}", label.column, label.text)));
    view! {
        <span class="fw-group" title=live::attribute(title) style=move || label.get().style>
            {Icon::CHEVRON.view()}
            <bdi>{live::text(move || Some(label.get().text))}</bdi>
            " "
            <small>{live::text(move || Some(label.get().count))}</small>
        </span>
    }
    .into_any()
}
