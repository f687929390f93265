//! Stands between a server and its PostgreSQL, to delay and count what is sent, and to cut the line.

use std::{
    io::{Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread,
    time::Duration,
};

#[derive(Default)]
struct Line {
    turns: AtomicUsize,
    is_cut: AtomicBool,
    open: Mutex<Vec<TcpStream>>,
}

pub struct Relay {
    /// The database's, through the relay.
    pub url: String,
    line: Arc<Line>,
}

/// Threads and not tasks, since a task's timer is no finer than the delay.
fn pass_on(mut from: TcpStream, mut to: TcpStream, before_each: impl Fn() + Send + 'static) {
    thread::spawn(move || {
        let mut buffer = vec![0; 4 << 20];
        while let Ok(length @ 1..) = from.read(&mut buffer) {
            before_each();
            if to.write_all(&buffer[..length]).is_err() {
                break;
            }
        }
        _ = to.shutdown(Shutdown::Both);
    });
}

impl Relay {
    /// Each round trip takes `delay` longer.
    pub fn to(url: &str, delay: Duration) -> Self {
        let address = url.split(['@', '/']).nth(3).unwrap().to_owned();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let relay = Self {
            url: url.replace(&address, &listener.local_addr().unwrap().to_string()),
            line: Arc::default(),
        };
        let line = relay.line.clone();
        thread::spawn(move || {
            for client in listener.incoming().flatten().filter(|_| !line.is_cut.load(SeqCst)) {
                let server = TcpStream::connect(&address).unwrap();
                client.set_nodelay(true).unwrap();
                server.set_nodelay(true).unwrap();
                line.open.lock().unwrap().push(client.try_clone().unwrap());
                let has_answered = Arc::new(AtomicBool::new(true));
                let answering = has_answered.clone();
                let line = line.clone();
                pass_on(client.try_clone().unwrap(), server.try_clone().unwrap(), move || {
                    if has_answered.swap(false, SeqCst) {
                        line.turns.fetch_add(1, SeqCst);
                        thread::sleep(delay);
                    }
                });
                pass_on(server, client, move || answering.store(true, SeqCst));
            }
        });
        relay
    }

    pub fn round_trips(&self) -> usize {
        self.line.turns.load(SeqCst)
    }

    /// Ends all connections, and takes no new ones.
    pub fn cut(&self) {
        self.line.is_cut.store(true, SeqCst);
        for connection in self.line.open.lock().unwrap().drain(..) {
            _ = connection.shutdown(Shutdown::Both);
        }
    }

    pub fn mend(&self) {
        self.line.is_cut.store(false, SeqCst);
    }
}
