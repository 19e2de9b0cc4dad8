//! What the question of supply reads from a network: sources, demands and rates.

use netrel_graph::{Network, Probability, VertexId};

use super::{by_component::ByComponent, problem::distinct, risks::risk_count};
use crate::AnalysisError;

/// The default tolerance of the expected loss. The rates behind it are never known as well.
pub(crate) const SUPPLY_TOLERANCE: f64 = 1e-4;
/// Far enough from overflow for any product with hours or rates.
const MOST_DEMAND: f64 = 1e200;

/// Each vertex's demand: 0 if it has none, or 1 if none has.
pub(crate) fn demands(network: &Network) -> Result<Vec<f64>, AnalysisError> {
    let blank =
        if network.vertices().any(|(_, vertex)| vertex.demand().is_some()) { 0.0 } else { 1.0 };
    let demands = network.vertices().map(|(_, vertex)| vertex.demand().unwrap_or(blank));
    summable(demands.collect(), "the total demand", "demands in a larger unit")
}

/// Each vertex's number of customers, if any has one or the demands are such numbers.
pub(crate) fn customer_counts(network: &Network) -> Result<Option<Vec<f64>>, AnalysisError> {
    let counts = network.vertices().map(|(_, vertex)| vertex.customers());
    if counts.clone().any(|count| count.is_some()) {
        let counts = counts.map(|count| count.unwrap_or(0.0)).collect();
        return summable(counts, "the number of customers", "smaller numbers").map(Some);
    }
    (network.demand_unit() == Some("customers")).then(|| demands(network)).transpose()
}

fn summable(
    weights: Vec<f64>,
    name: &'static str,
    expected: &str,
) -> Result<Vec<f64>, AnalysisError> {
    match weights.iter().sum::<f64>() {
        total if total < MOST_DEMAND => Ok(weights),
        total => Err(AnalysisError::invalid(name, format!("{total:e}"), expected)),
    }
}

/// The failures in a year of each component and risk, if everything that can fail has a rate.
pub(crate) fn rates(network: &Network) -> Option<ByComponent<f64>> {
    let rate = |chance: Option<Probability>, rate: Option<f64>| {
        if chance.is_none_or(Probability::is_one) { Some(0.0) } else { rate }
    };
    let edges = network.edges().map(|(_, own)| rate(own.probability(), own.failures_per_year()));
    let vertices =
        network.vertices().map(|(_, own)| rate(own.probability(), own.failures_per_year()));
    let risks = network.risks().take(risk_count(network));
    let risks = risks.map(|(_, own)| rate(own.probability(), own.failures_per_year()));
    Some(ByComponent {
        edges: edges.collect::<Option<_>>()?,
        vertices: vertices.chain(risks).collect::<Option<_>>()?,
    })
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
