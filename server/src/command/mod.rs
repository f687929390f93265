//! The commands, each a thin use of the library.

mod admin;
mod database;
mod serve;
mod tables;
mod units;

use admin::{Accounts, Invitations, On, Tokens};
use axum::BoxError;
use clap::Parser;
use database::Database;
use std::{path::PathBuf, time::Duration};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::{Layer, filter::Targets, layer::SubscriberExt};

/// Formwork's sync server.
#[derive(Parser)]
#[command(version)]
pub enum Command {
    /// Serves the API, and a site beside it.
    Serve(serve::Serve),
    /// Makes a table from a file. It belongs to the admin, present or future.
    Import(tables::Import),
    /// Prints a table as CSV.
    Export(tables::Export),
    /// Lists, disables, changes and deletes accounts.
    Accounts(On<Accounts>),
    /// Makes, lists and revokes invitations.
    Invitations(On<Invitations>),
    /// Makes, lists and revokes API tokens.
    Tokens(On<Tokens>),
    /// Removes old history, once.
    Prune {
        /// Revisions that are older go.
        #[arg(long, value_name = "DAYS", value_parser = units::days)]
        history_days: Duration,
        #[command(flatten)]
        database: Database,
    },
    /// Gives an account a new random password, prints it, and ends the account's sessions and tokens.
    ResetPassword {
        /// The account's address.
        email: String,
        #[command(flatten)]
        database: Database,
    },
    /// Copies all data to a new file. Servers can go on meanwhile.
    Backup {
        /// The file to make.
        file: PathBuf,
        #[command(flatten)]
        database: Database,
    },
    /// Fills a new database, of either kind, from a backup.
    Restore {
        /// The backup.
        file: PathBuf,
        #[command(flatten)]
        database: Database,
    },
}

fn start_log(level: LevelFilter) -> Result<(), BoxError> {
    // The database's driver would log each statement, and each notice of a table that exists.
    let filter = Targets::new().with_default(level).with_target("sqlx", level.min(LevelFilter::ERROR));
    let log = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_filter(filter);
    Ok(tracing::subscriber::set_global_default(tracing_subscriber::registry().with(log))?)
}

impl Command {
    pub async fn run(self) -> Result<(), BoxError> {
        start_log(if let Self::Serve(serve) = &self { serve.log } else { LevelFilter::WARN })?;
        match self {
            Self::Serve(serve) => serve.run().await?,
            Self::Import(import) => import.run().await?,
            Self::Export(export) => export.run().await?,
            Self::Accounts(accounts) => accounts.run(Accounts::run).await?,
            Self::Invitations(invitations) => invitations.run(Invitations::run).await?,
            Self::Tokens(tokens) => tokens.run(Tokens::run).await?,
            Self::Prune { history_days, database } => {
                let count =
                    database.existing_for(async |server| Ok(server.prune(history_days).await?)).await?;
                println!("Revisions removed: {count}.");
            }
            Self::ResetPassword { email, database } => {
                let password =
                    database.existing_for(async |server| Ok(server.reset_password(&email).await?)).await?;
                println!("{password}");
            }
            Self::Backup { file, database } => {
                let copied = formwork_server::backup(&database.url, &file).await?;
                println!("Copied {copied} to {}.", file.display());
            }
            Self::Restore { file, database } => {
                let copied = formwork_server::restore(&database.url, &file).await?;
                println!("Restored {copied} from {}.", file.display());
            }
        }
        Ok(())
    }
}
