//! Each item is a scope, so its state moves with it. A command bubbles up with its key.

use formwork::prelude::*;
use leptos::prelude::*;

#[derive(Clone, Copy)]
enum Command {
    Raise,
    Remove,
}

fn guest(name: Row<String>) -> impl IntoView {
    let scope = use_scope();
    view! {
        <label>{move || name.get()} "’s meal" <input bind:value=use_state("meal", String::new)/></label>
        <button on:click=move |_| _ = scope.raise(Command::Raise)>"Move up"</button>
        <button on:click=move |_| _ = scope.raise(Command::Remove)>"Remove"</button>
    }
}

pub fn view() -> impl IntoView {
    let guests = use_state("order", || ["Ada", "Alan", "Grace"].map(String::from).to_vec());
    on_command(move |raised: Raised<Command>| {
        guests.update(|guests| {
            let Some(at) = guests.iter().position(|name| raised.row == Some(name.into())) else { return };
            match raised.command {
                Command::Raise => guests.swap(at, at.saturating_sub(1)),
                Command::Remove => _ = guests.remove(at),
            }
        });
    });
    view! {
        <Repeater
            id="guests" items=guests key=String::clone children=guest
            alternating=|name| view! { <div class="box">{guest(name)}</div> }
            header=|| view! { <h2>"Guests"</h2> }
            separator=|| view! { <hr/> }
            empty=|| view! { <p>"Nobody is coming."</p> }
            footer=move || view! { <p><button on:click=move |_| guests.reset()>"Invite all again"</button></p> }
        />
    }
}
