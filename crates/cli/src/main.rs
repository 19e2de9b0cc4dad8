//! The `netrel` command line: a terminal for the commands of `netrel-commands`.

mod progress;
mod terminal;

use std::process::ExitCode;

use netrel_commands::{Failure, FailureKind, Invocation};

use terminal::Terminal;

fn main() -> ExitCode {
    match Invocation::from_environment().run(&Terminal) {
        Ok(_) | Err(Failure { kind: FailureKind::ClosedPipe, .. }) => ExitCode::SUCCESS,
        Err(Failure { kind, message }) => {
            terminal::error(&message.text(&Terminal));
            ExitCode::from(if matches!(kind, FailureKind::Limit(_)) { 3 } else { 2 })
        }
    }
}
