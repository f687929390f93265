//! A column's menu, the find bar and notices. They stand beside the grid, which may hold only rows.

use super::{DataGrid, GridLayout};
use crate::browser::{focus_in_place, is_composing, keep_alive, soon};
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

/// In px, as in grid.css.
const WIDTH: f64 = 264.0;

#[derive(Clone, PartialEq)]
pub(super) enum Popup {
    /// Of this column.
    Menu(usize),
    /// With whether the last search found a cell.
    Find(bool),
    Notice(String),
}

impl DataGrid {
    pub(super) fn say(self, text: String) {
        self.popup.try_set(Some(Popup::Notice(text)));
    }

    pub(super) fn close_notice(self) {
        self.popup
            .try_maybe_update(|popup| (popup.take_if(|it| matches!(it, Popup::Notice(_))).is_some(), ()));
    }

    pub(super) fn found(self, is_found: bool) {
        self.popup.try_update(|popup| {
            popup.as_mut().filter(|it| matches!(it, Popup::Find(_))).map(|it| *it = Popup::Find(is_found))
        });
    }

    /// Opens the bar that finds text in all rows, which the browser's own find cannot see.
    pub fn open_find(self) {
        self.popup.try_set(None);
        soon(move || _ = self.popup.try_set(Some(Popup::Find(true))));
    }

    fn close_popup(self) {
        self.stop_seeking();
        self.popup.set(None);
        self.focus();
    }

    pub(super) fn show_popups(self, root: &HtmlElement) -> Option<()> {
        let shown = Memo::new(move |_| {
            self.popup.get().map(|popup| if let Popup::Find(_) = popup { Popup::Find(true) } else { popup })
        });
        let query = RwSignal::new(String::new());
        let mut view = crate::fresh::fresh(
            move || shown.get(),
            move |popup| popup.map(|popup| self.popup_view(popup, query)).into_any(),
        )
        .into_any()
        .build();
        view.mount(&root.parent_element()?, root.next_sibling().as_ref());
        let mut view = send_wrapper::SendWrapper::new(view);
        on_cleanup(move || view.unmount());
        Some(())
    }

    fn popup_view(self, popup: Popup, query: RwSignal<String>) -> AnyView {
        let element = NodeRef::<html::Div>::new();
        let (role, label, content) = match &popup {
            Popup::Menu(column) => ("dialog", self.specs()[*column].title.clone(), self.menu(*column)),
            Popup::Find(_) => ("search", self.culture.text("Find"), self.find_bar(query)),
            Popup::Notice(text) => ("alert", String::new(), text.clone().into_any()),
        };
        let column = if let Popup::Menu(column) = popup { Some(column) } else { None };
        Effect::new(move |_| untrack(|| self.place_popup(element.get()?.into(), column)));
        // A press elsewhere closes a menu, and leaves the find bar.
        keep_alive(column.map(|_| {
            gloo::events::EventListener::new(&document(), "pointerdown", move |event| {
                let target = crate::browser::target_of(event);
                element
                    .try_get_untracked()
                    .flatten()
                    .filter(|it| !it.contains(target.as_deref()))
                    .map(|_| self.popup.try_set(None));
            })
        }));
        let on_key = move |press: KeyboardEvent| {
            if press.key() == "Escape" && !is_composing(&press) {
                press.prevent_default();
                self.close_popup();
            }
        };
        view! { <div class="fw-grid-popup" popover="manual" role=role aria-label=Some(label).filter(|it| !it.is_empty()) node_ref=element on:keydown=on_key>{content}</div> }.into_any()
    }

    /// Below a column's header, or else below the header's end.
    fn place_popup(self, popup: HtmlElement, column: Option<usize>) -> Option<()> {
        let (root, place) =
            (self.root()?, column.and_then(|column| self.columns().iter().position(|it| *it == column)));
        let header = place.and_then(|place| {
            root.query_selector(&format!("[role=columnheader][aria-colindex='{}']", place + 1)).ok()?
        });
        let (edges, width) = (root.get_bounding_client_rect(), window().inner_width().ok()?.as_f64()?);
        let left = header
            .map_or(edges.right() - WIDTH - 20.0, |header| header.get_bounding_client_rect().left())
            .min(width - WIDTH - 4.0)
            .max(4.0);
        let top = (edges.top() + 34.0).max(4.0) as i32;
        popup.style().set_css_text(&format!(
            "left:{}px;top:{top}px;max-height:calc(100dvh - {top}px - 4px)",
            left as i32
        ));
        popup.show_popover().ok()?;
        let input = popup.query_selector("input").ok()??;
        focus_in_place(input.unchecked_ref());
        input.unchecked_ref::<web_sys::HtmlInputElement>().select();
        Some(())
    }

    fn find_bar(self, query: RwSignal<String>) -> AnyView {
        let find = move |backwards, skips| {
            _ = query.with_untracked(|query| {
                (!query.is_empty()).then(|| self.find_from(query, backwards, skips, false))
            })
        };
        let on_input = move |event| {
            query.set(event_target_value(&event));
            find(false, 0);
        };
        let on_key = move |press: KeyboardEvent| {
            _ = crate::form::enter_in_input(&press)
                .map(|_| (press.prevent_default(), find(press.shift_key(), 1)))
        };
        let status = move || match self.popup.get() {
            _ if query.read().is_empty() => String::new(),
            Some(Popup::Find(true)) => self.culture.fill(
                "Row {row}",
                &[("row", &self.culture.number(self.place.read().cells.cursor.0 as f64 + 2.0))],
            ),
            _ => self.culture.text("No matches"),
        };
        let button = move |text: &str, press: Callback<()>| view! { <button type="button" class="fw-button" on:click=move |_| press.run(())>{self.culture.text(text)}</button> };
        view! {
            <input class="fw-input" aria-label=self.culture.text("Find") placeholder=self.culture.text("Find") value=query.get_untracked() on:input=on_input on:keydown=on_key/>
            <div>
                {button("Next", (move || find(false, 1)).into())} {button("Previous", (move || find(true, 1)).into())} {button("Close", (move || self.close_popup()).into())}
            </div>
            <span role="status">{status}</span>
        }
        .into_any()
    }

    fn menu(self, column: usize) -> AnyView {
        let (id, layout, columns) =
            (StoredValue::new(self.specs()[column].id.clone()), self.layout(), self.columns());
        let (place, frozen) =
            (columns.iter().position(|it| *it == column).unwrap_or(0), self.arranged.read().frozen);
        let item = move |text: &str, is_offered: bool, change: Box<dyn Fn(&mut GridLayout)>| {
            let on_click = move |_| {
                self.update_layout(&change);
                self.close_popup();
            };
            is_offered
                .then(|| view! { <button type="button" on:click=on_click>{self.culture.text(text)}</button> })
        };
        let sort = move |descends, adds| {
            Box::new(move |layout: &mut GridLayout| layout.sort_by(&id.read_value(), descends, adds))
        };
        let moved = move |other: Option<usize>| {
            let specs = self.specs();
            Box::new(move |layout: &mut GridLayout| {
                _ = other.map(|other| {
                    layout.move_to(&super::handle::declared(&specs), &specs[column].id, &specs[other].id)
                })
            })
        };
        let (is_sorted, sorts_others) = (
            layout.sort.iter().any(|(own, _)| *own == *id.read_value()),
            layout.sort.iter().any(|(own, _)| *own != *id.read_value()),
        );
        let [before, after] = [place.wrapping_sub(1), place + 1].map(|place| columns.get(place).copied());
        let items = [
            item("Sort ascending", true, sort(Some(false), false)),
            item("Sort descending", true, sort(Some(true), false)),
            item("Then by this, ascending", sorts_others, sort(Some(false), true)),
            item("Then by this, descending", sorts_others, sort(Some(true), true)),
            item("Do not sort by this", is_sorted, sort(None, true)),
            item(
                "Freeze up to here",
                frozen != place + 1,
                Box::new(move |layout| layout.frozen = Some(place + 1)),
            ),
            item("Unfreeze", frozen > 0, Box::new(|layout| layout.frozen = Some(0))),
            item("Move earlier", before.is_some(), moved(before)),
            item("Move later", after.is_some(), moved(after)),
            // A filter that cannot be seen could not be taken off.
            item(
                "Hide",
                columns.len() > 1,
                Box::new(move |layout| {
                    _ = (layout.hidden.insert(id.get_value()), layout.filters.remove(&id.get_value()))
                }),
            ),
            item("Show hidden columns", !layout.hidden.is_empty(), Box::new(|layout| layout.hidden.clear())),
            item("Clear all filters", !layout.filters.is_empty(), Box::new(|layout| layout.filters.clear())),
        ];
        let on_input = move |event| {
            self.update_layout(|layout| match event_target_value(&event) {
                typed if typed.is_empty() => drop(layout.filters.remove(&id.get_value())),
                typed => drop(layout.filters.insert(id.get_value(), typed)),
            });
        };
        let on_key = move |press: KeyboardEvent| {
            _ = crate::form::enter_in_input(&press).map(|_| (press.prevent_default(), self.close_popup()))
        };
        view! {
            <input class="fw-input" aria-label=self.culture.text("Filter") placeholder=self.culture.text("Filter") value=layout.filters.get(&id.get_value()).cloned() on:input=on_input on:keydown=on_key/>
            <span>{self.culture.text("Words, or =text, >5, <>. Just = finds empty cells.")}</span>
            {items}
        }
        .into_any()
    }
}
