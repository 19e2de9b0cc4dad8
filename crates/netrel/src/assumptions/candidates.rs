//! Applying assumptions to the links that could be added to a network.

use super::{
    error::AssumptionError,
    fill::{has_rate, open_edges, require_for_edges},
    remark::{Assumption, Remark},
    values::Assumptions,
};
use crate::{EdgeId, Network, NetworkError};

impl Assumptions {
    /// As [`apply`](Self::apply), for a network and the [candidates](crate::UpgradeQuery::candidates) for it.
    ///
    /// A candidate with no length takes the great circle between its ends, as the network places them
    /// or else as the candidates do. With no probability or rate of its own it takes the
    /// [probability for candidates](Self::candidate_probability), or else what is assumed of edges.
    /// The network gains the risks that only candidates name.
    ///
    /// # Errors
    /// As `apply`, for either; and if a candidate ends at no vertex of the network.
    pub fn apply_with_candidates(
        &self,
        network: &mut Network,
        candidates: &mut Network,
    ) -> Result<Vec<Remark>, AssumptionError> {
        self.measure(network, candidates)?;
        for (_, risk) in candidates.risks() {
            network.ensure_risk(risk.name())?;
        }
        let mut remarks = self.needed_by(network).apply(network)?;
        remarks.extend(self.fill_candidates(candidates).map_err(AssumptionError::of_candidate)?);
        Ok(remarks)
    }

    fn measure(&self, network: &Network, candidates: &mut Network) -> Result<(), AssumptionError> {
        let mut ends = candidates.vertices();
        let sites =
            network.find_all(ends.clone().map(|(_, end)| end.name())).map_err(
                |error| match ends.find(|(_, end)| network.find(end.name()).is_err()) {
                    Some((vertex, _)) => AssumptionError::UnknownEnd { vertex, error },
                    None => error.into(),
                },
            )?;
        drop(ends);
        for id in (0..candidates.edge_count()).map(EdgeId::new) {
            let [a, b] = [candidates[id].source(), candidates[id].target()];
            let km = (candidates[id].length_km())
                .or_else(|| network.great_circle_km(sites[a.index()], sites[b.index()]))
                .or_else(|| candidates.great_circle_km(a, b))
                .or(self.candidate_length_km);
            km.map_or(Ok(()), |km| candidates.set_length_km(id, km))?;
        }
        Ok(())
    }

    /// Without those for edges that `network` has no use for. They may be meant for the candidates,
    /// so no remark may call them unused.
    fn needed_by(&self, network: &Network) -> Self {
        let mut needed = self.clone();
        let edges = &mut needed.edges;
        if open_edges(network).all(has_rate) {
            (edges.per_year, edges.per_km_year) = (None, None);
        }
        edges.repair_hours.take_if(|_| open_edges(network).all(|own| own.repair_hours().is_some()));
        let completes_rates = edges.has_rate_or_time();
        edges
            .probability
            .take_if(|_| open_edges(network).all(|own| has_rate(own) && completes_rates));
        needed.switching_hours.take_if(|_| network.untimed_devices().next().is_none());
        needed
    }

    fn fill_candidates(&self, candidates: &mut Network) -> Result<Option<Remark>, AssumptionError> {
        let (rates, total) = (self.edges.rates(), candidates.edge_count());
        let fallback = self.candidate_probability.or(self.edges.probability);
        self.switching_hours.map(|hours| candidates.fill_switching_hours(hours)).transpose()?;
        for id in (0..total).map(EdgeId::new) {
            if self.candidate_probability.is_some() && !has_rate(&candidates[id]) {
                continue;
            }
            match candidates.derive_probability(id, &rates) {
                Err(
                    NetworkError::MissingLength { .. } | NetworkError::MissingRepairTime { .. },
                ) if fallback.is_some() => {}
                outcome => {
                    outcome.map_err(|error| AssumptionError::of_rates(candidates, error))?;
                }
            }
        }
        let filled = fallback.map_or(0, |own| candidates.fill_edge_probabilities(own));
        require_for_edges(candidates)?;
        let is_news = filled > 0 || self.candidate_probability.is_some();
        Ok(Remark::on_filled(Assumption::CandidateProbability, filled, total).filter(|_| is_news))
    }
}
