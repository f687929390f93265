//! One derive gives the list, its search, and the forms to add, edit and delete. Each record has a draft of its own.

use formwork::prelude::*;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize, Model)]
struct Student {
    id: u32,
    #[model(required, length = ..=80)]
    name: String,
    #[model(email, label = "Email address")]
    email: Option<String>,
    standing: Standing,
    enrolled: Option<Date>,
    enrolments: Vec<Enrolment>,
}

#[derive(Clone, Default, Serialize, Deserialize, Model)]
enum Standing {
    #[default]
    FirstYear,
    Senior,
    Graduate,
}

#[derive(Clone, Serialize, Deserialize, Model)]
struct Enrolment {
    id: u32,
    #[model(required)]
    course: String,
    #[model(range = 1..=5)]
    grade: Option<u8>,
}

pub fn view() -> impl IntoView {
    let student = |(id, name): (u32, &str)| Student { id, name: name.into(), ..Student::default() };
    let students = RwSignal::new([(1, "Ada Lovelace"), (2, "Alan Turing")].map(student).to_vec());
    view! { <Crud id="students" label="Students" records=students/> }
}
