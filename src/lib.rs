//! See why populations persist or die out.
//!
//! trophic is a program: a window and a command line. The library's front is small on purpose.
//! [`main`] is the program, and a [`Session`] moves sliders without a window.

mod analysis;
mod app;
mod base;
mod cli;
mod data;
mod eval;
mod export;
mod figure;
mod language;
mod model;
mod program;
mod scenario;
mod session;
mod solver;
#[cfg(test)]
mod testing;
mod words;
mod worker;

pub use session::{Error, Session};

/// Runs the `trophic` program on the process's arguments.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
