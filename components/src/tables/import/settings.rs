//! What was found out about a file, for the user to correct.

use super::state::Import;
use crate::{prerender::element_id, state::State};
use formwork_core::{
    sync::protocol::Role,
    table::{Kind, Quoting, ReadOptions},
};
use leptos::prelude::*;

const ENCODINGS: [&str; 23] = [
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
    "cp437",
    "cp850",
    "cp852",
    "IBM866",
    "Shift_JIS",
    "GBK",
    "Big5",
    "EUC-KR",
];

const SEPARATORS: [(&str, &str); 5] =
    [(",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Bar"), (" ", "Space")];

const QUOTINGS: [(Quoting, &str); 4] = [
    (Quoting::Double, "Double"),
    (Quoting::Backslash, "With a backslash"),
    (Quoting::Single, "Single"),
    (Quoting::None, "Read as text"),
];

/// The list of rows for the titles goes so far past the one that was found.
const MORE_ROWS: usize = 30;

/// Each one's value and text.
type Choices = Vec<(String, String)>;

fn field(label: String, control: impl FnOnce(String) -> AnyView) -> AnyView {
    let id = element_id();
    view! {
        <div class="fw-field">
            <label class="fw-label" for=id.clone()>{label}</label>
            <div class="fw-control">{control(id)}</div>
        </div>
    }
    .into_any()
}

/// These choices belong to one file, which a reload drops, so they are not state.
fn select(
    label: String,
    choices: Signal<Choices>,
    chosen: Signal<String>,
    choose: Box<dyn Fn(String)>,
) -> AnyView {
    let option = move |(value, text): (String, String)| {
        let own = value.clone();
        view! { <option value=value prop:selected=move || chosen.get() == own>{text}</option> }
    };
    let options = move || choices.get().into_iter().map(option).collect_view();
    field(label, |id| {
        view! { <select id=id on:change=move |event| choose(event_target_value(&event))>{options}</select> }
            .into_any()
    })
}

fn plain(names: impl IntoIterator<Item = String>) -> Choices {
    names.into_iter().map(|name| (name.clone(), name)).collect()
}

#[derive(Clone, Copy)]
struct Settings {
    import: Import,
    /// What was found or, after a failure, what the user chose.
    shown: Memo<ReadOptions>,
}

impl Settings {
    /// A select for an option that is found out unless the user chooses.
    fn choice(
        self,
        label: &str,
        choices: fn(Self) -> Choices,
        get: fn(ReadOptions) -> Option<String>,
        set: fn(&mut ReadOptions, Option<String>),
    ) -> AnyView {
        let Import { culture, options, .. } = self.import;
        let choices =
            Memo::new(move |_| [vec![(String::new(), culture.text("Find out"))], choices(self)].concat());
        let chosen = Signal::derive(move || get(self.shown.get()).unwrap_or_default());
        let choose =
            move |value: String| options.update(|it| set(it, Some(value).filter(|it| !it.is_empty())));
        select(culture.text(label), choices.into(), chosen, Box::new(choose))
    }

    fn of_text(self) -> Vec<AnyView> {
        let encodings = |it: Self| {
            let found = it.shown.get().encoding.filter(|found| !ENCODINGS.contains(&found.as_str()));
            plain(ENCODINGS.map(String::from).into_iter().chain(found))
        };
        let separators = |it: Self| {
            let usual = SEPARATORS.map(|(sign, name)| (sign.to_owned(), it.import.culture.text(name)));
            let found = it.shown.get().separator.map(String::from);
            let unusual = found.filter(|found| usual.iter().all(|(sign, _)| sign != found));
            [usual.into(), plain(unusual)].concat()
        };
        let quotings =
            |it: Self| QUOTINGS.map(|(_, name)| (name.to_owned(), it.import.culture.text(name))).into();
        let spaces = |it: Self| {
            let culture = it.import.culture;
            vec![("false".into(), culture.text("Keep")), ("true".into(), culture.text("Take off"))]
        };
        vec![
            self.choice("Encoding", encodings, |it| it.encoding, |it, name| it.encoding = name),
            self.choice(
                "Separator",
                separators,
                |it| it.separator.map(String::from),
                |it, sign| it.separator = sign.and_then(|sign| sign.chars().next()),
            ),
            self.choice(
                "Quotes",
                quotings,
                |it| {
                    QUOTINGS
                        .iter()
                        .find(|(quoting, _)| it.quoting == Some(*quoting))
                        .map(|(_, name)| (*name).into())
                },
                |it, chosen| {
                    it.quoting = QUOTINGS
                        .iter()
                        .find(|(_, name)| chosen.as_deref() == Some(name))
                        .map(|(quoting, _)| *quoting);
                },
            ),
            self.choice(
                "Spaces",
                spaces,
                |it| it.trims_spaces.map(|trims| trims.to_string()),
                |it, trims| it.trims_spaces = trims.map(|trims| trims == "true"),
            ),
        ]
    }

    fn sheet(self) -> AnyView {
        self.choice("Sheet", |it| plain(it.import.sheets.get()), |it| it.sheet, |it, sheet| it.sheet = sheet)
    }

    /// A row's value is the number of lines above it.
    fn header(self) -> AnyView {
        let rows = |it: Self| {
            let culture = it.import.culture;
            let last = it.shown.read().header_line.unwrap_or(0).min(10_000).next_multiple_of(10) + MORE_ROWS;
            let row = |above: usize| {
                (above.to_string(), culture.fill("Row {row}", &[("row", &(above + 1).to_string())]))
            };
            (0..last).map(row).chain([("none".into(), culture.text("No row"))]).collect()
        };
        let get = |it: ReadOptions| match it.header_line {
            _ if it.has_no_header => Some("none".into()),
            line => line.map(|line| line.saturating_sub(1).to_string()),
        };
        self.choice("Titles are in", rows, get, |it, row| {
            it.has_no_header = row.as_deref() == Some("none");
            if !it.has_no_header {
                it.header_line = row.and_then(|above| above.parse::<usize>().ok()).map(|above| above + 1);
            }
        })
    }

    fn title_rows(self) -> AnyView {
        self.choice(
            "Rows of titles",
            |_| plain((1..=5).map(|rows: usize| rows.to_string())),
            |it| it.title_rows.map(|rows| rows.to_string()),
            |it, rows| it.title_rows = rows.and_then(|rows| rows.parse().ok()),
        )
    }

    fn last_row(self) -> AnyView {
        let Import { culture, options, .. } = self.import;
        let line = move || options.read().last_line.map(|line| line.to_string()).unwrap_or_default();
        let set = move |event| options.update(|it| it.last_line = event_target_value(&event).parse().ok());
        field(culture.text("Last row"), |id| {
            view! { <input id=id type="number" min="1" placeholder=culture.text("Find out") prop:value=line on:change=set/> }.into_any()
        })
    }

    /// It is offered once it is ticked, or a notice names it.
    fn tick(self, label: &'static str, option: fn(&mut ReadOptions) -> &mut bool) -> AnyView {
        let Import { culture, options, read, .. } = self.import;
        let is_ticked = move || *option(&mut options.get());
        let is_named = move || {
            let read = read.get();
            read.is_some_and(|read| read.found.notices.iter().any(|notice| notice.setting().label == label))
        };
        let is_offered = Memo::new(move |was: Option<&bool>| {
            (was == Some(&true) && self.import.progress.read().is_some()) || is_ticked() || is_named()
        });
        let set = move |event| options.update(|it| *option(it) = event_target_checked(&event));
        view! {
            <label class="fw-tick" hidden=move || !is_offered.get()>
                <input type="checkbox" prop:checked=is_ticked on:change=set/> {culture.text(label)}
            </label>
        }
        .into_any()
    }
}

impl Import {
    pub(super) fn settings(self, name: State<String>, target: RwSignal<String>) -> AnyView {
        let shown = Memo::new(move |_| {
            let Some(read) = self.read.get() else { return self.options.get() };
            let mut options = read.found.options.clone();
            options.header_line = Some(read.found.header_line);
            options.title_rows = Some(read.found.title_rows);
            options
        });
        let settings = Settings { import: self, shown };
        let is_workbook = Memo::new(move |_| !self.sheets.read().is_empty());
        let of_file = move || if is_workbook.get() { vec![settings.sheet()] } else { settings.of_text() };
        let caution = |text: String| view! { <p class="fw-import-caution" role="status">{text}</p> };
        let id = element_id();
        view! {
            <div class="fw-import-settings">
                <div class="fw-field" hidden=move || !target.read().is_empty()>
                    <label class="fw-label" for=id.clone()>{move || self.culture.text("Name")}</label>
                    <div class="fw-control"><input id=id maxlength="200" bind:value=name/></div>
                </div>
                {move || self.target_select(target)}
                {of_file}
                {move || vec![
                    settings.header(),
                    settings.title_rows(),
                    settings.last_row(),
                    settings.tick("Leave out hidden rows and columns", |it| &mut it.leaves_out_hidden),
                    settings.tick("Leave out formulas with no result", |it| &mut it.leaves_out_formulas),
                    settings.tick("Do not repeat merged cells", |it| &mut it.leaves_merged_empty),
                ]}
            </div>
            {move || self.cautions(&target.read()).into_iter().map(caution).collect_view()}
        }
        .into_any()
    }

    fn target_select(self, target: RwSignal<String>) -> AnyView {
        let tables = Memo::new(move |_| {
            let writable =
                self.collections.list().into_iter().filter(|it| it.is_table && it.role > Role::Viewer);
            let new = (String::new(), self.culture.text("A new table"));
            [new].into_iter().chain(writable.map(|it| (it.id, it.name))).collect::<Choices>()
        });
        select(self.culture.text("Add to"), tables.into(), target.into(), Box::new(move |id| target.set(id)))
    }

    pub(super) fn kind_select(self, column: usize, title: &str) -> AnyView {
        let option = |(at, (kind, name)): (usize, (Kind, &str))| {
            view! { <option value=at prop:selected=move || self.kinds.read().get(column) == Some(&kind)>{self.culture.text(name)}</option> }
        };
        let choose = move |event| {
            let chosen =
                event_target_value(&event).parse().ok().and_then(|at: usize| Kind::NAMED.get(at).cloned());
            if let Some((kind, _)) = chosen
                && let Some(own) = self.kinds.write().get_mut(column)
            {
                *own = kind;
            }
        };
        let label = self.culture.fill("Type of column {number}", &[("number", &(column + 1).to_string())]);
        view! { <select class="fw-input" aria-label=label title=title.to_owned() on:change=choose>{Kind::NAMED.into_iter().enumerate().map(option).collect_view()}</select> }.into_any()
    }
}
