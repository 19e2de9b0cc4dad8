//! The flags that turn a file into a question: terminals and probabilities.

use std::path::PathBuf;

use netrel::{Network, NetworkError, Probability, VertexId, io::Loaded};

use crate::{
    failure::{Failure, Result},
    input::ReadFlags,
    output::{self, Output},
};

// What every command on one network takes.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct Source {
    /// The network file, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub(crate) file: PathBuf,

    #[command(flatten)]
    pub(crate) output: Output,

    #[command(flatten)]
    read: ReadFlags,
}

impl Source {
    pub(crate) fn load(&self) -> Result<Loaded> {
        self.read.load(&self.file)
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Terminals")]
pub(crate) struct TerminalFlags {
    /// A vertex that must stay connected, by id or label; repeat it for each.
    /// With directed edges, the first is the source
    #[arg(short, long = "terminal", value_name = "NAME", allow_negative_numbers = true)]
    terminals: Vec<String>,

    /// Every vertex is a terminal. With directed edges, one -t names the source
    #[arg(long)]
    all: bool,
}

impl TerminalFlags {
    pub(crate) fn are_given(&self) -> bool {
        self.all || !self.terminals.is_empty()
    }

    /// The distinct terminals, in the order given.
    pub(crate) fn find(&self, network: &Network) -> Result<Vec<VertexId>> {
        if !self.are_given() {
            return Err(Failure::input("no terminals: name them with -t NAME, or give --all"));
        }
        let mut terminals = network.find_all(&self.terminals)?;
        if self.all {
            if terminals.len() > usize::from(network.is_directed()) {
                return Err(Failure::input(
                    "--all makes every vertex a terminal: leave out either it or -t \
                     (on a directed network, one -t may name the source)",
                ));
            }
            terminals.extend(network.all_vertices());
        }
        let mut seen = vec![false; network.vertex_count()];
        terminals.retain(|terminal| !std::mem::replace(&mut seen[terminal.index()], true));
        if !self.all && terminals.len() < self.terminals.len() {
            output::note("a vertex named more than once is one terminal");
        }
        Ok(terminals)
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Probabilities")]
pub(crate) struct ProbabilityFlags {
    /// The chance that an edge works, for edges that have none in the file
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    edge_p: Option<Probability>,

    /// The chance that an edge fails, in place of --edge-p
    #[arg(long, value_name = "Q", allow_negative_numbers = true, conflicts_with = "edge_p", value_parser = failing)]
    edge_q: Option<Probability>,

    /// The chance that a vertex works, for vertices that have none in the file [default: 1]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    vertex_p: Option<Probability>,

    /// The chance that a vertex fails, in place of --vertex-p
    #[arg(long, value_name = "Q", allow_negative_numbers = true, conflicts_with = "vertex_p", value_parser = failing)]
    vertex_q: Option<Probability>,

    /// Terminals never fail, whatever the file and the flags say
    #[arg(long)]
    pub(crate) perfect_terminals: bool,
}

fn failing(text: &str) -> std::result::Result<Probability, NetworkError> {
    text.parse().map(Probability::complement)
}

impl ProbabilityFlags {
    pub(crate) fn concern_vertices(&self) -> bool {
        self.vertex_p.or(self.vertex_q).is_some()
    }

    /// Gives the flags' probabilities to the components that have none, and insists that every
    /// edge then has one.
    pub(crate) fn complete(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
        self.fill(loaded, terminals)?;
        let network = loaded.network();
        let Some((id, edge)) = network.edges().find(|(_, edge)| edge.probability().is_none())
        else {
            return Ok(());
        };
        Err(Failure::input(format!(
            "{}: the edge from `{}` to `{}` has no probability: give it one in the file, \
             or give --edge-p or --edge-q for all such edges",
            loaded.location(id),
            network[edge.source()].name(),
            network[edge.target()].name(),
        )))
    }

    /// Gives the flags' probabilities to the components that have none.
    pub(crate) fn fill(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
        let network = loaded.network_mut();
        if let Some(probability) = self.edge_p.or(self.edge_q) {
            let filled = network.fill_edge_probabilities(probability);
            note_filled(filled, network.edge_count(), "edges", "--edge-p or --edge-q");
        }
        if let Some(probability) = self.vertex_p.or(self.vertex_q) {
            let filled = network.fill_vertex_probabilities(probability);
            note_filled(filled, network.vertex_count(), "vertices", "--vertex-p or --vertex-q");
        }
        for &terminal in terminals.iter().filter(|_| self.perfect_terminals) {
            network.set_probability(terminal, Probability::ONE)?;
        }
        Ok(())
    }
}

/// Says so if a flag did not reach every component, since that is easy to overlook.
pub(crate) fn note_filled(filled: usize, total: usize, components: &str, flag: &str) {
    if filled == 0 && total > 0 {
        output::note(format!(
            "the file has a value for all {components}, so {flag} changes nothing"
        ));
    } else if filled < total {
        output::note(format!(
            "{filled} of {total} {components} have no value in the file, and take {flag}"
        ));
    }
}
