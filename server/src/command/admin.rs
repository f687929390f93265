//! `accounts`, `invitations` and `tokens`.

use super::{
    Database,
    units::{self, day_of, size_in_words},
};
use axum::BoxError;
use clap::{Args, Subcommand};
use formwork_server::{
    Server,
    protocol::{Account, AccountChange, NewToken, Quota},
};

/// A subcommand, with a `--database` that may stand before or after it.
#[derive(Args)]
pub struct On<T: Subcommand> {
    #[command(subcommand)]
    pub task: T,
    /// sqlite://FILE or postgres://USER@HOST/NAME
    #[arg(long, value_name = "URL", env = "FORMWORK_DATABASE", hide_env_values = true, global = true)]
    database: Option<String>,
}

impl<T: Subcommand> On<T> {
    pub async fn run(
        self,
        work: impl AsyncFnOnce(T, &Server) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        let url = self.database.ok_or("give --database, or set FORMWORK_DATABASE")?;
        Database { url }.existing_for(async |server| work(self.task, server).await).await
    }
}

/// Prints rows with their columns lined up.
fn print_table<const N: usize>(titles: [&str; N], rows: Vec<[String; N]>) {
    let rows: Vec<[String; N]> = [titles.map(String::from)].into_iter().chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..N).map(width).collect();
    for row in &rows {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        println!("{}", cells.join("  ").trim_end());
    }
}

#[derive(Subcommand)]
pub enum Accounts {
    /// Prints all accounts.
    List,
    /// Stops an account from signing in, and ends its sessions, tokens and streams.
    Disable { email: String },
    /// Lets a disabled account sign in again.
    Enable { email: String },
    /// Deletes an account with its drafts. Hand its tables over first.
    Delete { email: String },
    /// Changes the address that an account signs in with.
    SetEmail { email: String, new_email: String },
    /// Lets an account manage accounts and invitations.
    MakeAdmin { email: String },
    /// Takes that right away again.
    RemoveAdmin { email: String },
    /// Makes another account the owner of all tables that one owns.
    HandOver { from: String, to: String },
    /// Sets how much an account may store.
    SetQuota {
        email: String,
        /// A size such as 500MB, `unlimited`, or `default` for the server's.
        #[arg(value_parser = quota)]
        quota: Quota,
    },
}

fn quota(text: &str) -> Result<Quota, &'static str> {
    match text {
        "default" => Ok(Quota::Default),
        "unlimited" => Ok(Quota::Unlimited),
        _ => units::size(text)
            .map(Quota::Bytes)
            .map_err(|_| "give a size such as 500MB, `unlimited` or `default`"),
    }
}

fn account_row(account: Account) -> [String; 6] {
    let role = if account.is_admin { "admin" } else { "user" };
    let state = if account.is_disabled { "disabled" } else { "active" };
    let quota = match account.quota {
        Quota::Bytes(bytes) => size_in_words(bytes),
        Quota::Unlimited => "unlimited".into(),
        _ => "default".into(),
    };
    // One of an earlier release may hold anything.
    let email = account.email.escape_debug().to_string();
    [email, role.into(), state.into(), account.tables.to_string(), size_in_words(account.bytes), quota]
}

async fn list_accounts(server: &Server) -> Result<(), BoxError> {
    let mut accounts: Vec<Account> = Vec::new();
    loop {
        let page = server.accounts(accounts.last().map_or("", |last| &last.email)).await?;
        accounts.extend(page.accounts);
        if !page.more {
            break;
        }
    }
    let titles = ["EMAIL", "ROLE", "STATE", "TABLES", "STORED", "QUOTA"];
    print_table(titles, accounts.into_iter().map(account_row).collect());
    Ok(())
}

impl Accounts {
    pub async fn run(self, server: &Server) -> Result<(), BoxError> {
        let unchanged = AccountChange::default();
        let (email, change, done) = match self {
            Self::List => return list_accounts(server).await,
            Self::Delete { email } => {
                server.delete_account(&email).await?;
                println!("{email} is deleted.");
                return Ok(());
            }
            Self::HandOver { from, to } => {
                let count = server.hand_over(&from, &to).await?;
                println!("Tables handed over to {to}: {count}.");
                return Ok(());
            }
            Self::Disable { email } => {
                (email, AccountChange { is_disabled: Some(true), ..unchanged }, "is disabled")
            }
            Self::Enable { email } => {
                (email, AccountChange { is_disabled: Some(false), ..unchanged }, "is enabled")
            }
            Self::MakeAdmin { email } => {
                (email, AccountChange { is_admin: Some(true), ..unchanged }, "is an admin")
            }
            Self::RemoveAdmin { email } => {
                (email, AccountChange { is_admin: Some(false), ..unchanged }, "is no admin")
            }
            Self::SetEmail { email, new_email } => {
                (email, AccountChange { email: Some(new_email), ..unchanged }, "has its new address")
            }
            Self::SetQuota { email, quota } => {
                (email, AccountChange { quota: Some(quota), ..unchanged }, "has its new quota")
            }
        };
        server.change_account(&email, &change).await?;
        println!("{email} {done}.");
        Ok(())
    }
}

#[derive(Subcommand)]
pub enum Invitations {
    /// Prints the end of a link that lets one user register within a week.
    Create {
        /// The only address that can use it.
        email: Option<String>,
    },
    /// Prints the open invitations.
    List,
    /// Ends an invitation.
    Revoke {
        #[arg(allow_hyphen_values = true)]
        id: String,
    },
}

impl Invitations {
    pub async fn run(self, server: &Server) -> Result<(), BoxError> {
        match self {
            Self::Create { email: Some(email) } => {
                println!("/register?invitation={}", server.invite_address(&email).await?);
            }
            Self::Create { email: None } => println!("/register?invitation={}", server.invite().await?),
            Self::List => {
                let open = server.invitations().await?.invitations.into_iter();
                let rows =
                    open.map(|it| [it.id, it.email.unwrap_or_else(|| "anyone".into()), day_of(it.expires)]);
                print_table(["ID", "FOR", "ENDS"], rows.collect());
            }
            Self::Revoke { id } => {
                server.revoke_invitation(&id).await?;
                println!("The invitation is revoked.");
            }
        }
        Ok(())
    }
}

#[derive(Subcommand)]
pub enum Tokens {
    /// Prints a new API token of an account, which is shown only now.
    Create {
        email: String,
        /// Says what it is for.
        #[arg(long)]
        name: String,
        /// It can change nothing.
        #[arg(long)]
        read_only: bool,
    },
    /// Prints an account's tokens, without their secrets.
    List { email: String },
    /// Ends a token.
    Revoke {
        email: String,
        #[arg(allow_hyphen_values = true)]
        id: String,
    },
}

impl Tokens {
    pub async fn run(self, server: &Server) -> Result<(), BoxError> {
        match self {
            Self::Create { email, name, read_only } => {
                let issued = server.create_token(&email, &NewToken { name, is_read_only: read_only }).await?;
                println!("{}", issued.token);
            }
            Self::List { email } => {
                let may = |is_read_only| if is_read_only { "read" } else { "read and write" };
                let tokens = server.tokens(&email).await?.tokens.into_iter();
                let rows = tokens.map(|it| [it.id, it.name, may(it.is_read_only).into(), day_of(it.created)]);
                print_table(["ID", "NAME", "MAY", "MADE"], rows.collect());
            }
            Self::Revoke { email, id } => {
                server.revoke_token(&email, &id).await?;
                println!("The token is revoked.");
            }
        }
        Ok(())
    }
}
