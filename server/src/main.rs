//! The `formwork-server` command.

use axum::{
    extract::Request,
    http::{HeaderValue, StatusCode, header, uri::Authority},
    middleware::{self, Next},
    response::{IntoResponse, Response},
};
use clap::Parser;
use formwork_server::Server;
use std::{
    error::Error,
    net::{IpAddr, SocketAddr},
    path::PathBuf,
    process::ExitCode,
};
use tower_http::{services::ServeDir, set_header::SetResponseHeaderLayer};

/// Formwork's sync server.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Serves the API, and a site beside it.
    Serve {
        /// A loopback address and port. Port 0 takes a free one.
        #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:3000")]
        listen: SocketAddr,
        /// sqlite://FILE. The file is made if it is missing.
        #[arg(long, value_name = "URL")]
        database: String,
        /// A folder of static files to serve.
        #[arg(long, value_name = "DIR")]
        site: Option<PathBuf>,
    },
}

#[tokio::main]
async fn main() -> ExitCode {
    tracing_subscriber::fmt().with_writer(std::io::stderr).init();
    let Command::Serve { listen, database, site } = Command::parse();
    match serve(listen, &database, site).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("formwork-server: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn serve(listen: SocketAddr, database: &str, site: Option<PathBuf>) -> Result<(), Box<dyn Error>> {
    if !listen.ip().is_loopback() {
        return Err(format!(
            "{listen} is not a loopback address, and this server has no accounts: listen on 127.0.0.1"
        )
        .into());
    }
    if let Some(site) = site.as_ref().filter(|site| !site.join("index.html").is_file()) {
        return Err(
            format!("{} has no index.html: run scripts/build, and give --site dist", site.display()).into()
        );
    }
    let server = Server::open(database).await?;
    let mut app = server.router();
    if let Some(site) = site {
        app = app.fallback_service(ServeDir::new(site));
    }
    let app = app
        .layer(SetResponseHeaderLayer::if_not_present(
            header::CACHE_CONTROL,
            HeaderValue::from_static("no-cache"),
        ))
        .layer(middleware::from_fn(loopback_host_only));
    let listener = tokio::net::TcpListener::bind(listen)
        .await
        .map_err(|error| format!("cannot listen on {listen}: {error}"))?;
    println!("Listening on http://{}", listener.local_addr()?);
    let closing = async move {
        stop_signal().await;
        server.close();
    };
    Ok(axum::serve(listener, app).with_graceful_shutdown(closing).await?)
}

/// Another site could otherwise point its own name at 127.0.0.1, and read the tables.
async fn loopback_host_only(request: Request, next: Next) -> Response {
    let authority =
        request.headers().get(header::HOST).and_then(|host| Authority::try_from(host.as_bytes()).ok());
    let is_loopback = |host: &str| {
        host == "localhost" || host.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    };
    if authority.is_some_and(|authority| is_loopback(authority.host())) {
        return next.run(request).await;
    }
    (StatusCode::FORBIDDEN, "Open this server as localhost or 127.0.0.1.").into_response()
}

async fn stop_signal() {
    #[cfg(unix)]
    if let Ok(mut terminate) = tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate()) {
        tokio::select! {
            _ = terminate.recv() => return,
            _ = tokio::signal::ctrl_c() => return,
        }
    }
    _ = tokio::signal::ctrl_c().await;
}
