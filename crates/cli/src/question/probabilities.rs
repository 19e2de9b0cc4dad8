//! The flags that give probabilities to the components that have none in the file.

use netrel::{Network, NetworkError, Probability, VertexId, io::Loaded};

use super::{
    note_filled,
    rates::{NO_LENGTH, NO_REPAIR_TIME, RateFlags, has_rate, lacking},
};
use crate::{
    failure::Result,
    output::{self, count},
};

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

    #[command(flatten)]
    rates: RateFlags,
}

fn failing(text: &str) -> std::result::Result<Probability, NetworkError> {
    text.parse().map(Probability::complement)
}

impl ProbabilityFlags {
    pub(crate) fn concern_vertices(&self) -> bool {
        self.vertex_p.or(self.vertex_q).is_some() || self.rates.concern_vertices()
    }

    /// Whether [`fill`](Self::fill) shows the reader's notes on lengths for this network.
    pub(crate) fn use_lengths(&self, network: &Network) -> bool {
        self.rates.use_lengths(network)
    }

    /// Gives the flags' probabilities to the components that have none, and insists that every
    /// edge then has one.
    pub(crate) fn complete(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
        self.fill(loaded, terminals)?;
        require_for_edges(loaded)?;
        let unrepaired = loaded.network().vertices().filter(|(_, vertex)| {
            vertex.probability().is_none()
                && vertex.failures_per_year().is_some_and(|rate| rate > 0.0)
        });
        if let vertices @ 1.. = unrepaired.count() {
            output::warning(format!(
                "{} a failure rate but no repair time, which counts as never failing: give --vertex-repair-time",
                count(vertices, "vertex has", "vertices have"),
            ));
        }
        Ok(())
    }

    /// Gives the flags' probabilities to the components that have none.
    pub(crate) fn fill(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
        self.rates.fill(loaded)?;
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
        if self.rates.concern_edges() { require_for_edges(loaded) } else { Ok(()) }
    }
}

fn require_for_edges(loaded: &Loaded) -> Result {
    let Some((id, edge)) = loaded.network().edges().find(|(_, edge)| edge.probability().is_none())
    else {
        return Ok(());
    };
    let lack = match (has_rate(edge), edge.repair_hours()) {
        (true, None) => NO_REPAIR_TIME,
        (true, Some(_)) => NO_LENGTH,
        (false, _) => {
            "no probability: give it one in the file, or give --edge-p or --edge-q for all such \
             edges, or --edge-failures-per-year or --edge-failures-per-km-year with --edge-repair-time"
        }
    };
    Err(lacking(loaded, id.into(), lack))
}
