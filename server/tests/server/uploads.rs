use base64::{Engine, prelude::BASE64_STANDARD};
use formwork_server::{
    Attachment, rule,
    uploads::{Access, Operation, Uploads, UploadsBuilder},
};
use reqwest::{Method, RequestBuilder, Response};
use std::{sync::Arc, time::Duration};
use tokio::io::AsyncWriteExt;

/// The user is named by a header. Eve may upload, and see nothing.
fn builder() -> UploadsBuilder {
    Uploads::builder("/files", |access: Access| async move {
        let user = access.headers.get("user")?.to_str().ok()?;
        (access.operation != Operation::Download || user != "eve").then(|| user.into())
    })
}

#[derive(Clone)]
struct Host {
    uploads: Uploads,
    address: std::net::SocketAddr,
}

fn header<'a>(response: &'a Response, name: &str) -> &'a str {
    response.headers()[name].to_str().unwrap()
}

fn bytes(count: usize) -> Vec<u8> {
    let mut bytes = vec![0; count];
    fastrand::Rng::with_seed(7).fill(&mut bytes);
    bytes
}

fn files_in(folder: &std::path::Path) -> usize {
    let count = |entry: std::fs::DirEntry| if entry.path().is_dir() { files_in(&entry.path()) } else { 1 };
    std::fs::read_dir(folder).unwrap().flatten().map(count).sum()
}

impl Host {
    async fn serve(uploads: Uploads) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        tokio::spawn(
            axum::serve(listener, axum::Router::new().nest("/files", uploads.router())).into_future(),
        );
        Self { uploads, address }
    }

    async fn in_new_folder(builder: UploadsBuilder) -> (Self, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        (Self::serve(builder.in_folder(folder.path()).unwrap()).await, folder)
    }

    fn request(&self, user: &str, method: Method, path: &str) -> RequestBuilder {
        let request = crate::support::http().request(method, format!("http://{}{path}", self.address));
        let request = request.header("tus-resumable", "1.0.0");
        if user.is_empty() { request } else { request.header("user", user) }
    }

    async fn ask(&self, user: &str, method: Method, file: &Attachment) -> Response {
        self.request(user, method, file.url.as_ref().unwrap()).send().await.unwrap()
    }

    async fn try_create(&self, user: &str, file: &Attachment) -> Response {
        let [name, media_type] = [&file.name, &file.media_type].map(|text| BASE64_STANDARD.encode(text));
        let request = self.request(user, Method::POST, "/files").header("upload-length", file.size);
        request
            .header("upload-metadata", format!("filename {name},filetype {media_type}"))
            .send()
            .await
            .unwrap()
    }

    async fn create(&self, name: &str, media_type: &str, size: usize) -> Attachment {
        let file = Attachment::new("own id", name, size as u64, media_type);
        let created = self.try_create("ada", &file).await;
        assert_eq!(created.status(), 201);
        file.at(header(&created, "location"))
    }

    async fn patch(&self, user: &str, file: &Attachment, offset: usize, bytes: &[u8]) -> u16 {
        let request =
            self.request(user, Method::PATCH, file.url.as_ref().unwrap()).header("upload-offset", offset);
        let request = request.header("content-type", "application/offset+octet-stream").body(bytes.to_vec());
        request.send().await.unwrap().status().as_u16()
    }

    async fn upload(&self, name: &str, media_type: &str, bytes: &[u8]) -> Attachment {
        let file = self.create(name, media_type, bytes.len()).await;
        assert_eq!(self.patch("ada", &file, 0, bytes).await, 204);
        file
    }

    async fn offset(&self, file: &Attachment) -> usize {
        header(&self.ask("ada", Method::HEAD, file).await, "upload-offset").parse().unwrap()
    }

    async fn keep(&self, user: &str, file: &Attachment) -> bool {
        self.uploads.keep(user, std::slice::from_ref(file), &[]).await.is_ok()
    }
}

/// The first server's connection is cut, and the second takes the rest. Then both race for one part.
async fn resume_on_another_server(first: Host, second: Host) {
    let content = bytes(20_000_000);
    let file = first.create("a.bin", "", content.len()).await;
    let mut socket = tokio::net::TcpStream::connect(first.address).await.unwrap();
    let head = format!(
        "PATCH {} HTTP/1.1\r\nhost: a\r\nuser: ada\r\ntus-resumable: 1.0.0\r\nupload-offset: 0\r\n\
         content-type: application/offset+octet-stream\r\ncontent-length: 20000000\r\n\r\n",
        file.url.as_ref().unwrap()
    );
    socket.write_all(&[head.as_bytes(), &content[..9_000_000]].concat()).await.unwrap();
    socket.shutdown().await.unwrap();
    let arrived = async {
        while second.offset(&file).await < 9_000_000 {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(60), arrived).await.unwrap();
    assert_eq!(second.ask("ada", Method::GET, &file).await.status(), 409);
    assert!(!second.keep("ada", &file).await);

    let next = &content[9_000_000..9_001_000];
    let racing = [&first, &second].map(|host| host.patch("ada", &file, 9_000_000, next));
    let mut statuses = futures::future::join_all(racing).await;
    statuses.sort();
    assert_eq!(statuses, [204, 409]);
    assert_eq!(second.patch("ada", &file, 9_001_000, &content[9_001_000..]).await, 204);
    assert!(first.ask("bob", Method::GET, &file).await.bytes().await.unwrap() == content);

    let across_parts = first.request("bob", Method::GET, file.url.as_ref().unwrap());
    let some = across_parts.header("range", "bytes=8999990-9001009").send().await.unwrap();
    assert_eq!(header(&some, "content-range"), "bytes 8999990-9001009/20000000");
    assert_eq!(some.bytes().await.unwrap(), content[8_999_990..9_001_010]);

    assert!(second.keep("ada", &file).await);
    assert_eq!(first.ask("ada", Method::DELETE, &file).await.status(), 403);
    first.uploads.remove(&file).await.unwrap();
    assert_eq!(second.ask("ada", Method::GET, &file).await.status(), 404);
}

#[tokio::test]
async fn a_cut_upload_resumes_on_another_server_with_the_same_folder() {
    let (first, folder) = Host::in_new_folder(builder()).await;
    let second = Host::serve(builder().in_folder(folder.path()).unwrap()).await;
    resume_on_another_server(first, second).await;
    assert_eq!(files_in(folder.path()), 0);
}

#[tokio::test]
#[ignore = "it needs an S3 server: see docs/development.md"]
async fn a_cut_upload_resumes_on_another_server_with_the_same_s3_bucket() {
    let url = std::env::var("FORMWORK_TEST_S3").unwrap().parse().unwrap();
    let settings = || std::env::vars().map(|(name, value)| (name.to_lowercase(), value));
    let bucket = || Arc::from(object_store::parse_url_opts(&url, settings()).unwrap().0);
    resume_on_another_server(
        Host::serve(builder().in_store(bucket())).await,
        Host::serve(builder().in_store(bucket())).await,
    )
    .await;
}

#[tokio::test]
async fn a_file_that_breaks_a_rule_or_a_limit_is_refused_before_it_is_sent() {
    let rules = [rule::file_size(1000), rule::file_types(["image/*"])];
    let (host, folder) = Host::in_new_folder(builder().rules(rules)).await;
    for (user, file, status, says) in [
        ("ada", Attachment::new("", "a.png", 1001, "image/png"), 413, "“a.png” is larger than 1 kB."),
        ("ada", Attachment::new("", "a.exe", 1, ""), 415, "not of an allowed type: image/*"),
        ("ada", Attachment::new("", "a".repeat(1025), 1, "image/png"), 400, "at most 1024 bytes"),
        ("", Attachment::new("", "a.png", 1, "image/png"), 403, "may not upload"),
    ] {
        let refused = host.try_create(user, &file).await;
        assert_eq!(refused.status(), status);
        assert!(refused.text().await.unwrap().contains(says), "{says}");
    }
    assert_eq!(files_in(folder.path()), 0);

    let file = host.create("a.png", "image/png", 10).await;
    assert_eq!(host.patch("ada", &file, 0, &bytes(11)).await, 413);
    assert_eq!(host.patch("ada", &file, 5, &bytes(5)).await, 409);
    assert_eq!(host.offset(&file).await, 0);

    let (by_default, _folder) = Host::in_new_folder(builder()).await;
    assert_eq!(by_default.try_create("ada", &Attachment::new("", "a", 100_000_001, "")).await.status(), 413);
    let from_a_form =
        crate::support::http().post(format!("http://{}/files", host.address)).header("user", "ada");
    assert_eq!(from_a_form.header("upload-length", 1).send().await.unwrap().status(), 412);
}

#[tokio::test]
async fn only_its_owner_adds_to_an_upload_or_keeps_it_and_the_hook_guards_downloads() {
    let (host, _folder) = Host::in_new_folder(builder()).await;
    let file = host.create("a.txt", "text/plain", 2).await;
    assert_eq!(host.patch("bob", &file, 0, b"no").await, 404);
    assert_eq!(host.ask("bob", Method::DELETE, &file).await.status(), 404);
    assert_eq!(host.patch("ada", &file, 0, b"hi").await, 204);
    for user in ["eve", ""] {
        assert_eq!(host.ask(user, Method::GET, &file).await.status(), 403);
    }
    let outside = file.clone().at("/files/..%2F..%2Fetc");
    assert_eq!(host.ask("ada", Method::GET, &outside).await.status(), 404);

    let url = file.url.clone().unwrap();
    let forged = [
        Attachment::new("", "a.png", 2, "text/plain").at(&url),
        Attachment::new("", "a.txt", 1, "text/plain").at(&url),
        Attachment::new("", "a.txt", 2, "image/png").at(&url),
        file.clone().at(format!("https://example.com{url}")),
        Attachment::new("", "a.txt", 2, "text/plain"),
    ];
    for forged in forged {
        assert!(!host.keep("ada", &forged).await, "{forged:?}");
    }
    assert!(!host.keep("bob", &file).await);
    assert!(host.keep("ada", &file).await && host.keep("ada", &file).await);
    let unchanged = [file];
    assert!(host.uploads.keep("bob", &unchanged, &unchanged).await.is_ok());
}

#[tokio::test]
async fn a_name_stays_text_and_only_a_plain_image_is_shown() {
    let (host, _folder) = Host::in_new_folder(builder()).await;
    for (media_type, manner, sent_as) in [
        ("image/png", "inline", "image/png"),
        ("image/svg+xml", "attachment", "application/octet-stream"),
        ("text/html\r\nset-cookie: a=b", "attachment", "application/octet-stream"),
    ] {
        let file = host.upload("../é\"\r\n.x", media_type, b"").await;
        let answer = host.ask("ada", Method::GET, &file).await;
        assert_eq!(
            header(&answer, "content-disposition"),
            format!("{manner}; filename*=UTF-8''..%2F%C3%A9%22%0D%0A.x")
        );
        assert_eq!(header(&answer, "content-type"), sent_as);
        assert_eq!(header(&answer, "x-content-type-options"), "nosniff");
        assert!(header(&answer, "content-security-policy").starts_with("sandbox;"));
    }
}

#[tokio::test]
async fn abandoned_and_cancelled_uploads_go_and_kept_ones_stay() {
    let (host, folder) = Host::in_new_folder(builder()).await;
    let kept = host.upload("kept", "", b"kept").await;
    assert!(host.keep("ada", &kept).await);
    let only_kept = files_in(folder.path());
    let cancelled = host.upload("cancelled", "", b"gone").await;
    assert_eq!(host.ask("ada", Method::DELETE, &cancelled).await.status(), 204);
    assert_eq!(files_in(folder.path()), only_kept);

    let unsent = host.upload("unsent", "", b"whole").await;
    host.create("never begun", "", 5).await;
    assert_eq!(host.uploads.sweep().await.unwrap(), 0);
    let impatient = builder().abandoned_after(Duration::ZERO).in_folder(folder.path()).unwrap();
    assert_eq!(impatient.sweep().await.unwrap(), 2);
    assert_eq!(files_in(folder.path()), only_kept);
    assert!(!host.keep("ada", &unsent).await);
    assert_eq!(host.ask("bob", Method::GET, &kept).await.text().await.unwrap(), "kept");
}

#[tokio::test]
async fn an_upload_in_format_1_opens() {
    let (host, folder) = Host::in_new_folder(builder()).await;
    let id = "0123456789abcdef0123456789abcdef";
    let home = folder.path().join("files").join(id);
    std::fs::create_dir_all(home.join("parts")).unwrap();
    for (name, content) in [
        ("info", r#"{"format":1,"body":{"name":"a.txt","size":5,"media_type":"text/plain","owner":"ada"}}"#),
        ("parts/00000000000000000000", "abc"),
        ("parts/00000000000000000003", "de"),
        ("fate", r#""kept""#),
    ] {
        std::fs::write(home.join(name), content).unwrap();
    }
    let file = Attachment::new("", "a.txt", 5, "text/plain").at(format!("/files/{id}"));
    assert_eq!(host.ask("ada", Method::DELETE, &file).await.status(), 403);
    assert_eq!(host.ask("bob", Method::GET, &file).await.text().await.unwrap(), "abcde");
}

#[tokio::test]
async fn a_push_keeps_its_authors_own_uploads_and_no_others() {
    let database = crate::support::Database::sqlite();
    let sync = database.serve().await;
    let ada = sync.person("ada").await;
    let id = ada.id().await;
    ada.publish_plain("notes").await;
    let permit = move |access: Access| {
        let user = if access.headers["user"] == "ada" { id.clone() } else { "bob".into() };
        async move { Some(user) }
    };
    let (host, _folder) =
        Host::in_new_folder(Uploads::builder("/files", permit).abandoned_after(Duration::from_secs(3))).await;
    sync.server.keep_files_in(&host.uploads);

    let saved = host.upload("saved.png", "image/png", b"1").await;
    let unsaved = host.upload("unsaved.png", "image/png", b"2").await;
    let of_bob = Attachment::new("b", "bob.png", 0, "image/png");
    let of_bob = of_bob.clone().at(header(&host.try_create("bob", &of_bob).await, "location"));
    let photos = serde_json::json!([saved, of_bob]);
    ada.save("notes", serde_json::json!([{ "record": "r", "field": "photos", "value": photos }])).await;

    crate::support::eventually("the others are swept", async || {
        host.uploads.sweep().await.unwrap();
        let gone = async |file| host.ask("ada", Method::GET, file).await.status() == 404;
        gone(&unsaved).await && gone(&of_bob).await
    })
    .await;
    assert_eq!(host.ask("ada", Method::GET, &saved).await.status(), 200);
}

#[tokio::test]
async fn a_route_of_the_apps_own_knows_a_session_and_no_token() {
    let database = crate::support::Database::sqlite();
    let sync = database.serve().await;
    let ada = sync.person("ada").await;
    let user_of = async |person: &crate::support::Person| {
        let request = person.request("GET", "/").build().unwrap();
        sync.server.user(request.headers()).await.unwrap().map(|user| user.email)
    };
    assert_eq!(user_of(&ada).await.as_deref(), Some("ada@example.com"));
    assert_eq!(user_of(&ada.script(true).await).await, None);
    assert_eq!(user_of(&sync.visitor()).await, None);
}
