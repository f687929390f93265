//! Named functions that forms and buttons call. Each call runs at most once.

use crate::{
    ApiError, Server,
    store::{Sql, micros, now},
};
use axum::BoxError;
use formwork_core::{
    form::{Problem, Reply, Schema},
    sync::protocol::{Act, User, is_id},
};
use futures::future::BoxFuture;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::{sync::Arc, time::Duration};

/// A repeated call waits this long for the first one's reply.
const PATIENCE: Duration = Duration::from_secs(20);
/// A call with no reply by now was cut off with its server.
const LONGEST_RUN: Duration = Duration::from_secs(600);

/// Who called an action, and on which server.
#[derive(Clone)]
#[non_exhaustive]
pub struct Call {
    /// `None` only for a [public](Action::public) action.
    pub user: Option<User>,
    /// See [`Server::client`].
    pub server: Server,
}

type Run = dyn Fn(Call, Value, Value) -> BoxFuture<'static, Result<Reply, BoxError>> + Send + Sync;
type Original = dyn Fn(Call, Value) -> BoxFuture<'static, Result<Value, BoxError>> + Send + Sync;

/// A function that takes a form's data, once that has passed a schema.
#[derive(Clone)]
#[must_use]
pub struct Action {
    run: Arc<Run>,
    original: Option<Arc<Original>>,
    is_public: bool,
}

impl Action {
    /// An action for anyone who is signed in. It must check further rights itself.
    ///
    /// An `Err` that is a [`Problem`] shows on its field. Any other is logged, and the user is told only that it failed.
    pub fn new<T, Running>(schema: Schema, run: impl Fn(Call, T) -> Running + Send + Sync + 'static) -> Self
    where
        T: DeserializeOwned + Send,
        Running: Future<Output = Result<Reply, BoxError>> + Send,
    {
        let parts = Arc::new((schema, run));
        let run: Arc<Run> = Arc::new(move |call, value, original| {
            let parts = parts.clone();
            Box::pin(async move {
                let (schema, run) = &*parts;
                let left_out = schema.left_out::<T>(&value);
                let data = match schema.accept(value, &original).await {
                    Ok(data) => data,
                    Err(problems) => return Ok(problems.into()),
                };
                let mut reply = run(call, data).await?;
                reply.left_out.extend(left_out);
                Ok(reply)
            })
        });
        Self { run, original: None, is_public: false }
    }

    /// Lets users call it who are not signed in.
    pub fn public(self) -> Self {
        Self { is_public: true, ..self }
    }

    /// Loads the value that the form was given, from its unchecked data. Read-only fields must be as they are there.
    ///
    /// Without this they must be empty.
    pub fn original<T: Serialize, Loading>(
        self,
        load: impl Fn(Call, Value) -> Loading + Send + Sync + 'static,
    ) -> Self
    where
        Loading: Future<Output = Result<T, BoxError>> + Send + 'static,
    {
        let original: Arc<Original> = Arc::new(move |call, value| {
            let loading = load(call, value);
            Box::pin(async move { Ok(serde_json::to_value(loading.await?)?) })
        });
        Self { original: Some(original), ..self }
    }

    async fn call(self, call: Call, value: Value) -> Result<Reply, BoxError> {
        let original = match &self.original {
            Some(load) => load(call.clone(), value.clone()).await?,
            None => Value::Null,
        };
        (self.run)(call, value, original).await
    }
}

impl Server {
    /// The action of a name, if the caller may call it.
    pub(crate) fn action(&self, name: &str, user: Option<&User>) -> Result<Action, ApiError> {
        match self.0.settings.actions.get(name) {
            Some(action) if action.is_public || user.is_some() => Ok(action.clone()),
            None if user.is_some() => Err(ApiError::not_found("action")),
            _ => Err(ApiError::signed_out()),
        }
    }

    pub(crate) async fn act(
        &self,
        action: Action,
        user: Option<User>,
        name: String,
        Act { key, value }: Act,
    ) -> Result<Reply, ApiError> {
        if !is_id(&key) {
            return Err(ApiError::invalid("The key must have 1 to 200 bytes."));
        }
        let place = [user.as_ref().map(|user| user.id.clone()).unwrap_or_default(), name, key];
        let call = Call { user, server: self.clone() };
        // A task of its own, which goes on if the caller's connection drops.
        tokio::spawn(self.clone().once(place, action.call(call, value))).await?
    }

    async fn once(
        self,
        place: [String; 3],
        run: impl Future<Output = Result<Reply, BoxError>> + Send + 'static,
    ) -> Result<Reply, ApiError> {
        let at_place = |statement: Sql| place.iter().fold(statement, Sql::bind);
        let claim = at_place(Sql::new("INSERT INTO actions VALUES (?, ?, ?, '', ?) ON CONFLICT DO NOTHING"));
        if self.0.store.write(claim.bind(now())).await? == 0 {
            return self.earlier_reply(&place).await;
        }
        let reply =
            tokio::spawn(run).await.unwrap_or_else(|panic| Err(panic.into())).unwrap_or_else(|error| {
                let problem = error
                    .downcast::<Problem>()
                    .map_err(|error| tracing::error!(%error, action = place[1], "an action failed"));
                vec![problem.map_or_else(
                    |()| Problem::new("", "The server could not do this. Try again."),
                    |problem| *problem,
                )]
                .into()
            });
        let keep = Sql::new("UPDATE actions SET reply = ? WHERE account = ? AND name = ? AND call_key = ?");
        self.0.store.write(at_place(keep.bind(serde_json::to_string(&reply)?))).await?;
        Ok(reply)
    }

    async fn earlier_reply(&self, place: &[String; 3]) -> Result<Reply, ApiError> {
        let until = now() + micros(PATIENCE);
        while now() < until {
            let query = sqlx::query_as(
                "SELECT reply, started FROM actions WHERE account = $1 AND name = $2 AND call_key = $3",
            );
            let (reply, started): (String, i64) = place
                .iter()
                .fold(query, |query, part| query.bind(part))
                .fetch_one(&self.0.store.readers)
                .await?;
            if !reply.is_empty() {
                return Ok(serde_json::from_str(&reply)?);
            } else if now() - started > micros(LONGEST_RUN) {
                return Ok(Reply::new().error("", "The server stopped while it was doing this. Check whether it was done before you send it again."));
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        Err(ApiError::unavailable(
            "This is still being done. Try again in a moment: it will not be done twice.",
        ))
    }
}
