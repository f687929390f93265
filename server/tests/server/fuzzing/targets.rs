//! What must hold for any bytes that the server parses with our own code. `scripts/fuzz` runs these too.

use formwork_core::table::{Chunk, Part, ReadOptions, Sheet, read_table};
use formwork_server::{
    ApiError, Client, Schema, Server, Table, User,
    protocol::{Decision, HistoryQuery, Push, Pushed},
};
use serde_json::Value;
use std::{
    io::{Cursor, Write},
    time::Duration,
};

pub const NAMES: [&str; 6] = ["chunk", "part", "rules", "push", "file", "workbook"];

/// Gives whether the bytes were of the target's kind at all.
pub async fn run(target: &str, server: &Server, bytes: &[u8]) -> bool {
    match target {
        "chunk" => chunk(bytes),
        "part" => part(bytes),
        "rules" => rules(bytes).await,
        "push" => push(server, bytes).await,
        "file" => file(bytes),
        "workbook" => workbook(bytes),
        _ => panic!("there is no target {target}: take one of {NAMES:?}"),
    }
    .is_some()
}

pub fn table() -> Table {
    Table::from_rows(["Name", "Land"], [["Oslo", "Norway"], ["Bodø", ""]])
}

fn chunk(bytes: &[u8]) -> Option<()> {
    let chunk = Chunk::from_bytes(bytes).ok()?;
    assert_eq!(chunk.to_bytes(), bytes);
    for row in 0..chunk.rows().min(bytes.len()) {
        for column in 0..chunk.columns().min(bytes.len()) {
            assert!(chunk.cell(row, column).len() < bytes.len());
        }
    }
    Some(())
}

fn part(bytes: &[u8]) -> Option<()> {
    let part = Part::from_bytes(bytes).ok()?;
    assert_eq!(Part::from_bytes(&part.to_bytes()).as_ref(), Ok(&part));
    let manifest = table().manifest("t");
    let place = (0..2).find(|place| part.fits(&manifest, *place))?;
    let rows = part.records(&manifest).len();
    let mut sheet = Sheet::of_snapshot(&manifest);
    if place == 1 {
        sheet.push(table().chunks()[0].clone());
    }
    sheet.push_part(part);
    assert!(sheet.to_table().rows() <= 2 + rows + 1);
    Some(())
}

fn file(bytes: &[u8]) -> Option<()> {
    let (table, found) = read_table(bytes, &ReadOptions::default(), &mut drop).ok()?;
    assert!(!table.titles().is_empty() && table.titles().iter().all(|title| !title.is_empty()));
    for chunk in table.chunks() {
        assert_eq!(chunk.columns(), table.titles().len());
    }
    for notice in &found.notices {
        assert!(notice.lines.is_sorted() && !notice.text().is_empty());
    }
    Some(())
}

/// A changed byte would only break an archive's checksum, so the input has the parts, each as `\n@@PATH\n` and its bytes.
fn workbook(bytes: &[u8]) -> Option<()> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut starts: Vec<usize> = (0..bytes.len()).filter(|at| bytes[*at..].starts_with(b"\n@@")).collect();
    starts.push(bytes.len());
    for bounds in starts.windows(2) {
        let part = &bytes[bounds[0] + 3..bounds[1]];
        let end = part.iter().position(|byte| *byte == b'\n')?;
        archive.start_file(str::from_utf8(&part[..end]).ok()?, stored).ok()?;
        archive.write_all(&part[end + 1..]).ok()?;
    }
    file(&archive.finish().ok()?.into_inner())
}

/// The rules are on the first line, and a record to check follows.
async fn rules(bytes: &[u8]) -> Option<()> {
    let (rules, record) = str::from_utf8(bytes).ok()?.split_once('\n')?;
    let schema = Schema::from_json(rules).ok()?.with_patterns_within(1 << 20).with_fuel(1_000_000);
    Schema::from_json(&serde_json::to_string(&schema).unwrap()).unwrap();
    let record: Value = serde_json::from_str(record).ok()?;
    let problems =
        schema.accept::<serde::de::IgnoredAny>(record, &Value::Null).await.err().unwrap_or_default();
    for problem in problems {
        _ = problem.text();
    }
    Some(())
}

fn unless_refused<T>(result: Result<T, ApiError>) -> Option<T> {
    if let Err(error) = &result {
        assert!(error.status().is_client_error(), "{error:?}");
    }
    result.ok()
}

/// Each mutation's number, and the places of its edits that were refused.
fn refusals(pushed: Pushed) -> Vec<(u64, Vec<usize>)> {
    let places =
        |it: &formwork_server::protocol::Outcome| it.refused.iter().map(|refused| refused.place).collect();
    pushed.outcomes.iter().map(|it| (it.number, places(it))).collect()
}

async fn push(server: &Server, bytes: &[u8]) -> Option<()> {
    let push: Push = serde_json::from_slice(bytes).ok()?;
    let id = format!("t{}", fastrand::u64(..));
    let client = server.client(User::new(&id, "ada"));
    client.stage(&id, 0, &table().chunks()[0].to_bytes()).await.unwrap();
    client.publish(&id, &table().manifest("t")).await.unwrap();
    if let Some(first) = unless_refused(client.push(&id, &push).await) {
        assert_eq!(first.outcomes.len(), push.mutations.len());
        let overlay = client.pull(&id, 0, None).await.unwrap();
        assert_eq!(refusals(client.push(&id, &push).await.unwrap()), refusals(first));
        assert_eq!(client.pull(&id, 0, None).await.unwrap(), overlay, "a retry changes nothing");
        revert_all(&client, &id).await;
        server.export(&id).await.unwrap();
        server.prune(Duration::ZERO).await.unwrap();
    }
    client.delete(&id).await.unwrap();
    Some(())
}

async fn revert_all(client: &Client, id: &str) {
    for revision in client.history(id, &HistoryQuery::default()).await.unwrap().revisions {
        unless_refused(client.decide(id, revision.version, Decision::Revert).await);
    }
}
