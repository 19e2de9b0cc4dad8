//! The flags that give probabilities to the components that have none in the file.

use netrel::{
    EdgeId, Network, NetworkError, Probability, VertexId,
    io::{Loaded, Topic},
};

use super::{
    note_filled,
    rates::{NO_LENGTH, NO_REPAIR_TIME, RateFlags, has_rate, lacking},
    risks,
};
use crate::{
    failure::Result,
    input::show_candidate_notes,
    output::{self, count},
};

#[derive(Clone, Debug, clap::Args)]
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

    /// The chance that a shared risk has struck, for risks that have none in --risk-table
    #[arg(long, value_name = "Q", allow_negative_numbers = true, value_parser = failing)]
    risk_q: Option<Probability>,

    /// Terminals never fail by themselves, whatever the file and the flags say; their shared risks still count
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
        self.complete_network(loaded, terminals, None)
    }

    /// The same for a network and the links that could be added to it. A candidate with no
    /// probability or rate of its own takes `new_edge_p`, or else the flags for edges.
    pub(crate) fn complete_with_candidates(
        &self,
        loaded: &mut Loaded,
        terminals: &[VertexId],
        offers: &mut Loaded,
        new_edge_p: Option<Probability>,
    ) -> Result {
        // A flag may be meant for the candidates alone, so no note may say that it changes nothing.
        let mut needed = Self { rates: self.rates.needed_by(loaded.network()), ..self.clone() };
        if !needed.rates.leave_open(loaded.network()) {
            (needed.edge_p, needed.edge_q) = (None, None);
        }
        needed.complete_network(loaded, terminals, Some(offers))?;
        self.complete_candidates(offers, new_edge_p)
    }

    fn complete_candidates(&self, offers: &mut Loaded, new_edge_p: Option<Probability>) -> Result {
        let (rates, fallback) = (self.rates.of_edges(), new_edge_p.or(self.edge_p).or(self.edge_q));
        self.rates.fill_switching(offers)?;
        let total = offers.network().edge_count();
        let mut uses_lengths = false;
        for id in (0..total).map(EdgeId::new) {
            let links = offers.network_mut();
            if new_edge_p.is_some() && !has_rate(&links[id]) {
                continue;
            }
            let lack = match links.derive_probability(id, &rates) {
                Ok(is_derived) if links[id].probability().is_some() => {
                    uses_lengths |= is_derived && links[id].failures_per_km_year().is_some();
                    continue;
                }
                _ if fallback.is_some() => continue,
                Ok(_) => "no probability: give it one in the file",
                Err(NetworkError::MissingLength { .. }) => {
                    "a failure rate per km but no length: give it a `length (km)` in the file"
                }
                Err(NetworkError::MissingRepairTime { .. }) => {
                    "a failure rate but no repair time: give --edge-repair-time"
                }
                Err(error) => return Err(error.into()),
            };
            let lack = format!("{lack}, or give --new-edge-p for all such candidates");
            return Err(lacking(offers, id.into(), &lack));
        }
        if self.rates.concern_edges() {
            show_candidate_notes(offers, offers.notes_on(Topic::Rates));
        }
        if uses_lengths {
            show_candidate_notes(offers, offers.notes_on(Topic::Lengths));
        }
        let filled =
            fallback.map_or(0, |chance| offers.network_mut().fill_edge_probabilities(chance));
        if new_edge_p.is_some() {
            note_filled(filled, total, "candidates", "--new-edge-p");
        } else if filled > 0 {
            note_filled(filled, total, "candidates", "--edge-p or --edge-q");
        }
        Ok(())
    }

    fn complete_network(
        &self,
        loaded: &mut Loaded,
        terminals: &[VertexId],
        offers: Option<&Loaded>,
    ) -> Result {
        risks::fill(loaded, offers, self.risk_q)?;
        self.fill_components(loaded, terminals)?;
        require_for_edges(loaded)?;
        risks::require(loaded, offers)?;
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

    /// Gives the flags' probabilities to the components and the risks that have none.
    pub(crate) fn fill(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
        risks::fill(loaded, None, self.risk_q)?;
        self.fill_components(loaded, terminals)
    }

    fn fill_components(&self, loaded: &mut Loaded, terminals: &[VertexId]) -> Result {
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
