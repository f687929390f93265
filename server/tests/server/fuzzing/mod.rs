//! Runs the fuzzer's targets on the files in `server/tests/inputs`: its seeds, and each input that once failed.

mod targets;

use formwork_server::Server;
use std::path::Path;

on_both! {
    async fn no_kept_input_fails_and_each_target_has_one_that_it_reads(database) {
        let server = Server::open(&database.url).await.unwrap();
        for target in targets::NAMES {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(target);
            let mut read = 0;
            for file in folder.read_dir().unwrap() {
                let path = file.unwrap().path();
                println!("{}", path.display());
                read += usize::from(targets::run(target, &server, &std::fs::read(path).unwrap()).await);
            }
            assert!(read > 0, "{target}");
        }
    }
}
