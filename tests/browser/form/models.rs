use super::*;
use crate::support::test;
use formwork::Time;
use leptos_router::{
    components::{Route, Router, Routes},
    path,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Model)]
#[serde(rename_all = "camelCase")]
struct Student {
    id: u32,
    #[model(required, hint = "As in the passport.")]
    full_name: String,
    standing: Standing,
    enrolled: Option<Date>,
    wakes: Option<Time>,
    address: Option<Address>,
    payment: Payment,
    courses: Vec<Course>,
    clubs: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Model)]
enum Standing {
    #[default]
    FirstYear,
    Senior,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
struct Address {
    #[model(required)]
    town: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Model)]
#[serde(tag = "payment_by")]
enum Payment {
    #[default]
    Cash,
    Card {
        #[model(required)]
        card_number: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Model)]
struct Course {
    id: String,
    grade: u8,
}

fn ada() -> Student {
    Student { id: 7, full_name: "Ada".into(), ..Student::default() }
}

async fn select(label: &str, value: &str) {
    type_into(&input(label), value);
    fire(&input(label), "new Event('change', {bubbles: true})");
    settle().await;
}

fn editor(student: RwSignal<Student>) -> impl IntoView {
    let action = FormAction::new(move |new: Student| async move {
        student.set(new);
        Ok(())
    });
    view! { <Form id="student" value=student schema=Student::schema() action><Fields/><Submit>"Save"</Submit></Form> }
}

#[test]
async fn fields_edits_every_kind_and_its_draft_outlasts_a_reload() {
    let student = lasting(ada());
    let mut app = App::new();
    app.load(move || editor(student)).await;
    assert_eq!(description("Full name"), "As in the passport.");
    assert!(inputs("Id").is_empty() && inputs("Town").is_empty() && inputs("Card number").is_empty());
    select("Standing", "Senior").await;
    write("Enrolled", "2026-09-01").await;
    write("Wakes", "7am").await;
    write("Clubs", "chess").await;
    input("Address").click();
    select("Payment by", "Card").await;
    press("Add a row").await;
    until!(focused() == input("Grade").into());
    press("Save").await;
    until!(summary().len() == 3);
    assert_eq!(
        summary(),
        ["Card number: This is required.", "Town: This is required.", "Grade, row 1: This is required."]
    );

    write("Town", "Leeds").await;
    write("Card number", "42").await;
    write("Grade", "3").await;
    app.load(move || editor(student)).await;
    press("Save").await;
    until!(student.get_untracked() != ada());
    let saved = student.get_untracked();
    let expected = Student {
        standing: Standing::Senior,
        enrolled: Date::new(2026, 9, 1),
        wakes: Time::new(7, 0, 0),
        address: Some(Address { town: "Leeds".into() }),
        payment: Payment::Card { card_number: "42".into() },
        courses: vec![Course { id: saved.courses[0].id.clone(), grade: 3 }],
        clubs: vec!["chess".into()],
        ..ada()
    };
    assert_eq!(saved, expected);

    write("Town", "York").await;
    for _ in 0..2 {
        input("Address").click();
        settle().await;
    }
    assert_eq!(input("Town").value(), "York", "an untick by mistake costs nothing");
    input("Address").click();
    select("Payment by", "Cash").await;
    press("Save").await;
    until!(student.get_untracked() == Student { address: None, payment: Payment::Cash, ..expected.clone() });
}

#[test]
async fn the_nearest_template_wins_and_there_a_fields_comes_before_its_types() {
    let by_type = |name: &'static str| Templates::new().editor_of_type::<Standing, _>(move |_| name);
    let scope = Cell::new();
    let _stage = mount(move || {
        scope.set(use_scope());
        let site = Templates::new()
            .editor(Student::STANDING, |_| "site's field")
            .editor_of_type::<Standing, _>(|_| "site's type")
            .display_of_type(|date: Date| format!("in {}", date.year()));
        let student = Student { enrolled: Date::new(2026, 9, 1), payment: Payment::Card { card_number: "42".into() }, ..ada() };
        view! {
            <FieldTemplates templates=site>
                <p id="near"><FieldTemplates templates=by_type("page's type")><FieldEditor field=Student::STANDING/></FieldTemplates></p>
                <p id="far"><FieldEditor field=Student::STANDING/></p>
                <FieldValues<Student> value=student/>
            </FieldTemplates>
            <TextBox field=Student::FULL_NAME/>
        }
    })
    .await;
    assert_eq!([text("#near"), text("#far")], ["page's type", "site's field"]);
    assert_eq!(text("dd:not(:has(dl))"), "Ada First year in 2026 Card 42");

    let name = scope.get().find::<TextBox>(Student::FULL_NAME).unwrap();
    assert!(
        untrack(|| name.with(|name| name.is_required())).unwrap(),
        "outside a form, the input takes the rules"
    );
}

fn college(students: RwSignal<Vec<Student>>) -> impl IntoView {
    view! {
        <Router>
            <Routes fallback=|| ()>
                <Route path=path!("/students") view=move || view! { <Crud id="students" label="Students" records=students/> }/>
            </Routes>
        </Router>
    }
}

async fn open_college(students: RwSignal<Vec<Student>>, address: &str) -> App {
    script(&format!("history.replaceState(null, '', '{address}')"));
    let mut app = App::new();
    app.load(move || college(students)).await;
    app
}

#[test]
async fn crud_adds_marks_a_draft_and_deletes_after_a_question() {
    let students = lasting(vec![ada()]);
    let _app = open_college(students, "/students").await;
    press("New").await;
    until!(inputs("Full name").len() == 1);
    write("Full name", "Grace").await;
    press("Save").await;
    until!(text("[role=grid]").contains("Grace"));
    assert_eq!(students.get_untracked()[1], Student { id: 8, full_name: "Grace".into(), ..ada() });

    one("[data-row='1'] a").click();
    until!(inputs("Full name").len() == 1);
    assert_eq!(location().search().unwrap(), "?record=8");
    write("Full name", "Grace H").await;
    press("Students").await;
    until!(text("[role=grid] a") == "Edit Draft");
    press("Draft").await;
    until!(inputs("Full name").len() == 1);
    assert_eq!(input("Full name").value(), "Grace H");

    press("Delete").await;
    all("[role=alertdialog] button")[0].click();
    until!(text("[role=grid] a") == "Edit");
    assert_eq!(students.get_untracked(), [ada()]);
}

#[test]
async fn a_draft_that_is_restored_over_a_newer_record_merges_or_shows_a_conflict() {
    let students = lasting(vec![ada()]);
    let mut app = open_college(students, "/students?record=7").await;
    until!(inputs("Full name").len() == 1);
    write("Full name", "Mine").await;
    write("Clubs", "mine").await;
    let theirs = Student {
        full_name: "Theirs".into(),
        standing: Standing::Senior,
        clubs: vec!["theirs".into()],
        ..ada()
    };
    students.set(vec![theirs.clone()]);

    app.load(move || college(students)).await;
    until!(inputs("Full name").len() == 1);
    press("Save").await;
    until!(summary() == ["Full name: Someone else has changed this to “Theirs”. Save again to keep yours."]);
    assert_eq!(students.get_untracked(), std::slice::from_ref(&theirs));
    press("Save").await;
    until!(has("[role=grid]"));
    let merged = Student { full_name: "Mine".into(), clubs: vec!["theirs".into(), "mine".into()], ..theirs };
    assert_eq!(students.get_untracked(), [merged]);
}

#[test]
async fn the_draft_of_a_record_that_was_deleted_can_still_be_saved() {
    let students = lasting(vec![ada()]);
    let mut app = open_college(students, "/students?record=7").await;
    until!(inputs("Full name").len() == 1);
    write("Full name", "Mine").await;
    students.set(Vec::new());
    app.load(move || college(students)).await;
    until!(page_text().contains("has been deleted") && inputs("Full name").len() == 1);
    press("Save").await;
    until!(students.get_untracked() == [Student { id: 1, full_name: "Mine".into(), ..ada() }]);
}

#[test]
async fn an_edit_of_a_row_that_someone_else_removed_is_kept_and_their_other_changes_are_too() {
    let course = |id: &str, grade| Course { id: id.into(), grade };
    let students = lasting(vec![Student { courses: vec![course("art", 1)], ..ada() }]);
    let mut app = open_college(students, "/students?record=7").await;
    until!(inputs("Grade").len() == 1);
    write("Grade", "5").await;
    students.write()[0].courses = vec![course("law", 2)];
    app.load(move || college(students)).await;
    until!(inputs("Grade").len() == 1);
    assert_eq!(input("Grade").value(), "5");
    press("Save").await;
    until!(summary().concat().contains("Someone else has removed this."));
    press("Save").await;
    until!(students.get_untracked()[0].courses == [course("law", 2), course("art", 5)]);
}

#[test]
async fn a_secret_inside_a_part_that_is_edited_reaches_no_storage_and_is_not_lost() {
    #[derive(Clone, Default, Serialize, Deserialize, Model)]
    struct Mailer {
        id: u8,
        relay: Relay,
    }

    #[derive(Clone, Default, Serialize, Deserialize, Model)]
    struct Relay {
        host: String,
        #[model(secret)]
        password: String,
    }

    let mailers = lasting(vec![Mailer {
        id: 1,
        relay: Relay { host: "old host".into(), password: "swordfish".into() },
    }]);
    let page = move || view! { <RecordForm<Mailer> records=mailers key=Some(1.into())/> };
    let mut app = App::new();
    app.load(page).await;
    until!(inputs("Host").len() == 1);
    write("Host", "new").await;
    let stored = app.stored().await;
    assert!(stored.contains("old host") && !stored.contains("swordfish"));
    app.load(page).await;
    until!(inputs("Host").len() == 1);
    press("Save").await;
    until!(mailers.get_untracked()[0].relay.host == "new");
    assert_eq!(mailers.get_untracked()[0].relay.password, "swordfish");
}

#[test]
async fn records_of_a_model_with_no_key_are_a_mistake_and_cannot_be_deleted() {
    #[component]
    fn Towns(can_delete: Cell<bool>) -> impl IntoView {
        can_delete.set(Records::from(RwSignal::new(vec![Address { town: "Leeds".into() }])).can_delete());
    }

    let can_delete = Cell::new();
    let _stage = mount(move || view! { <Boundary><Towns can_delete/></Boundary> }).await;
    assert!(text("output").contains("has no key") && !can_delete.get());
}

#[test]
async fn a_collection_serves_as_records() {
    #[component]
    fn Students(records: Cell<Records<Student>>) -> impl IntoView {
        records.set(use_collections().private::<Student>("students").into());
    }

    let cell = Cell::new();
    let mut app = App::new();
    app.load(move || view! { <SyncProvider><Students records=cell/></SyncProvider> }).await;
    let records = cell.get();
    assert!(records.create(Student { id: 0, ..ada() }).await.unwrap().problems.is_empty());
    until!(untrack(|| records.source().total()) == Some(1));
    let saved = untrack(|| records.source().get(0)).unwrap();
    let edited = Student { standing: Standing::Senior, ..saved.clone() };
    records.update(formwork::model::RecordChanges::between(&saved, &edited)).await.unwrap();
    assert_eq!(records.get(saved.record_key()).await.unwrap(), Some(edited));
    records.delete(saved.record_key()).await.unwrap();
    assert_eq!(records.get(saved.record_key()).await.unwrap(), None);
}
