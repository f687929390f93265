//! Gives libFuzzer's inputs to the target that `FUZZ_TARGET` names, on the database at `FUZZ_DATABASE`.
#![no_main]

#[path = "../../tests/server/fuzzing/targets.rs"]
mod targets;

use formwork_server::Server;
use std::{env, sync::LazyLock};
use tokio::runtime::{Builder, Runtime};

struct Rig {
    runtime: Runtime,
    server: Server,
    target: String,
}

static RIG: LazyLock<Rig> = LazyLock::new(|| {
    let setting = |name: &str| env::var(name).expect("run scripts/fuzz");
    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    let opening = Server::builder(&setting("FUZZ_DATABASE")).housekeeping(false).open();
    Rig { server: runtime.block_on(opening).unwrap(), runtime, target: setting("FUZZ_TARGET") }
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    RIG.runtime.block_on(targets::run(&RIG.target, &RIG.server, bytes));
});
