use formwork_core::{
    form::{Schema, rule::*},
    text::{Clock, DateOrder, DateTime, Notation, Time},
};
use serde_json::json;

fn read(text: &str) -> Option<String> {
    Time::read(text).map(String::from)
}

#[test]
fn a_time_is_read_as_people_type_it() {
    for text in
        ["14:30", "14.30", "14h30", "14 h 30", "1430", "2:30 pm", "2:30PM", "2:30 p. m.", "１４：３０"]
    {
        assert_eq!(read(text).as_deref(), Some("14:30:00"), "{text}");
    }
    assert_eq!(read("12 am").as_deref(), Some("00:00:00"));
    assert_eq!(read("12pm").as_deref(), Some("12:00:00"));
    assert_eq!(read("9h").as_deref(), Some("09:00:00"));
    assert_eq!(read("9:05:07").as_deref(), Some("09:05:07"));
}

#[test]
fn half_a_time_is_none() {
    for text in [
        "", "1", "14", "143", "14:", "14:3", "24:00", "14:60", "13pm", "0am", "+1:30", "ééé", "éé", "2:30 x",
        "1:2:3:4",
    ] {
        assert_eq!(read(text), None, "{text}");
    }
}

#[test]
fn every_time_reads_back_as_either_clock_writes_it() {
    for second in (0..86_400).step_by(97).chain([43_200]) {
        let time = Time::new((second / 3600) as u8, (second / 60 % 60) as u8, (second % 60) as u8).unwrap();
        for clock in [Clock::TwelveHours, Clock::TwentyFourHours] {
            assert_eq!(Time::read(&time.written(clock)), Some(time));
        }
        assert_eq!(time.to_string().parse(), Ok(time));
    }
}

#[test]
fn a_date_with_a_time_is_read_in_the_cultures_order() {
    let german = Notation { order: DateOrder::DayFirst, ..Notation::default() };
    let expected: DateTime = "2026-12-31T14:30:00.250".parse().unwrap();
    for text in ["31.12.2026 14:30", "31. 12. 2026, 2:30 pm", "2026-12-31T14:30"] {
        assert_eq!(DateTime::read(text, &german), Some(expected), "{text}");
    }
    assert_eq!(DateTime::read("31.12.2026", &german), None);
    assert_eq!(json!(expected), "2026-12-31T14:30:00");
}

#[test]
fn rules_compare_times() {
    let hours = Time::new(9, 0, 0).unwrap()..Time::new(17, 0, 0).unwrap();
    let schema = Schema::new().field("from", [range(hours)]).field("to", [more_than("from")]);
    let problems =
        |from, to| Vec::from_iter(schema.check(&json!({"from": from, "to": to})).iter().map(|it| it.text()));
    assert!(problems("09:00:00", "09:00:01").is_empty());
    assert_eq!(
        problems("08:59:00", "08:00:00"),
        ["Enter 09:00 or a later time.", "This must be after /from."]
    );
    assert_eq!(problems("17:00:00", "18:00:00"), ["Enter a time before 17:00."]);
}
