use formwork_core::{
    form::{Attachment, Edits, Schema, rule::*},
    path::Path,
};
use serde_json::json;

fn file(name: &str, size: u64, media_type: &str) -> Attachment {
    Attachment::new(name, name, size, media_type)
}

#[test]
fn the_rules_for_files_hold_after_a_trip_through_json() {
    let rules = [file_size(2_500_000), file_types(["image/*", ".PDF"]), length(..=2)];
    let schema = Schema::from_json(&json!(Schema::new().field("files", rules)).to_string()).unwrap();
    let problem = |files| schema.check(&json!({ "files": files })).pop().map(|it| it.text());
    let photo = file("a.png", 2_500_000, "image/png");

    assert_eq!(problem(json!([photo, file("b.pdf", 1, "")])), None);
    assert_eq!(
        problem(json!(file("{size}.png", 2_500_001, "image/png"))).unwrap(),
        "“{size}.png” is larger than 2.5 MB."
    );
    assert_eq!(
        problem(json!([photo, file("b.exe", 1, "")])).unwrap(),
        "“b.exe” is not of an allowed type: image/*, .PDF"
    );
    assert_eq!(problem(json!([photo, photo, photo])).unwrap(), "At most 2 are allowed.");
    assert_eq!(problem(json!([{"name": "a.png"}])).unwrap(), "This value does not fit here.");
}

#[test]
fn an_address_that_would_run_a_script_is_no_link() {
    let link = |url: &str| file("a", 1, "").at(url).link().is_some();
    assert!(link("/files/7") && link("https://example.com/7"));
    assert!(!link("javascript:alert(1)") && !link(" javascript:alert(1)") && !link("data:text/html,a"));
}

#[test]
fn filling_a_form_stores_a_fields_files_whole() {
    let files = json!([file("a", 1, "")]);
    let writes = Edits::between(None, &json!({ "files": files }), &Path::root(), &Schema::new());
    assert_eq!(writes, [(Path::root().child("files"), files)]);
}
