//! One app, rendered by axum and hydrated in the browser. `docs/ssr.md` says how to run it.

mod app;

#[cfg(target_arch = "wasm32")]
fn main() {
    leptos::mount::hydrate_body(app::App);
}

/// Takes the address to listen on, and the folder with `ssr.js` and `ssr_bg.wasm`.
#[cfg(not(target_arch = "wasm32"))]
#[tokio::main]
async fn main() -> Result<(), axum::BoxError> {
    use leptos::prelude::*;

    let [listen, files] = <[String; 2]>::try_from(Vec::from_iter(std::env::args().skip(1)))
        .map_err(|_| "usage: ssr ADDRESS FOLDER")?;
    let page = || {
        view! {
            <!DOCTYPE html>
            <html lang="en">
                <head>
                    <meta charset="utf-8"/>
                    <meta name="viewport" content="width=device-width, initial-scale=1"/>
                    <title>"Rendered on the server"</title>
                    <link rel="icon" href="data:,"/>
                    <formwork::Prerendered/>
                    <script type="module">"import start from '/files/ssr.js'; start();"</script>
                </head>
                <body><app::App/></body>
            </html>
        }
    };
    any_spawner::Executor::init_tokio()?;
    let router = axum::Router::new()
        .nest_service("/files", tower_http::services::ServeDir::new(files))
        .fallback(leptos_axum::render_app_to_stream(page));
    let listener = tokio::net::TcpListener::bind(listen).await?;
    println!("http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, router).await?)
}
