//! Applying assumptions to a network.

use super::{
    error::{AssumptionError, Lack},
    remark::{Assumption, Remark},
    values::Assumptions,
};
use crate::{
    Edge, Network,
    io::{Loaded, Note, Topic},
};

impl Assumptions {
    /// Gives the assumed values to the parts that have none, and insists that the network can then be
    /// analysed. Call it before any question, even with nothing assumed, and show the remarks.
    ///
    /// # Errors
    /// If an edge is left with no probability, or some risks and not all; if a rate lacks a repair
    /// time or a length; or if a value is out of range. The network may have changed by then.
    pub fn apply(&self, network: &mut Network) -> Result<Vec<Remark>, AssumptionError> {
        let mut remarks = self.apply_partly(network)?;
        require_for_edges(network)?;
        let counts = network.risks().any(|(_, risk)| risk.probability().is_some());
        if let Some((id, _)) =
            network.risks().find(|(_, own)| counts && own.probability().is_none())
        {
            return Err(AssumptionError::lacking(network, id, Lack::Probability));
        }
        let unrepaired = network.vertices().filter(|(_, vertex)| {
            vertex.probability().is_none()
                && vertex.failures_per_year().is_some_and(|rate| rate > 0.0)
        });
        if let vertices @ 1.. = unrepaired.count() {
            remarks.push(Remark::UnrepairedVertices { vertices });
        }
        Ok(remarks)
    }

    /// As [`apply`](Self::apply), for a question that can do without probabilities, such as cuts,
    /// lifetimes or a [`Model`](crate::Model).
    ///
    /// # Errors
    /// As that, but an edge needs a probability only if a rate or a repair time is assumed of edges.
    pub fn apply_partly(&self, network: &mut Network) -> Result<Vec<Remark>, AssumptionError> {
        use Assumption as A;
        let (vertices, edges, risks) =
            (network.vertex_count(), network.edge_count(), network.risks().len());
        let mut remarks = Vec::new();
        if self.risk_probability.is_some() && risks == 0 {
            remarks.push(Remark::NoRisks);
        } else if let Some(probability) = self.risk_probability {
            remarks.extend(Remark::on_filled(
                A::RiskProbability,
                network.fill_risk_probabilities(probability),
                risks,
            ));
        } else if risks > 0 && network.risks().all(|(_, risk)| risk.probability().is_none()) {
            remarks.push(Remark::RisksLeftOut { risks });
        }
        if self.edges.has_rate_or_time() {
            self.fill_edge_rates(network, &mut remarks)?;
        }
        if self.vertices.has_rate_or_time() {
            self.fill_vertex_rates(network, &mut remarks)?;
        }
        let timed =
            self.switching_hours.map(|hours| network.fill_switching_hours(hours)).transpose()?;
        let filled = [
            (A::SwitchingHours, timed, 0),
            (
                A::EdgeProbability,
                self.edges.probability.map(|own| network.fill_edge_probabilities(own)),
                edges,
            ),
            (
                A::VertexProbability,
                self.vertices.probability.map(|own| network.fill_vertex_probabilities(own)),
                vertices,
            ),
            (
                A::EdgeLifetime,
                self.edges.lifetime.map(|own| network.fill_edge_lifetimes(own)),
                edges,
            ),
            (
                A::VertexLifetime,
                self.vertices.lifetime.map(|own| network.fill_vertex_lifetimes(own)),
                vertices,
            ),
        ];
        remarks.extend(
            filled
                .into_iter()
                .filter_map(|(own, count, total)| Remark::on_filled(own, count?, total)),
        );
        self.perfect.iter().try_for_each(|&vertex| network.set_perfect(vertex))?;
        if self.edges.has_rate_or_time() {
            require_for_edges(network)?;
        }
        Ok(remarks)
    }

    /// The reader's notes on the rates and lengths that these assumptions bring into play, which are
    /// not among [`Loaded::notes`]. Ask before applying them.
    pub fn notes<'a>(&self, loaded: &'a Loaded) -> impl Iterator<Item = &'a Note> + use<'a> {
        let per_km = |edge: &Edge| {
            if has_rate(edge) { edge.failures_per_km_year() } else { self.edges.per_km_year }
        };
        let uses_lengths = self.edges.has_rate_or_time()
            && open_edges(loaded.network()).any(|edge| per_km(edge).is_some());
        let uses_rates = self.edges.has_rate_or_time() || self.vertices.has_rate_or_time();
        let topics = [uses_rates.then_some(Topic::Rates), uses_lengths.then_some(Topic::Lengths)];
        topics.into_iter().flatten().flat_map(|topic| loaded.notes_on(topic))
    }

    /// Each edge's [delay](crate::HopQuery::delays): its length in km times `per_km`, rounded to a
    /// whole number of at least 1. An edge with no length takes the great circle between its ends.
    ///
    /// # Errors
    /// If an edge has neither.
    pub fn delays(network: &Network, per_km: f64) -> Result<Vec<u32>, AssumptionError> {
        let delay = |(id, edge): (_, &Edge)| {
            let km =
                edge.length_km().or_else(|| network.great_circle_km(edge.source(), edge.target()));
            let km =
                km.ok_or_else(|| AssumptionError::lacking(network, id, Lack::LengthForDelay))?;
            Ok(((km * per_km).round() as u32).max(1))
        };
        network.edges().map(delay).collect()
    }

    fn fill_edge_rates(
        &self,
        network: &mut Network,
        remarks: &mut Vec<Remark>,
    ) -> Result<(), AssumptionError> {
        let count = |is_counted: fn(&Edge) -> bool| {
            open_edges(network).filter(|own| is_counted(own)).count()
        };
        let (unrated, untimed) =
            (count(|own| !has_rate(own)), count(|own| own.repair_hours().is_none()));
        let lengthless = count(|own| !has_rate(own) && own.length_km() == Some(0.0));
        let filled = network.fill_edge_rates(&self.edges.rates());
        let filled = filled.map_err(|error| AssumptionError::of_rates(network, error))?;
        if self.edges.has_rate() {
            remarks.extend(Remark::on_filled(Assumption::EdgeRate, unrated, network.edge_count()));
        }
        if self.edges.repair_hours.is_some() && untimed.min(filled) == 0 {
            remarks.push(Remark::Unused(Assumption::EdgeRepairHours));
        }
        if lengthless > 0 && self.edges.has_rate() && self.edges.per_year.is_none() {
            remarks.push(Remark::ZeroLengths { edges: lengthless });
        }
        Ok(())
    }

    fn fill_vertex_rates(
        &self,
        network: &mut Network,
        remarks: &mut Vec<Remark>,
    ) -> Result<(), AssumptionError> {
        let open = network.vertices().map(|(_, own)| own).filter(|own| own.probability().is_none());
        let unrated = open.clone().filter(|own| own.failures_per_year().is_none()).count();
        let untimed = open.filter(|own| own.repair_hours().is_none()).count();
        let filled = network.fill_vertex_rates(&self.vertices.rates());
        let filled = filled.map_err(|error| AssumptionError::of_rates(network, error))?;
        if self.vertices.has_rate() {
            remarks.extend(Remark::on_filled(
                Assumption::VertexRate,
                unrated,
                network.vertex_count(),
            ));
        } else if unrated == network.vertex_count() {
            return Err(AssumptionError::NoVertexRate);
        }
        if self.vertices.repair_hours.is_some() && untimed.min(filled) == 0 {
            remarks.push(Remark::Unused(Assumption::VertexRepairHours));
        }
        Ok(())
    }
}

/// The edges that have no probability yet.
pub(super) fn open_edges(network: &Network) -> impl Iterator<Item = &Edge> {
    network.edges().map(|(_, edge)| edge).filter(|edge| edge.probability().is_none())
}

pub(super) fn has_rate(edge: &Edge) -> bool {
    edge.fixed_failures_per_year().or(edge.failures_per_km_year()).is_some()
}

pub(super) fn require_for_edges(network: &Network) -> Result<(), AssumptionError> {
    let Some((id, edge)) = network.edges().find(|(_, edge)| edge.probability().is_none()) else {
        return Ok(());
    };
    let lack = match (has_rate(edge), edge.repair_hours()) {
        (true, None) => Lack::RepairTime,
        (true, Some(_)) => Lack::LengthForRate,
        (false, _) => Lack::Probability,
    };
    Err(AssumptionError::lacking(network, id, lack))
}
