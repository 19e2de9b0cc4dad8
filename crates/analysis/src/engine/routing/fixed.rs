//! Demands on fixed routes.

use netrel_bdd::Budget;
use netrel_graph::{Component, EdgeId, Network, RiskId, VertexId};

use super::{
    query::{Listing, Protection},
    search::{Route, routes},
};
use crate::{
    AnalysisError,
    engine::{by_component::ByComponent, parallel::map_all},
};

/// The sources whose routes are found before their memory is claimed.
const BATCH: usize = 32;

/// The fixed routes of one demand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routing {
    pub(crate) routes: Box<[Route]>,
    shared_risks: Box<[RiskId]>,
    overlaps: bool,
}

impl Routing {
    /// The edges of each route, from the source to the target: the working route, and then the
    /// backup if there is one. There is none if nothing joins the two sites.
    pub fn routes(&self) -> impl ExactSizeIterator<Item = &[EdgeId]> {
        self.routes.iter().map(AsRef::as_ref)
    }

    /// The risks that take down both routes, whether or not they have probabilities.
    pub fn shared_risks(&self) -> &[RiskId] {
        &self.shared_risks
    }

    /// Whether the two routes have to share an edge, or a vertex other than their ends.
    pub fn overlaps(&self) -> bool {
        self.overlaps
    }

    fn new(
        network: &Network,
        risks: &ByComponent<Vec<RiskId>>,
        source: VertexId,
        routes: Vec<Route>,
    ) -> Self {
        let (mut shared_risks, mut overlaps) = (Vec::new(), false);
        if let [first, second] = &routes[..] {
            let [first, mut second] = [first, second].map(|own| components(network, source, own));
            second.sort_unstable();
            let inner = first.get(1..first.len() - 1).unwrap_or_default();
            overlaps = inner.iter().any(|own| second.binary_search(own).is_ok());
            let [first, second] = [first, second].map(|all| {
                let mut all: Vec<_> = all.iter().flat_map(|&own| &risks[own]).copied().collect();
                all.sort_unstable();
                all.dedup();
                all
            });
            shared_risks.extend(first.into_iter().filter(|own| second.binary_search(own).is_ok()));
        }
        Self { routes: routes.into(), shared_risks: shared_risks.into(), overlaps }
    }

    fn bytes(&self) -> usize {
        let routes = self.routes().map(|own| 2 * size_of::<Route>() + size_of_val(own));
        size_of::<Self>() + size_of_val(self.shared_risks()) + routes.sum::<usize>()
    }
}

/// The vertices and edges of a route, in its order.
fn components(network: &Network, source: VertexId, route: &[EdgeId]) -> Vec<Component> {
    let steps = route.iter().scan(source, |at, &edge| {
        let own = &network[edge];
        *at = if own.source() == *at { own.target() } else { own.source() };
        Some([edge.into(), Component::from(*at)])
    });
    [source.into()].into_iter().chain(steps.flatten()).collect()
}

impl Listing<'_> {
    /// The routes of each demand, in order.
    pub(crate) fn route(
        &mut self,
        protection: Protection,
        budget: &Budget,
    ) -> Result<Vec<Routing>, AnalysisError> {
        let (network, mut memory) = (&*self.network, budget.lease());
        let (graph, lengths) = (network.graph(), lengths(network)?);
        let mut risks = ByComponent {
            vertices: vec![Vec::new(); network.vertex_count()],
            edges: vec![Vec::new(); network.edge_count()],
        };
        for (id, risk) in network.risks() {
            risk.members().for_each(|own| risks[own].push(id));
        }
        let mut all = Vec::with_capacity(self.demands.len());
        for batch in self.sources().chunks(BATCH) {
            budget.report("routing", all.len(), Some(self.demands.len()), 0)?;
            let found = map_all(batch, budget, |&(source, places)| {
                let targets = places.iter().map(|&own| self.demands[own].1);
                let found = routes(
                    &graph,
                    &lengths,
                    source,
                    targets,
                    protection == Protection::OnePlusOne,
                    budget,
                );
                found.map(|all| {
                    all.into_iter()
                        .map(|own| Routing::new(network, &risks, source, own))
                        .collect::<Vec<_>>()
                })
            })?;
            memory.resize(
                memory.bytes() + found.iter().flatten().map(Routing::bytes).sum::<usize>(),
            )?;
            all.extend(found.into_iter().flatten());
        }
        let bytes = memory.bytes();
        drop(memory);
        self.memory.resize(self.memory.bytes() + bytes)?;
        Ok(self.in_order(all))
    }
}

/// An edge that has no length of its own is as long as its ends are apart.
fn lengths(network: &Network) -> Result<Vec<f64>, AnalysisError> {
    let lengths = network.edges().map(|(edge, own)| {
        let ends = [own.source(), own.target()];
        let km = own.length_km().or_else(|| network.great_circle_km(ends[0], ends[1]));
        km.ok_or_else(|| AnalysisError::MissingLength {
            edge,
            ends: ends.map(|end| network[end].name().to_owned()),
        })
    });
    let lengths = lengths.collect::<Result<Vec<_>, _>>()?;
    let total: f64 = lengths.iter().sum();
    if (4.0 * total).is_finite() {
        Ok(lengths)
    } else {
        Err(AnalysisError::invalid("the total length", format!("{total:e}"), "shorter edges"))
    }
}
