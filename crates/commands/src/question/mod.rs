//! The flags that turn a file into a question: terminals, demands and probabilities.

mod probabilities;
mod remarks;

use std::path::{Path, PathBuf};

use netrel::{
    VertexId,
    io::{Loaded, Quantity, Topic},
};
use serde::Serialize;

use crate::{
    failure::{Failure, Result},
    host::Session,
    input::{ReadFlags, show_notes},
    message::{Flag, say},
    names::{NameFlags, Names, drop_repeats},
    output::{Output, Summary, WithNetwork},
};
pub(crate) use probabilities::{ProbabilityFlags, apply};
pub(crate) use remarks::{locate, remark_text, show_remarks};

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
    pub(crate) read: ReadFlags,

    #[command(flatten)]
    names: NameFlags,
}

impl Source {
    pub(crate) fn load(&self, session: &Session<'_>) -> Result<Loaded> {
        self.read.load(session, &self.file, |options| options)
    }

    pub(crate) fn load_candidates(&self, session: &Session<'_>, file: &Path) -> Result<Loaded> {
        if file == Path::new("-") && self.file == file {
            return Err(Failure::input(
                "the network and the candidates cannot both be standard input: name a file for one",
            ));
        }
        self.read.load_candidates(session, file)
    }

    pub(crate) fn names<'a>(&self, session: &'a Session<'a>, loaded: &'a Loaded) -> Names<'a> {
        self.names.within(session, loaded.network())
    }

    /// Prints an answer's form with what was read, or else the summary that `finish` makes of that.
    pub(crate) fn print(
        &self,
        session: &Session<'_>,
        loaded: &Loaded,
        answer: impl Serialize,
        finish: impl FnOnce(Summary) -> Summary,
    ) -> Result {
        self.output.print(
            session,
            || WithNetwork::new(answer, loaded),
            || finish(Summary::of(loaded)),
        )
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
    pub(crate) fn load(
        &self,
        session: &Session<'_>,
        source: &Source,
        depends: bool,
    ) -> Result<Loaded> {
        let loaded = source.read.load(session, &source.file, |options| {
            let options = options.require_demands(depends);
            match &self.demand_column {
                Some(name) => options.vertex_column(Quantity::Demand, name),
                None => options,
            }
        })?;
        show_notes(session, &loaded, loaded.notes_on(Topic::Demands));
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
            return Err(Failure::input(say![
                "no terminals: name them with ",
                Flag("-t"),
                ", or give ",
                Flag("--all")
            ]));
        }
        let (network, mut terminals) = (names.network, names.find(&self.terminals)?);
        if self.all {
            if terminals.len() > usize::from(network.is_directed()) {
                return Err(Failure::input(say![
                    Flag("--all"),
                    " makes every vertex a terminal: leave out either it or ",
                    Flag("-t"),
                    " (on a directed network, one may name the source)",
                ]));
            }
            terminals.extend(network.all_vertices());
        }
        drop_repeats(&mut terminals, network);
        if !self.all && terminals.len() < self.terminals.len() {
            names.session.note("a vertex named more than once is one terminal");
        }
        Ok(terminals)
    }
}
