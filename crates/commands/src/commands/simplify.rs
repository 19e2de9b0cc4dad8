//! `netrel simplify`.

use std::path::PathBuf;

use netrel::io::Format;
use serde_json::json;

use super::convert::{note_unwritten_risks, warn_of_edge_list};
use crate::{
    failure::Result,
    limits::LimitFlags,
    output::{self, Summary, count, json, vertex_names},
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
    output: Option<PathBuf>,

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
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.source.load()?;
        let terminals = self.terminals.find(self.source.names.within(loaded.network()))?;
        self.probabilities.fill(&mut loaded, &terminals)?;
        let network = loaded.network();
        let found = netrel::simplify(network, &terminals)?;
        let (vertices, edges) = (found.valid().vertices().len(), found.valid().edges().len());
        if !found.is_connected() {
            output::warning("no path joins all the terminals, so no edge is valid");
        }
        if let Some(path) = &self.output {
            let valid = found.valid().to_network(network)?;
            if Format::from_path(path) == Some(Format::EdgeList) {
                warn_of_edge_list(&valid);
            }
            note_unwritten_risks(&valid);
            netrel::io::write_path(&valid, path, None)?;
        }
        self.source.output.print(
            || {
                json!({
                    "articulation_vertices": json::vertices(network, found.articulation_vertices()),
                    "redundant_vertices": json::vertices(network, found.redundant_vertices()),
                    "valid": { "vertices": vertices, "edges": edges },
                    "connected": found.is_connected(),
                    "network": json::network(&loaded),
                })
            },
            || {
                let size = [count(vertices, "vertex", "vertices"), count(edges, "edge", "edges")];
                Summary::of(&loaded)
                    .terminals(network, &terminals)
                    .row("Valid part", size.join(", "))
                    .row("Articulation", vertex_names(network, found.articulation_vertices()))
                    .row("Redundant", vertex_names(network, found.redundant_vertices()))
                    .row_if("Written to", self.output.as_ref().map(|path| path.display()))
            },
        )
    }
}
