//! An answer's table as CSV, for a spreadsheet or a GIS.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde_json::Value;

use crate::{
    failure::{Failure, Result},
    host::write_out,
};

/// The columns that say which edge or vertex a row is about, as [`component`](super::json::component) fills them.
pub(crate) const COMPONENT_COLUMNS: [&str; 7] =
    ["component", "index", "id", "label", "kind", "source", "target"];

#[derive(Debug, clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct SheetFlags {
    /// Also write the whole table to a CSV file, or with - print it in place of the summary
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    csv: Option<PathBuf>,
}

impl SheetFlags {
    /// Refuses, before any work, a file that would take an input's place or mix with JSON.
    pub(crate) fn check<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
        prints_json: bool,
    ) -> Result {
        let Some(file) = &self.csv else { return Ok(()) };
        if file == Path::new("-") && prints_json {
            return Err(Failure::input("--csv - and --json both print: give --csv a file's name"));
        }
        inputs.into_iter().try_for_each(|input| spare_input(file, input))
    }

    /// Writes these keys of each record, if that was asked for. Says whether it was to standard output.
    pub(crate) fn write(
        &self,
        columns: &[&str],
        records: impl Iterator<Item = Value>,
    ) -> Result<bool> {
        let Some(file) = &self.csv else { return Ok(false) };
        write_csv(file, true, columns, records).map(|()| file == Path::new("-"))
    }
}

/// Refuses to write a table over a file that is read.
pub(crate) fn spare_input(file: &Path, input: &Path) -> Result {
    if file.canonicalize().is_ok_and(|file| input.canonicalize().is_ok_and(|input| input == file)) {
        let name = input.display();
        return Err(Failure::input(format!(
            "--csv would replace the input {name}: give it another name"
        )));
    }
    Ok(())
}

/// A row for each record, with its values of `columns`. The file `-` is standard output.
pub(crate) fn write_csv(
    file: &Path,
    with_header: bool,
    columns: &[&str],
    records: impl Iterator<Item = Value>,
) -> Result {
    let fill =
        |out: &mut dyn Write| write_rows(out, with_header.then_some(columns), columns, records);
    if file == Path::new("-") {
        return write_out(|out| Ok(fill(out)?));
    }
    Ok(netrel::io::write_atomically(file, fill)?)
}

fn write_rows(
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
        writer
            .write_record(columns.iter().map(|&column| as_text(plain(&record[column]))))
            .map_err(unwrap)?;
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
fn as_text(cell: String) -> String {
    let is_number = cell.starts_with('-') && cell.parse::<f64>().is_ok_and(f64::is_finite);
    if cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_number {
        format!("'{cell}")
    } else {
        cell
    }
}
