//! The worker as a program of its own, as Desk has it.

fn main() {
    formwork_reader::run();
}
