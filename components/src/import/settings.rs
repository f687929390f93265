//! What was found out about a file, for the person to correct.

use super::{Import, store::matching};
use crate::{element_id::element_id, state::State};
use formwork_core::{
    sync::protocol::Role,
    table::{Kind, ReadOptions},
};
use leptos::prelude::*;

const ENCODINGS: [&str; 20] = [
    "UTF-8",
    "UTF-16LE",
    "UTF-16BE",
    "windows-1250",
    "windows-1251",
    "windows-1252",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "ISO-8859-2",
    "ISO-8859-15",
    "KOI8-R",
    "macintosh",
    "IBM866",
    "Shift_JIS",
    "GBK",
    "Big5",
    "EUC-KR",
];

/// These choices belong to one file, which a reload drops, so they are not state.
fn select(
    label: String,
    options: Vec<(String, String)>,
    chosen: impl Fn() -> String + Clone + Send + 'static,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let id = element_id();
    let option = |(value, text): (String, String)| {
        let (chosen, own) = (chosen.clone(), value.clone());
        view! { <option value=value prop:selected=move || chosen() == own>{text}</option> }
    };
    view! {
        <div class="fw-field">
            <label class="fw-label" for=id.clone()>{label}</label>
            <div class="fw-control"><select id=id on:change=move |event| choose(event_target_value(&event))>{options.into_iter().map(option).collect_view()}</select></div>
        </div>
    }
    .into_any()
}

impl Import {
    pub(super) fn settings(self, name: State<String>, target: RwSignal<String>) -> AnyView {
        let culture = self.culture;
        // After a failure, they are what the person chose.
        let shown = Memo::new(move |_| {
            self.read.read().as_ref().map_or_else(|| self.options.get(), |read| read.found.options.clone())
        });
        let sheets = Memo::new(move |_| self.sheets.get());
        let setting = move |label: &str,
                            options: Vec<(String, String)>,
                            get: fn(ReadOptions) -> Option<String>,
                            set: fn(&mut ReadOptions, Option<String>)| {
            let options = [(String::new(), culture.text("Find out"))].into_iter().chain(options).collect();
            select(
                culture.text(label),
                options,
                move || get(shown.get()).unwrap_or_default(),
                move |value| self.options.update(|it| set(it, Some(value).filter(|it| !it.is_empty()))),
            )
        };
        let of_file = move || {
            let plain = |names: Vec<String>| names.into_iter().map(|name| (name.clone(), name)).collect();
            if !sheets.read().is_empty() {
                return setting("Sheet", plain(sheets.get()), |it| it.sheet, |it, sheet| it.sheet = sheet);
            }
            let mut encodings = ENCODINGS.map(String::from).to_vec();
            encodings.extend(shown.get_untracked().encoding.filter(|found| !ENCODINGS.contains(&&**found)));
            let separators = [(",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Bar")]
                .map(|(it, name)| (it.into(), culture.text(name)));
            let encoding = setting(
                "Encoding",
                plain(encodings),
                |it| it.encoding,
                |it, encoding| it.encoding = encoding,
            );
            (
                encoding,
                setting(
                    "Separator",
                    separators.into(),
                    |it| it.separator.map(String::from),
                    |it, text| it.separator = text.and_then(|it| it.parse().ok()),
                ),
            )
                .into_any()
        };
        let rows = (0..30).map(|above: usize| {
            (above.to_string(), culture.fill("Row {row}", &[("row", &(above + 1).to_string())]))
        });
        let header = setting(
            "Titles are in",
            rows.chain([("none".into(), culture.text("No row"))]).collect(),
            |it| {
                if it.has_no_header { Some("none".into()) } else { it.heading.map(|above| above.to_string()) }
            },
            |it, row| {
                (it.has_no_header, it.heading) =
                    (row.as_deref() == Some("none"), row.map(|row| row.parse().unwrap_or(0)))
            },
        );
        let tables = Memo::new(move |_| {
            let tables = self
                .collections
                .list()
                .into_iter()
                .filter(|it| it.is_table && it.role > Role::Viewer)
                .map(|it| (it.id, it.name));
            [(String::new(), culture.text("A new table"))].into_iter().chain(tables).collect::<Vec<_>>()
        });
        let (into, id) = (
            move || {
                select(culture.text("Add to"), tables.get(), move || target.get(), move |id| target.set(id))
            },
            element_id(),
        );
        view! {
            <div class="fw-import-settings">
                <div class="fw-field" hidden=move || !target.read().is_empty()>
                    <label class="fw-label" for=id.clone()>{move || culture.text("Name")}</label>
                    <div class="fw-control"><input id=id maxlength="200" bind:value=name/></div>
                </div>
                {into} {of_file} {header}
            </div>
            {move || self.cautions(&target.read()).into_iter().map(|text| view! { <p class="fw-import-caution" role="status">{text}</p> }).collect_view()}
        }
        .into_any()
    }

    /// Tracked.
    fn cautions(self, target: &str) -> Vec<String> {
        let (Some(read), culture) = (self.read.get(), self.culture) else { return Vec::new() };
        let mut cautions = Vec::new();
        if let Some(encoding) =
            read.found.options.encoding.as_ref().filter(|_| read.found.is_encoding_guessed)
        {
            cautions.push(culture.fill(
                "The file does not say its encoding, and {encoding} is a guess. Check the letters below.",
                &[("encoding", encoding)],
            ));
        }
        if let Some(above) = read.found.options.heading.filter(|above| *above > 0) {
            cautions.push(culture.fill(
                "The titles are taken from row {row}, and the rows above it are left out.",
                &[("row", &(above + 1).to_string())],
            ));
        }
        if let Some(table) = self.collections.manifest(target) {
            let left_out = matching(&read.manifest, &table)
                .into_iter()
                .zip(&read.manifest.fields)
                .filter(|(id, _)| id.is_none());
            let titles =
                left_out.map(|(_, field)| format!("“{}”", field.title)).collect::<Vec<_>>().join(", ");
            cautions.extend((!titles.is_empty()).then(|| {
                culture.fill(
                    "The table has no column for these, so they are left out: {titles}.",
                    &[("titles", &titles)],
                )
            }));
            return cautions;
        }
        for ((field, guess), _) in read
            .manifest
            .fields
            .iter()
            .zip(&read.found.guesses)
            .zip(self.kinds.get())
            .filter(|(_, kind)| *kind == Kind::Text)
        {
            let question = "Is {example} in “{title}” day first or month first? Choose its type below. Until then it is text.";
            cautions.extend(
                guess
                    .unsettled
                    .as_ref()
                    .map(|example| culture.fill(question, &[("example", example), ("title", &field.title)])),
            );
        }
        cautions
    }

    pub(super) fn kind_select(self, column: usize, title: &str) -> AnyView {
        let option = |(at, (kind, name)): (usize, (Kind, &str))| {
            view! { <option value=at prop:selected=move || self.kinds.read().get(column) == Some(&kind)>{self.culture.text(name)}</option> }
        };
        let choose = move |event| {
            let kind =
                event_target_value(&event).parse().ok().and_then(|at: usize| Kind::NAMED.get(at).cloned());
            self.kinds
                .update(|kinds| _ = kinds.get_mut(column).zip(kind).map(|(own, (kind, _))| *own = kind));
        };
        let label = self.culture.fill("Type of column {number}", &[("number", &(column + 1).to_string())]);
        view! { <select class="fw-input" aria-label=label title=title.to_owned() on:change=choose>{Kind::NAMED.into_iter().enumerate().map(option).collect_view()}</select> }.into_any()
    }
}
