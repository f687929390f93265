//! `serve`.

use super::{Database, units};
use axum::{
    BoxError, Router,
    extract::Request,
    http::{StatusCode, header, uri::Authority},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    routing::get,
    serve::ListenerExt,
};
use clap::{Args, builder::BoolishValueParser};
use formwork_server::Server;
use std::{
    net::{IpAddr, SocketAddr},
    path::PathBuf,
    time::Duration,
};
use tokio::net::TcpListener;
use tower_http::compression::CompressionLayer;
use tracing::level_filters::LevelFilter;

/// After a signal, requests have this long to end.
const GRACE: Duration = Duration::from_secs(20);

#[derive(Args)]
pub struct Serve {
    /// An address and a port. Port 0 takes a free one.
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:3000", env = "FORMWORK_LISTEN")]
    listen: SocketAddr,
    #[command(flatten)]
    database: Database,
    /// A folder of static files to serve.
    #[arg(long, value_name = "DIR", env = "FORMWORK_SITE")]
    site: Option<PathBuf>,
    /// Lets anyone register with no invitation.
    #[arg(long, env = "FORMWORK_OPEN_REGISTRATION", value_parser = BoolishValueParser::new())]
    open_registration: bool,
    /// Trusts X-Forwarded-For, and answers under any host name on a loopback address.
    #[arg(long, env = "FORMWORK_BEHIND_PROXY", value_parser = BoolishValueParser::new())]
    behind_proxy: bool,
    /// The requests a second that one account may make. 0 is no limit.
    #[arg(long, default_value_t = 200, env = "FORMWORK_RATE")]
    rate: u32,
    /// What each account may store, such as 500MB. 0 is no limit.
    #[arg(long, value_name = "SIZE", default_value = "0", env = "FORMWORK_QUOTA", value_parser = units::size)]
    quota: u64,
    /// Removes revisions once they are this old. The default is to keep them for good.
    #[arg(long, value_name = "DAYS", env = "FORMWORK_HISTORY_DAYS", value_parser = units::days)]
    history_days: Option<Duration>,
    /// Serves Prometheus metrics at /metrics on an address of their own.
    #[arg(long, value_name = "ADDRESS", env = "FORMWORK_METRICS", num_args = 0..=1, default_missing_value = "127.0.0.1:9464")]
    metrics: Option<SocketAddr>,
    /// A way to the same PostgreSQL database that goes around a transaction pooler, for LISTEN.
    #[arg(long, value_name = "URL", env = "FORMWORK_LISTENER_DATABASE", hide_env_values = true)]
    listener_database: Option<String>,
    /// off, error, warn, info (each refusal) or debug (each request).
    #[arg(long, value_name = "LEVEL", default_value = "info", env = "FORMWORK_LOG")]
    pub log: LevelFilter,
}

impl Serve {
    async fn open(&self) -> Result<Server, BoxError> {
        let mut builder = Server::builder(&self.database.url)
            .open_registration(self.open_registration)
            .behind_proxy(self.behind_proxy)
            .rate(self.rate)
            .quota(self.quota);
        if let Some(age) = self.history_days {
            builder = builder.history(age);
        }
        if let Some(url) = &self.listener_database {
            builder = builder.listener_database(url);
        }
        Ok(builder.open().await?)
    }

    fn app(&self, server: &Server) -> Router {
        let api = server.router().layer(CompressionLayer::new().compress_when(is_worth_compressing()));
        let app = self.site.clone().map(formwork_server::site).unwrap_or_default().merge(api);
        if self.listen.ip().is_loopback() && !self.behind_proxy {
            return app.layer(middleware::from_fn(loopback_host_only));
        }
        app
    }

    pub async fn run(self) -> Result<(), BoxError> {
        if let Some(site) = self.site.as_ref().filter(|site| !site.join("index.html").is_file()) {
            return Err(format!(
                "{} has no index.html: build your app first, and give --site the folder that it is built into",
                site.display()
            )
            .into());
        }
        let server = self.open().await?;
        let served = self.serve(&server).await;
        if tokio::time::timeout(GRACE, server.shut_down()).await.is_err() {
            tracing::warn!("the database was not closed in time");
        }
        served
    }

    async fn serve(&self, server: &Server) -> Result<(), BoxError> {
        let listener = bind(self.listen).await?;
        let for_metrics = match self.metrics {
            Some(address) => Some(bind(address).await?),
            None => None,
        };
        let stopping = stop_signal()?;
        println!("Listening on http://{}", listener.local_addr()?);
        if let Some(listener) = for_metrics {
            tracing::info!("metrics are at http://{}/metrics", listener.local_addr()?);
            tokio::spawn(axum::serve(listener, metrics(server.clone())).into_future());
        }

        let (stop, on_stop) = tokio::sync::oneshot::channel();
        let listener = listener.tap_io(|connection| _ = connection.set_nodelay(true));
        let serving =
            axum::serve(listener, self.app(server).into_make_service_with_connect_info::<SocketAddr>());
        let closing = async {
            stopping.await;
            tracing::info!("stopping once the running requests have ended");
            server.close();
            _ = stop.send(());
            tokio::time::sleep(GRACE).await;
        };
        tokio::select! {
            served = serving.with_graceful_shutdown(async { _ = on_stop.await }) => served?,
            () = closing => tracing::warn!("some requests did not end in time"),
        }
        Ok(())
    }
}

async fn bind(address: SocketAddr) -> Result<TcpListener, String> {
    TcpListener::bind(address).await.map_err(|error| format!("cannot listen on {address}: {error}"))
}

fn metrics(server: Server) -> Router {
    let page = async move || {
        server.metrics().await.map(|text| ([(header::CONTENT_TYPE, Server::METRICS_TYPE)], text))
    };
    Router::new().route("/metrics", get(page))
}

/// Starting an encoder costs more than a short answer's bytes do.
fn is_worth_compressing() -> impl tower_http::compression::Predicate {
    use tower_http::compression::predicate::{DefaultPredicate, Predicate, SizeAbove};
    DefaultPredicate::new().and(SizeAbove::new(2_048))
}

/// Another site could otherwise point its own name at 127.0.0.1, and register as the admin.
async fn loopback_host_only(request: Request, next: Next) -> Response {
    let authority =
        request.headers().get(header::HOST).and_then(|host| Authority::try_from(host.as_bytes()).ok());
    let is_loopback = |host: &str| {
        host == "localhost" || host.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    };
    if authority.is_some_and(|authority| is_loopback(authority.host())) {
        return next.run(request).await;
    }
    let problem = r#"{"status":403,"title":"Forbidden","detail":"Open this server as localhost, or start it with --behind-proxy."}"#;
    (StatusCode::FORBIDDEN, [(header::CONTENT_TYPE, "application/problem+json")], problem).into_response()
}

/// It listens from this call on, so that no signal after "Listening" is missed.
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let mut terminate = signal(SignalKind::terminate())?;
        let mut interrupt = signal(SignalKind::interrupt())?;
        Ok(async move {
            _ = futures::future::select(Box::pin(terminate.recv()), Box::pin(interrupt.recv())).await;
        })
    }
    #[cfg(not(unix))]
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
