//! A study's CSV file, which gains a row as each run ends and can be read back.

use std::{
    collections::HashMap,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use netrel::Score;
use serde_json::Value;

use crate::{
    failure::{Failure, FailureKind, Result},
    output::sheet::{cell, write_rows},
};

/// The keys of a run's form that are its columns. Files of earlier releases lack the last.
pub(super) const COLUMNS: [&str; 18] = [
    "run",
    "file",
    "terminals",
    "order",
    "root",
    "simplified",
    "construction",
    "status",
    "edges",
    "bdd_nodes",
    "ite_calls",
    "max_frontier",
    "mean_frontier",
    "ordering_seconds",
    "seconds",
    "edge_order",
    "frontier_profile",
    "given_root",
];
/// Those that say which run a row is of.
const IDENTITY: [&str; 7] =
    ["run", "file", "terminals", "given_root", "order", "simplified", "construction"];

/// What counts of a row, by column.
pub(super) struct Row(HashMap<&'static str, String>);

impl Row {
    fn new(cell: impl Fn(&str) -> Option<String>) -> Self {
        let columns = IDENTITY.into_iter().chain(["root", "bdd_nodes"]);
        Self(columns.filter_map(|column| Some((column, cell(column)?))).collect())
    }

    pub(super) fn of_form(form: &Value) -> Self {
        Self::new(|column| Some(cell(&form[column])))
    }

    fn get(&self, column: &str) -> &str {
        self.0.get(column).map_or("", |own| own)
    }

    pub(super) fn index(&self) -> Option<usize> {
        self.get("run").parse().ok()
    }

    pub(super) fn is_same_run(&self, other: &Self) -> bool {
        IDENTITY.iter().all(|column| self.get(column) == other.get(column))
    }

    pub(super) fn score(&self) -> Score {
        let root = self.0.get("given_root").map_or(self.get("root"), |own| own);
        let case = format!("{:?}", [self.get("file"), self.get("terminals"), root]);
        Score::new(&case, self.get("order"), self.get("bdd_nodes").parse().ok())
            .variant(self.get("simplified").eq_ignore_ascii_case("true"), self.get("construction"))
    }
}

/// The rows of a file, and the bytes that they take. A last row that was cut short is left out.
///
/// Shards after the first have no header, and files that were joined may have several.
pub(super) fn read(file: &Path) -> Result<(Vec<Row>, u64)> {
    let bytes = fs::read(file).map_err(|error| Failure {
        kind: FailureKind::File,
        message: format!("{}: cannot be read: {error}", file.display()).into(),
    })?;
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(&bytes[..]);
    let (mut record, mut rows, mut end) = (csv::ByteRecord::new(), Vec::new(), 0);
    let mut header = COLUMNS.map(str::to_owned).to_vec();
    while reader.read_byte_record(&mut record).map_err(io::Error::from)? {
        let cells: Vec<_> =
            record.iter().map(|own| String::from_utf8_lossy(own).into_owned()).collect();
        let row =
            Row::new(|column| cells.get(header.iter().position(|own| own == column)?).cloned());
        let is_last = reader.position().byte() == bytes.len() as u64;
        if ["order", "bdd_nodes"].iter().all(|column| cells.iter().any(|own| own == column)) {
            header = cells;
        } else if is_last && !bytes.ends_with(b"\n") && (end > 0 || row.index().is_some()) {
            break;
        } else if row.index().is_some() && cells.len() >= header.len().min(COLUMNS.len() - 1) {
            rows.push(row);
        } else {
            let line = record.position().map_or(1, csv::Position::line);
            return Err(Failure::input(format!(
                "{}:{line}: this is no row of a study: give a file that `netrel orderings --csv` wrote",
                file.display(),
            )));
        }
        end = reader.position().byte();
    }
    Ok((rows, end))
}

pub(super) struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// Opens a file after its first `kept` bytes. One that is begun anew may get a header.
    pub(super) fn open(path: &Path, kept: u64, has_header: bool) -> Result<Self> {
        if kept == 0 {
            let header = has_header.then_some(&COLUMNS[..]);
            netrel::io::write_atomically(path, |out| {
                write_rows(out, header, &COLUMNS, [].into_iter())
            })?;
        }
        let file = File::options().append(true).open(path);
        let file = file
            .and_then(|file| if kept > 0 { file.set_len(kept).map(|()| file) } else { Ok(file) });
        Ok(Self { file: file.map_err(|error| failure(path, &error))?, path: path.to_owned() })
    }

    /// In one write, so that a study that is killed leaves whole rows.
    pub(super) fn add(&mut self, form: &Value) -> Result {
        let mut row = Vec::new();
        write_rows(&mut row, None, &COLUMNS, [form.clone()].into_iter())?;
        self.file.write_all(&row).map_err(|error| failure(&self.path, &error))
    }
}

fn failure(path: &Path, error: &io::Error) -> Failure {
    Failure {
        kind: FailureKind::File,
        message: format!("{}: cannot be written: {error}", path.display()).into(),
    }
}
