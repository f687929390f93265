//! The server as a process of its own.

use super::{BINARY, Database, PASSWORD, Person};
use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

/// The real binary.
pub struct Running {
    pub child: Child,
    pub url: String,
}

impl Running {
    pub fn start(database: &Database) -> Self {
        Self::start_with(Command::new(BINARY).arg("serve"), &database.url)
    }

    /// The usual settings come from the environment.
    pub fn start_with(command: &mut Command, database: &str) -> Self {
        let settings = [
            ("FORMWORK_DATABASE", database),
            ("FORMWORK_LISTEN", "127.0.0.1:0"),
            ("FORMWORK_RATE", "0"),
            ("FORMWORK_LOG", "warn"),
        ];
        let mut child = command.envs(settings).stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self { child, url: line.trim().strip_prefix("Listening on ").expect("the server starts").into() }
    }

    /// Registers.
    pub async fn person(&self, name: &str) -> Person {
        Person::at(&self.url).enter("accounts", name, PASSWORD).await.unwrap()
    }

    pub fn signal_stop(&self) {
        let kill = format!("kill -TERM {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits for a clean end.
    pub async fn ended(mut self) {
        let status = tokio::task::spawn_blocking(move || (self.child.wait(), self)).await.unwrap().0;
        assert!(status.unwrap().success());
    }
}

/// With SIGKILL.
impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
