//! A presenter gets its services by type, so its test needs no browser. An interceptor logs the calls.

use formwork::prelude::*;
use formwork::{Service, ServiceError};
use leptos::prelude::*;

trait Prices: Send + Sync {
    fn cents_each(&self, quantity: u64) -> u64;
}

struct BulkPrices;

impl Prices for BulkPrices {
    fn cents_each(&self, quantity: u64) -> u64 {
        if quantity < 3 { 250 } else { 199 }
    }
}

struct Checkout {
    prices: Service<Box<dyn Prices>>,
}

impl Checkout {
    fn total(&self, quantity: u64) -> String {
        let cents = quantity * self.prices.call("cents_each", |prices| prices.cents_each(quantity));
        format!("{}.{:02}", cents / 100, cents % 100)
    }
}

fn services() -> Services {
    Services::new()
        .app(|_| Ok(Box::new(BulkPrices) as Box<dyn Prices>))
        .page(|services| Ok(Checkout { prices: services.get()? }))
}

#[component]
fn Basket() -> Result<impl IntoView, ServiceError> {
    let checkout = use_service::<Checkout>()?;
    let quantity = use_state("quantity", || 1);
    Ok(view! {
        <button on:click=move |_| quantity.update(|n| *n += 1)>"Add one"</button>
        <p>{move || format!("{} for {}", quantity.get(), checkout.total(quantity.get()))}</p>
    })
}

pub fn view() -> impl IntoView {
    let log = RwSignal::new(Vec::new());
    let logged =
        services().intercept(move |call| move || log.write().push(format!("{} returned", call.method)));
    view! {
        <Services services=logged.for_page()><Basket/></Services>
        <ol>{move || log.get().into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ol>
    }
}

#[test]
fn the_presenter_multiplies_whatever_the_price_is() -> Result<(), ServiceError> {
    struct Flat;
    impl Prices for Flat {
        fn cents_each(&self, _: u64) -> u64 {
            101
        }
    }
    let services = services().app(|_| Ok(Box::new(Flat) as Box<dyn Prices>)).for_page();
    assert_eq!(services.get::<Checkout>()?.total(3), "3.03");
    Ok(())
}
