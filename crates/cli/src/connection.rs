//! The flags that say what has to stay connected, and to which sources.

use netrel::{Connection, Network, VertexId};

use crate::{
    failure::{Failure, Result},
    question::TerminalFlags,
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
    pub(crate) fn find(&self, network: &Network) -> Result<Connection> {
        if self.sources.is_empty() {
            return self.terminals.find(network).map(Connection::between);
        }
        if !self.terminals.are_given() {
            return Err(Failure::input(
                "no terminals for the sources to reach: name them with -t NAME, or give --all; \
                 `netrel supply` answers for each vertex on its own",
            ));
        }
        Ok(Connection::from_sources(
            find_sources(&self.sources, network)?,
            self.terminals.find(network)?,
        ))
    }
}

/// The distinct sources with these names, or the file's own if there are no names.
pub(crate) fn find_sources(names: &[String], network: &Network) -> Result<Vec<VertexId>> {
    let mut sources = if names.is_empty() { network.sources() } else { network.find_all(names)? };
    let mut seen = vec![false; network.vertex_count()];
    sources.retain(|source| !std::mem::replace(&mut seen[source.index()], true));
    if sources.is_empty() {
        return Err(Failure::input("the file names no sources: name each with --source NAME"));
    }
    Ok(sources)
}
