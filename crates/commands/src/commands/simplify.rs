//! `netrel simplify`.

use netrel::{VertexId, io::Format};
use serde_json::json;

use super::convert::note_losses;
use crate::{
    failure::Result,
    files::Destination,
    host::Session,
    limits::LimitFlags,
    output::{count, vertex_names},
    question::{ProbabilityFlags, Source, TerminalFlags},
};

/// The part of the network that can matter to the terminals
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel simplify backbone.gml -t Oslo -t Rome
  netrel simplify backbone.gml -t Oslo -t Rome --output valid.graphml")]
pub(crate) struct Args {
    /// Write the valid subnetwork here, in the format that the ending names
    #[arg(short, long, value_name = "FILE")]
    output: Option<Destination>,

    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    // Taken as by every command, though linear work has no need of them.
    #[command(flatten)]
    _limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let mut loaded = self.source.load(session)?;
        let terminals = self.terminals.find(self.source.names(session, &loaded))?;
        self.probabilities.fill(session, &mut loaded, &terminals)?;
        let network = loaded.network();
        let found = netrel::simplify(network, &terminals)?;
        let (vertices, edges) = (found.valid().vertices().len(), found.valid().edges().len());
        if !found.is_connected() {
            session.warning("no path joins all the terminals, so no edge is valid");
        }
        if let Some(path) = &self.output {
            let valid = found.valid().to_network(network)?;
            note_losses(session, &valid, Format::from_path(path));
            netrel::io::write_path(&valid, path, None)?;
        }
        let names =
            |all: &[VertexId]| all.iter().map(|&own| network[own].name()).collect::<Vec<_>>();
        let form = json!({
            "articulation_vertices": names(found.articulation_vertices()),
            "redundant_vertices": names(found.redundant_vertices()),
            "valid": { "vertices": vertices, "edges": edges },
            "connected": found.is_connected(),
        });
        self.source.print(session, &loaded, form, |summary| {
            let size = [count(vertices, "vertex", "vertices"), count(edges, "edge", "edges")];
            summary
                .terminals(network, &terminals)
                .row("Valid part", size.join(", "))
                .row("Articulation", vertex_names(network, found.articulation_vertices()))
                .row("Redundant", vertex_names(network, found.redundant_vertices()))
                .row_if("Written to", self.output.as_ref().map(|path| path.display()))
        })
    }
}
