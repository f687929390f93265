//! Lets small writes to SQLite that wait for each other share one commit, which costs more than any of them.
//!
//! Each works inside a savepoint, so one that fails takes back only its own. None ends before the commit is on the disk.

use super::Db;
use sqlx::AnyPool;
use std::sync::Arc;
use tokio::sync::{Mutex, OwnedMappedMutexGuard, OwnedMutexGuard, oneshot};

/// Other kinds of writes wait for the whole group.
const MAX_MEMBERS: usize = 32;

struct Open {
    tx: sqlx::Transaction<'static, sqlx::Any>,
    /// The last member has left without finishing, or is still at work.
    is_unfinished: bool,
    /// Dropping one tells its member that nothing was committed.
    finished: Vec<oneshot::Sender<()>>,
}

impl Open {
    /// It fails if SQLite has given up the whole transaction, as it does on a full disk.
    async fn take_back_unfinished(&mut self) -> sqlx::Result<()> {
        if self.is_unfinished {
            sqlx::raw_sql("ROLLBACK TO member").execute(&mut *self.tx).await?;
            self.is_unfinished = false;
        }
        Ok(())
    }

    async fn commit(mut self) {
        let committed = match self.take_back_unfinished().await {
            Ok(()) => self.tx.commit().await,
            failed => failed,
        };
        if let Err(error) = committed {
            tracing::error!(%error, "a commit failed");
            return;
        }
        for member in self.finished {
            _ = member.send(());
        }
    }
}

#[derive(Default)]
pub(super) struct Group(Arc<Mutex<Option<Open>>>);

impl Group {
    pub async fn join(&self, writers: &AnyPool) -> sqlx::Result<Member> {
        let mut turn = self.0.clone().lock_owned().await;
        if let Some(open) = &mut *turn
            && (open.finished.len() >= MAX_MEMBERS || open.take_back_unfinished().await.is_err())
        {
            // A task, so that it goes on if this caller is dropped. The pool has the next group wait for it.
            tokio::spawn(turn.take().expect("it is open").commit());
        }
        if turn.is_none() {
            let tx = writers.begin_with("BEGIN IMMEDIATE; SAVEPOINT member").await?;
            *turn = Some(Open { tx, is_unfinished: false, finished: Vec::new() });
            tokio::spawn(commit_in_turn(self.0.clone()));
        }
        let mut open = OwnedMutexGuard::map(turn, |open| open.as_mut().expect("it has just been opened"));
        open.is_unfinished = true;
        Ok(Member(open))
    }
}

/// Its turn comes after those of all who wait now.
async fn commit_in_turn(group: Arc<Mutex<Option<Open>>>) {
    let mut turn = group.lock().await;
    if let Some(open) = turn.take() {
        open.commit().await;
    }
}

pub(super) struct Member(OwnedMappedMutexGuard<Option<Open>, Open>);

impl Member {
    pub fn db(&self) -> &Db {
        &self.0.tx
    }

    pub fn db_mut(&mut self) -> &mut Db {
        &mut self.0.tx
    }

    pub async fn commit(mut self) -> sqlx::Result<()> {
        // One statement, since a caller that is dropped could cut two apart. `ROLLBACK TO` takes the latest of a name.
        sqlx::raw_sql("SAVEPOINT member").execute(self.db_mut()).await?;
        let (finished, committed) = oneshot::channel();
        self.0.is_unfinished = false;
        self.0.finished.push(finished);
        drop(self);
        committed.await.map_err(|_| sqlx::Error::Protocol("the shared commit failed".into()))
    }
}
