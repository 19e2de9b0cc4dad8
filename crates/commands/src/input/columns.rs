//! The flags that say which column holds what.

use netrel::io::{Quantity, ReadOptions};

use super::set;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Columns and attributes")]
pub(super) struct ColumnFlags {
    /// Read a column as if it had another heading, as in "Dauer=repair time (min)"; repeat it for each
    #[arg(long = "column", value_name = "HEADING=MEANING", value_parser = parse_meaning)]
    meanings: Vec<(String, String)>,

    /// The column with each edge's chance of working, if its name is not a usual one
    #[arg(long = "p-column", value_name = "NAME")]
    p: Option<String>,

    /// The column with each edge's chance of failing
    #[arg(long = "q-column", value_name = "NAME")]
    q: Option<String>,

    /// The column with each edge's failure rate
    #[arg(long = "rate-column", value_name = "NAME", hide_short_help = true)]
    rate: Option<String>,

    /// The column with each edge's length
    #[arg(long = "length-column", value_name = "NAME", hide_short_help = true)]
    length: Option<String>,

    /// The column with each vertex's chance of working
    #[arg(long = "vertex-p-column", value_name = "NAME", hide_short_help = true)]
    p_of_vertices: Option<String>,

    /// The column with each vertex's chance of failing
    #[arg(long = "vertex-q-column", value_name = "NAME", hide_short_help = true)]
    q_of_vertices: Option<String>,

    /// The column with each vertex's failure rate
    #[arg(long = "vertex-rate-column", value_name = "NAME", hide_short_help = true)]
    rate_of_vertices: Option<String>,

    /// The column with each edge's first end, by name or number
    #[arg(
        long = "source-column",
        value_name = "NAME",
        requires = "second_end",
        hide_short_help = true
    )]
    first_end: Option<String>,

    /// The column with each edge's second end, by name or number
    #[arg(
        long = "target-column",
        value_name = "NAME",
        requires = "first_end",
        hide_short_help = true
    )]
    second_end: Option<String>,

    /// A column to pass over, by name or, with no header, by number; repeat it for each
    #[arg(long = "ignore-column", value_name = "NAME", hide_short_help = true)]
    ignored: Vec<String>,
}

impl ColumnFlags {
    pub(super) fn options(&self) -> ReadOptions {
        let mut options = self.ignored.iter().fold(ReadOptions::new(), ReadOptions::ignore_column);
        for (quantity, of_edges, of_vertices) in [
            (Quantity::Reliability, &self.p, &self.p_of_vertices),
            (Quantity::Unreliability, &self.q, &self.q_of_vertices),
            (Quantity::FailureRate, &self.rate, &self.rate_of_vertices),
            (Quantity::Length, &self.length, &None),
        ] {
            options = set(options, of_edges.as_ref(), |o, name| o.edge_column(quantity, name));
            options = set(options, of_vertices.as_ref(), |o, name| o.vertex_column(quantity, name));
        }
        let ends = self.first_end.as_ref().zip(self.second_end.as_ref());
        options =
            set(options, ends, |options, (source, target)| options.end_columns(source, target));
        self.meanings
            .iter()
            .fold(options, |options, (heading, meaning)| options.column(heading, meaning))
    }
}

/// A heading may hold `=`, and no meaning does.
fn parse_meaning(text: &str) -> Result<(String, String), &'static str> {
    let parts = text
        .rsplit_once('=')
        .map(|(heading, meaning)| (heading.trim().into(), meaning.trim().into()));
    parts.ok_or("give a heading and its meaning, as in \"Dauer=repair time (min)\"")
}
