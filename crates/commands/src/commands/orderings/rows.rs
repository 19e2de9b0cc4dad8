//! Printing a study's runs as they finish.

use std::path::{Path, PathBuf};

use netrel::{Network, Run, ordering::FrontierProfile};
use serde_json::{Value, json};

use crate::{
    failure::Result,
    output::{
        self, json, printable,
        sheet::{plain, write_csv},
    },
};

/// The keys of [`record`] that are also the columns of the CSV.
const COLUMNS: [&str; 17] = [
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
];

pub(super) enum Form {
    Table,
    Csv,
    JsonLines,
    /// One object, which has to wait for the last run.
    Json(Vec<Value>),
}

pub(super) struct Rows {
    form: Form,
    file_width: usize,
    with_header: bool,
    /// A CSV file to write at the end, with its records so far.
    sheet: Option<(PathBuf, Vec<Value>)>,
}

impl Rows {
    pub(super) fn begin(
        form: Form,
        sheet: Option<PathBuf>,
        files: &[PathBuf],
        with_header: bool,
    ) -> Result<Self> {
        let widths = files.iter().map(|file| file.display().to_string().chars().count());
        let (file_width, sheet) =
            (widths.fold("File".len(), usize::max), sheet.map(|file| (file, Vec::new())));
        let rows = Self { form, file_width, with_header, sheet };
        match rows.form {
            Form::Table => rows.line(
                [
                    "File",
                    "Terminals",
                    "Order",
                    "Root",
                    "Simplified",
                    "Frontier",
                    "Nodes",
                    "ite calls",
                    "Seconds",
                ]
                .map(str::to_owned),
            )?,
            Form::Csv => write_csv(Path::new("-"), with_header, &COLUMNS, [].into_iter())?,
            _ => {}
        }
        Ok(rows)
    }

    pub(super) fn add(&mut self, run: &Run, network: &Network) -> Result {
        let record = record(run, network);
        if let Some((_, records)) = &mut self.sheet {
            records.push(record.clone());
        }
        match &mut self.form {
            Form::Json(records) => {
                records.push(record);
                Ok(())
            }
            Form::JsonLines => output::print(format_args!("{record}\n")),
            Form::Csv => write_csv(Path::new("-"), false, &COLUMNS, [record].into_iter()),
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
                run.stopped().map_or_else(
                    || plain(&record["bdd_nodes"]),
                    |stop| format!("out of {}", json::limit(stop.limit())),
                ),
                plain(&record["ite_calls"]),
                format!("{:.4}", run.time().as_secs_f64()),
            ]),
        }
    }

    pub(super) fn finish(self) -> Result {
        if let Some((file, records)) = self.sheet {
            write_csv(&file, self.with_header, &COLUMNS, records.into_iter())?;
        }
        match self.form {
            Form::Json(records) => output::print(format_args!("{}\n", json!({ "runs": records }))),
            _ => Ok(()),
        }
    }

    fn line(&self, cells: [String; 9]) -> Result {
        let [file, terminals, order, root, simplified, frontier, nodes, calls, seconds] =
            cells.map(|cell| printable(&cell));
        let width = self.file_width;
        output::print(format_args!(
            "{file:width$}  {terminals:12}  {order:6}  {root:6}  {simplified:10}  {frontier:>8}  \
             {nodes:>13}  {calls:>10}  {seconds:>8}\n"
        ))
    }
}

fn record(run: &Run, network: &Network) -> Value {
    json!({
        "run": run.index(),
        "file": run.subject_name(),
        "terminals": json::vertices(network, run.terminals()),
        "order": run.order_name(),
        "root": network[run.root()].name(),
        "simplified": run.is_simplified(),
        "construction": run.construction().name(),
        "status": run.stopped().map_or("ok", |stop| json::limit(stop.limit())),
        "edges": run.profile().map(|profile| profile.widths().len()),
        "bdd_nodes": run.bdd_nodes(),
        "ite_calls": run.ite_calls(),
        "max_frontier": run.profile().map(FrontierProfile::max),
        "mean_frontier": run.profile().map(FrontierProfile::mean),
        "ordering_seconds": run.ordering_time().as_secs_f64(),
        "seconds": run.time().as_secs_f64(),
        "edge_order": run.edge_order().iter().map(|edge| edge.index()).collect::<Value>(),
        "frontier_profile": run.profile().map(FrontierProfile::widths),
    })
}
