//! The networks and tables that Python holds, and what messages call their parts and the arguments.

use std::{collections::HashMap, path::Path};

use netrel::io::{self, Format, Loaded, ReadError, ReadOptions};
use netrel_commands::Words;
use pyo3::prelude::*;

use crate::{graph::Graph, table::Table};

#[derive(FromPyObject)]
enum Input {
    Graph(Graph),
    Table(Table),
}

/// Each under the name that stands for its file. The reader calls a side table `risk table` or the like.
#[derive(Default, FromPyObject)]
pub(crate) struct Inputs(HashMap<String, Input>);

impl Inputs {
    fn get(&self, file: &Path) -> Option<&Input> {
        self.0.get(file.to_str()?)
    }

    pub(crate) fn read(&self, file: &Path, options: ReadOptions) -> Result<Loaded, ReadError> {
        match self.get(file) {
            Some(Input::Graph(graph)) => io::read_records(&graph.records, &options.file_name(file)),
            Some(Input::Table(table)) => {
                let options = options.file_name(file).format(Format::Csv).header(true);
                io::read_bytes(table.text.as_bytes(), &options)
            }
            None => io::read_path(file, &options),
        }
    }

    pub(crate) fn read_traffic(
        &self,
        file: &Path,
        options: ReadOptions,
    ) -> Result<io::Traffic, ReadError> {
        match self.get(file) {
            Some(Input::Table(table)) => {
                let options = options.file_name(file).format(Format::Csv).header(true);
                io::read_traffic_bytes(table.text.as_bytes(), &options)
            }
            _ => io::read_traffic(file, &options),
        }
    }

    pub(crate) fn with_renewals(&self, file: &Path, options: ReadOptions) -> ReadOptions {
        match self.get(file) {
            Some(Input::Table(table)) => options.edge_table_bytes(table.text.as_bytes()),
            _ => options.edge_table(file),
        }
    }

    pub(crate) fn with_tables(&self, options: ReadOptions) -> ReadOptions {
        let text = |name| match self.0.get(name) {
            Some(Input::Table(table)) => Some(table.text.as_bytes()),
            _ => None,
        };
        let options = text("edge table").into_iter().fold(options, ReadOptions::edge_table_bytes);
        let options =
            text("vertex table").into_iter().fold(options, ReadOptions::vertex_table_bytes);
        let options = text("risk table").into_iter().fold(options, ReadOptions::risk_table_bytes);
        text("device table").into_iter().fold(options, ReadOptions::device_table_bytes)
    }
}

impl Words for Inputs {
    fn flag(&self, flag: &str) -> String {
        match flag {
            "-t" | "--terminal" => "terminals",
            "--all" => "terminals=\"all\"",
            "--source" => "sources",
            "--target" => "targets",
            "--group" => "groups",
            "--directed" => "directed=True",
            "--undirected" => "directed=False",
            "--no-simplify" => "simplify=False",
            "--no-count" => "count=False",
            "--header yes" => "header=True",
            "--header no" => "header=False",
            "--ignore-column" => "ignore_columns",
            "--column" => "columns",
            "--json" => "the answer",
            "`netrel supply`" => "netrel.supply",
            _ => {
                let (name, value) = flag.split_once(' ').unwrap_or((flag, ""));
                let name = name.trim_start_matches('-').replace('-', "_");
                return if value.is_empty() { name } else { format!("{name}={value:?}") };
            }
        }
        .to_owned()
    }

    fn is_in_memory(&self, input: &Path) -> bool {
        self.get(input).is_some()
    }

    fn record(&self, input: &Path, line: usize) -> Option<String> {
        Some(match self.get(input)? {
            Input::Table(table) => table.place(line),
            Input::Graph(graph) => match graph.records.names(line)?[..] {
                [source, target] => format!("at the edge `{source}` – `{target}`"),
                ref node => format!("at the node `{}`", node.concat()),
            },
        })
    }
}
