//! Transactions, and the locks that they hold.

use super::{Db, Store, group::Member};
use sqlx::{AnyPool, AssertSqlSafe};
use std::{
    collections::HashMap,
    ops::{Deref, DerefMut},
    sync::{Arc, Mutex, PoisonError, Weak},
};
use tokio::sync::{Mutex as Queue, OwnedMutexGuard};

/// Each statement here has an index. Without these settings, PostgreSQL would go on scanning a table
/// that was small when it was analysed, and would compile a statement that it took for costly.
const BY_INDEX: &str =
    "SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off";

pub(crate) struct Transaction {
    inner: Inner,
    _turn: Option<OwnedMutexGuard<()>>,
}

enum Inner {
    Own(sqlx::Transaction<'static, sqlx::Any>),
    Shared(Member),
}

impl Transaction {
    pub async fn commit(self) -> sqlx::Result<()> {
        match self.inner {
            Inner::Own(tx) => tx.commit().await,
            Inner::Shared(member) => member.commit().await,
        }
    }
}

impl Deref for Transaction {
    type Target = Db;

    fn deref(&self) -> &Db {
        match &self.inner {
            Inner::Own(tx) => tx,
            Inner::Shared(member) => member.db(),
        }
    }
}

impl DerefMut for Transaction {
    fn deref_mut(&mut self) -> &mut Db {
        match &mut self.inner {
            Inner::Own(tx) => tx,
            Inner::Shared(member) => member.db_mut(),
        }
    }
}

/// This server's writers wait here for a lock, so that they hold no connection meanwhile.
#[derive(Default)]
pub(super) struct Turns(Mutex<HashMap<String, Weak<Queue<()>>>>);

impl Turns {
    fn queue(&self, name: &str) -> Arc<Queue<()>> {
        let mut queues = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(queue) = queues.get(name).and_then(Weak::upgrade) {
            return queue;
        }
        if queues.len() == queues.capacity() {
            queues.retain(|_, queue| queue.strong_count() > 0);
        }
        let queue = Arc::default();
        queues.insert(name.into(), Arc::downgrade(&queue));
        queue
    }
}

/// Whether a connection has been cut, as by a restart of PostgreSQL.
fn is_cut(error: &sqlx::Error) -> bool {
    match error {
        sqlx::Error::Io(_) => true,
        sqlx::Error::Database(error) => error.code().is_some_and(|code| code.starts_with("57P")),
        _ => false,
    }
}

/// Nothing has been done yet, so it is safe to try each connection until one is alive.
async fn begin_on(pool: &AnyPool, statement: &str) -> sqlx::Result<Transaction> {
    let mut tries_left = pool.options().get_max_connections();
    loop {
        match pool.begin_with(AssertSqlSafe(statement)).await {
            Err(error) if is_cut(&error) && tries_left > 0 => tries_left -= 1,
            begun => return begun.map(|tx| Transaction { inner: Inner::Own(tx), _turn: None }),
        }
    }
}

/// All that is read in it is of one moment.
pub(super) async fn begin_reading(pool: &AnyPool, is_postgres: bool) -> sqlx::Result<Transaction> {
    if is_postgres {
        begin_on(pool, &format!("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; {BY_INDEX}")).await
    } else {
        begin_on(pool, "BEGIN").await
    }
}

impl Store {
    pub async fn begin_reading(&self) -> sqlx::Result<Transaction> {
        begin_reading(&self.readers, self.is_postgres).await
    }

    pub async fn begin(&self) -> sqlx::Result<Transaction> {
        self.begin_then("").await
    }

    /// Begins with one name locked. What is read afterwards is as the last holder left it.
    pub async fn begin_locked(&self, name: &str) -> sqlx::Result<Transaction> {
        let turn = self.take_turn(name).await;
        // In one message with the rest, which has no parameters. So the name goes as hex digits.
        let digits: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
        let lock = format!(
            "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended(encode(decode('{digits}', 'hex'), 'escape'), 0))"
        );
        Ok(Transaction { _turn: Some(turn), ..self.begin_then(&lock).await? })
    }

    /// The same for a small write. On SQLite it shares its commit with others, and the one writer is its lock.
    pub async fn begin_small(&self, name: &str) -> sqlx::Result<Transaction> {
        if self.is_postgres {
            return self.begin_locked(name).await;
        }
        Ok(Transaction { inner: Inner::Shared(self.group.join(&self.writers).await?), _turn: None })
    }

    /// Waits until nothing else in this process has the turn of a name.
    pub async fn take_turn(&self, name: &str) -> OwnedMutexGuard<()> {
        self.turns.queue(name).lock_owned().await
    }

    async fn begin_then(&self, on_postgres: &str) -> sqlx::Result<Transaction> {
        if self.is_postgres {
            let begin = format!("BEGIN ISOLATION LEVEL READ COMMITTED; {BY_INDEX}; {on_postgres}");
            begin_on(&self.writers, &begin).await
        } else {
            begin_on(&self.writers, "BEGIN IMMEDIATE").await
        }
    }

    /// Runs one statement in a transaction of its own, and gives the number of rows that it changed.
    pub async fn write(&self, statement: super::Sql) -> sqlx::Result<u64> {
        let mut tx = self.begin().await?;
        let changed = statement.run(&mut tx).await?;
        tx.commit().await?;
        Ok(changed)
    }
}
