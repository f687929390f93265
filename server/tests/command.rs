//! The binary, as a process.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Command, Stdio},
};

fn serve(listen: &str, folder: &tempfile::TempDir) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_formwork-server"));
    command.args(["serve", "--listen", listen, "--database", "sqlite://test.db"]).current_dir(folder);
    command
}

#[test]
fn with_no_accounts_it_refuses_to_listen_beyond_loopback() {
    let output = serve("0.0.0.0:0", &tempfile::tempdir().unwrap()).output().unwrap();
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("0.0.0.0:0 is not a loopback address"));
}

#[test]
fn it_answers_only_under_a_loopback_name() {
    let folder = tempfile::tempdir().unwrap();
    let mut server = serve("127.0.0.1:0", &folder).stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let status = |host: &str| {
        let mut stream = TcpStream::connect(line.split_once("http://").unwrap().1).unwrap();
        write!(stream, "GET /api/health HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
        let mut answer = String::new();
        stream.read_to_string(&mut answer).unwrap();
        answer[9..12].to_owned()
    };
    let statuses = ["localhost:3000", "127.0.0.1", "[::1]:3000", "rebound.example"].map(status);
    server.kill().unwrap();
    server.wait().unwrap();
    assert_eq!(statuses, ["200", "200", "200", "403"]);
}
