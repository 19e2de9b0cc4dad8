//! `netrel convert`.

use std::path::{Path, PathBuf};

use netrel::{
    Network,
    io::{self, Format, Topic, WriteError},
};
use serde_json::json;

use crate::{
    failure::{Failure, Result},
    host::write_out,
    input::show_notes,
    limits::LimitFlags,
    output::{self, Summary, json},
    question::{DemandFlags, ProbabilityFlags, Source},
};

/// The network in another format, exactly as it was read
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel convert town.inp --output town.graphml --edge-q 1e-4
  netrel convert backbone.gml --to csv")]
pub(crate) struct Args {
    /// Write here rather than to standard output, in the format that the ending names
    #[arg(id = "destination", short = 'o', long = "output", value_name = "FILE")]
    output: Option<PathBuf>,

    /// The format to write: csv, tsv, graphml, json, dot, gml or edge-list
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    demands: DemandFlags,
    // Taken as by every command, though linear work has no need of them.
    #[command(flatten)]
    _limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut loaded = self.demands.load(&self.source, false)?;
        let network = loaded.network();
        // Lengths are written in km, so what was assumed about them has an effect here too.
        let has_lengths = network.edges().any(|(_, edge)| edge.length_km().is_some());
        if has_lengths && !self.probabilities.use_lengths(network) {
            show_notes(loaded.notes_on(Topic::Lengths));
        }
        self.probabilities.fill(&mut loaded, &[])?;
        note_unwritten_risks(loaded.network());
        let path = self.output.filter(|path| path != Path::new("-"));
        if self.to.or_else(|| Format::from_path(path.as_ref()?)) == Some(Format::EdgeList) {
            warn_of_edge_list(loaded.network());
        }
        let Some(path) = path else {
            let format =
                self.to.ok_or_else(|| Failure::input("give --output FILE or --to FORMAT"))?;
            return write_out(|out| match io::write(loaded.network(), format, out) {
                Err(WriteError::Io { error, .. }) => Err(error.into()),
                outcome => Ok(outcome?),
            });
        };
        io::write_path(loaded.network(), &path, self.to)?;
        self.source.output.print(
            || json!({ "output": path.to_string_lossy(), "network": json::network(&loaded) }),
            || Summary::of(&loaded).row("Written to", path.display()),
        )
    }
}

/// Says that a file names the shared risks, and has no place for how likely they are.
pub(super) fn note_unwritten_risks(network: &Network) {
    if network.risks().any(|(_, risk)| risk.probability().is_some()) {
        output::note(
            "`srlg` names the shared risks, but their probabilities are not written: \
             give the same --risk-table or --risk-q with the new file",
        );
    }
}

/// Says what an edge list does to a network that it can hold.
pub(super) fn warn_of_edge_list(network: &Network) {
    if network.vertices().any(|(_, vertex)| vertex.is_source() || vertex.demand().is_some()) {
        output::note("an edge list keeps no sources or demands: write csv or json for those");
    }
    if network.vertices().any(|(_, vertex)| vertex.customers().is_some()) {
        output::note("an edge list keeps no numbers of customers: write csv or json for those");
    }
    if let Some((_, vertex)) = network.vertices().find(|(_, vertex)| vertex.name().contains('#')) {
        let name = vertex.name();
        output::warning(format!(
            "NetworkX and others cut a line short at the `#` in `{name}`: write csv or graphml for them"
        ));
    }
}
