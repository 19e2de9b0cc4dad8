//! Handing answers to the host.

pub(crate) mod layer;
mod segments;
pub(crate) mod sheet;
mod summary;
mod table;

use std::{fmt::Display, io::Write};

use netrel::io::Loaded;
use serde::Serialize;
use serde_json::{Value, json};

pub(crate) use segments::Isolation;
pub(crate) use summary::{Summary, kind, vertex_names};
pub(crate) use table::{
    Table, brief, count, heading, known, rank, rounded, ties_left_out, to_digits,
};

use crate::{failure::Result, host::Session};

#[derive(Debug, clap::Args)]
pub(crate) struct Output {
    /// Print one JSON object in place of the summary
    #[arg(long)]
    pub(crate) json: bool,
}

impl Output {
    /// Prints the form that was asked for.
    pub(crate) fn print<J: Serialize, S: Display>(
        &self,
        session: &Session<'_>,
        json: impl FnOnce() -> J,
        summary: impl FnOnce() -> S,
    ) -> Result {
        if !self.json {
            return session.print(summary());
        }
        session.write(|out| {
            serde_json::to_writer(&mut *out, &json()).map_err(std::io::Error::from)?;
            Ok(writeln!(out)?)
        })?;
        session.host.offer_summary(Box::new(|| summary().to_string()));
        Ok(())
    }
}

/// An answer's own keys, and one for what was read.
#[derive(Serialize)]
pub(crate) struct WithNetwork<A> {
    #[serde(flatten)]
    answer: A,
    network: Value,
}

impl<A> WithNetwork<A> {
    pub(crate) fn new(answer: A, loaded: &Loaded) -> Self {
        let network = json!({
            "vertices": loaded.network().vertex_count(),
            "edges": loaded.network().edge_count(),
            "directed": loaded.network().is_directed(),
            "segments": Isolation::new(loaded.network()).segment_count(),
            "devices": loaded.network().devices().count(),
            "format": loaded.format().to_string(),
            "edge_probability_columns": loaded.edge_probability_columns(),
            "vertex_probability_columns": loaded.vertex_probability_columns(),
        });
        Self { answer, network }
    }
}

/// Text from a file must not be able to move the cursor or change the terminal's colours.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
