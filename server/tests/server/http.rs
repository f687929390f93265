//! What holds for every request: guards, limits, errors and the site.

use crate::support::*;
use serde_json::{Value, json};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

on_both! {
    async fn a_write_from_another_site_is_refused(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        for (name, value, status) in [
            ("origin", "https://other.example", 403),
            ("origin", "null", 403),
            ("sec-fetch-site", "cross-site", 403),
            ("sec-fetch-site", "same-site", 403),
            ("sec-fetch-site", "same-origin", 200),
            ("origin", &host.url, 200),
        ] {
            assert_eq!(ada.with(name, value).ask("POST", "invitations", Value::Null).await.status, status, "{name}: {value}");
        }
        let as_a_form = ada.request("POST", "/api/session").header("content-type", "text/plain").body("{}");
        assert_eq!(Answer::of(as_a_form.send().await.unwrap()).await.status, 415);
    }

    async fn each_limit_and_each_slip_gets_a_clear_refusal(database) {
        let host = database.serve().await;
        let ada = host.person("ada").await;
        ada.publish("t").await;
        let nested = |depth| (0..depth).fold(json!("[[{\\"), |value, _| json!([value]));
        assert_eq!(ada.save("t", json!([edit("0", "c0", "Oslo", nested(59))])).await, [""; 0]);
        let many: Value = (0..101).map(|number| json!({"number": number, "edits": []})).collect();
        for (answer, status, says) in [
            (ada.push("t", "c", 1, json!([edit("0", "c0", "Oslo", nested(60))])).await, 422, "64 levels"),
            (ada.push("t", "c", 1, vec![edit("0", "c0", 0, 1); 2_501].into()).await, 413, "2500 edits"),
            (ada.ask("POST", "collections/t/changes", json!({"client": "c", "mutations": many})).await, 413, "100 mutations"),
            (ada.push("t", &"c".repeat(201), 1, json!([])).await, 422, "200 bytes"),
            (ada.ask("POST", "collections/t/changes", json!({"mutations": []})).await, 422, "missing field `client`"),
            (ada.ask("POST", "collections/t/changes", json!({"format": 2})).await, 501, "format 1, not 2"),
            (ada.ask("POST", "session", json!({"email": "a".repeat(20_000), "password": ""})).await, 413, "16 KB"),
            (ada.get("collections/a%00b/changes").await, 422, "control character"),
            (ada.get("collections/t/changes?since=-1").await, 400, "since"),
            (ada.get("collections/t/chunks/x").await, 400, "`x`"),
            (ada.get("nothing").await, 404, "no such route"),
            (ada.ask("PATCH", "collections", Value::Null).await, 405, "method"),
        ] {
            assert!(answer.status == status && answer.says().1.contains(says), "{says}: {answer:?}");
        }

        let mut connection = tokio::net::TcpStream::connect(&host.url["http://".len()..]).await.unwrap();
        let head = format!("PUT /api/collections/u/chunks/0 HTTP/1.1\r\nhost: a\r\ncookie: {}\r\ncontent-length: 40000000\r\n\r\n", ada.headers["cookie"].to_str().unwrap());
        connection.write_all(head.as_bytes()).await.unwrap();
        let mut status = [0; 12];
        connection.read_exact(&mut status).await.unwrap();
        assert_eq!(&status, b"HTTP/1.1 413", "a large body is refused before it is sent");
    }

    async fn one_account_past_its_rate_is_refused_and_others_are_not(database) {
        let host = database.serve_with(|builder| builder.open_registration(true).rate(1)).await;
        let ada = host.person("ada").await;
        let bob = host.person("bob").await;
        let answers = futures::future::join_all((0..60).map(|_| ada.get("collections"))).await;
        let (taken, refused): (Vec<_>, Vec<_>) = answers.into_iter().partition(|it| it.status == 200);
        assert!(taken.len() >= 10 && refused[0].status == 429 && refused[0].headers["retry-after"] == "1");
        assert_eq!(bob.get("collections").await.status, 200);
    }

    async fn a_failing_database_shows_no_internals(database) {
        let ada = database.serve().await.person("ada").await;
        database.run("DROP TABLE members").await;
        assert_eq!(ada.get("collections").await.says(), (500, "The server could not do this. Try again."));
    }
}

#[tokio::test]
async fn every_reference_in_the_openapi_document_leads_to_a_schema() {
    let document = Database::sqlite().serve().await.visitor().get("openapi.json").await.ok();
    let text = document.to_string();
    let references: Vec<&str> =
        text.split("\"$ref\":\"#").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(references.len() > 30);
    assert_eq!(
        references.into_iter().filter(|it| document.pointer(it).is_none()).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[tokio::test]
async fn the_site_is_compressed_cached_and_guarded_and_has_deep_links() {
    let database = Database::sqlite();
    let site = database.folder.path().join("site");
    std::fs::create_dir_all(site.join("gallery")).unwrap();
    for (file, text) in [
        ("index.html", "<base href=\"./\"><script type=\"module\">go()</script>app".to_owned()),
        ("gallery/index.html", "<base href=\"./\">gallery".into()),
        ("app-0123456789abcdef.js", "go();".repeat(500)),
        ("small.wasm", "plain".repeat(100)),
        ("small.wasm.br", "made beforehand".into()),
        ("../secret.txt", "secret".into()),
    ] {
        std::fs::write(site.join(file), text).unwrap();
    }
    let visitor = database.serve().await.visitor();
    let get = async |path: &str| visitor.request("GET", path).send().await.unwrap();

    let script = visitor
        .with("accept-encoding", "br")
        .request("GET", "/app-0123456789abcdef.js")
        .send()
        .await
        .unwrap();
    assert_eq!(
        ["content-encoding", "cache-control"].map(|name| script.headers()[name].clone()),
        ["br", "public, max-age=31536000, immutable"]
    );
    let made =
        visitor.with("accept-encoding", "gzip, br").request("GET", "/small.wasm").send().await.unwrap();
    assert_eq!(
        ["content-encoding", "content-type"].map(|name| made.headers()[name].clone()),
        ["br", "application/wasm"]
    );
    assert_eq!(made.text().await.unwrap(), "made beforehand");
    assert_eq!(get("/small.wasm").await.text().await.unwrap().len(), 500);
    let page = get("/").await;
    let policy = page.headers()["content-security-policy"].to_str().unwrap();
    assert!(
        policy.ends_with(
            "script-src 'self' 'wasm-unsafe-eval' 'sha256-5KYv+PUboo5h+0+YAtGRPbwv5d/QxzHslP4YGnUaxRw='"
        ),
        "{policy}"
    );
    assert_eq!(page.headers()["cache-control"], "no-cache");
    for (path, folder, name) in [
        ("/sign-in", "/", "app"),
        ("/orders/7/", "/", "app"),
        ("/gallery", "/gallery/", "gallery"),
        ("/gallery/a/b", "/gallery/", "gallery"),
    ] {
        let address = get(path).await.url().clone();
        let html = get(path).await.text().await.unwrap();
        assert_eq!(
            (address.join(html.split('"').nth(1).unwrap()).unwrap().path(), html.ends_with(name)),
            (folder, true),
            "{path}"
        );
    }
    for path in ["/gone-0123456789abcdef.js", "/..%2Fsecret.txt"] {
        let refusal = Answer::of(get(path).await).await;
        assert_eq!((refusal.status, refusal.headers["cache-control"].to_str().unwrap()), (404, "no-cache"));
    }
}
