//! One choice of probabilities for a model to evaluate.

use netrel_graph::{Component, Network, NetworkError, Probability};

use crate::{
    AnalysisError,
    engine::{by_component::ByComponent, problem::probabilities},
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
pub struct Scenario(pub(super) ByComponent<Probability>);

impl Scenario {
    /// The network's own probabilities. Vertices without one are perfect.
    ///
    /// # Errors
    /// If an edge has no probability.
    pub fn of(network: &Network) -> Result<Self, AnalysisError> {
        probabilities(network).map(Self)
    }

    /// One probability for all the network's edges, and one for all its vertices.
    pub fn uniform(network: &Network, edges: Probability, vertices: Probability) -> Self {
        Self(ByComponent {
            edges: vec![edges; network.edge_count()],
            vertices: vec![vertices; network.vertex_count()],
        })
    }

    /// A component's probability, unless the id is not of this network.
    pub fn get(&self, component: impl Into<Component>) -> Option<Probability> {
        self.0.get(component.into())
    }

    /// Changes a component's probability.
    ///
    /// # Errors
    /// If the id is not of this network.
    pub fn set(
        &mut self,
        component: impl Into<Component>,
        probability: Probability,
    ) -> Result<(), AnalysisError> {
        let component = component.into();
        self.0.get(component).ok_or(NetworkError::UnknownComponent(component))?;
        self.0[component] = probability;
        Ok(())
    }

    /// Takes a component as known to work.
    ///
    /// # Errors
    /// As [`set`](Self::set).
    pub fn set_up(&mut self, component: impl Into<Component>) -> Result<(), AnalysisError> {
        self.set(component, Probability::ONE)
    }

    /// Takes a component as known to have failed.
    ///
    /// # Errors
    /// As [`set`](Self::set).
    pub fn set_down(&mut self, component: impl Into<Component>) -> Result<(), AnalysisError> {
        self.set(component, Probability::ZERO)
    }

    /// The edges' probabilities by index.
    pub fn edges(&self) -> &[Probability] {
        &self.0.edges
    }

    /// The vertices' probabilities by index.
    pub fn vertices(&self) -> &[Probability] {
        &self.0.vertices
    }

    /// The edges' probabilities by index, to change many at once.
    pub fn edges_mut(&mut self) -> &mut [Probability] {
        &mut self.0.edges
    }

    /// The vertices' probabilities by index, to change many at once.
    pub fn vertices_mut(&mut self) -> &mut [Probability] {
        &mut self.0.vertices
    }
}
