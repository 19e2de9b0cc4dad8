//! Handing answers, notes and warnings to the host.

pub(crate) mod json;
mod segments;
pub(crate) mod sheet;
mod summary;
mod table;

use std::{fmt::Display, io::Write};

use netrel::Limit;
use serde::Serialize;

pub(crate) use segments::Isolation;
pub(crate) use summary::{Summary, kind, vertex_names};
pub(crate) use table::{Table, brief, count, known, rank, rounded, ties_left_out, to_digits};

use crate::{
    failure::{Result, remedy},
    host::{self, host, write_out},
};

#[derive(Debug, clap::Args)]
pub(crate) struct Output {
    /// Print one JSON object in place of the summary
    #[arg(long)]
    pub(crate) json: bool,
}

impl Output {
    /// Prints the form that was asked for. JSON is printed as it is made, since an answer's tree
    /// can take many times its own memory.
    pub(crate) fn print<J: Serialize>(
        &self,
        json: impl FnOnce() -> J,
        summary: impl FnOnce() -> Summary,
    ) -> Result {
        if !self.json {
            return print(summary());
        }
        write_out(|out| {
            serde_json::to_writer(&mut *out, &json()).map_err(std::io::Error::from)?;
            Ok(writeln!(out)?)
        })?;
        host().offer_summary(Box::new(|| summary().to_string()));
        Ok(())
    }
}

pub(crate) fn print(text: impl Display) -> Result {
    write_out(|out| Ok(write!(out, "{text}")?))
}

pub(crate) fn note(message: impl Display) {
    host::remark(false, message.to_string());
}

pub(crate) fn warning(message: impl Display) {
    host::remark(true, message.to_string());
}

pub(crate) fn warn_of_choice_so_far(limit: Limit) {
    warning(format!("{limit}, so this is the best choice so far{}", remedy(limit)));
}

/// Text from a file must not be able to move the cursor or change the terminal's colours.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
