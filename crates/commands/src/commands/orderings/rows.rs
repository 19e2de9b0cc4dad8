//! Printing a study's runs as they finish.

use std::path::{Path, PathBuf};

use netrel::{Run, RunStatus, Standings};
use serde_json::{Value, json};

use super::{journal::COLUMNS, standings::summarise};
use crate::{
    failure::Result,
    host::Session,
    output::{
        printable,
        sheet::{plain, write_csv},
    },
};

pub(super) enum Form {
    Table,
    Csv,
    JsonLines,
    /// One object, which has to wait for the last run.
    Json(Vec<Value>),
}

pub(super) struct Rows<'a> {
    session: &'a Session<'a>,
    form: Form,
    file_width: usize,
}

impl<'a> Rows<'a> {
    pub(super) fn begin(
        session: &'a Session<'a>,
        form: Form,
        files: &[PathBuf],
        with_header: bool,
    ) -> Result<Self> {
        let widths = files.iter().map(|file| file.display().to_string().chars().count());
        let rows = Self { session, form, file_width: widths.fold("File".len(), usize::max) };
        let header = [
            "File",
            "Terminals",
            "Order",
            "Root",
            "Simplified",
            "Frontier",
            "Nodes",
            "ite calls",
            "Seconds",
        ];
        match rows.form {
            Form::Table => rows.line(header.map(str::to_owned))?,
            Form::Csv => write_csv(session, Path::new("-"), with_header, &COLUMNS, [].into_iter())?,
            _ => {}
        }
        Ok(rows)
    }

    /// `record` is the run's form.
    pub(super) fn add(&mut self, run: &Run, record: Value) -> Result {
        match &mut self.form {
            Form::Json(records) => {
                records.push(record);
                Ok(())
            }
            Form::JsonLines => self.session.print(format_args!("{record}\n")),
            Form::Csv => {
                write_csv(self.session, Path::new("-"), false, &COLUMNS, [record].into_iter())
            }
            Form::Table => self.line([
                run.subject_name().to_owned(),
                match run.terminals().len() {
                    ..=3 => plain(&record["terminals"]),
                    many => format!("{many} vertices"),
                },
                run.order_name().to_owned(),
                plain(&record["root"]),
                if run.is_simplified() { "yes" } else { "no" }.to_owned(),
                plain(&record["max_frontier"]),
                match run.status() {
                    RunStatus::Solved => plain(&record["bdd_nodes"]),
                    status if run.stopped().is_some() => format!("out of {}", status.name()),
                    status => status.name().to_owned(),
                },
                plain(&record["ite_calls"]),
                format!("{:.4}", run.time().as_secs_f64()),
            ]),
        }
    }

    pub(super) fn finish(self, standings: &Standings) -> Result {
        self.session.host.offer_summary(Box::new(|| summarise(standings).to_string()));
        match self.form {
            Form::Json(records) => self
                .session
                .print(format_args!("{}\n", json!({ "runs": records, "standings": standings }))),
            Form::Table if standings.cases() > 1 && standings.is_complete() => {
                self.session.print(format_args!("\n{}", summarise(standings)))
            }
            _ => Ok(()),
        }
    }

    fn line(&self, cells: [String; 9]) -> Result {
        let [file, terminals, order, root, simplified, frontier, nodes, calls, seconds] =
            cells.map(|cell| printable(&cell));
        let width = self.file_width;
        self.session.print(format_args!(
            "{file:width$}  {terminals:12}  {order:6}  {root:6}  {simplified:10}  {frontier:>8}  \
             {nodes:>13}  {calls:>10}  {seconds:>8}\n"
        ))
    }
}
