//! The account's API tokens.

use formwork::{
    SyncServer,
    prelude::*,
    protocol::{NewToken, Token},
    rule::length,
};
use leptos::prelude::*;

const TOPIC: &str = "tokens";

/// A text that the server gives only once, ready to be copied.
#[component]
pub fn Secret(label: &'static str, text: RwSignal<Option<String>>) -> impl IntoView {
    move || {
        let text = text.get()?;
        Some(view! {
            <div class="secret">
                <input class="fw-input" aria-label=label readonly prop:value=text on:focus:target=|event| event.target().select()/>
                <p class="muted">"Copy it now. It is not shown again."</p>
            </div>
        })
    }
}

#[component]
pub fn Tokens(server: SyncServer) -> impl IntoView {
    let secret = RwSignal::new(None);
    let load = move || async move { Ok(server.tokens().await?) };
    let create = FormAction::new(move |wanted: NewToken| async move {
        secret.try_set(Some(server.create_token(&wanted).await?.token));
        Ok(Reply::new().stale(TOPIC))
    });
    let schema = Schema::new().require(["name"]).field("name", [length(..=100)]);
    view! {
        <Panel title="API tokens">
            <p class="muted">"With a token, a script can get your tables as CSV and change their cells."</p>
            <UpdatePanel id="tokens" load triggers=[UpdateTrigger::topic(TOPIC)] loading=|| "Loading…" let:tokens>
                <ul class="members">{move || tokens.get().into_iter().map(|token| entry(server, token)).collect_view()}</ul>
            </UpdatePanel>
            <Form id="token" schema action=create>
                <TextBox id="name" label="What it is for"/>
                <CheckBox id="is_read_only" label="Read only"/>
                <Submit>"Make a token"</Submit>
            </Form>
            <Secret label="New token" text=secret/>
        </Panel>
    }
}

fn entry(server: SyncServer, token: Token) -> impl IntoView {
    let revoke = FormAction::new(move |id: String| async move {
        server.revoke_token(&id).await?;
        Ok(Reply::new().stale(TOPIC))
    });
    let may = if token.is_read_only { "Reads" } else { "Reads and writes" };
    let facts = format!("{may} · {}", use_culture().date_time(token.created as f64));
    view! {
        <li>
            <span>{token.name} <br/> <span class="muted">{facts}</span></span>
            <Scope id=token.id.clone()><ActionButton action=revoke value=token.id>"Revoke"</ActionButton></Scope>
        </li>
    }
}
