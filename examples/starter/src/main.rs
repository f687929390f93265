use formwork::prelude::*;
use leptos::prelude::*;

const TOOLBAR: Region = Region::new("toolbar");

#[component]
fn Guests() -> impl IntoView {
    let scope = use_scope();
    let seats = Source::from_fn(|| 1_000_000, |index| index + 1);
    let host = move || scope.find::<TextBox>("host/name")?.with(|input| input.get());
    view! {
        <Content region=TOOLBAR>"Guests of " {move || host().ok()}</Content>
        <Form id="host" schema=Schema::new().require(["name"])>
            <TextBox id="name" label="Host"/>
        </Form>
        <VirtualList id="seats" source=seats key=|seat| *seat row_size=76.0 style:height="320px" let:seat>
            <TextBox id="guest" label=move || format!("Seat {}", seat.get())/>
        </VirtualList>
    }
}

fn main() {
    mount_to_body(|| {
        view! {
            <Formwork name="starter">
                <Master>
                    <h1><Placeholder region=TOOLBAR/></h1>
                    <main><DraftNotice/><Guests/></main>
                </Master>
            </Formwork>
        }
    });
}
