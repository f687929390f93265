use crate::{
    pages::open,
    support::{test, *},
};
use formwork::{PageTabs, prelude::*};
use leptos::prelude::*;
use leptos_router::components::Router;

routes! {
    enum College {
        Home = "/",
        Students { page: Option<u32>, name: Option<String> } = "/students",
        Student { id: u32 } = "/students/:id",
        Former = "/students/former",
        FormerYear { year: Option<u16> } = "/students/former/of/:year",
        Union = "/students-union",
    }
}

const STUDENTS: College = College::Students { page: None, name: None };

#[test]
fn a_routes_field_can_be_an_option() {
    for (link, address) in [
        (STUDENTS, "/students"),
        (College::Students { page: None, name: Some(String::new()) }, "/students?name="),
        (College::Students { page: Some(2), name: Some("a b".into()) }, "/students?page=2&name=a%20b"),
        (College::FormerYear { year: None }, "/students/former/of"),
        (College::FormerYear { year: Some(1999) }, "/students/former/of/1999"),
    ] {
        assert_eq!(link.href(), address);
        assert_eq!(College::parse(address), Some(link));
    }
    assert_eq!(College::parse("/students?page=two"), None);
}

#[test]
async fn a_page_with_no_item_has_the_breadcrumbs_and_highlight_of_the_nearest_above() {
    let view = || {
        view! {
            <Router>
                <SiteMap>
                    <SiteItem slot title="Home" link=College::Home>
                        <SiteItem slot title="Students" link=STUDENTS>
                            <SiteItem slot title="Former" link=College::Former/>
                        </SiteItem>
                    </SiteItem>
                    <Menu/>
                    <Breadcrumbs/>
                </SiteMap>
            </Router>
        }
        .into_any()
    };
    for (address, crumbs, highlight) in [
        ("/students/7", "Home Students", "Students"),
        ("/students?page=2", "Home Students", "Students"),
        ("/students/former/of/1999", "Home Students Former", "Former"),
        ("/students-union", "", ""),
    ] {
        let _stage = open(address, view).await;
        assert_eq!([text(".fw-breadcrumbs"), text(".fw-menu [aria-current=true]")], [crumbs, highlight]);
        assert!(!has("[aria-current=page]"));
    }
}

#[test]
async fn the_open_pages_tab_is_inside_the_strip() {
    let pages: Vec<_> = (1..=20).map(|id| (College::Student { id }, format!("Student {id}"))).collect();
    let _stage = open("/students/20", move || {
        view! { <Router><div style="width: 300px"><PageTabs pages on_close=|_| () label="Open"/></div></Router> }.into_any()
    })
    .await;
    until!(is_inside("[aria-current]", ".fw-page-tabs"));
    press("Student 2").await;
    until!(text("[aria-current]") == "Student 2" && is_inside("[aria-current]", ".fw-page-tabs"));
}
