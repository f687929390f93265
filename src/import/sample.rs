//! A table of made-up stock, for trying Desk with no file at hand.

use formwork::{DateOrder, Kind, Table};

pub fn table() -> Table {
    const MATERIALS: [&str; 7] = ["Oak", "Birch", "Steel", "Brass", "Walnut", "Copper", "Pine"];
    const THINGS: [&str; 9] =
        ["shelf", "hinge", "bracket", "panel", "rail", "handle", "frame", "stool", "tray"];
    const STORES: [&str; 5] = ["Lisbon", "Malmö", "Kraków", "Leeds", "Turin"];
    let row = |n: usize| {
        [
            format!("{:05}", n + 1),
            format!("{} {}", MATERIALS[n % MATERIALS.len()], THINGS[n % THINGS.len()]),
            STORES[n * 3 % STORES.len()].into(),
            (n * 37 % 251).to_string(),
            format!("{}.{:02}", 3 + n * 13 % 180, n * 5 % 100),
            format!("2026-{:02}-{:02}", n * 7 % 12 + 1, n * 11 % 28 + 1),
            if n % 11 == 4 { "yes" } else { "no" }.into(),
        ]
    };
    Table::from_rows(
        ["Item", "Product", "Warehouse", "In stock", "Price", "Counted", "Reorder"],
        (0..10_000).map(row),
    )
    .with_kinds([
        Kind::Text,
        Kind::Text,
        Kind::Choice(STORES.map(String::from).into()),
        Kind::Number('.'),
        Kind::Number('.'),
        Kind::Date(DateOrder::YearFirst),
        Kind::Tick,
    ])
}
