//! The commands, each a thin use of the library.

mod serve;
mod tables;

use axum::BoxError;
use clap::{Args, Parser};
use formwork_server::Server;
use std::path::PathBuf;
use tracing::level_filters::LevelFilter;

#[derive(Args)]
pub struct Database {
    /// sqlite://FILE or postgres://USER@HOST/NAME
    #[arg(long = "database", value_name = "URL", env = "FORMWORK_DATABASE", hide_env_values = true)]
    url: String,
}

impl Database {
    /// A slip in the name must not look like an empty database.
    async fn existing(&self) -> Result<Server, BoxError> {
        match self.url.strip_prefix("sqlite://").filter(|file| !std::path::Path::new(file).is_file()) {
            Some(file) => Err(format!("there is no database at {file}").into()),
            None => Ok(Server::open(&self.url).await?),
        }
    }
}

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
    /// Gives an account a new random password, prints it, and signs the account out everywhere.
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

impl Command {
    pub async fn run(self) -> Result<(), BoxError> {
        let level = if let Self::Serve(serve) = &self { serve.log } else { LevelFilter::WARN };
        // The database's driver would log each statement, and each notice of a table that exists.
        let filter = tracing_subscriber::filter::Targets::new()
            .with_default(level)
            .with_target("sqlx", level.min(LevelFilter::ERROR));
        let log = tracing_subscriber::fmt::layer().with_writer(std::io::stderr);
        tracing::subscriber::set_global_default(tracing_subscriber::layer::SubscriberExt::with(
            tracing_subscriber::registry(),
            tracing_subscriber::Layer::with_filter(log, filter),
        ))?;
        match self {
            Self::Serve(serve) => serve.run().await?,
            Self::Import(import) => import.run().await?,
            Self::Export(export) => export.run().await?,
            Self::ResetPassword { email, database } => {
                println!("{}", database.existing().await?.reset_password(&email).await?)
            }
            Self::Backup { file, database } => database.existing().await?.backup(&file).await?,
            Self::Restore { file, database } => Server::open(&database.url).await?.restore(&file).await?,
        }
        Ok(())
    }
}
