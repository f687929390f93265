//! One page under both kinds of master.

use formwork::prelude::*;
use leptos::prelude::*;
use leptos_router::{
    components::{Outlet, ParentRoute, Route, Router, Routes},
    hooks::use_query_map,
    path,
};

const TOOLBAR: Region = Region::new("toolbar");
const LAYOUT: Layout = Layout::new("site", || frame(view! { <Placeholder region=Region::BODY/> }).into_any());
const ASKED_FOR: SessionKey<String> = SessionKey::new("asked for", Lasting::Memory, String::new);

#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
struct Booking {
    name: String,
    note: String,
    seats: Option<u16>,
    meal: String,
    is_urgent: bool,
}

fn frame(body: impl IntoView) -> impl IntoView {
    view! {
        <header><Placeholder region=TOOLBAR>"No tools"</Placeholder></header>
        <main>{body}</main>
        <nav><a href="/">"In place"</a> " " <a href="/hosted">"Hosted"</a></nav>
    }
}

#[component]
pub fn App() -> impl IntoView {
    view! {
        <Formwork name="ssr">
            <Router>
                <Routes fallback=|| "Not found">
                    <ParentRoute path=path!("hosted") view=|| view! { <MasterHost master=LAYOUT><Outlet/></MasterHost> }>
                        <Route path=path!("") view=|| view! { <Page title="Hosted"><BookingForm/></Page> }/>
                    </ParentRoute>
                    <ParentRoute path=path!("") view=|| view! { <Master>{frame(Outlet)}</Master> }>
                        <Route path=path!("") view=|| view! { <Page title="In place"><BookingForm/></Page> }/>
                        <Route path=path!("synced") view=|| view! { <SyncProvider server="/api"><BookingForm/></SyncProvider> }/>
                    </ParentRoute>
                </Routes>
            </Router>
        </Formwork>
    }
}

/// `?note=` fills in the note. It goes through the session, which belongs to one request.
#[component]
fn BookingForm() -> impl IntoView {
    let session = use_session();
    let culture = use_culture();
    if let Some(note) = use_query_map().read_untracked().get("note") {
        _ = session.set(&ASKED_FOR, note);
    }
    let value = Booking { note: untrack(|| session.get(&ASKED_FOR)), ..Booking::default() };
    let book = FormAction::new(|it: Booking| async move {
        let Booking { name, note, seats, meal, is_urgent } = it;
        Ok(Reply::new().say(format!("Booked: {name}, {note}, {seats:?}, {meal}, {is_urgent}")))
    });
    let seats = Source::from_fn(|| 1_000_000, |index| index + 1);
    view! {
        <h1>"Book among " {move || culture.number(1e6)} " seats"</h1>
        <Form id="booking" value schema=Schema::new().require(["name"]) action=book>
            <Content region=TOOLBAR><Submit>"Book"</Submit></Content>
            <TextBox id="name" label="Name"/>
            <Panel title="Wishes">
                <TextBox id="note" label="Note" lines=2/>
                <NumberBox id="seats" label="Seats"/>
                <Select id="meal" label="Meal" options=["Fish", "Soup"]/>
                <CheckBox id="is_urgent" label="Urgent"/>
            </Panel>
            <FormStatus/>
        </Form>
        <VirtualList id="seats" source=seats key=|seat| *seat row_size=32.0 style:height="160px" let:seat>
            <label>"Seat " {move || seat.get()} <input bind:value=use_state("guest", String::new)/></label>
        </VirtualList>
    }
}
