//! Vertices, edges and shared risks as one list, and where each one's probability came from.

use netrel_graph::{Cause, Component, Network, Probability};

use crate::inputs::ReportInputs;

/// The vertices, then the edges, then the risks.
pub(crate) fn all(network: &Network) -> impl Iterator<Item = Cause> {
    let vertices = network.vertices().map(|(id, _)| Cause::from(id));
    let edges = network.edges().map(|(id, _)| id.into());
    vertices.chain(edges).chain(network.risks().map(|(id, _)| id.into()))
}

/// A cause's place among [`all`], unless it is not of this network.
pub(crate) fn index(network: &Network, cause: impl Into<Cause>) -> Option<usize> {
    let (vertices, edges) = (network.vertex_count(), network.edge_count());
    match cause.into() {
        Cause::Component(Component::Vertex(id)) => network.vertex(id).map(|_| id.index()),
        Cause::Component(Component::Edge(id)) => network.edge(id).map(|_| vertices + id.index()),
        Cause::Risk(id) => network.risk(id).map(|_| vertices + edges + id.index()),
    }
}

/// The chance that it is down.
pub(crate) fn failing(network: &Network, cause: Cause) -> f64 {
    network.probability(cause).map_or(0.0, Probability::q)
}

/// Its failures in a year and the hours that a repair takes, if it has both.
pub(crate) fn rates(network: &Network, cause: Cause) -> Option<(f64, f64)> {
    network.failures_per_year(cause).zip(network.repair_hours(cause))
}

/// Whether every probability is known to be a share of the time.
pub(crate) fn are_availabilities(network: &Network, inputs: &ReportInputs) -> bool {
    inputs.are_availabilities
        || all(network)
            .all(|cause| failing(network, cause) == 0.0 || rates(network, cause).is_some())
}

/// The origin of the probability of each of [`all`].
pub(crate) fn origins<'a>(network: &Network, inputs: &'a ReportInputs) -> Vec<&'a str> {
    let evident = |cause| match (network.probability(cause), rates(network, cause)) {
        (None, _) => "none was given",
        (_, Some(_)) => "a failure rate and a repair time",
        (_, None) => "given with the network",
    };
    let mut origins: Vec<_> = all(network).map(evident).collect();
    for (origin, causes) in &inputs.origins {
        for index in causes.iter().filter_map(|&cause| index(network, cause)) {
            origins[index] = origin;
        }
    }
    origins
}
