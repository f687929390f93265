//! Who changed what and when, and the proposals that wait.

use crate::dialog::CloseButton;
use formwork::{
    Role, SyncServer, TableColumn, cell_text,
    prelude::*,
    protocol::{ABOUT, Decision, HistoryQuery, LIVE, RevisedField, Revision, RevisionKind},
    use_server,
};
use leptos::prelude::*;

/// A revision lists this many of its fields, until the user asks for all.
const LISTED: usize = 8;

/// Says where a record's field is, in words.
pub type Place = Callback<(String, String), String>;

#[derive(Clone, Copy)]
struct Revisions {
    server: SyncServer,
    table: StoredValue<String>,
    place: Place,
    may_decide: Memo<bool>,
}

/// With `proposals`, only those that wait. With a `record`, only its changes.
#[component]
pub fn HistoryDialog(
    table: StoredValue<String>,
    place: Place,
    #[prop(optional)] proposals: bool,
    #[prop(optional, into)] record: Signal<Option<String>>,
) -> impl IntoView {
    let server = use_server()?;
    let collections = use_collections();
    let info = Memo::new(move |_| collections.info(&table.read_value()));
    let revisions = Revisions {
        server,
        table,
        place,
        may_decide: Memo::new(move |_| info.read().as_ref().is_some_and(|it| it.role >= Role::Editor)),
    };
    let title = if proposals { "Proposals" } else { "History" };
    let opener = move || match info.get().map(|info| info.proposals).filter(|count| proposals && *count > 0) {
        Some(count) => format!("{title} ({count})"),
        None => title.into(),
    };
    let body = move || {
        let pages = RwSignal::new(1);
        let of_row = RwSignal::new(false);
        let load = move || {
            info.track();
            revisions.load(
                HistoryQuery { proposals, record: record.get().filter(|_| of_row.get()), before: None },
                pages.get(),
            )
        };
        view! {
            <Show when=move || !proposals && record.read().is_some()>
                <label class="fw-tick"><input type="checkbox" bind:checked=of_row/> "Only the current row"</label>
            </Show>
            <UpdatePanel id="revisions" load loading=|| "Loading…" let:loaded>
                <ol class="revisions" tabindex="0" aria-label=title>
                    <Repeater id="each" items=Signal::derive(move || loaded.get().0) key=|it| it.version empty=|| view! { <li class="muted">"There are none."</li> } let:revision>
                        {revisions.entry(revision)}
                    </Repeater>
                </ol>
                <button type="button" class="fw-button" hidden=move || !loaded.read().1 on:click=move |_| *pages.write() += 1>"Show older"</button>
            </UpdatePanel>
        }
    };
    Some(view! { <Dialog id=title title opener actions=CloseButton>{body()}</Dialog> })
}

impl Revisions {
    /// With whether there may be older ones.
    async fn load(self, mut query: HistoryQuery, pages: usize) -> Result<(Vec<Revision>, bool), Error> {
        let mut all = Vec::new();
        // One page more tells whether there are older ones.
        for page in 0..=pages {
            let revisions = self.server.history(&self.table.get_value(), query.clone()).await?;
            query.before = revisions.last().map(|last| last.version);
            if page == pages || revisions.is_empty() {
                return Ok((all, !revisions.is_empty()));
            }
            all.extend(revisions);
        }
        Ok((all, false))
    }

    fn entry(self, revision: Row<Revision>) -> impl IntoView {
        let culture = use_culture();
        let shows_all = RwSignal::new(false);
        let is_stale = RwSignal::new(false);
        let Revision { version, time, author, .. } = revision.get_untracked();
        let kind = Memo::new(move |_| revision.read().kind);
        let changes = Memo::new(move |_| {
            revision.read().changes.iter().filter_map(|it| self.change(it, kind.get())).collect::<Vec<_>>()
        });
        let decide = move |decision: Decision| {
            FormAction::new(move |(): ()| async move {
                let decided = self.server.decide(&self.table.get_value(), version, decision).await;
                Ok(decided
                    .inspect_err(|problem| _ = is_stale.try_set(problem.path.relative() == "decision"))?)
            })
        };
        let has_applied = Memo::new(move |_| revision.read().changes.iter().any(|it| it.is_applied));
        let buttons = move || {
            match kind.get() {
            _ if !self.may_decide.get() => ().into_any(),
            RevisionKind::Proposal => view! {
                <ActionButton action=decide(Decision::Approve)>"Approve"</ActionButton>
                <Show when=move || is_stale.get()><ActionButton action=decide(Decision::Overwrite)>"Approve anyway"</ActionButton></Show>
                <ActionButton action=decide(Decision::Discard)>"Discard proposal"</ActionButton>
            }
            .into_any(),
            _ => has_applied.get().then(|| view! { <ActionButton action=decide(Decision::Revert)>"Revert"</ActionButton> }).into_any(),
        }
        };
        let listed = move || {
            changes
                .get()
                .into_iter()
                .take(if shows_all.get() { usize::MAX } else { LISTED })
                .map(|text| view! { <li>{text}</li> })
                .collect_view()
        };
        view! {
            <li>
                <p><b>{author}</b> " " {move || change(&revision.read())} <span class="muted">{format!(" · #{version} · {}", culture.date_time(time as f64))}</span></p>
                <ul>{listed}</ul>
                <div class="fw-actions">
                    {buttons}
                    <button type="button" class="fw-button" hidden=move || shows_all.get() || changes.read().len() <= LISTED on:click=move |_| shows_all.set(true)>
                        {move || format!("Show all {}", changes.read().len())}
                    </button>
                </div>
            </li>
        }
    }

    fn change(self, it: &RevisedField, kind: RevisionKind) -> Option<String> {
        let place = self.place.run((it.record.clone(), it.field.clone()));
        let refused = if !it.is_applied && kind == RevisionKind::Save { " (not taken)" } else { "" };
        Some(match it.field.as_str() {
            LIVE => format!("{place}: {}{refused}", if it.new == true { "added" } else { "deleted" }),
            field if field.starts_with("fw:") => return None,
            _ if column_change(it).is_some() => format!("{place}: {}{refused}", column_change(it)?),
            _ if it.new.is_object() => format!("{place}: changed{refused}"),
            _ => format!("{place}: “{}” → “{}”{refused}", cell_text(&it.old), cell_text(&it.new)),
        })
    }
}

fn column_change(it: &RevisedField) -> Option<String> {
    let (_, column) = it.field.split_once(' ').filter(|_| it.record == ABOUT)?;
    if it.field == TableColumn::deleted_field(column) {
        return Some(if it.new == true { "deleted" } else { "restored" }.into());
    }
    if it.field != TableColumn::title_field(column) {
        return None;
    }
    // An imported column's first title is in no field.
    let is_added = TableColumn::is_added(column);
    Some(match (it.old.as_str(), it.new.as_str()) {
        (Some(old), Some(new)) => format!("renamed from “{old}” to “{new}”"),
        (None, Some(new)) if is_added => format!("added as “{new}”"),
        (None, Some(new)) => format!("renamed to “{new}”"),
        (_, None) => "has its first title again".into(),
    })
}

fn change(revision: &Revision) -> String {
    let of = revision.of.unwrap_or(0);
    match revision.kind {
        RevisionKind::Creation => "made the table".into(),
        RevisionKind::Proposal => "proposes".into(),
        RevisionKind::ApprovedProposal => "proposed, which was approved".into(),
        RevisionKind::DiscardedProposal => "proposed, which was discarded".into(),
        RevisionKind::Approval => format!("approved #{of}"),
        RevisionKind::Discard => format!("discarded #{of}"),
        RevisionKind::Revert => format!("reverted #{of}"),
        _ => "saved".into(),
    }
}
