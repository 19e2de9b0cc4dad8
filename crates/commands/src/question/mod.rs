//! The flags that turn a file into a question: terminals, demands and probabilities.

mod origins;
mod probabilities;
mod rates;
mod risks;

use std::path::{Path, PathBuf};

use netrel::{
    Network, VertexId,
    io::{Loaded, Quantity, Topic},
};

use crate::{
    failure::{Failure, Result},
    input::{ReadFlags, show_notes},
    names::{NameFlags, Names, drop_repeats},
    output::{self, Output},
};
pub(crate) use origins::state_origins;
pub(crate) use probabilities::ProbabilityFlags;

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

    #[command(flatten)]
    pub(crate) names: NameFlags,
}

impl Source {
    pub(crate) fn load(&self) -> Result<Loaded> {
        self.read.load(&self.file)
    }

    /// Reads the links that could be added to `network`.
    pub(crate) fn load_candidates(&self, file: &Path, network: &Network) -> Result<Loaded> {
        if file == Path::new("-") && self.file == file {
            return Err(Failure::input(
                "the network and the candidates cannot both be standard input: name a file for one",
            ));
        }
        self.read.load_candidates(file, network)
    }

    /// Every file that the network is read from.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.file].into_iter().chain(self.read.tables())
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Columns and attributes")]
pub(crate) struct DemandFlags {
    /// The column with each vertex's demand, such as its load or its number of customers
    #[arg(long, value_name = "NAME")]
    demand_column: Option<String>,
}

impl DemandFlags {
    /// Reads the file for a command that uses its demands. If the answer `depends` on them, a
    /// faulty one is an error and not a warning.
    pub(crate) fn load(&self, source: &Source, depends: bool) -> Result<Loaded> {
        let loaded = source.read.load_with(&source.file, |options| {
            let options = options.require_demands(depends);
            match &self.demand_column {
                Some(name) => options.vertex_column(Quantity::Demand, name),
                None => options,
            }
        })?;
        show_notes(loaded.notes_on(Topic::Demands));
        Ok(loaded)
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
    pub(crate) fn find(&self, names: Names<'_>) -> Result<Vec<VertexId>> {
        if !self.are_given() {
            return Err(Failure::input("no terminals: name them with -t NAME, or give --all"));
        }
        let (network, mut terminals) = (names.network, names.find(&self.terminals)?);
        if self.all {
            if terminals.len() > usize::from(network.is_directed()) {
                return Err(Failure::input(
                    "--all makes every vertex a terminal: leave out either it or -t \
                     (on a directed network, one -t may name the source)",
                ));
            }
            terminals.extend(network.all_vertices());
        }
        drop_repeats(&mut terminals, network);
        if !self.all && terminals.len() < self.terminals.len() {
            output::note("a vertex named more than once is one terminal");
        }
        Ok(terminals)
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
