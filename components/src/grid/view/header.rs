//! The columns' headers, which sort, resize and move them.

use crate::{
    browser::{select_all, target_of},
    grid::state::{
        checked::Checked,
        controller::{Grid, Manner},
        signals::read,
        surface::is_right_to_left,
    },
    markup::{Icon, live},
};
use formwork_core::{
    grid::{ColumnChange, ColumnInfo, Command, Holds, Rows},
    path::Id,
};
use leptos::prelude::*;
use web_sys::{DragEvent, HtmlInputElement, MouseEvent, PointerEvent};

/// The px that a header needs beside its title: for padding, the sort's arrow and the menu's button.
const TRIMMINGS: i32 = 56;

pub fn view(grid: Grid) -> AnyView {
    let cursor = Memo::new(move |_| grid.place().cursor.column);
    // While the cursor's row is not there, neither is a cell for the Tab key to reach.
    let has_tab_stop = Memo::new(move |_| {
        let place = grid.place();
        place.is_in_header
            || grid.rows.get().is_none_or(|rows| rows.count() == 0 || rows.key(place.cursor.row).is_none())
    });
    let dragged = StoredValue::new(None);
    let places = move || grid.surface.window().places(Some(cursor.get()));
    let header = move |place: usize| {
        let header = Header { grid, place, column: Memo::new(move |_| grid.layout.at(place)), dragged };
        header.view(move || has_tab_stop.get() && cursor.get() == place)
    };
    view! { <div role="row" aria-rowindex="1"><For each=places key=|place| *place children=header/></div> }
        .into_any()
}

#[derive(Clone, Copy)]
struct Header {
    grid: Grid,
    place: usize,
    column: Memo<Option<ColumnInfo>>,
    /// The column whose title is being dragged.
    dragged: StoredValue<Option<Id>>,
}

/// A column's part in the sort.
struct Sorted {
    descends: bool,
    /// From 1, if there are several.
    rank: Option<usize>,
}

impl Header {
    /// Tracked, as are the next four.
    fn id(self) -> Option<Id> {
        read(self.column, |column| Some(column.as_ref()?.id.clone()))
    }

    fn is(self, test: fn(&ColumnInfo) -> bool) -> bool {
        read(self.column, |column| column.as_ref().is_some_and(test))
    }

    fn title(self) -> Option<String> {
        self.id().map(|id| self.grid.layout.title(&id)).filter(|title| !title.is_empty())
    }

    fn sorted(self) -> Option<Sorted> {
        let id = self.id()?;
        read(self.grid.layout.query, |query| {
            let at = query.sort.iter().position(|sort| sort.field == id)?;
            let rank = if query.sort.len() > 1 { Some(at + 1) } else { None };
            Some(Sorted { descends: query.sort[at].descends, rank })
        })
    }

    fn is_filtered(self) -> bool {
        let id = self.id();
        read(self.grid.layout.query, |query| {
            query.filters.iter().any(|filter| Some(&filter.field) == id.as_ref())
        })
    }

    fn change(self, change: ColumnChange) {
        if let Some(id) = untrack(|| self.id()) {
            self.grid.run_in(Manner::Still, Command::Column(Some(id), change));
        }
    }

    fn open_menu(self, event: &MouseEvent) {
        event.prevent_default();
        event.stop_propagation();
        self.grid.run_in(Manner::Still, Command::GoToHeader(self.place));
        self.grid.run(Command::OpenMenu);
    }

    fn view(self, is_tab_stop: impl Fn() -> bool + Send + 'static) -> impl IntoView {
        let Self { grid, place, dragged, .. } = self;
        let style = move || grid.surface.position_at(place);
        let on_drag_over = move |event: DragEvent| {
            if dragged.read_value().is_some() {
                event.prevent_default();
            }
        };
        let on_drop = move |_| {
            if let Some(moved) = dragged.get_value()
                && let Some(own) = untrack(|| self.id())
            {
                grid.run(Command::Column(Some(moved), ColumnChange::MoveTo(own)));
                grid.run(Command::GoToHeader(place));
            }
        };
        let has_checkboxes = Memo::new(move |_| self.is(|column| column.holds == Holds::Checkboxes));
        let content = move || match grid.settings.checked.filter(|_| has_checkboxes.get()) {
            Some(checked) => Some(check_all(grid, checked)),
            None => Some(self.titled()),
        };
        view! {
            <div
                role="columnheader"
                aria-colindex=place + 1
                aria-label=live::attribute(move || self.title())
                aria-sort=live::attribute(move || Some(if self.sorted()?.descends { "descending" } else { "ascending" }))
                aria-description=live::attribute(move || if self.is_filtered() { Some(grid.culture.text("Filtered")) } else { None })
                data-rank=live::attribute(move || Some(self.sorted()?.rank?.to_string()))
                data-sortable=live::flag(move || self.is(|column| column.is_sortable))
                tabindex=live::attribute(move || Some(if is_tab_stop() { "0" } else { "-1" }))
                style=style
                on:click=move |event| self.change(ColumnChange::CycleSort { adds: event.shift_key() })
                on:contextmenu=move |event| self.open_menu(&event)
                on:dragover=on_drag_over
                on:drop=on_drop
            >
                {live::view(content)}
            </div>
        }
    }

    fn titled(self) -> AnyView {
        let on_drag = move |event: DragEvent| {
            // Firefox drags nothing that has no data.
            if let Some(data) = event.data_transfer() {
                _ = data.set_data("application/x-formwork-column", "");
            }
            self.dragged.set_value(untrack(|| self.id()));
        };
        let icon = move || Some(if self.is_filtered() { Icon::FILTER } else { Icon::CHEVRON }.view());
        view! {
            <span draggable="true" title=live::attribute(move || self.title()) on:dragstart=on_drag on:dragend=move |_| self.dragged.set_value(None)>
                {live::text(move || self.title())}
            </span>
            <button
                type="button"
                tabindex="-1"
                aria-label=live::attribute(move || Some(self.grid.culture.text("Column menu")))
                on:click=move |event| self.open_menu(&event)
            >
                {live::view(icon)}
            </button>
            {self.resizer()}
        }
        .into_any()
    }

    /// The width goes by the distance from where the drag began, so the edge stays under the pointer.
    fn resizer(self) -> impl IntoView {
        #[derive(Clone, Copy)]
        struct Grip {
            x: i32,
            width: u32,
        }
        let grip = StoredValue::new(None::<Grip>);
        let on_down = move |event: PointerEvent| {
            if let Some(handle) = target_of(&event) {
                _ = handle.set_pointer_capture(event.pointer_id());
            }
            let width = self.grid.layout.arranged().columns.get(self.place).map(|placed| placed.width);
            grip.set_value(width.map(|width| Grip { x: event.client_x(), width }));
        };
        let on_move = move |event: PointerEvent| {
            let Some(Grip { x, width }) = grip.get_value() else { return };
            let onward =
                if target_of(&event).is_some_and(|handle| is_right_to_left(&handle)) { -1 } else { 1 };
            self.change(ColumnChange::Resize(width.saturating_add_signed((event.client_x() - x) * onward)));
        };
        // A browser would else begin to drag whichever title comes under the place of the press.
        let keep_from_dragging = |event: MouseEvent| event.prevent_default();
        view! {
            <i
                on:mousedown=keep_from_dragging
                on:pointerdown=on_down
                on:pointermove=on_move
                on:lostpointercapture=move |_| grip.set_value(None)
                on:click=|event| event.stop_propagation()
                on:dblclick=move |_| self.fit_width()
            ></i>
        }
    }

    /// To the widest of the cells that are built.
    fn fit_width(self) {
        let Some(root) = self.grid.surface.root() else { return };
        let cells = select_all(
            &root,
            &format!("[role=row]:not([style*=none]) > [aria-colindex='{}']", self.place + 1),
        );
        // What overflows can be measured, and what falls short cannot.
        for cell in &cells {
            _ = cell.set_attribute("data-measuring", "");
        }
        let wanted = |cell: &web_sys::Element| match cell.query_selector(":scope > [draggable]") {
            Ok(Some(title)) => title.scroll_width() + TRIMMINGS,
            _ => cell.client_width() + 2,
        };
        let width = cells.iter().map(wanted).max().unwrap_or(0);
        for cell in &cells {
            _ = cell.remove_attribute("data-measuring");
        }
        self.change(ColumnChange::Resize(width.unsigned_abs()));
    }
}

fn check_all(grid: Grid, checked: Checked) -> AnyView {
    let is_all = Memo::new(move |_| checked.is_all());
    let is_some = move || !is_all.get() && !checked.is_empty();
    let on_change = move |event| {
        grid.run(Command::CheckAll);
        // It may have been refused.
        let input: HtmlInputElement = event_target(&event);
        input.set_checked(is_all.get_untracked());
        input.set_indeterminate(untrack(is_some));
    };
    let label = live::attribute(move || Some(grid.culture.text("Select all that match")));
    view! {
        <label>
            <input type="checkbox" tabindex="-1" aria-label=label prop:checked=is_all prop:indeterminate=is_some on:change=on_change/>
        </label>
    }
    .into_any()
}
