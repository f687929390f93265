//! `serve`.

use super::Database;
use axum::{
    BoxError,
    extract::Request,
    http::{StatusCode, header, uri::Authority},
    middleware::{self, Next},
    response::{IntoResponse, Response},
    serve::ListenerExt,
};
use clap::{Args, builder::BoolishValueParser};
use formwork_server::Server;
use std::{
    net::{IpAddr, SocketAddr},
    path::PathBuf,
    time::Duration,
};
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
    /// off, error, warn, info (each refusal) or debug (each request).
    #[arg(long, value_name = "LEVEL", default_value = "info", env = "FORMWORK_LOG")]
    pub log: LevelFilter,
}

impl Serve {
    pub async fn run(self) -> Result<(), BoxError> {
        let Self { listen, database, site, open_registration, behind_proxy, rate, .. } = self;
        if let Some(site) = site.as_ref().filter(|site| !site.join("index.html").is_file()) {
            return Err(format!(
                "{} has no index.html: run scripts/build, and give --site dist",
                site.display()
            )
            .into());
        }
        let server = Server::builder(&database.url)
            .open_registration(open_registration)
            .behind_proxy(behind_proxy)
            .rate(rate)
            .open()
            .await?;
        let api = server.router().layer(CompressionLayer::new().compress_when(is_worth_compressing()));
        let mut app = site.map(formwork_server::site).unwrap_or_default().merge(api);
        if listen.ip().is_loopback() && !behind_proxy {
            app = app.layer(middleware::from_fn(loopback_host_only));
        }
        let listener = tokio::net::TcpListener::bind(listen)
            .await
            .map_err(|error| format!("cannot listen on {listen}: {error}"))?;
        let (stopping, mut stopped) = (stop_signal()?, None);
        println!("Listening on http://{}", listener.local_addr()?);
        let (stop, on_stop) = tokio::sync::oneshot::channel();
        let listener = listener.tap_io(|connection| _ = connection.set_nodelay(true));
        let serving = axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>());
        let closing = async move {
            stopping.await;
            tracing::info!("stopping once the running requests have ended");
            server.close();
            _ = stop.send(());
            tokio::time::sleep(GRACE).await;
        };
        tokio::select! {
            served = serving.with_graceful_shutdown(async { _ = on_stop.await }) => stopped = Some(served),
            () = closing => tracing::warn!("some requests did not end in time"),
        }
        Ok(stopped.unwrap_or(Ok(()))?)
    }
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
        let (mut terminate, mut interrupt) =
            (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
        Ok(async move {
            _ = futures::future::select(Box::pin(terminate.recv()), Box::pin(interrupt.recv())).await
        })
    }
    #[cfg(not(unix))]
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
