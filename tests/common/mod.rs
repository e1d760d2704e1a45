//! Runs the built program in a folder of its own.
#![allow(dead_code, clippy::unwrap_used)]

use std::path::PathBuf;
use std::process::Command;

pub struct Folder(tempfile::TempDir);

pub struct Answer {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// With no display.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_trophic"));
        command
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
    }

    pub fn call(&self, arguments: &[&str]) -> Answer {
        let output = self.command().args(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Answer { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// `line` is split at spaces.
    pub fn run(&self, line: &str) -> Answer {
        self.call(&line.split_whitespace().collect::<Vec<_>>())
    }

    /// The output of a call that must succeed.
    pub fn out(&self, line: &str) -> String {
        let answer = self.run(line);
        assert_eq!(answer.status, Some(0), "{line}: {}", answer.err);
        answer.out
    }

    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.out(line)).unwrap()
    }
}

pub fn cells(table: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let index = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
    reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
}

pub fn column(table: &str, name: &str) -> Vec<f64> {
    cells(table, name).iter().map(|cell| cell.parse().unwrap()).collect()
}
