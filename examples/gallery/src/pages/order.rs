//! An order of 10,000 lines with a total. A bad value blocks the submit even when its row is not built,
//! and the summary's link scrolls to it. Enter in any field places the order.

use formwork::{prelude::*, rule::*};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
struct Order {
    customer: String,
    lines: Vec<Line>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Line {
    id: u64,
    product: String,
    quantity: u16,
    price: Decimal,
}

impl Line {
    /// A price that is out of range has its error, and must not overflow the total meanwhile.
    fn amount(self) -> Decimal {
        self.price.clamp(Decimal::ZERO, 1_000_000.into()) * Decimal::from(self.quantity)
    }
}

fn schema() -> Schema {
    Schema::new()
        .require(["customer", "lines/*/product"])
        .field("lines/*/quantity", [required(), places(0), range(1..=999)])
        .field("lines/*/price", [required(), range(0..=1_000_000)])
}

#[component]
fn Lines() -> impl IntoView {
    let lines = use_rows("lines");
    let scope = use_scope();
    let culture = use_culture();
    let total = lines.sum(Line::amount);
    let focus =
        move |key: Id| _ = scope.find::<VirtualList>("lines").map(|list| list.with(|list| list.focus(key)));
    let add = move |_| {
        if let Ok(key) = lines.push(&Line {
            id: lines.next_key(),
            product: String::new(),
            quantity: 1,
            price: Decimal::ZERO,
        }) {
            focus(key);
        }
    };
    let line = move |line: Row<Id>| {
        let own = use_field::<Line>("");
        view! {
            <div class="order-line">
                <TextBox id="product" label="Product" hide_label=true/>
                <NumberBox id="quantity" label="Quantity" hide_label=true/>
                <NumberBox id="price" label="Price" hide_label=true places=2/>
                <span>{move || own.get().map(|line| culture.decimal(line.amount(), 2))}</span>
                <div>
                    <button type="button" class="fw-button" on:click=move |_| lines.move_to(line.key(), line.index().saturating_sub(1))>"Up"</button>
                    <button type="button" class="fw-button" on:click=move |_| lines.remove(line.key())>"Remove"</button>
                </div>
            </div>
        }
    };
    view! {
        <div class="fw-actions">
            <Submit>"Place order"</Submit>
            <button type="button" class="fw-button" on:click=add>"Add a line"</button>
            <b>"Total: " <output>{move || culture.decimal(total.get(), 2)}</output></b>
            <FormStatus/>
        </div>
        <VirtualList id="lines" label="Lines" source=lines.keys() key=Id::clone children=line/>
    }
}

pub fn view() -> impl IntoView {
    let line = |id| Line { id, product: format!("Part {id}"), quantity: 1, price: Decimal::new(110, 2) };
    let order = RwSignal::new(Order { customer: String::new(), lines: (1..=10_000).map(line).collect() });
    let place = FormAction::new(move |new: Order| async move {
        let reply = Reply::new().say(format!("Placed {} lines for {}.", new.lines.len(), new.customer));
        order.set(new);
        Ok(reply)
    });
    view! {
        <Form id="order" value=order schema=schema() action=place>
            <TextBox id="customer" label="Customer"/>
            <Lines/>
        </Form>
    }
}
