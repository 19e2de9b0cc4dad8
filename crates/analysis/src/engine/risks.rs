//! Shared risks, as the algorithms see them.
//!
//! Each risk has a *stand-in*: a vertex with no edges, numbered after the network's own, that is
//! down when the risk has struck. So whatever is kept for each component is kept for risks too.

use netrel_graph::{Cause, Component, EdgeId, Network, Probability, RiskId, VertexId};
use smallvec::SmallVec;

use super::by_component::ByComponent;
use crate::AnalysisError;

/// The stand-ins of each component's risks. It is empty if there are none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Risks {
    of_edges: Vec<SmallVec<[VertexId; 4]>>,
    of_vertices: Vec<SmallVec<[VertexId; 4]>>,
}

/// How many of a network's risks count: all if any has a probability, and otherwise none.
pub(crate) fn risk_count(network: &Network) -> usize {
    let counts = network.risks().any(|(_, risk)| risk.probability().is_some());
    if counts { network.risks().len() } else { 0 }
}

/// The component itself, or the risk whose stand-in it is in a network of so many vertices.
pub(crate) fn cause_of(vertex_count: usize, variable: Component) -> Cause {
    match variable {
        Component::Vertex(vertex) if vertex.index() >= vertex_count => {
            RiskId::new(vertex.index() - vertex_count).into()
        }
        own => own.into(),
    }
}

/// The probability of each risk that counts.
pub(crate) fn risk_probabilities(network: &Network) -> Result<Vec<Probability>, AnalysisError> {
    let missing = |name: &str| AnalysisError::MissingRiskProbability { name: name.to_owned() };
    let risks = network.risks().take(risk_count(network));
    risks.map(|(_, risk)| risk.probability().ok_or_else(|| missing(risk.name()))).collect()
}

/// Fails if a risk can strike, for an analysis that assumes independence.
pub(crate) fn refuse_risks(network: &Network, what: &'static str) -> Result<(), AnalysisError> {
    let strikes = |chance: Option<Probability>| chance.is_some_and(|chance| !chance.is_one());
    if network.risks().any(|(_, risk)| strikes(risk.probability()) && risk.members().len() > 0) {
        let instead =
            "give the risks no probabilities, or ask for reliability, importance, supply or cuts";
        return Err(AnalysisError::Unsupported { what, instead });
    }
    Ok(())
}

/// Fails if the network has devices, for a `question` that takes each component to fail by itself.
pub(crate) fn refuse_devices(
    network: &Network,
    question: &'static str,
) -> Result<(), AnalysisError> {
    if network.has_devices() { Err(AnalysisError::HasDevices { question }) } else { Ok(()) }
}

impl Risks {
    /// Those whose stand-ins `can_fail`.
    pub(crate) fn only(&self, can_fail: impl Fn(Component) -> bool) -> Self {
        let kept = |lists: &[SmallVec<[VertexId; 4]>]| {
            let own = |list: &SmallVec<_>| {
                list.iter().copied().filter(|&risk: &VertexId| can_fail(risk.into())).collect()
            };
            let mut lists: Vec<SmallVec<_>> = lists.iter().map(own).collect();
            lists.truncate(
                lists.iter().rposition(|list| !list.is_empty()).map_or(0, |last| last + 1),
            );
            lists
        };
        Self { of_edges: kept(&self.of_edges), of_vertices: kept(&self.of_vertices) }
    }

    pub(crate) fn add(&mut self, member: Component, stand_in: VertexId) {
        let (lists, index) = match member {
            Component::Edge(edge) => (&mut self.of_edges, edge.index()),
            Component::Vertex(vertex) => (&mut self.of_vertices, vertex.index()),
        };
        lists.resize(lists.len().max(index + 1), SmallVec::new());
        lists[index].push(stand_in);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.of_edges.is_empty() && self.of_vertices.is_empty()
    }

    /// Each risk's stand-in with each of its members, in order.
    pub(crate) fn by_risk(&self) -> Vec<(VertexId, Component)> {
        let edges = (0..self.of_edges.len()).map(|index| Component::from(EdgeId::new(index)));
        let members =
            edges.chain((0..self.of_vertices.len()).map(|index| VertexId::new(index).into()));
        let mut all: Vec<_> =
            members.flat_map(|own| self.of(own).iter().map(move |&risk| (risk, own))).collect();
        all.sort_unstable();
        all
    }

    #[inline]
    pub(crate) fn of(&self, component: Component) -> &[VertexId] {
        let list = match component {
            Component::Edge(edge) => self.of_edges.get(edge.index()),
            Component::Vertex(vertex) => self.of_vertices.get(vertex.index()),
        };
        list.map_or(&[], SmallVec::as_slice)
    }

    /// The chance that a component is up and none of its risks has struck.
    ///
    /// Several such events are positively correlated, so their product is a lower bound for all at once.
    pub(crate) fn working(
        &self,
        component: Component,
        chances: &ByComponent<Probability>,
    ) -> Probability {
        self.of(component)
            .iter()
            .fold(chances[component], |all, &risk| all.and(chances[risk.into()]))
    }

    /// Whether a component works, when just the components and stand-ins that are `up` are.
    pub(crate) fn works(&self, component: Component, up: impl Fn(Component) -> bool) -> bool {
        up(component) && self.of(component).iter().all(|&risk| up(risk.into()))
    }
}
