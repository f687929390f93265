//! The columns' headers, which sort, resize and move them.

use super::{
    DataGrid,
    cursor::Place,
    handle::{declared, read},
    popups::Popup,
    row::{places, position},
};
use crate::{browser::target_of, icon::Icon};
use formwork_core::grid::Cells;
use leptos::prelude::*;
use web_sys::{DragEvent, MouseEvent, PointerEvent};

impl DataGrid {
    pub(super) fn header(self) -> AnyView {
        let (cursor, dragged) =
            (Memo::new(move |_| self.place.read().cells.cursor.1), StoredValue::new(None));
        // With no row there is no cell for the Tab key to reach.
        let has_tab_stop = Memo::new(move |_| self.place.read().is_in_header || self.len() == 0);
        let title = move |place: usize| {
            self.title(place, Signal::derive(move || has_tab_stop.get() && cursor.get() == place), dragged)
        };
        let built = move || places(self, Some(cursor.get()).filter(|place| self.column_at(*place).is_some()));
        view! { <div role="row" aria-rowindex="1"><For each=built key=|place| *place children=title/></div> }
            .into_any()
    }

    fn title(
        self,
        place: usize,
        is_tab_stop: Signal<bool>,
        dragged: StoredValue<Option<usize>>,
    ) -> impl IntoView {
        let column = Memo::new(move |_| self.column_at(place));
        let (id, title) = (
            move || Some(self.specs()[column.get()?].id.clone()),
            move || Some(self.specs()[column.get()?].title.clone()),
        );
        let sort = Memo::new(move |_| {
            read(self.layout, |it| {
                it.sort
                    .iter()
                    .zip(1..)
                    .find(|((own, _), _)| Some(own) == id().as_ref())
                    .map(|((_, descends), rank)| (*descends, (it.sort.len() > 1).then_some(rank)))
            })
        });
        let is_filtered = move || {
            read(self.layout, |it| {
                id().and_then(|id| it.filters.get(&id)).is_some_and(|typed| !typed.trim().is_empty())
            })
        };
        let style = move || {
            Some(position(
                read(self.arranged, |it| it.columns.get(place).copied())?,
                place < self.window.read().0,
                self.gutter,
            ))
        };
        let on_focus = move |_| {
            let now = self.now();
            self.set_place(Place {
                cells: Cells::at((now.cells.cursor.0, place)),
                is_in_header: true,
                editing: None,
                ..now
            });
        };
        let open_menu = move |event: MouseEvent| {
            event.prevent_default();
            event.stop_propagation();
            self.popup.set(column.get_untracked().map(Popup::Menu));
        };
        let on_drag = move |event: DragEvent| {
            event.data_transfer().map(|data| data.set_data("application/x-formwork-column", ""));
            dragged.set_value(Some(place));
        };
        view! {
            <div
                role="columnheader"
                aria-colindex=place + 1
                aria-label=title
                aria-sort=move || sort.get().map(|(descends, _)| if descends { "descending" } else { "ascending" })
                aria-description=move || is_filtered().then(|| self.culture.text("Filtered"))
                data-rank=move || sort.get().and_then(|(_, rank): (_, Option<u32>)| rank)
                tabindex=move || if is_tab_stop.get() { 0 } else { -1 }
                style=style
                on:focus=on_focus
                on:click=move |event| self.cycle_sort(place, event.shift_key())
                on:contextmenu=open_menu
                on:dragover=move |event| _ = dragged.get_value().map(|_| event.prevent_default())
                on:drop=move |_| _ = dragged.get_value().map(|from| self.move_column(from, place))
            >
                <span draggable="true" title=title on:dragstart=on_drag on:dragend=move |_| dragged.set_value(None)>{title}</span>
                <button type="button" tabindex="-1" aria-label=move || self.culture.text("Column menu") on:click=open_menu>
                    {move || if is_filtered() { Icon::FILTER } else { Icon::CHEVRON }.view()}
                </button>
                {self.resizer(place)}
            </div>
        }
    }

    fn resizer(self, place: usize) -> impl IntoView {
        let last = StoredValue::new(None::<i32>);
        let on_down = move |event: PointerEvent| {
            target_of(&event).map(|handle| handle.set_pointer_capture(event.pointer_id()));
            last.set_value(Some(event.client_x()));
        };
        let on_move = move |event: PointerEvent| {
            let sign = if target_of(&event).is_some_and(|handle| handle.matches(":dir(rtl)") == Ok(true)) {
                -1
            } else {
                1
            };
            if let Some(from) = last.get_value() {
                last.set_value(Some(event.client_x()));
                self.resize_by(place, (event.client_x() - from) as isize * sign);
            }
        };
        view! { <i on:pointerdown=on_down on:pointermove=on_move on:lostpointercapture=move |_| last.set_value(None) on:click=|event| event.stop_propagation()></i> }
    }

    pub(super) fn resize_by(self, place: usize, by: isize) {
        if let Some(placed) = untrack(|| read(self.arranged, |it| it.columns.get(place).copied())) {
            self.update_layout(|layout| {
                _ = layout.widths.insert(
                    self.specs()[placed.column].id.clone(),
                    placed.width.saturating_add_signed(by as i32),
                )
            });
        }
    }

    pub(super) fn move_column(self, from: usize, to: usize) {
        if let (specs, [Some(column), Some(other)]) =
            (self.specs(), untrack(|| [from, to].map(|place| self.column_at(place))))
        {
            self.update_layout(|layout| {
                layout.move_to(&declared(&specs), &specs[column].id, &specs[other].id)
            });
            self.go_to_header(to);
        }
    }

    /// Ascending, descending, and then not at all.
    pub(super) fn cycle_sort(self, place: usize, adds: bool) {
        let Some(id) = untrack(|| self.column_at(place)).map(|column| self.specs()[column].id.clone()) else {
            return;
        };
        self.update_layout(|layout| {
            let descends = layout.sort.iter().find(|(own, _)| *own == id).map(|(_, descends)| *descends);
            layout.sort_by(&id, descends.map_or(Some(false), |descends| (!descends).then_some(true)), adds);
        });
    }
}
