//! What a server counts, for Prometheus.

use crate::{ApiError, Server};
use prometheus_client::{
    encoding::text::encode,
    metrics::{
        counter::Counter,
        family::Family,
        gauge::ConstGauge,
        histogram::{Histogram, exponential_buckets},
    },
    registry::Registry,
};
use std::time::Duration;

/// The other figures must come while the database is down.
const DATABASE_PATIENCE: Duration = Duration::from_secs(2);

/// Each label's name and value.
type Labels = Vec<(&'static str, String)>;

pub(crate) struct Metrics {
    requests: Family<Labels, Counter>,
    durations: Family<Labels, Histogram, fn() -> Histogram>,
    edits: Family<[(&'static str, &'static str); 1], Counter>,
}

impl Metrics {
    pub fn new() -> Self {
        Self {
            requests: Family::default(),
            // From 1 ms to 16 s.
            durations: Family::new_with_constructor(|| Histogram::new(exponential_buckets(0.001, 4.0, 8))),
            edits: Family::default(),
        }
    }

    /// `route` is a pattern and never a path, so that there are few values and none is a user's.
    pub fn count_request(&self, method: &str, route: &str, status: u16, time: Duration) {
        let mut labels = vec![("method", method.to_owned()), ("route", route.to_owned())];
        self.durations.get_or_create(&labels).observe(time.as_secs_f64());
        labels.push(("status", status.to_string()));
        self.requests.get_or_create(&labels).inc();
    }

    pub fn count_edit(&self, result: &'static str) {
        self.edits.get_or_create(&[("result", result)]).inc();
    }
}

impl Server {
    /// The content type of [`metrics`](Self::metrics).
    pub const METRICS_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

    /// This server's figures, as Prometheus reads them. No route of [`router`](Self::router) gives them.
    pub async fn metrics(&self) -> Result<String, ApiError> {
        let Metrics { requests, durations, edits } = &self.0.metrics;
        let store = &self.0.store;
        let mut registry = Registry::with_prefix("formwork");
        registry.register("requests", "Answered requests", requests.clone());
        registry.register("request_duration_seconds", "The time to an answer's head", durations.clone());
        registry.register("edits", "Edits, by what became of them", edits.clone());
        let mut gauge = |name, help, value: i64| registry.register(name, help, ConstGauge::new(value));
        gauge("event_streams", "Open event streams", self.0.hub.streams() as i64);
        gauge("database_connections_busy", "Connections that are in use", store.busy_connections().into());

        let totals = sqlx::query_as::<_, (i64, i64, i64)>(
            "SELECT (SELECT COUNT(*) FROM accounts), COUNT(*), CAST(COALESCE(SUM(bytes), 0) AS BIGINT) FROM collections",
        );
        let totals = tokio::time::timeout(DATABASE_PATIENCE, totals.fetch_one(&store.readers)).await;
        gauge("database_up", "Whether the database answered", matches!(totals, Ok(Ok(_))).into());
        if let Ok(Ok((accounts, collections, bytes))) = totals {
            gauge("accounts", "Built-in accounts", accounts);
            gauge("collections", "Collections, with the private ones", collections);
            gauge("stored_bytes", "What all quotas count together", bytes);
        }
        let mut text = String::new();
        encode(&mut text, &registry).map_err(|error| ApiError::internal(&error))?;
        Ok(text)
    }
}
