//! The flags that say what has to stay connected, and to which sources.

use netrel::{Connection, Network, VertexId, io::Loaded};

use crate::{
    failure::{Failure, Result},
    names::{Names, drop_repeats},
    output::{self, vertex_names},
    question::{DemandFlags, Source, TerminalFlags},
};

#[derive(Debug, clap::Args)]
pub(crate) struct ConnectionFlags {
    #[command(flatten)]
    terminals: TerminalFlags,

    /// A vertex that supplies the terminals; repeat it for each. Any one that works will do
    #[arg(
        long = "source",
        value_name = "NAME",
        allow_negative_numbers = true,
        help_heading = "Terminals"
    )]
    sources: Vec<String>,
}

impl ConnectionFlags {
    /// Reads the file. Its demands count only if no terminal is named.
    pub(crate) fn load(&self, source: &Source, demands: &DemandFlags) -> Result<Loaded> {
        if self.terminals.are_given() { source.load() } else { demands.load(source, true) }
    }

    /// The sources, if no terminal is named, so that the question is about supply.
    pub(crate) fn find_supply(&self, names: Names<'_>) -> Result<Option<Vec<VertexId>>> {
        let has_sources = !(self.sources.is_empty() && names.network.sources().is_empty());
        (has_sources && !self.terminals.are_given())
            .then(|| find_sources(&self.sources, names))
            .transpose()
    }

    /// The sources that are named, or else the file's own.
    pub(crate) fn find_sources(&self, names: Names<'_>) -> Result<Vec<VertexId>> {
        find_sources(&self.sources, names)
    }

    pub(crate) fn find(&self, names: Names<'_>) -> Result<Connection> {
        let connection = if self.sources.is_empty() {
            Connection::between(self.terminals.find(names)?)
        } else if self.terminals.are_given() {
            Connection::from_sources(
                find_sources(&self.sources, names)?,
                self.terminals.find(names)?,
            )
        } else {
            return Err(Failure::input(
                "no terminals for the sources to reach: name them with -t NAME, or give --all; \
                 `netrel supply` answers for each vertex on its own",
            ));
        };
        warn_if_apart(names.network, connection.sources(), connection.terminals());
        Ok(connection)
    }
}

/// Says why the answer is 0, if the terminals are apart even while everything works.
pub(crate) fn warn_if_apart(network: &Network, sources: &[VertexId], terminals: &[VertexId]) {
    let graph = network.graph();
    let starts = if sources.is_empty() { &terminals[..terminals.len().min(1)] } else { sources };
    let reached = graph
        .flags(&graph.breadth_first(starts, |from, step| graph.ends(step.edge).leads_from(from)));
    let missed: Vec<_> =
        terminals.iter().copied().filter(|terminal| !reached[terminal.index()]).collect();
    if missed.is_empty() {
        return;
    }
    let (mut firsts, mut is_seen) = (Vec::new(), vec![false; graph.vertex_count()]);
    for &terminal in terminals {
        let mut open = vec![terminal];
        firsts.extend((!is_seen[terminal.index()]).then_some(terminal));
        while let Some(vertex) = open.pop() {
            if !std::mem::replace(&mut is_seen[vertex.index()], true) {
                open.extend(graph.incident(vertex).iter().map(|step| step.neighbour));
            }
        }
    }
    output::warning(if sources.is_empty() && firsts.len() > 1 {
        format!(
            "the terminals lie in {} parts that no edge joins, so they are never connected; one in each: {}",
            firsts.len(),
            vertex_names(network, &firsts),
        )
    } else {
        format!(
            "no route leads from {} to {}, even while everything works",
            vertex_names(network, starts),
            vertex_names(network, &missed)
        )
    });
}

/// The distinct sources that are named, or the file's own if none is.
pub(crate) fn find_sources(named: &[String], names: Names<'_>) -> Result<Vec<VertexId>> {
    let network = names.network;
    let mut sources = if named.is_empty() { network.sources() } else { names.find(named)? };
    drop_repeats(&mut sources, network);
    if sources.is_empty() {
        return Err(Failure::input("the file names no sources: name each with --source NAME"));
    }
    Ok(sources)
}
