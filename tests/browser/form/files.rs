use super::*;
use crate::support::test;
use formwork::{Upload, UploadError, rule::*};

/// Takes whole files once its gate opens, and logs each with its bytes.
#[derive(Clone)]
struct Post {
    gate: Gate,
    log: Log,
    answer: Cell<Option<UploadError>>,
}

impl Post {
    fn new() -> Self {
        let post = Self { gate: Gate::default(), log: Log::new(), answer: Cell::new() };
        post.answer.set(None);
        post
    }

    async fn take(self, upload: Upload) -> Result<String, UploadError> {
        upload.report(1);
        self.gate.wait().await;
        if let Some(error) = self.answer.get() {
            return Err(error);
        }
        let size = upload.file().size;
        // Across the edge between two stored chunks, for a large file.
        let start = if size > 100 { (4 << 20) - 2 } else { 0 };
        let bytes = upload.read(start..start + 4).await?.to_vec();
        assert_eq!(upload.blob().await?.size(), size as f64);
        self.log.add(format!("{} {}", upload.file().name, String::from_utf8(bytes).unwrap()));
        Ok(format!("/files/{}", upload.file().name))
    }
}

fn claim(post: &Post, sent: Log) -> impl FnOnce() -> AnyView + Send + use<> {
    let post = post.clone();
    move || {
        let action = FormAction::new(move |data: Value| async move {
            let files: Vec<Attachment> = serde_json::from_value(data["files"].clone()).unwrap();
            sent.add(Vec::from_iter(files.iter().map(|file| file.url.clone().unwrap())).join(" "));
            Ok(())
        });
        let rules = [file_size(9_000_000), file_types([".txt", "image/*"]), length(..=2)];
        view! {
            <FileUploads uploader=move |upload| post.clone().take(upload)>
                <Form id="claim" action>
                    <FileBox id="files" label="Files" rules/>
                    <Submit>"Send"</Submit>
                    <button type="reset">"Discard"</button>
                </Form>
            </FileUploads>
        }
        .into_any()
    }
}

/// `files` is JavaScript for an array of files.
pub fn give(target: &HtmlElement, how: &str, files: &str) {
    let event = match how {
        "change" => "(target.files = data.files, new Event('change', {bubbles: true}))".into(),
        _ => format!(
            "Object.assign(new Event('{how}', {{bubbles: true, cancelable: true}}), {{dataTransfer: data, clipboardData: data}})"
        ),
    };
    fire(
        target,
        &format!("(data => ({files}.forEach(file => data.items.add(file)), {event}))(new DataTransfer())"),
    );
}

async fn choose(files: &str) {
    give(&input("Files"), "change", files);
    settle().await;
    until!(!has("li[aria-busy]"));
}

fn names() -> String {
    text(".fw-file-box bdi")
}

async fn stored_keys(app: &App) -> Vec<String> {
    let read = format!(
        "return new Promise(done => indexedDB.open('formwork/{}/files').onsuccess = ({{target: {{result: base}}}}) =>
            base.transaction('records').objectStore('records').getAllKeys().onsuccess = e => (base.close(), done(e.target.result.join(' '))))",
        app.name
    );
    let keys = js_sys::Promise::from(script(&read)).await.unwrap().as_string().unwrap();
    keys.split_whitespace().map(String::from).collect()
}

const NOTE: &str = "[new File(['note'], 'a.txt')]";

#[test]
async fn a_file_outlasts_a_reload_with_its_bytes_and_goes_when_it_is_sent() {
    let mut app = App::new();
    let sent = Log::new();
    app.load(claim(&Post::new(), sent)).await;
    choose("[new File([new Uint8Array((4 << 20) - 2), 'EDGE', new Uint8Array(99)], 'large.txt'), new File(['BODY'], '<b>.txt')]").await;
    let draft = app.stored().await;
    assert!(draft.contains("large.txt") && !draft.contains("BODY"));
    assert_eq!(stored_keys(&app).await.len(), 5);

    let post = Post::new();
    app.load(claim(&post, sent)).await;
    assert_eq!(names(), "large.txt <b>.txt");
    until!(post.gate.waiting() == 2);
    assert_eq!(one("progress[aria-label='large.txt']").get_attribute("value").unwrap(), "1");
    press("Send").await;
    assert_eq!(sent.len(), 0, "the submit waits");
    post.gate.open().await;
    until!(sent.len() == 1);
    assert_eq!(sent.take(), ["/files/large.txt /files/<b>.txt"]);
    let mut arrived = post.log.take();
    arrived.sort();
    assert_eq!(arrived, ["<b>.txt BODY", "large.txt EDGE"]);
    until!(names().is_empty() && stored_keys(&app).await.is_empty());
}

#[test]
async fn a_file_that_has_arrived_is_not_sent_again_after_a_reload() {
    let mut app = App::new();
    let post = Post::new();
    let sent = Log::new();
    app.load(claim(&post, sent)).await;
    choose(NOTE).await;
    post.gate.open().await;
    until!(page_text().contains("Uploaded"));
    app.load(claim(&post, sent)).await;
    press("Send").await;
    until!(sent.len() == 1);
    assert_eq!(post.log.take(), ["a.txt note"]);
}

#[test]
async fn cancelling_stops_the_upload_and_the_submit_and_discarding_frees_the_bytes() {
    let mut app = App::new();
    let post = Post::new();
    let sent = Log::new();
    app.load(claim(&post, sent)).await;
    choose("[new File(['one'], 'a.txt'), new File(['two'], 'b.txt')]").await;
    press("Send").await;
    one("[aria-label='Cancel the upload of a.txt']").click();
    until!(summary() == ["Nothing was sent: “a.txt” is not uploaded."]);
    until!(post.gate.waiting() == 1 && stored_keys(&app).await.len() == 2);

    press("Discard").await;
    until!(post.gate.waiting() == 0 && stored_keys(&app).await.is_empty());
    assert_eq!(sent.len(), 0);
}

#[test]
async fn files_are_dropped_and_pasted_and_the_rules_refuse_each_with_its_reason() {
    let mut app = App::new();
    app.load(claim(&Post::new(), Log::new())).await;
    give(
        &one(".fw-drop"),
        "drop",
        "[new File([''], 'a.exe'), new File([new Uint8Array(9000001)], 'b.txt'), new File([''], 'c.txt')]",
    );
    settle().await;
    assert_eq!(
        text(".fw-refusals"),
        "“a.exe” is not of an allowed type: .txt, image/* “b.txt” is larger than 9 MB."
    );

    let pasted = "[new File(['x'], 'd.png', {type: 'image/png'}), new File([''], 'e.txt')]";
    give(&document().body().unwrap(), "paste", pasted);
    settle().await;
    assert_eq!(names(), "c.txt", "the focus is elsewhere");
    input("Files").focus().unwrap();
    give(&document().body().unwrap(), "paste", pasted);
    settle().await;
    assert_eq!(names(), "c.txt d.png");
    assert_eq!(text(".fw-refusals"), "“e.txt” was not added: the limit is 2.");
}

#[test]
async fn a_plain_image_has_a_preview_after_a_reload_too_and_an_svg_has_none() {
    let gif = "Uint8Array.from(atob('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7'), it => it.charCodeAt(0))";
    let svg = "'<svg xmlns=\"http://www.w3.org/2000/svg\"/>'";
    let mut app = App::new();
    app.load(claim(&Post::new(), Log::new())).await;
    choose(&format!("[new File([{gif}], 'a.gif', {{type: 'image/gif'}}), new File([{svg}], 'b.svg', {{type: 'image/svg+xml'}})]")).await;
    for _ in 0..2 {
        until!(has("img") && js_sys::Reflect::get(&one("img"), &"naturalWidth".into()).unwrap() == 1);
        app.load(claim(&Post::new(), Log::new())).await;
    }
}

#[test]
async fn an_interrupted_upload_goes_on_by_itself_and_a_refused_one_when_the_user_says() {
    let mut app = App::new();
    let post = Post::new();
    app.load(claim(&post, Log::new())).await;
    post.answer.set(Some(UploadError::Interrupted));
    choose(NOTE).await;
    post.gate.open().await;
    until!(page_text().contains("Waiting for a connection…"));

    post.answer.set(Some(UploadError::Refused("The disk is full.".into())));
    until!(post.gate.waiting() == 1);
    post.gate.open().await;
    until!(page_text().contains("The disk is full."));
    post.answer.set(None);
    press("Try again").await;
    post.gate.open().await;
    until!(page_text().contains("Uploaded"));
}

#[test]
async fn a_file_that_cannot_be_kept_says_so_and_after_a_reload_holds_the_submit_back() {
    let mut app = App::new();
    let sent = Log::new();
    app.load(claim(&Post::new(), sent)).await;
    script(
        "const put = window.realPut = IDBObjectStore.prototype.put;
        IDBObjectStore.prototype.put = function (value, key) {
            if (value instanceof Uint8Array) throw new DOMException('full', 'QuotaExceededError');
            return put.call(this, value, key);
        }",
    );
    choose(NOTE).await;
    script("IDBObjectStore.prototype.put = realPut");
    assert!(page_text().contains("This browser cannot keep this file."), "{}", page_text());
    assert!(!script("return dispatchEvent(new Event('beforeunload', {cancelable: true}))").is_truthy());

    app.load(claim(&Post::new(), sent)).await;
    until!(page_text().contains("This browser does not have this file."));
    press("Send").await;
    until!(summary() == ["Nothing was sent: “a.txt” is not uploaded."]);
    assert_eq!(sent.len(), 0);
}

#[test]
async fn a_file_in_a_row_that_is_not_built_is_uploaded_and_sent() {
    let mut app = App::new();
    let sent = Log::new();
    let page = move |post: Post, is_shown: bool| {
        move || {
            view! {
                <FileUploads uploader=move |upload| post.clone().take(upload)>
                    <Form id="claim" action=logging(sent)>
                        {is_shown.then(|| view! { <Scope id="row"><OneFileBox id="file" label="Files"/></Scope> })}
                        <Submit>"Send"</Submit>
                    </Form>
                </FileUploads>
            }
        }
    };
    app.load(page(Post::new(), true)).await;
    choose("[new File(['old'], 'replaced.txt')]").await;
    choose(NOTE).await;

    let post = Post::new();
    app.load(page(post.clone(), false)).await;
    until!(post.gate.waiting() == 1);
    post.gate.open().await;
    press("Send").await;
    until!(sent.len() == 1);
    let data: Value = serde_json::from_str(&sent.take()[0]).unwrap();
    assert_eq!(data["row"]["file"]["url"], "/files/a.txt");
}

#[test]
async fn a_secret_file_reaches_no_storage() {
    let mut app = App::new();
    let post = Post::new();
    let uploading = post.clone();
    app.load(move || {
        view! { <FileUploads uploader=move |upload| uploading.clone().take(upload)><FileBox id="files" label="Files" secret=true/></FileUploads> }
    })
    .await;
    choose(NOTE).await;
    post.gate.open().await;
    until!(has("a[href='/files/a.txt']"));
    assert!(stored_keys(&app).await.is_empty() && !app.stored().await.contains("a.txt"));
}

#[test]
async fn a_drafts_file_in_format_1_opens() {
    let mut app = App::new();
    let post = Post::new();
    app.load(claim(&post, Log::new())).await;
    until!(
        script("return indexedDB.databases().then(all => JSON.stringify(all))")
            .unchecked_into::<js_sys::Promise>()
            .await
            .is_ok_and(|all| all.as_string().unwrap().contains(&format!("{}/files", app.name)))
    );
    let write = format!(
        r#"return new Promise(done => indexedDB.open('formwork/{}/files').onsuccess = ({{target: {{result: base}}}}) => {{
            const records = base.transaction('records', 'readwrite').objectStore('records');
            records.put('{{"format":1,"body":{{"provider":"","is_whole":true,"resume":null,"url":null,"is_sent":false}}}}', 'file/7');
            records.put(new TextEncoder().encode('kept'), 'bytes/7/0');
            records.transaction.oncomplete = () => done(base.close());
        }})"#,
        app.name
    );
    js_sys::Promise::from(script(&write)).await.unwrap();
    let files = serde_json::json!([{"fw:file": "7", "name": "a.txt", "size": 4, "type": "text/plain"}]);
    app.scope().state_at("claim/files", Value::Null).set(files);
    until!(post.gate.waiting() == 1);
    post.gate.open().await;
    until!(post.log.len() == 1);
    assert_eq!(post.log.take(), ["a.txt kept"]);
}

#[test]
async fn leaving_a_form_that_waits_for_its_files_sends_nothing_and_says_so() {
    let mut app = App::new();
    let post = Post::new();
    let sent = Log::new();
    let is_shown = lasting(true);
    let uploading = post.clone();
    app.load(move || {
        view! {
            <FileUploads uploader=move |upload| uploading.clone().take(upload)>
                <Show when=move || is_shown.get()>
                    <Form id="claim" action=logging(sent)><FileBox id="files" label="Files"/><Submit>"Send"</Submit></Form>
                </Show>
            </FileUploads>
        }
    })
    .await;
    choose(NOTE).await;
    press("Send").await;
    is_shown.set(false);
    until!(all(".fw-toast").iter().any(|toast| toast.inner_text().contains("The form was not sent")));
    is_shown.set(true);
    settle().await;
    press("Send").await;
    post.gate.open().await;
    until!(names().is_empty());
    assert_eq!(sent.len(), 1);
}

#[test]
async fn a_provider_inside_its_form_is_a_mistake() {
    let _stage = mount(|| {
        view! {
            <Boundary>
                <Form id="claim"><FileUploads uploader=|_| async { Ok(String::new()) }><FileBox id="files" label="Files"/></FileUploads></Form>
            </Boundary>
        }
    })
    .await;
    assert!(text("output").contains("put <FileUploads> around its form"));
}

#[test]
async fn a_bound_signal_gets_each_address() {
    let mut app = App::new();
    let files = lasting(Vec::<Attachment>::new());
    app.load(move || {
        view! { <FileUploads uploader=|_| async { Ok("/files/7".to_owned()) }><FileBox id="files" label="Files" bind=files/></FileUploads> }
    })
    .await;
    choose(NOTE).await;
    until!(files.get_untracked().first().is_some_and(|file| file.link() == Some("/files/7")));
    until!(stored_keys(&app).await.is_empty());
}

#[test]
async fn undo_brings_a_discarded_file_back_after_a_reload_too() {
    let mut app = App::new();
    let page = |post: Post| {
        move || {
            view! {
                <FileUploads uploader=move |upload| post.clone().take(upload)>
                    <Draft id="edit" let:draft>
                        <FileBox id="files" label="Files"/>
                        <button on:click=move |_| draft.discard()>"Discard"</button>
                        <button on:click=move |_| draft.undo()>"Undo"</button>
                    </Draft>
                </FileUploads>
            }
        }
    };
    app.load(page(Post::new())).await;
    choose(NOTE).await;
    let post = Post::new();
    app.load(page(post.clone())).await;
    until!(post.gate.waiting() == 1);
    press("Discard").await;
    gloo::timers::future::TimeoutFuture::new(300).await;
    press("Undo").await;
    until!(post.gate.waiting() == 1);
    post.gate.open().await;
    until!(post.log.len() == 1);
}
