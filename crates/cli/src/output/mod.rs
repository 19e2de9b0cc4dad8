//! Printing: answers to standard output, and all else to standard error.

pub(crate) mod json;
pub(crate) mod sheet;
mod summary;
mod table;

use std::{
    fmt::Display,
    io::{BufWriter, Write},
    sync::{Mutex, MutexGuard, PoisonError},
};

use anstyle::{AnsiColor, Style};
use serde_json::Value;

pub(crate) use summary::{Summary, count, vertex_names};
pub(crate) use table::{Table, brief, known, rank, rounded, ties_left_out};

use crate::{failure::Result, progress};

#[derive(Debug, clap::Args)]
pub(crate) struct Output {
    /// Print one JSON object in place of the summary
    #[arg(long)]
    pub(crate) json: bool,
}

impl Output {
    /// Prints the form that was asked for. The other is never built.
    pub(crate) fn print(
        &self,
        json: impl FnOnce() -> Value,
        summary: impl FnOnce() -> Summary,
    ) -> Result {
        if self.json { print(format_args!("{}\n", json())) } else { print(summary()) }
    }
}

pub(crate) fn print(text: impl Display) -> Result {
    progress::clear();
    let mut stdout = BufWriter::new(std::io::stdout().lock());
    write!(stdout, "{text}")?;
    Ok(stdout.flush()?)
}

/// Prints JSON as it is made, for an answer whose tree would take many times its own memory.
pub(crate) fn print_json(answer: &impl serde::Serialize) -> Result {
    progress::clear();
    let mut stdout = BufWriter::new(std::io::stdout().lock());
    serde_json::to_writer(&mut stdout, answer).map_err(std::io::Error::from)?;
    writeln!(stdout)?;
    Ok(stdout.flush()?)
}

/// Every note and warning so far, for a report to repeat. A warning comes with `true`.
static REMARKS: Mutex<Vec<(bool, String)>> = Mutex::new(Vec::new());

pub(crate) fn remarks() -> MutexGuard<'static, Vec<(bool, String)>> {
    REMARKS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn note(message: impl Display) {
    remarks().push((false, message.to_string()));
    remark("note", AnsiColor::Cyan, &message);
}

pub(crate) fn warning(message: impl Display) {
    remarks().push((true, message.to_string()));
    remark("warning", AnsiColor::Yellow, &message);
}

pub(crate) fn error(message: impl Display) {
    remark("error", AnsiColor::Red, &message);
}

fn remark(kind: &str, colour: AnsiColor, message: &dyn Display) {
    progress::clear();
    let style = Style::new().bold().fg_color(Some(colour.into()));
    // With standard error closed there is nobody left to tell.
    let _ =
        writeln!(anstream::stderr(), "{style}{kind}:{style:#} {}", printable(&message.to_string()));
}

/// Text from a file must not be able to move the cursor or change the terminal's colours.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
