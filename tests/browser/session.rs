use crate::support::{test, *};
use formwork::{SessionStorage, prelude::*};
use leptos::prelude::*;

const KEYS: [SessionKey<u32>; 3] = [
    SessionKey::new("memory", Lasting::Memory, || 0),
    SessionKey::new("tab", Lasting::Tab, || 0),
    SessionKey::new("browser", Lasting::Browser, || 0),
];

fn keys() -> impl IntoView {
    let session = use_session();
    view! {
        <p>{move || KEYS.each_ref().map(|key| session.get(key).to_string()).concat()}</p>
        <button on:click=move |_| KEYS.iter().for_each(|key| _ = session.set(key, 1))>"Set"</button>
    }
}

struct Refusing;

impl SessionStorage for Refusing {
    fn load(&self, _: &str) -> Option<String> {
        None
    }

    fn store(&self, _: &str, _: Option<&str>) -> Result<(), String> {
        Err("full".into())
    }
}

#[test]
async fn a_session_key_lasts_as_long_as_its_storage() {
    let mut app = App::new();
    app.load(keys).await;
    press("Set").await;
    assert_eq!(text("p"), "111");
    app.load(keys).await;
    assert_eq!(text("p"), "011");
    script("sessionStorage.clear()");
    app.load(keys).await;
    assert_eq!(text("p"), "001");
}

#[test]
async fn the_storage_can_be_swapped_and_a_refused_value_lasts_for_the_page_load() {
    let mut app = App::new();
    let view = || view! { <Session storage=Refusing>{keys()}</Session> };
    app.load(view).await;
    press("Set").await;
    assert_eq!(text("p"), "111");
    app.load(keys).await;
    assert_eq!(text("p"), "000");
}

fn greeting(handed: Cell<Culture>) -> impl IntoView {
    let messages = Messages::new().with("de", [("Hello, {name}", "Hallo, {name}")]);
    let line = move || {
        let culture = use_culture();
        handed.set(culture);
        move || {
            [
                culture.fill("Hello, {name}", &[("name", "{name}")]),
                culture.number(1234.5),
                culture.date(1_773_835_200_000.0),
            ]
            .join(" | ")
        }
    };
    view! { <Culture messages default="en-US"><p>{line()}</p></Culture> }
}

fn root_attributes() -> [String; 2] {
    ["lang", "dir"].map(|name| document().document_element().unwrap().get_attribute(name).unwrap())
}

#[test]
async fn the_culture_sets_lang_dir_messages_and_formats_with_no_reload_and_falls_back_to_a_cookie() {
    let mut app = App::new();
    let culture = Cell::new();
    app.load(move || greeting(culture)).await;
    assert_eq!(text("p"), "Hello, {name} | 1,234.5 | Mar 18, 2026");
    culture.get().set("ar").unwrap();
    until!(root_attributes() == ["ar", "rtl"]);
    culture.get().set("de-de").unwrap();
    assert!(culture.get().set("not a tag; Path=/").is_err());
    until!(text("p") == "Hallo, {name} | 1.234,5 | 18.03.2026" && root_attributes() == ["de-DE", "ltr"]);

    script("localStorage.clear()");
    app.load(move || greeting(culture)).await;
    assert!(text("p").starts_with("Hallo"));
    script("document.cookie = 'formwork-culture=; Path=/; Max-Age=0'");
}
