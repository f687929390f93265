//! Links are values, and each has a page with a draft of its own. The base page gives them all a
//! title, an error page and a guard. The menu and breadcrumbs around this come from a site map.

use formwork::prelude::*;
use leptos::prelude::*;

routes! {
    enum Shop {
        Orders = "/page",
        Order { order: u32 } = "/page",
    }
}

#[component]
fn OrderPage(order: u32) -> impl IntoView {
    let note = use_state("note", String::new);
    let quantity = RwSignal::new("1");
    let is_guarded = RwSignal::new(false);
    guard_leaving(move || is_guarded.get());
    view! {
        <Page title=format!("Order {order}")>
            <h2>"Order " {order}</h2>
            <p>"Quantity: " {move || quantity.get().parse::<u32>()}</p>
            <label>"Note" <input bind:value=note/></label>
            <label><input type="checkbox" bind:checked=is_guarded/> "Ask before leaving"</label>
            <p>
                <button on:click=move |_| quantity.set("many")>"Return an error"</button>
                <button on:click=move |_| panic!("the gallery was asked to panic")>"Panic"</button>
            </p>
        </Page>
    }
}

fn page(link: Shop) -> AnyView {
    match link {
        Shop::Orders => view! { <Page title="Orders"><p>"Choose an order."</p></Page> }.into_any(),
        Shop::Order { order } => view! { <OrderPage order/> }.into_any(),
    }
}

pub fn view() -> impl IntoView {
    view! {
        <p>{[1, 2].map(|order| view! { <LinkTo link=Shop::Order { order }>"Order " {order}</LinkTo> " " })}</p>
        <BasePage title=|title| format!("{title} – Shop")><Pages view=page/></BasePage>
    }
}
