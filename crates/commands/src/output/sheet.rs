//! An answer's table as CSV, for a spreadsheet or a GIS.

use std::{
    io::{self, Write},
    path::Path,
};

use netrel::{Basis, Cause, Component, Figure, Interval, Network};
use serde_json::{Value, json};

use crate::{
    failure::{Failure, Result},
    files::Destination,
    host::Session,
};

/// The columns that say which edge, vertex or risk a row is about, as [`component`] fills them.
pub(crate) const COMPONENT_COLUMNS: [&str; 7] =
    ["component", "index", "id", "label", "kind", "source", "target"];

#[derive(Debug, clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct SheetFlags {
    /// Also write the whole table to a CSV file, or with - print it in place of the summary
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    csv: Option<Destination>,
}

impl SheetFlags {
    /// Refuses, before any work, a table that would mix with JSON.
    pub(crate) fn check(&self, prints_json: bool) -> Result {
        if prints_json && self.csv.as_ref().is_some_and(Destination::is_standard_output) {
            return Err(Failure::input("--csv - and --json both print: give --csv a file's name"));
        }
        Ok(())
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.csv.is_some()
    }

    /// Writes these keys of each record, if that was asked for. Says whether it was to standard output.
    pub(crate) fn write(
        &self,
        session: &Session<'_>,
        columns: &[&str],
        records: impl Iterator<Item = Value>,
    ) -> Result<bool> {
        let Some(file) = &self.csv else { return Ok(false) };
        write_csv(session, file, true, columns, records).map(|()| file.is_standard_output())
    }
}

/// A row for each record, with its values of `columns`. The file `-` is standard output.
pub(crate) fn write_csv(
    session: &Session<'_>,
    file: &Path,
    with_header: bool,
    columns: &[&str],
    records: impl Iterator<Item = Value>,
) -> Result {
    let fill =
        |out: &mut dyn Write| write_rows(out, with_header.then_some(columns), columns, records);
    if file == Path::new("-") {
        return session.write(|out| Ok(fill(out)?));
    }
    Ok(netrel::io::write_atomically(file, fill)?)
}

pub(crate) fn write_rows(
    out: &mut dyn Write,
    header: Option<&[&str]>,
    columns: &[&str],
    records: impl Iterator<Item = Value>,
) -> io::Result<()> {
    // A closed pipe has to stay recognisable.
    let unwrap = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    let mut writer = csv::Writer::from_writer(out);
    header.map_or(Ok(()), |header| writer.write_record(header)).map_err(unwrap)?;
    for record in records {
        writer.write_record(columns.iter().map(|&column| cell(&record[column]))).map_err(unwrap)?;
    }
    writer.flush()
}

/// A value without JSON's quotes and brackets.
pub(crate) fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

/// Keeps a spreadsheet from running a name as a formula. A negative number is none.
pub(crate) fn cell(value: &Value) -> String {
    let cell = plain(value);
    let is_number = cell.starts_with('-') && cell.parse::<f64>().is_ok_and(f64::is_finite);
    if cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_number {
        format!("'{cell}")
    } else {
        cell
    }
}

/// The cells that a row of a sheet has for a figure, besides its value: `KEY_low` and `KEY_high` for the
/// bounds, its `basis`, and for an estimate `KEY_interval_low` and `KEY_interval_high`.
pub(crate) fn cells(key: &str, figure: Figure) -> Value {
    let (bounds, around) =
        (figure.bounds(), (figure.basis() == Basis::Estimate).then(|| figure.interval()));
    json!({
        format!("{key}_low"): bounds.low(),
        format!("{key}_high"): bounds.high(),
        "basis": figure.basis().name(),
        format!("{key}_interval_low"): around.map(Interval::low),
        format!("{key}_interval_high"): around.map(Interval::high),
    })
}

/// What tells an owner which edge, vertex or risk is meant.
pub(crate) fn component(network: &Network, cause: Cause) -> Value {
    match cause {
        Cause::Risk(id) => {
            json!({ "component": "risk", "index": id.index(), "id": network[id].name() })
        }
        Cause::Component(Component::Edge(id)) => {
            let edge = &network[id];
            json!({
                "component": "edge",
                "index": id.index(),
                "id": edge.name(),
                "label": edge.label(),
                "kind": edge.kind(),
                "source": network[edge.source()].name(),
                "target": network[edge.target()].name(),
            })
        }
        Cause::Component(Component::Vertex(id)) => {
            let vertex = &network[id];
            json!({
                "component": "vertex",
                "index": id.index(),
                "id": vertex.name(),
                "label": vertex.label(),
                "kind": vertex.kind(),
            })
        }
    }
}

/// The keys of several objects in one.
pub(crate) fn merged<const N: usize>(objects: [Value; N]) -> Value {
    let entries = objects.into_iter().filter_map(|object| match object {
        Value::Object(entries) => Some(entries),
        _ => None,
    });
    Value::Object(entries.flatten().collect())
}
