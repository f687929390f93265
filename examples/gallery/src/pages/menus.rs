//! A menu button, and a context menu in each of a million recycled rows.

use formwork::prelude::*;
use leptos::prelude::*;

fn order(number: Row<usize>) -> impl IntoView {
    let is_flagged = use_state("flagged", || false);
    let toasts = use_toasts();
    let items = move || {
        view! {
            <MenuItem checked=is_flagged on_select=move || is_flagged.update(|it| *it = !*it)>"Flagged"</MenuItem>
            <MenuSeparator/>
            <MenuItem on_select=move || toasts.show(format!("Order {} is shipped.", number.get()))>"Ship"</MenuItem>
            <MenuItem disabled=is_flagged on_select=move || toasts.show(format!("Order {} is billed.", number.get()))>"Bill"</MenuItem>
        }
    };
    view! {
        <ContextMenu label="Order" items>
            <div class="line">
                <span>"Order " {move || number.get()} {move || is_flagged.get().then_some(", flagged")}</span>
                <MenuButton label="Actions">{items()}</MenuButton>
            </div>
        </ContextMenu>
    }
}

pub fn view() -> impl IntoView {
    let orders = Source::from_fn(|| 1_000_000, |index| index + 1);
    view! { <VirtualList id="orders" label="Orders" source=orders key=|number| *number row_size=44.0 children=order/> }
}
