//! The flags that say what has to stay connected, and to which sources.

use netrel::{Connection, Network, Remark, VertexId, io::Loaded};

use crate::{
    failure::{Failure, Result},
    host::Session,
    message::{Flag, say},
    names::{Names, drop_repeats},
    question::{DemandFlags, Source, TerminalFlags, show_remarks},
};

#[derive(Debug, clap::Args)]
pub(crate) struct SourceFlags {
    /// A vertex that supplies the network; repeat it for each [default: the file's reservoirs, tanks or generators]
    #[arg(long = "source", value_name = "NAME", allow_negative_numbers = true)]
    sources: Vec<String>,
}

impl SourceFlags {
    /// The distinct sources that are named, or the file's own if none is.
    pub(crate) fn find(&self, names: Names<'_>) -> Result<Vec<VertexId>> {
        let network = names.network;
        let mut sources =
            if self.sources.is_empty() { network.sources() } else { names.find(&self.sources)? };
        drop_repeats(&mut sources, network);
        if sources.is_empty() {
            return Err(Failure::input(say![
                "the network has no sources: name each with ",
                Flag("--source")
            ]));
        }
        Ok(sources)
    }
}

#[derive(Debug, clap::Args)]
#[command(mut_arg("sources", |arg| arg
    .help("A vertex that supplies the terminals; repeat it for each. Any one that works will do")
    .help_heading("Terminals")))]
pub(crate) struct ConnectionFlags {
    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    pub(crate) sources: SourceFlags,
}

impl ConnectionFlags {
    /// Reads the file. Its demands count only if no terminal is named.
    pub(crate) fn load(
        &self,
        session: &Session<'_>,
        source: &Source,
        demands: &DemandFlags,
    ) -> Result<Loaded> {
        if self.terminals.are_given() {
            source.load(session)
        } else {
            demands.load(session, source, true)
        }
    }

    /// The sources, if no terminal is named, so that the question is about supply.
    pub(crate) fn find_supply(&self, names: Names<'_>) -> Result<Option<Vec<VertexId>>> {
        let has_sources = !(self.sources.sources.is_empty() && names.network.sources().is_empty());
        (has_sources && !self.terminals.are_given()).then(|| self.sources.find(names)).transpose()
    }

    pub(crate) fn find(&self, names: Names<'_>) -> Result<Connection> {
        let connection = if self.sources.sources.is_empty() {
            Connection::between(self.terminals.find(names)?)
        } else if self.terminals.are_given() {
            Connection::from_sources(self.sources.find(names)?, self.terminals.find(names)?)
        } else {
            return Err(Failure::input(say![
                "no terminals for the sources to reach: name them with ",
                Flag("-t"),
                ", or give ",
                Flag("--all"),
                "; ",
                Flag("`netrel supply`"),
                " answers for each vertex on its own",
            ]));
        };
        warn_if_apart(names.session, names.network, &connection);
        Ok(connection)
    }
}

pub(crate) fn warn_if_apart(session: &Session<'_>, network: &Network, connection: &Connection) {
    show_remarks(session, Remark::if_apart(network, connection));
}
