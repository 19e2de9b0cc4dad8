//! Minimal sets, held as a diagram and listed on demand.

use netrel_graph::{Cause, Component, EdgeId, RiskId, VertexId};

use super::family::Family;
use crate::{AnalysisError, Approach, Count, engine::by_component::ByComponent};

/// One minimal cut or path.
#[derive(Clone, Debug, PartialEq)]
pub struct MinimalSet {
    edges: Vec<EdgeId>,
    vertices: Vec<VertexId>,
    risks: Vec<RiskId>,
    probability: Option<f64>,
}

impl MinimalSet {
    /// Its edges, by increasing id.
    pub fn edges(&self) -> &[EdgeId] {
        &self.edges
    }

    /// Its vertices, by increasing id. Only those that can fail are ever in a set.
    pub fn vertices(&self) -> &[VertexId] {
        &self.vertices
    }

    /// Its shared risks, by increasing id: in a cut they have struck, and in a path they have not.
    pub fn risks(&self) -> &[RiskId] {
        &self.risks
    }

    /// Its edges, vertices and risks, in that order.
    pub fn members(&self) -> impl Iterator<Item = Cause> {
        let (edges, vertices) =
            (self.edges.iter().map(|&e| e.into()), self.vertices.iter().map(|&v| v.into()));
        edges.chain(vertices).chain(self.risks.iter().map(|&risk| risk.into()))
    }

    /// The number of its edges, vertices and risks.
    pub fn size(&self) -> usize {
        self.edges.len() + self.vertices.len() + self.risks.len()
    }

    /// The chance that all of a cut is down, or all of a path up.
    /// `None` unless every edge of the network has a probability.
    pub fn probability(&self) -> Option<f64> {
        self.probability
    }
}

/// All minimal cuts or paths within a size, in far less memory than a list would take.
#[derive(Clone, Debug)]
pub struct MinimalSets {
    pub(super) family: Family,
    /// The component of each height above 0.
    pub(super) components: Vec<Component>,
    /// The stand-in of the first risk.
    pub(super) first_risk: usize,
    pub(super) count: Count,
    pub(super) approach: Approach,
    /// Each component's chance of doing what the sets need of it, or why that is not known.
    pub(super) chances: Result<ByComponent<f64>, AnalysisError>,
}

impl MinimalSets {
    /// How many there are.
    pub fn count(&self) -> &Count {
        &self.count
    }

    /// How the answer was reached. It is always exact.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }

    pub(super) fn set_of(&self, components: impl Iterator<Item = Component>) -> MinimalSet {
        let mut components: Vec<_> = components.collect();
        components.sort_unstable();
        let chances = self.chances.as_ref().ok();
        let probability = chances.map(|chances| components.iter().map(|&c| chances[c]).product());
        let mut set =
            MinimalSet { edges: Vec::new(), vertices: Vec::new(), risks: Vec::new(), probability };
        for component in components {
            match component {
                Component::Edge(edge) => set.edges.push(edge),
                Component::Vertex(vertex) => match vertex.index().checked_sub(self.first_risk) {
                    Some(risk) => set.risks.push(RiskId::new(risk)),
                    None => set.vertices.push(vertex),
                },
            }
        }
        set
    }
}
