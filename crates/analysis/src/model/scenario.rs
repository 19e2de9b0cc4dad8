//! One choice of probabilities for a model to evaluate.

use netrel_graph::{Cause, Component, Network, NetworkError, Probability, VertexId};

use crate::{
    AnalysisError,
    engine::{by_component::ByComponent, problem::probabilities, risks::risk_count},
};

/// A probability for every edge and vertex of a network, to be changed between evaluations.
///
/// ```
/// use netrel_analysis::Scenario;
/// use netrel_graph::{Network, Probability};
///
/// let network = Network::from_edges([("a", "b"), ("b", "c")])?;
/// let mut scenario = Scenario::uniform(&network, "0.99".parse()?, Probability::ONE);
/// scenario.set_down(network.find("b")?)?;
/// assert_eq!(scenario.get(network.find("b")?), Some(Probability::ZERO));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// With the risks' stand-ins.
    pub(super) chances: ByComponent<Probability>,
    pub(super) vertex_count: usize,
}

impl Scenario {
    /// The network's own probabilities. Vertices without one are perfect.
    ///
    /// # Errors
    /// If an edge has no probability.
    pub fn of(network: &Network) -> Result<Self, AnalysisError> {
        Ok(Self { chances: probabilities(network)?, vertex_count: network.vertex_count() })
    }

    /// One probability for all the network's edges, and one for all its vertices. Shared risks keep their own.
    pub fn uniform(network: &Network, edges: Probability, vertices: Probability) -> Self {
        let risks = network.risks().take(risk_count(network));
        let mut vertices = vec![vertices; network.vertex_count()];
        vertices.extend(risks.map(|(_, risk)| risk.probability().unwrap_or(Probability::ONE)));
        let chances = ByComponent { edges: vec![edges; network.edge_count()], vertices };
        Self { chances, vertex_count: network.vertex_count() }
    }

    /// A component's or a risk's probability, unless the id is not of this network.
    pub fn get(&self, cause: impl Into<Cause>) -> Option<Probability> {
        Some(self.chances[self.variable(cause.into()).ok()?])
    }

    /// Changes a component's or a risk's probability.
    ///
    /// # Errors
    /// If the id is not of this network.
    pub fn set(
        &mut self,
        cause: impl Into<Cause>,
        probability: Probability,
    ) -> Result<(), AnalysisError> {
        let variable = self.variable(cause.into())?;
        self.chances[variable] = probability;
        Ok(())
    }

    /// What stands for a component or a risk in the diagram.
    pub(super) fn variable(&self, cause: Cause) -> Result<Component, NetworkError> {
        match cause {
            Cause::Risk(risk) if risk.index() < self.risks().len() => {
                Ok(VertexId::new(self.vertex_count + risk.index()).into())
            }
            Cause::Risk(risk) => Err(NetworkError::UnknownRisk(risk)),
            Cause::Component(own @ Component::Edge(edge)) if edge.index() < self.edges().len() => {
                Ok(own)
            }
            Cause::Component(own @ Component::Vertex(vertex))
                if vertex.index() < self.vertex_count =>
            {
                Ok(own)
            }
            Cause::Component(other) => Err(NetworkError::UnknownComponent(other)),
        }
    }

    /// The shared risks' probabilities by index. There are none if the network gave no risk one.
    pub fn risks(&self) -> &[Probability] {
        &self.chances.vertices[self.vertex_count..]
    }

    /// The shared risks' probabilities by index, to change them.
    pub fn risks_mut(&mut self) -> &mut [Probability] {
        &mut self.chances.vertices[self.vertex_count..]
    }

    /// Takes a component as known to work, or a risk as known not to have struck.
    ///
    /// # Errors
    /// As [`set`](Self::set).
    pub fn set_up(&mut self, cause: impl Into<Cause>) -> Result<(), AnalysisError> {
        self.set(cause, Probability::ONE)
    }

    /// Takes a component as known to have failed, or a risk as known to have struck.
    ///
    /// # Errors
    /// As [`set`](Self::set).
    pub fn set_down(&mut self, cause: impl Into<Cause>) -> Result<(), AnalysisError> {
        self.set(cause, Probability::ZERO)
    }

    /// The edges' probabilities by index.
    pub fn edges(&self) -> &[Probability] {
        &self.chances.edges
    }

    /// The vertices' probabilities by index.
    pub fn vertices(&self) -> &[Probability] {
        &self.chances.vertices[..self.vertex_count]
    }

    /// The edges' probabilities by index, to change many at once.
    pub fn edges_mut(&mut self) -> &mut [Probability] {
        &mut self.chances.edges
    }

    /// The vertices' probabilities by index, to change many at once.
    pub fn vertices_mut(&mut self) -> &mut [Probability] {
        &mut self.chances.vertices[..self.vertex_count]
    }
}
