//! The short readable form of an answer.

use std::fmt::{self, Display, Write};

use netrel::{Basis, Connection, Network, Reliability, VertexId, io::Loaded};

use super::{Isolation, Table, count, printable};

/// Longer lists of names end with a count of the rest.
const LISTED_NAMES: usize = 8;
const WITHHELD: &str = "none: sampling saw too little of the rare events that decide the answer";

/// Labelled rows, and perhaps tables below them.
#[derive(Debug, Default)]
#[must_use]
pub(crate) struct Summary(String);

impl Summary {
    /// Begins with what was read, so that a misread shows.
    pub(crate) fn of(loaded: &Loaded) -> Self {
        let network = loaded.network();
        let size = format!(
            "{}, {} ({}{})",
            count(network.vertex_count(), "vertex", "vertices"),
            count(network.edge_count(), "edge", "edges"),
            loaded.format(),
            if network.is_directed() { ", directed" } else { "" },
        );
        let risks = network
            .risks()
            .any(|(_, risk)| risk.probability().is_some())
            .then(|| network.risks().len());
        let (edges, vertices) =
            (loaded.edge_probability_columns(), loaded.vertex_probability_columns());
        Self::default()
            .row("Network", size)
            .columns("Probabilities", edges, vertices)
            .row_if("Shared risks", risks)
            .row_if("Devices", Isolation::new(network).inventory())
    }

    /// Says which of the file's columns were used, if any.
    pub(crate) fn columns(self, label: &str, of_edges: &[String], of_vertices: &[String]) -> Self {
        let used = [("edges", of_edges), ("vertices", of_vertices)]
            .into_iter()
            .filter(|(_, columns)| !columns.is_empty());
        let used: Vec<_> =
            used.map(|(of, columns)| format!("{of} from `{}`", columns.join("`, `"))).collect();
        self.row_if(label, (!used.is_empty()).then(|| used.join(", ")))
    }

    pub(crate) fn row(mut self, label: &str, value: impl Display) -> Self {
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "{label:14} {}", printable(&value.to_string()));
        self
    }

    pub(crate) fn row_if(self, label: &str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.row(label, value),
            None => self,
        }
    }

    pub(crate) fn terminals(self, network: &Network, terminals: &[VertexId]) -> Self {
        let source = terminals.first().filter(|_| network.is_directed());
        self.row("Terminals", terminal_names(network, terminals))
            .row_if("Source", source.map(|&source| network.describe(source)))
    }

    pub(crate) fn connection(self, network: &Network, connection: &Connection) -> Self {
        match connection.sources() {
            [] => self.terminals(network, connection.terminals()),
            sources => self
                .row("Terminals", terminal_names(network, connection.terminals()))
                .sources(network, sources),
        }
    }

    pub(crate) fn sources(self, network: &Network, sources: &[VertexId]) -> Self {
        self.row(
            if sources.len() == 1 { "Source" } else { "Sources" },
            vertex_names(network, sources),
        )
    }

    pub(crate) fn reliability(self, answer: &Reliability) -> Self {
        let kind = kind(if answer.exact().is_some() { Basis::Exact } else { Basis::Bounds });
        let nines = answer.nines().filter(|&nines| nines > 0).map_or_else(String::new, |nines| {
            let certain = answer.exact().is_some() && !answer.underflowed();
            format!(
                ", {}{}",
                if certain { "" } else { "at least " },
                count(nines as usize, "nine", "nines")
            )
        });
        let estimate = answer.estimate().map(|estimate| {
            let (side, figure) = if estimate.value().q() <= 0.5 {
                ("unreliability", answer.unreliability_figure())
            } else {
                ("reliability", answer.reliability_figure())
            };
            format!("{side} {figure}, with 95% confidence and not certain")
        });
        self.row("Reliability", format!("{} ({kind}{nines})", answer.reliability_text()))
            .row("Unreliability", answer.unreliability_text())
            .row_if("Estimate", estimate)
            .row_if("Estimate", answer.is_estimate_withheld().then_some(WITHHELD))
            .row_if("Found by", answer.exact().is_none().then(|| answer.approach()))
    }

    /// Says that the figures are estimates, if so many `samples` are behind them.
    pub(crate) fn estimated(self, samples: Option<u64>) -> Self {
        let text = |samples| {
            format!("from {samples} scenarios, with 95% intervals in brackets, and not certain")
        };
        self.row_if("Estimates", samples.map(text))
    }

    /// Says what makes the figures too low.
    pub(crate) fn assumed(self, texts: impl IntoIterator<Item = String>) -> Self {
        texts.into_iter().fold(self, |summary, text| summary.row("Assumed", text))
    }

    /// Says how a search for the best choice went.
    pub(crate) fn search(self, is_proven: bool, evaluations: u64) -> Self {
        let proof = if is_proven { "proven best" } else { "not proven best" };
        self.row(
            "Search",
            format!("{proof}, after {}", count(evaluations as usize, "evaluation", "evaluations")),
        )
    }

    pub(crate) fn table(mut self, table: &Table) -> Self {
        let _ = write!(self.0, "\n{table}");
        self
    }

    pub(crate) fn table_if(self, table: Option<Table>) -> Self {
        table.into_iter().fold(self, |summary, table| summary.table(&table))
    }

    /// A line below a table.
    pub(crate) fn line_if(mut self, line: Option<String>) -> Self {
        self.0.extend(line.map(|line| line + "\n"));
        self
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What a figure rests on, in words.
pub(crate) fn kind(basis: Basis) -> &'static str {
    if basis == Basis::Bounds { "certified bounds" } else { basis.name() }
}

fn terminal_names(network: &Network, terminals: &[VertexId]) -> String {
    let all = terminals.len() == network.vertex_count() && terminals.len() > 2;
    if all { "all".to_owned() } else { vertex_names(network, terminals) }
}

pub(crate) fn vertex_names(network: &Network, vertices: &[VertexId]) -> String {
    network.describe_all(vertices, LISTED_NAMES)
}
