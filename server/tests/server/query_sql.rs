//! A query's SQL gives the rows, the groups and the totals that the local engine gives, in the same order.

use formwork_core::{
    model::{GroupsSql, Model, ModelType, QueryError, Sql},
    path::Id,
    query::{
        Aggregate, Comparison, Figure, GroupTree, Measure, Operand, Query, Strength, Tally, Test, local,
    },
    text::{Date, Decimal, Folder},
};
use futures::FutureExt;
use serde::{Deserialize, Serialize};
use sqlx::{AssertSqlSafe, Row};

#[derive(Clone, Debug, Serialize, Deserialize, Model)]
struct Item {
    id: u32,
    #[serde(rename = "the \"name\"")]
    name: String,
    note: Option<String>,
    count: Option<i32>,
    price: Decimal,
    due: Option<Date>,
    is_done: bool,
    size: Option<Size>,
    #[model(secret)]
    pin: String,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, Model)]
enum Size {
    Small,
    #[serde(rename = "it's big")]
    VeryLarge,
    Medium,
}

/// In ASCII and lower case, where the databases' collation is the engine's.
const TEXTS: [&str; 9] = ["", " ", "ab", "b", " ab ", "ab b", "o'x", "a%", "a_"];
const NUMBERS: [&str; 5] = ["-3", "0", "2", "10", "2.1"];
const DATES: [&str; 3] = ["2025-12-31", "2026-01-02", "2026-10-01"];

fn pick<T: Clone>(random: &mut fastrand::Rng, among: &[T]) -> T {
    among[random.usize(..among.len())].clone()
}

fn item(id: u32, random: &mut fastrand::Rng) -> Item {
    let has_options = [(); 4].map(|()| random.u8(..4) > 0);
    Item {
        id,
        name: pick(random, &TEXTS).into(),
        note: Some(pick(random, &TEXTS).into()).filter(|_| has_options[0]),
        count: pick(random, &NUMBERS).parse().ok().filter(|_| has_options[1]),
        price: pick(random, &NUMBERS).parse().unwrap(),
        due: pick(random, &DATES).parse().ok().filter(|_| has_options[2]),
        is_done: random.bool(),
        size: Some(pick(random, &[Size::Small, Size::VeryLarge, Size::Medium])).filter(|_| has_options[3]),
        pin: String::new(),
    }
}

fn operand(field: &str, random: &mut fastrand::Rng) -> Operand {
    match field {
        "id" | "count" | "price" => Operand::Number(pick(random, &NUMBERS).parse().unwrap()),
        "due" => Operand::Date(pick(random, &DATES).parse().unwrap()),
        "is_done" => Operand::Tick(random.bool()),
        "size" => pick(random, &["Small", "Very large", "large"]).into(),
        _ => pick(random, &TEXTS).trim().into(),
    }
}

fn query(fields: &[&str], random: &mut fastrand::Rng) -> Query {
    use Comparison::*;
    let mut query = Query::new().search(pick(random, &["", "", "", "AB", "b a", "%", "_", "'"]));
    for _ in 0..random.usize(..3) {
        let field = pick(random, fields);
        let [one, other] = [(); 2].map(|()| operand(field, random));
        let comparison = pick(random, &[Equal, NotEqual, Less, AtMost, Greater, AtLeast]);
        let tests = [
            Test::Words(one.to_string()),
            Test::Compare(comparison, one.clone()),
            Test::Range { from: Some(one.clone()), to: Some(other.clone()).filter(|_| random.bool()) },
            Test::Empty,
            Test::NotEmpty,
            Test::OneOf(vec![one.to_string(), other.to_string()]),
            Test::NoneOf(vec![one.to_string(), String::new()]),
        ];
        query = query.filter(field, pick(random, &tests));
    }
    for _ in 0..random.usize(..3) {
        let field = pick(random, fields);
        query = if random.bool() { query.sort_ascending(field) } else { query.sort_descending(field) };
    }
    query
}

fn summarized(mut query: Query, fields: &[&str], random: &mut fastrand::Rng) -> Query {
    let count = random.usize(..3);
    for field in random.choose_multiple(fields, count) {
        query = query.group_by(*field);
    }
    for field in random.choose_multiple(fields, 3) {
        let kind = Item::describe().member(field).unwrap().info().column_kind();
        query = query.total(*field, pick(random, Aggregate::all_for(&kind)));
    }
    query
}

/// Each group's path, its count and its totals, from the innermost outward.
fn lines(tree: &GroupTree, tally: &Tally) -> Vec<(Vec<String>, usize, Vec<Figure>)> {
    let figures =
        |group| Vec::from_iter(tally.measures().map(|it| tally.figure(group, &it.field).unwrap().1));
    let groups = tree.innermost().into_iter().flat_map(|group| tree.upward(group));
    groups.map(|group| (tree.path(group), tree.rows(group), figures(group))).collect()
}

fn locally(items: &[Item], names: &[&str], query: &Query) -> local::Ledger {
    let infos = Vec::from_iter(names.iter().map(|name| Item::describe().member(name).unwrap().info()));
    let ids = Vec::from_iter(names.iter().map(|name| Id::from(*name)));
    let kinds = Vec::from_iter(infos.iter().map(|info| info.column_kind()));
    let visit = |at: usize| {
        let info = &infos[at];
        move |row: u32, take: &mut dyn FnMut(&str)| {
            take(&info.cell_text(&items[row as usize].member_value(names[at])));
        }
    };
    let visits = Vec::from_iter((0..names.len()).map(visit));
    let field = |at: usize| local::Field {
        is_searched: [Item::NAME.name(), Item::NOTE.name()].contains(&names[at]),
        ..local::Field::new(&ids[at], &kinds[at], &visits[at])
    };
    let fields = Vec::from_iter((0..names.len()).map(field));
    let pace = || async {}.boxed_local();
    let letters = |text: &str| text.to_lowercase().replace('\u{34f}', "");
    let compare = |a: &str, b: &str, _: Strength| letters(a).cmp(&letters(b));
    let mut folder = Folder::new(String::from);
    let rows =
        local::matching(items.len() as u32, &fields, query, &mut folder, &pace).now_or_never().unwrap();
    let rows = local::ordered(rows, &fields, query, &compare, &pace).now_or_never().unwrap();
    local::Ledger::new(rows, &fields, query, &compare, &pace).now_or_never().unwrap().unwrap()
}

async fn fetch(
    statement: &str,
    values: &[String],
    connection: &mut sqlx::AnyConnection,
) -> Vec<sqlx::any::AnyRow> {
    let bound =
        values.iter().fold(sqlx::query(AssertSqlSafe(statement.to_owned())), |it, value| it.bind(value));
    bound.fetch_all(connection).await.expect(statement)
}

fn literals(item: &Item) -> String {
    let literal = |name| match item.member_value(name) {
        serde_json::Value::String(text) => format!("'{}'", text.replace('\'', "''")),
        other => other.to_string(),
    };
    Vec::from_iter(Item::describe().members().iter().map(|member| literal(member.name))).join(", ")
}

on_both! {
    async fn a_query_gives_the_same_rows_groups_and_totals_as_in_the_browser(database) {
        let mut random = fastrand::Rng::with_seed(4711);
        let items = Vec::from_iter((0..80).map(|id| item(id, &mut random)));
        let rows = Vec::from_iter(items.iter().map(|item| format!("({})", literals(item)))).join(", ");
        // This makes the file.
        database.serve().await;
        database.run(&format!(
            r#"CREATE TABLE items (id BIGINT, "the ""name""" TEXT, note TEXT, count INTEGER, price NUMERIC, due DATE, is_done BOOLEAN, size TEXT, pin TEXT);
            INSERT INTO items VALUES {rows}"#
        )).await;
        let fields = ["id", Item::NAME.name(), "note", "count", "price", "due", "is_done", "size"];
        let mut connection = database.connect().await;
        let mut with_rows = 0;
        for round in 0..1500 {
            let mut query = query(&fields, &mut random);
            if round % 2 == 0 {
                query = summarized(query, &fields, &mut random);
            }
            let expected = locally(&items, &fields, &query);
            let Sql { filter, order, values, .. } = Sql::of::<Item>(&query.for_rows()).unwrap();
            let statement = format!("SELECT id FROM items WHERE {filter} ORDER BY {order}");
            let found = Vec::from_iter(fetch(&statement, &values, &mut connection).await.iter().map(|row| row.get::<i64, _>(0) as u32));
            assert_eq!(found, expected.order(&|| async {}.boxed_local()).now_or_never().unwrap(), "{query:?}\n{statement}");
            with_rows += usize::from(!found.is_empty());

            let sql = GroupsSql::of::<Item>(&query, "items").unwrap();
            let rows = fetch(&sql.statement, &sql.values, &mut connection).await;
            let groups = Vec::from_iter(rows.iter().map(|row| sql.group((0..row.len()).map(|at| row.get(at)))));
            let measures = Vec::<Measure>::from_iter(expected.tally.measures().cloned());
            let (tree, tally) = Tally::of_groups(&groups, query.group.len(), measures);
            assert_eq!(lines(&tree, &tally), lines(&expected.tree, &expected.tally), "{query:?}\n{}", sql.statement);
        }
        assert!(with_rows > 750, "{with_rows}");
    }
}

#[test]
fn a_name_that_is_no_plain_field_is_refused_and_so_is_a_huge_query() {
    for name in ["pin", "id; DROP TABLE items"] {
        let expected = Err(QueryError::UnknownField(name.into()));
        assert_eq!(Sql::of::<Item>(&Query::new().sort_ascending(name)), expected);
        assert_eq!(Sql::of::<Item>(&Query::new().filter(name, Test::Empty)), expected);
        for query in [Query::new().group_by(name), Query::new().total(name, Aggregate::Count)] {
            assert_eq!(GroupsSql::of::<Item>(&query, "items").err(), expected.clone().err());
        }
    }
    let many = Test::OneOf(vec![String::new(); 1001]);
    assert_eq!(Sql::of::<Item>(&Query::new().filter(Item::NOTE, many)), Err(QueryError::TooLarge));
    let misfit = Test::Compare(Comparison::Less, true.into());
    assert_eq!(
        Sql::of::<Item>(&Query::new().filter(Item::DUE, misfit)),
        Err(QueryError::WrongKind("due".into()))
    );
}
