//! The command line, as its users run it.
#![allow(clippy::unwrap_used)]

mod answers;
mod device_files;
mod estimates;
mod manners;
mod maps;
mod names;
mod outputs;
mod planning;
mod rates;
mod readme;
mod study;
mod supply;
mod tables;

use std::{
    io::Write,
    process::{Command, Stdio},
};

use serde_json::Value;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

/// The binary, at the root of the repository, with arguments that are split at spaces.
fn netrel(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_netrel"));
    command.args(arguments.split(' ')).current_dir(ROOT);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &str, input: &str) -> Outcome {
    let mut child = netrel(arguments).spawn().unwrap();
    // A command that refuses its flags exits without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

#[track_caller]
fn json(arguments: &str, input: &str) -> Value {
    let outcome = run(&format!("{arguments} --json"), input);
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    serde_json::from_str(&outcome.stdout).unwrap()
}

#[track_caller]
fn assert_close(got: &Value, want: f64) {
    assert!((got.as_f64().unwrap() / want - 1.0).abs() < 1e-9, "{got} is not {want}");
}

fn grid(side: usize) -> String {
    let grid = netrel::generate::grid(side, side).unwrap();
    let lines = grid.edges().map(|(_, edge)| format!("{} {}", edge.source(), edge.target()));
    lines.collect::<Vec<_>>().join("\n")
}
