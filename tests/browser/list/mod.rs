mod geometry;
mod keyboard;
mod recycling;
mod sources;

use crate::support::*;
use formwork::prelude::*;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

const BOX: &str = "width: 400px; height: 300px";

fn numbers(len: usize) -> Source<usize> {
    Source::from_fn(move || len, |index| index)
}

fn height_of(number: usize) -> usize {
    20 + number % 997 * 31 % 70
}

/// A row that is marked with its item, and as high as `height` says.
fn marked(number: Row<usize>, height: impl Fn(usize) -> usize + Send + 'static) -> impl IntoView {
    view! { <div data-n=move || number.get() style:height=move || format!("{}px", height(number.get()))>{move || number.get()}</div> }
}

/// Mounts a view that holds a list with the id `list`.
async fn mount_list<V: IntoView + 'static>(
    view: impl FnOnce() -> V + 'static,
) -> (Stage, VirtualList, Scope) {
    let scope = Cell::new();
    let stage = mount(move || (scope.set(use_scope()), view())).await;
    (stage, scope.get().find::<VirtualList>("list").unwrap().with(|list| *list).unwrap(), scope.get())
}

fn scroller() -> HtmlElement {
    one("[data-fw-list]")
}

async fn scroll_by(step: i32) {
    scroller().set_scroll_top(scroller().scroll_top() + step);
    frame().await;
}

async fn rest() {
    gloo::timers::future::TimeoutFuture::new(400).await;
    frame().await;
}

fn number_in(element: &HtmlElement) -> usize {
    element.get_attribute("data-n").unwrap().parse().unwrap()
}

/// The built rows, in the DOM's order.
fn built() -> Vec<HtmlElement> {
    all("[data-stage] [data-n]").into_iter().filter(|row| row.offset_parent().is_some()).collect()
}

#[track_caller]
fn row(number: usize) -> HtmlElement {
    built()
        .into_iter()
        .find(|row| number_in(row) == number)
        .unwrap_or_else(|| panic!("row {number} is not built\n{}", page_text()))
}

fn inside<T: JsCast>(number: usize, selector: &str) -> T {
    row(number).query_selector(selector).unwrap().unwrap().unchecked_into()
}

/// A row's top, from the scroller's.
#[track_caller]
fn top(number: usize) -> f64 {
    row(number).get_bounding_client_rect().top() - scroller().get_bounding_client_rect().top()
}

/// The items in view, in visual order. It fails if they leave a hole or overlap.
#[track_caller]
fn in_view() -> Vec<usize> {
    let view = scroller().get_bounding_client_rect();
    let mut rows: Vec<_> =
        built().iter().map(|row| (row.get_bounding_client_rect(), number_in(row))).collect();
    rows.retain(|(rect, _)| rect.bottom() > view.top() && rect.top() < view.bottom());
    rows.sort_by(|a, b| a.0.top().total_cmp(&b.0.top()));
    assert!(rows.windows(2).all(|pair| pair[0].0.bottom() == pair[1].0.top()), "the rows do not meet");
    assert!(
        rows[0].0.top() <= view.top() && rows[rows.len() - 1].0.bottom() >= view.bottom(),
        "the rows do not fill the view"
    );
    rows.into_iter().map(|(_, number)| number).collect()
}
