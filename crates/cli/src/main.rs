//! The `netrel` command line: a terminal for the commands of `netrel-commands`.

mod progress;
mod terminal;

use std::{process::ExitCode, rc::Rc};

use netrel_commands::{Failure, Invocation};

use terminal::Terminal;

fn main() -> ExitCode {
    let (message, status) = match Invocation::from_environment().run(Rc::new(Terminal)) {
        Ok(_) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Input(message) | Failure::UnknownVertex(message) | Failure::File(message)) => {
            (message, 2)
        }
        Err(Failure::Limit(message)) => (message, 3),
    };
    terminal::error(&message);
    ExitCode::from(status)
}
