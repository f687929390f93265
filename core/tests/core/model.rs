use formwork_core::{
    form::{Problem, Shape, rule},
    model::{Model, ModelType, RecordChanges},
    path::{Locator, Path},
    text::{Date, Decimal},
};
use futures::executor::block_on;
use serde::{Deserialize, Serialize};
use serde_json::json;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
#[serde(rename_all = "camelCase")]
struct Student {
    id: u32,
    #[model(required, length = ..=8)]
    first_name: String,
    #[model(email, label = "Email address")]
    #[serde(rename = "mail")]
    email: Option<String>,
    standing: Standing,
    #[model(read_only)]
    enrolled: Date,
    address: Option<Address>,
    courses: Vec<Course>,
    tags: Vec<String>,
    payment: Payment,
    #[model(skip)]
    is_admin: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
#[serde(rename_all = "snake_case")]
enum Standing {
    FirstYear,
    #[model(label = "Left")]
    Graduate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
struct Address {
    #[model(required)]
    town: String,
    street: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
struct Course {
    #[model(key)]
    code: String,
    #[model(range = 1..=5)]
    grade: Option<u8>,
    #[model(rule = rule::places(2))]
    fee: Decimal,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
#[serde(tag = "kind")]
enum Payment {
    Cash,
    Card {
        #[model(required)]
        number: String,
    },
}

fn course(code: &str, grade: u8) -> Course {
    Course { code: code.into(), grade: Some(grade), fee: 10.into() }
}

fn ada() -> Student {
    Student {
        id: 7,
        first_name: "Ada".into(),
        email: None,
        standing: Standing::FirstYear,
        enrolled: Date::new(2026, 9, 1).unwrap(),
        address: None,
        courses: vec![course("art", 1), course("law", 2)],
        tags: vec!["a".into(), "b".into()],
        payment: Payment::Cash,
        is_admin: false,
    }
}

fn changed(change: impl FnOnce(&mut Student)) -> Student {
    let mut student = ada();
    change(&mut student);
    student
}

fn texts(problems: Vec<Problem>) -> Vec<String> {
    problems.iter().map(Problem::to_string).collect()
}

fn sent(changes: RecordChanges<Student>) -> RecordChanges<Student> {
    serde_json::from_value(json!(changes)).unwrap()
}

#[test]
fn paths_and_labels_follow_serde_and_the_attributes() {
    assert_eq!([Student::FIRST_NAME.name(), &Student::EMAIL], ["firstName", "mail"]);
    assert_eq!(
        [Student::FIRST_NAME.member().label, Student::EMAIL.member().label],
        ["First name", "Email address"]
    );
    let variants = Standing::describe().variants().into_iter().map(|it| [it.name, it.label]);
    assert_eq!(Vec::from_iter(variants), [["first_year", "First year"], ["graduate", "Left"]]);
    assert_eq!(String::from(Shape::from(Student::COURSES.each(Course::GRADE))), "courses/*/grade");
    assert_eq!(String::from(Shape::from(Student::ADDRESS.then(Address::TOWN))), "address/town");
    let in_row = Locator::from(Student::COURSES.row("a/b", Course::FEE)).resolve(&Path::root());
    assert_eq!(in_row, Path::root().child("courses").child("a/b").child("fee"));
    assert_eq!(ada().record_key(), "7".into());
}

#[test]
fn every_rename_rule_gives_serdes_own_names() {
    macro_rules! agrees {
        ($($rule:literal),*) => {$({
            #[derive(Clone, Default, Serialize, Deserialize, Model)]
            #[serde(rename_all = $rule)]
            struct Named { two_words: Choice, r#type: u8, line_2: u8 }

            #[derive(Clone, Default, Serialize, Deserialize, Model)]
            #[serde(rename_all = $rule)]
            enum Choice { #[default] HTTPServer2 }

            let written = json!(Named::default());
            assert!(Named::describe().members().iter().all(|member| !written[member.name].is_null()), $rule);
            assert_eq!(written[Named::TWO_WORDS.name()], Choice::describe().variants()[0].name, $rule);
        })*};
    }
    agrees!(
        "lowercase",
        "UPPERCASE",
        "PascalCase",
        "camelCase",
        "snake_case",
        "SCREAMING_SNAKE_CASE",
        "kebab-case",
        "SCREAMING-KEBAB-CASE"
    );
}

#[test]
fn the_rules_reach_into_rows_options_and_variants() {
    assert_eq!(block_on(ada().check()), Ok(()));
    let wrong = changed(|it| {
        it.first_name = "Augusta Ada".into();
        it.address = Some(Address { town: String::new(), street: String::new() });
        it.courses[1].grade = Some(6);
        it.payment = Payment::Card { number: String::new() };
    });
    assert_eq!(
        texts(block_on(wrong.check()).unwrap_err()),
        [
            "/firstName: Enter at most 8 characters.",
            "/address/town: This is required.",
            "/courses/law/grade: Enter a number from 1 to 5.",
            "/payment/number: This is required.",
        ]
    );
}

#[test]
fn a_flattened_struct_a_wrapper_and_a_type_that_holds_itself_are_models() {
    #[derive(Clone, Serialize, Deserialize, Model)]
    struct Code(String);

    #[derive(Clone, Serialize, Deserialize, Model)]
    struct Folder {
        #[serde(flatten)]
        course: Course,
        #[model(required)]
        label: Code,
        folders: Vec<Folder>,
    }

    let inner = Folder { course: course("in", 9), label: Code(String::new()), folders: Vec::new() };
    let outer = Folder { course: course("out", 1), label: Code("x".into()), folders: vec![inner] };
    assert_eq!(outer.record_key(), "out".into());
    assert_eq!(
        texts(block_on(outer.check()).unwrap_err()),
        ["/folders/in/grade: Enter a number from 1 to 5.", "/folders/in/label: This is required."]
    );
}

#[cfg(all(feature = "chrono", feature = "time", feature = "uuid"))]
#[test]
fn other_crates_types_read_what_the_inputs_write() {
    #[derive(Clone, Serialize, Deserialize, Model)]
    struct Visit {
        id: uuid::Uuid,
        day: chrono::NaiveDate,
        at: chrono::NaiveTime,
        local: chrono::NaiveDateTime,
        instant: chrono::DateTime<chrono::Utc>,
        other_day: time::Date,
    }

    let entered = json!({
        "id": "67e55044-10b1-426f-9247-bb680e5fe0c8", "day": "2026-12-31", "at": "14:30:00",
        "local": "2026-12-31T14:30:00", "instant": "2026-12-31T14:30:00Z", "other_day": "2026-12-31",
    });
    let visit: Visit = block_on(Visit::schema().accept(entered.clone(), &json!(null))).unwrap();
    assert_eq!(json!(visit), entered);
}

#[test]
fn changes_to_different_fields_rows_and_tags_merge() {
    let mine = changed(|it| {
        it.first_name = "Augusta".into();
        it.courses[0].grade = Some(5);
        it.courses.push(course("zoo", 1));
        it.tags = vec!["b".into(), "mine".into()];
    });
    let theirs = changed(|it| {
        it.standing = Standing::Graduate;
        it.courses[0].fee = 20.into();
        it.courses.remove(1);
        it.tags.push("theirs".into());
    });
    let merged = block_on(sent(RecordChanges::between(&ada(), &mine)).apply(&theirs)).unwrap();
    let expected = changed(|it| {
        it.first_name = "Augusta".into();
        it.standing = Standing::Graduate;
        it.courses = vec![Course { fee: 20.into(), ..course("art", 5) }, course("zoo", 1)];
        it.tags = ["b", "theirs", "mine"].map(String::from).into();
    });
    assert_eq!(merged, expected);
}

#[test]
fn a_clash_is_a_conflict_until_the_user_has_seen_that_very_value() {
    let mine = changed(|it| it.first_name = "Mine".into());
    let theirs = changed(|it| it.first_name = "Theirs".into());
    let changes = RecordChanges::between(&ada(), &mine);
    let conflicts = block_on(changes.apply(&theirs)).unwrap_err();
    assert_eq!(
        texts(conflicts.clone()),
        ["/firstName: Someone else has changed this to “Theirs”. Save again to keep yours."]
    );

    let again = sent(changes.overruling(&conflicts));
    assert_eq!(block_on(again.apply(&theirs)), Ok(mine));
    assert!(block_on(again.apply(&changed(|it| it.first_name = "Third".into()))).is_err());
}

#[test]
fn an_edit_of_a_row_that_has_gone_is_a_conflict() {
    let mine = changed(|it| it.courses[1].grade = Some(4));
    let theirs = changed(|it| it.courses.truncate(1));
    let problems = block_on(RecordChanges::between(&ada(), &mine).apply(&theirs)).unwrap_err();
    assert_eq!(texts(problems), ["/courses/law: Someone else has removed this. Save again to keep yours."]);
}

#[test]
fn a_forged_change_of_a_key_a_read_only_or_a_skipped_field_is_refused() {
    for (name, seen, new) in [
        ("id", json!(7), json!(8)),
        ("enrolled", json!("2026-09-01"), json!("2020-01-01")),
        ("isAdmin", json!(false), json!(true)),
    ] {
        let forged =
            json!({"key": "7", "members": [{"name": name, "seen": seen, "new": new}], "overruled": []});
        let changes: RecordChanges<Student> = serde_json::from_value(forged).unwrap();
        assert_eq!(
            texts(block_on(changes.apply(&ada())).unwrap_err()),
            [format!("/{name}: This cannot be changed.")]
        );
    }
}

#[test]
fn an_update_keeps_the_fields_that_serde_skips_in_rows_too() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
    struct Account {
        id: u32,
        name: String,
        #[serde(skip)]
        hash: String,
        helpers: Vec<Account>,
    }

    let account = |id: u32, helpers| Account { id, name: String::new(), hash: format!("hash {id}"), helpers };
    let saved = account(1, vec![account(2, vec![]), account(3, vec![])]);
    let edited = Account { name: "Ada".into(), ..account(1, vec![account(3, vec![])]) };
    assert_eq!(block_on(RecordChanges::between(&saved, &edited).apply(&saved)), Ok(edited));
}

#[test]
fn two_edits_of_rows_that_have_no_key_are_a_conflict_and_not_two_rows() {
    #[derive(Clone, Debug, Serialize, Deserialize, Model)]
    struct Route {
        stops: Vec<Address>,
    }

    let route = |town: &str| Route { stops: vec![Address { town: town.into(), street: String::new() }] };
    let problems =
        block_on(RecordChanges::between(&route("Leeds"), &route("York")).apply(&route("Hull"))).unwrap_err();
    assert_eq!(
        texts(problems),
        ["/stops: Someone else has changed this to “Hull”. Save again to keep yours."]
    );
}

#[test]
fn a_file_that_has_only_got_its_address_meanwhile_is_no_conflict() {
    use formwork_core::form::Attachment;

    #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Model)]
    struct Count {
        id: u32,
        photos: Vec<Attachment>,
    }

    let count = |ids: &[&str], url: &str| {
        let photos = ids.iter().map(|id| Attachment::new(*id, *id, 1, "image/png").at(url)).collect();
        Count { id: 1, photos }
    };
    let changes = RecordChanges::between(&count(&["a", "b"], "fw:queued"), &count(&["b"], "fw:queued"));
    let merged = block_on(changes.apply(&count(&["a", "b"], "/files/1")));
    assert_eq!(merged, Ok(count(&["b"], "/files/1")));
}
