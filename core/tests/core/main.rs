//! The core's tests, in one binary so that they link once.

mod attachment;
mod cache;
mod css;
mod draft;
mod edits;
mod engine;
mod files;
mod geometry;
mod grid;
mod groups;
mod journal;
mod kind;
mod left_out;
mod link;
mod managed;
mod model;
mod outline;
mod pages;
mod path;
mod query;
mod replica;
mod roaming;
mod schema;
mod services;
mod shaping;
mod table;
mod text;
mod time;
mod tree;
mod viewport;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `PROPTEST_CASES` asks for more of them.
fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(4711), failure_persistence: None, ..Config::default() }
}
