//! The `trophic` program.

fn main() -> std::process::ExitCode {
    trophic::main()
}
