fn main() {
    formwork_reader::run();
}
