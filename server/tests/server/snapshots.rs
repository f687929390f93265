//! A new browser's copy of a much-edited table, made of its snapshot's parts and the changes after them.

use crate::support::*;
use fastrand::Rng;
use formwork_core::table::{Part, Sheet};
use formwork_server::{
    Client, Server, Table, User,
    protocol::{Edit, LIVE, Manifest, Mark, Mutation, Push, SEEN},
};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;

struct Shared {
    server: Server,
    client: Client,
    manifest: Manifest,
}

impl Shared {
    async fn open(database: &Database, manifest: Manifest) -> Self {
        let server = Server::builder(&database.url).housekeeping(false).open().await.unwrap();
        Self { client: server.client(User::new("ada", "ada")), server, manifest }
    }

    async fn publish(database: &Database, table: &Table) -> Self {
        let shared = Self::open(database, table.manifest("t")).await;
        for (number, chunk) in (0..).zip(table.chunks()) {
            shared.client.stage("t", number, &chunk.to_bytes()).await.unwrap();
        }
        shared.client.publish("t", &shared.manifest).await.unwrap();
        shared
    }

    /// Gives the number of refusals.
    async fn save(&self, edits: &[Edit]) -> usize {
        let mutations =
            edits.chunks(1_000).zip(1..).map(|(edits, number)| Mutation { number, edits: edits.into() });
        let push = Push { client: fastrand::u64(..).to_string(), seen: None, mutations: mutations.collect() };
        self.client.push("t", &push).await.unwrap().outcomes.iter().map(|it| it.refused.len()).sum()
    }

    /// Changes, adds, deletes and brings back rows.
    async fn edit(&self, random: &mut Rng, count: usize) {
        let mut edits = Vec::new();
        while edits.len() < count {
            let key = match random.u8(..3) {
                0 if self.manifest.rows() > 0 => random.u64(..self.manifest.rows()).to_string(),
                _ => format!("{}{}", random.choice(['a', 'B', 'é']).unwrap(), random.u32(..4_000)),
            };
            edits.push(Edit::overwriting(&key, LIVE, true.into()));
            let values =
                [json!(random.u32(..).to_string()), json!("ø"), json!(""), json!(null), json!([1.5])];
            let value = random.choice(values);
            edits.push(Edit::overwriting(&key, &format!("c{}", random.u8(..10)), value.unwrap()));
            if random.u8(..8) == 0 {
                edits.push(Edit::overwriting(&key, LIVE, false.into()));
            }
        }
        assert_eq!(self.save(&edits).await, 0);
    }

    async fn overlay_since(&self, mut since: u64) -> BTreeMap<String, Map<String, Value>> {
        let mut records = BTreeMap::<String, Map<String, Value>>::new();
        loop {
            let page = self.client.pull("t", since, None).await.unwrap();
            for it in page.changes {
                records.entry(it.record).or_default().insert(it.field, it.value);
            }
            since = page.mark.version;
            if !page.more {
                return records;
            }
        }
    }
}

struct Browser {
    mark: Mark,
    parts: Vec<Part>,
}

impl Browser {
    async fn begin(shared: &Shared) -> Self {
        Self { mark: shared.client.snapshot("t").await.unwrap().mark, parts: Vec::new() }
    }

    /// Says whether there was another.
    async fn fetch_part(&mut self, shared: &Shared) -> bool {
        let Some(name) = self.parts.last().map_or(Some(""), Part::next) else { return false };
        let part = Part::from_bytes(&shared.client.part("t", self.mark, name).await.unwrap()).unwrap();
        assert!(part.fits(&shared.manifest, self.parts.len()));
        self.parts.push(part);
        true
    }

    async fn expect_as_on(mut self, shared: &Shared) {
        while self.fetch_part(shared).await {}
        let later = shared.overlay_since(self.mark.version).await;
        let mut sheet = Sheet::of_snapshot(&shared.manifest);
        let mut records = BTreeMap::new();
        for (key, fields) in &later {
            sheet.set(key, fields);
        }
        for part in self.parts {
            assert!(!sheet.is_whole());
            records.extend(part.records(&shared.manifest));
            sheet.push_part(part);
        }
        assert!(sheet.is_whole());
        assert!(sheet.to_table() == shared.server.export("t").await.unwrap());

        // What the copy would send to a server that has lost the table. That a base row is not deleted goes without saying.
        for (key, fields) in later {
            records.entry(key).or_default().extend(fields);
        }
        let mut truth = shared.overlay_since(0).await;
        for records in [&mut records, &mut truth] {
            for (key, fields) in records.iter_mut() {
                fields.retain(|field, value| field != LIVE || value == false || key.parse::<u32>().is_err());
            }
            records.retain(|_, fields| !fields.is_empty());
        }
        assert!(records == truth);
    }
}

on_both! {
    async fn a_copy_equals_the_table_though_it_is_edited_and_folded_again_between_the_parts(database) {
        let shared = Shared::publish(&database, &grid(5_000)).await;
        let mut random = Rng::with_seed(7);
        shared.edit(&mut random, 1_000).await;
        assert_eq!(Browser::begin(&shared).await.mark.version, 0, "a few edits are simply pulled");
        shared.edit(&mut random, 16_000).await;
        let mut copy = Browser::begin(&shared).await;
        assert_eq!(shared.overlay_since(copy.mark.version).await.len(), 0);
        while copy.fetch_part(&shared).await {
            shared.edit(&mut random, 6_000).await;
            assert!(Browser::begin(&shared).await.mark.version > copy.mark.version);
        }
        assert!(copy.parts.len() >= 4);
        copy.expect_as_on(&shared).await;
    }

    async fn a_copy_goes_on_after_a_restore_from_before_its_fold_which_splits_the_added_rows_in_other_places(database) {
        let shared = Shared::publish(&database, &grid(0)).await;
        let mut random = Rng::with_seed(8);
        for _ in 0..2 {
            shared.edit(&mut random, 12_000).await;
            Browser::begin(&shared).await;
        }
        let mut copy = Browser::begin(&shared).await;
        copy.fetch_part(&shared).await;
        shared.edit(&mut random, 4_000).await;
        let file = database.folder.path().join("backup.db");
        let restored = database.another().await;
        shared.server.backup(&file).await.unwrap();
        formwork_server::restore(&restored.url, &file).await.unwrap();
        restored.run("DELETE FROM snapshots; DELETE FROM parts").await;
        copy.expect_as_on(&Shared::open(&restored, shared.manifest).await).await;
    }

    async fn a_deletion_from_a_snapshot_conflicts_only_with_later_changes(database) {
        let shared = Shared::publish(&database, &grid(2)).await;
        shared.save(&["0", "1"].map(|row| Edit::overwriting(row, "c0", "folded".into()))).await;
        shared.save(&[Edit::overwriting("1", "c1", "later".into())]).await;
        let deletion = |row| [Edit::new(row, LIVE, json!({ SEEN: 1 }), false.into())];
        assert_eq!([shared.save(&deletion("0")).await, shared.save(&deletion("1")).await], [0, 1]);
    }

    async fn a_server_folds_by_itself_after_many_edits(database) {
        let ada = database.serve().await.person("ada").await;
        ada.publish_table("t", &grid(300)).await;
        ada.push_all("t", "c", &fill(0..3_000, "new")).await;
        eventually("it was folded", async || database.count("SELECT COUNT(*) FROM snapshots WHERE version = 3").await == 1).await;
    }
}
