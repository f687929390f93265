//! The `formwork-server` command.

mod command;

use clap::Parser;
use std::process::ExitCode;

#[tokio::main]
async fn main() -> ExitCode {
    match command::Command::parse().run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("formwork-server: {error}");
            ExitCode::FAILURE
        }
    }
}
