//! Laying out the question of how some sources supply every vertex.

use netrel_graph::{Component, Ends, Graph, Network, Probability, VertexId};

use super::{
    by_component::ByComponent,
    problem::{Customer, Problem, distinct, ends, probabilities, reached},
    risks::{Risks, risk_count},
};
use crate::AnalysisError;

/// The default tolerance of the expected loss. The rates behind it are never known as well.
pub(crate) const SUPPLY_TOLERANCE: f64 = 1e-4;

/// Each vertex's demand: 0 if it has none, or 1 if none has.
pub(crate) fn demands(network: &Network) -> Result<Vec<f64>, AnalysisError> {
    let blank =
        if network.vertices().any(|(_, vertex)| vertex.demand().is_some()) { 0.0 } else { 1.0 };
    let demands: Vec<_> =
        network.vertices().map(|(_, vertex)| vertex.demand().unwrap_or(blank)).collect();
    match demands.iter().sum::<f64>() {
        total if total < MOST_DEMAND => Ok(demands),
        total => Err(AnalysisError::invalid(
            "the total demand",
            format!("{total:e}"),
            "demands in a larger unit",
        )),
    }
}

/// Far enough from overflow for any product with hours or rates.
const MOST_DEMAND: f64 = 1e200;

/// The failures in a year, if everything that can fail has a rate.
pub(crate) fn rates(
    network: &Network,
    chances: &ByComponent<Probability>,
) -> Option<ByComponent<f64>> {
    let rate = |component: Component, rate: Option<f64>| {
        if chances[component].is_one() { Some(0.0) } else { rate }
    };
    let edges = network.edges().map(|(id, edge)| rate(id.into(), edge.failures_per_year()));
    let vertices =
        network.vertices().map(|(id, vertex)| rate(id.into(), vertex.failures_per_year()));
    let stand_ins = (network.vertex_count()..).map(|index| VertexId::new(index).into());
    let risks = stand_ins.zip(network.risks().take(risk_count(network)));
    let vertices =
        vertices.chain(risks.map(|(stand_in, (_, risk))| rate(stand_in, risk.failures_per_year())));
    Some(ByComponent {
        edges: edges.collect::<Option<_>>()?,
        vertices: vertices.collect::<Option<_>>()?,
    })
}

impl Problem {
    /// The network with one more vertex, its terminal, from which a perfect edge feeds each source.
    /// It has no customers yet.
    pub(crate) fn fed_by(network: &Network, sources: &[VertexId]) -> Result<Self, AnalysisError> {
        let (sources, mut chances) = (distinct_sources(network, sources)?, probabilities(network)?);
        let root = VertexId::new(chances.vertices.len());
        let feeds = sources.iter().map(|&source| Ends::new(root, source, false));
        let ends: Vec<_> = ends(network).chain(feeds).collect();
        chances.edges.resize(ends.len(), Probability::ONE);
        chances.vertices.push(Probability::ONE);
        let mut problem = Self::whole(Graph::new(root.index() + 1, ends), vec![root], chances);
        problem.origins.truncate(network.edge_count());
        Ok(Self { risks: Risks::new(network, |_| true), ..problem })
    }

    /// Flags the vertices that are supplied when just the components with such chances work.
    pub(crate) fn supplied(&self, is_up: impl Fn(Probability) -> bool) -> Vec<bool> {
        self.graph.flags(&reached(&self.graph, self.terminals[0], |component| {
            self.risks.works(component, |c| is_up(self.chances[c]))
        }))
    }

    /// Makes customers of the vertices that are `chosen`.
    pub(crate) fn serve(&mut self, demands: &[f64], chosen: impl Fn(VertexId) -> bool) {
        let all = demands
            .iter()
            .enumerate()
            .map(|(index, &demand)| Customer { vertex: VertexId::new(index), demand });
        self.customers = all.filter(|customer| chosen(customer.vertex)).collect();
    }
}

/// The sources in their order, without repeats.
pub(crate) fn distinct_sources(
    network: &Network,
    sources: &[VertexId],
) -> Result<Vec<VertexId>, AnalysisError> {
    sources.iter().try_for_each(|&source| network.check(source))?;
    let sources = distinct(sources.iter().copied(), network.vertex_count());
    if sources.is_empty() { Err(AnalysisError::NoSources) } else { Ok(sources) }
}
