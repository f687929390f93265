//! A replica with its storage, as a page that can crash at any moment holds them.

use super::network::{Line, Network};
use fastrand::Rng;
use formwork_core::sync::{
    Answer, Batch, Holder, Pace, Record, Replica, exchange,
    protocol::{Edit, LIVE, User},
};
use std::{
    cell::{Ref, RefCell},
    collections::BTreeMap,
    rc::Rc,
    task::{Context, Poll, Waker},
};

#[derive(Default)]
struct Page {
    replica: RefCell<Replica>,
    disk: RefCell<BTreeMap<String, String>>,
    pace: Pace,
}

impl Page {
    fn write(&self, batch: &Batch) {
        let mut disk = self.disk.borrow_mut();
        batch.remove.iter().for_each(|key| drop(disk.remove(key)));
        disk.extend(batch.put.iter().map(|record| (record.key(), record.encode())));
    }
}

impl Holder for Page {
    fn replica(&self) -> Ref<'_, Replica> {
        self.replica.borrow()
    }

    fn pace(&self) -> &Pace {
        &self.pace
    }

    /// It takes a turn, in which the person may edit or the page may crash.
    fn commit(&self, batch: Batch) -> Answer<'_, ()> {
        Box::pin(async move {
            futures::pending!();
            self.write(&batch);
            self.replica.borrow_mut().apply(batch);
            Ok(())
        })
    }

    fn chunk<'a>(&'a self, _: &'a str, _: usize) -> Answer<'a, Vec<u8>> {
        panic!("the collection has no base")
    }
}

pub struct Browser {
    page: Rc<Page>,
    line: Rc<Line>,
    running: Option<Answer<'static, ()>>,
    has_failed: bool,
    loads: u32,
    last_number: u64,
    pub made: Vec<Edit>,
}

impl Browser {
    pub fn new(user: User, network: &Rc<Network>) -> Self {
        let line = Rc::new(Line(network.clone(), user));
        Self {
            page: Rc::default(),
            line,
            running: None,
            has_failed: true,
            loads: 0,
            last_number: 0,
            made: Vec::new(),
        }
    }

    /// Makes, changes or deletes one of a few records. No two edits have the same value.
    pub fn edit(&mut self, id: &str, random: &mut Rng, step: usize) -> bool {
        let record = random.u8(..3).to_string();
        let field = random.u8(..3).to_string();
        let replica = self.page.replica();
        let change = Edit::new(
            &record,
            &field,
            replica.value(id, &record, &field).cloned().unwrap_or_default(),
            step.into(),
        );
        let edits = match (replica.is_live(id, &record), random.u8(..10)) {
            (true, 0) => vec![replica.deletion(id, &record)],
            (true, _) => vec![change],
            (false, _) => vec![Edit::overwriting(&record, LIVE, true.into()), change],
        };
        self.made.extend(edits.iter().cloned());
        let batch = replica
            .enqueue(&format!("load {}", self.loads), &mut self.last_number, step as u64, id, edits)
            .unwrap();
        drop(replica);
        self.page.write(&batch);
        !self.page.replica.borrow_mut().apply(batch).is_empty()
    }

    pub fn is_exchanging(&self) -> bool {
        self.running.is_some()
    }

    /// Runs its exchange until that has to wait. At its end, says whether it went well.
    pub fn advance(&mut self) -> Option<bool> {
        let page = self.page.clone();
        let line = self.line.clone();
        let moved = (!self.has_failed).then(|| page.replica().collections().keys().cloned().collect());
        let running = self
            .running
            .get_or_insert_with(|| Box::pin(async move { exchange(&*page, &*line, moved).await }));
        let Poll::Ready(result) = running.as_mut().poll(&mut Context::from_waker(Waker::noop())) else {
            return None;
        };
        self.running = None;
        self.has_failed = result.is_err();
        Some(result.is_ok())
    }

    /// What a new page load would hold.
    pub fn reloaded(&self) -> Replica {
        let mut replica = Replica::default();
        replica.apply(self.page.disk.borrow().values().map(|text| Record::decode(text).unwrap()).collect());
        replica
    }

    pub fn crash(&mut self) {
        self.running = None;
        self.has_failed = true;
        self.loads += 1;
        self.last_number = 0;
        self.page.replica.replace(self.reloaded());
    }
}
