//! The routes for scripts. They name a table by its name or its id, and a column by its title.

use super::extract::{Answer, Params, Search, answer, bytes};
use crate::{
    ApiError, Client, Server,
    collections::{CellChange, RowChoice},
};
use axum::{body::Body, extract::Request, http::header, response::IntoResponse};
use formwork_core::sync::protocol::{Envelope, MAX_EDIT_BYTES, Outcome};
use tokio_util::io::ReaderStream;
use utoipa_axum::{router::OpenApiRouter, routes};

const READ_BYTES: usize = 64 << 10;

pub(super) fn routes() -> OpenApiRouter<Server> {
    OpenApiRouter::new().routes(routes!(csv)).routes(routes!(change_cell))
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct CsvOptions {
    /// Puts each row's key in a first column.
    keys: Option<bool>,
}

/// A table as CSV, with all its changes.
#[utoipa::path(get, path = "/tables/{table}/csv", params(("table" = String, Path), CsvOptions), responses((status = OK, content_type = "text/csv")))]
async fn csv(
    client: Client,
    Params(table): Params<String>,
    Search(options): Search<CsvOptions>,
) -> Result<impl IntoResponse, ApiError> {
    let file = client.csv(&table, options.keys.unwrap_or(false)).await?;
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
        (header::CONTENT_LENGTH, file.metadata()?.len().to_string()),
        (header::CONTENT_DISPOSITION, "attachment".to_owned()),
    ];
    Ok((headers, Body::from_stream(ReaderStream::with_capacity(tokio::fs::File::from(file), READ_BYTES))))
}

#[derive(serde::Deserialize, utoipa::IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
struct CellChoice {
    /// The title of the cell's column.
    column: String,
    /// The key of the cell's row.
    key: Option<String>,
    /// In place of `key`: the title of a column, in which one row alone has the text `is`.
    r#where: Option<String>,
    /// See `where`.
    is: Option<String>,
    /// Refuses with 409 unless the cell holds this text.
    was: Option<String>,
}

/// Sets one cell to the body's text. A contributor's change is a proposal.
#[utoipa::path(put, path = "/tables/{table}/cell", params(("table" = String, Path), CellChoice), request_body(content = String, content_type = "text/plain"), responses((status = OK, body = Envelope<Outcome>)))]
async fn change_cell(
    client: Client,
    Params(table): Params<String>,
    Search(choice): Search<CellChoice>,
    request: Request,
) -> Answer<Outcome> {
    let row = match (choice.key, choice.r#where, choice.is) {
        (Some(key), None, None) => RowChoice::Key(key),
        (None, Some(column), Some(text)) => RowChoice::Matching { column, text },
        _ => return Err(ApiError::invalid("Name the row either by `key`, or by `where` and `is`.")),
    };
    let body = bytes(request, MAX_EDIT_BYTES).await?;
    let text =
        String::from_utf8(body.into()).map_err(|_| ApiError::invalid("Send the cell's text as UTF-8."))?;
    answer(
        client.change_cell(&table, CellChange { row, column: choice.column, was: choice.was, text }).await?,
    )
}
