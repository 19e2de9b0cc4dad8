//! The variables of an expansion, and the branches that they guard.

use netrel_bdd::{Function, Manager, ManagerError, Odds};
use netrel_graph::{Component, EdgeId, Graph, Probability, VertexId};

use super::settings::Kind;
use crate::engine::problem::{Ordered, Probabilities, odds};

/// What stands for a component in a function.
#[derive(Clone, Copy, Debug)]
enum Term {
    Certain(bool),
    Variable(usize),
}

/// A variable for each uncertain component: the edges in their order, and each vertex just
/// before its first edge. A breadth-first order of the edges is thus one of the vertices too.
#[derive(Debug)]
pub(super) struct Variables {
    edges: Vec<Term>,
    vertices: Vec<Term>,
    odds: Vec<Odds>,
}

impl Variables {
    pub(super) fn new(ordered: &Ordered, probabilities: &Probabilities) -> Self {
        let (part, graph) = (&ordered.part, ordered.part.graph());
        let mut variables = Self {
            edges: vec![Term::Certain(false); graph.edge_count()],
            vertices: vec![Term::Certain(false); graph.vertex_count()],
            odds: Vec::new(),
        };
        let mut met = vec![false; graph.vertex_count()];
        let along_edges = ordered.order.iter().flat_map(|&edge| {
            let [u, v] = graph.ends(edge).both();
            [u.into(), v.into(), edge.into()]
        });
        let isolated = graph.vertices().map(Component::from);
        for component in [ordered.root.into()].into_iter().chain(along_edges).chain(isolated) {
            match component {
                Component::Edge(edge) => {
                    let probability = probabilities[part.edges()[edge.index()].into()];
                    variables.edges[edge.index()] = variables.term(probability);
                }
                Component::Vertex(vertex) if !met[vertex.index()] => {
                    met[vertex.index()] = true;
                    let probability = probabilities[part.vertices()[vertex.index()].into()];
                    variables.vertices[vertex.index()] = variables.term(probability);
                }
                Component::Vertex(_) => {}
            }
        }
        variables
    }

    fn term(&mut self, probability: Probability) -> Term {
        if probability.is_one() || probability.is_zero() {
            return Term::Certain(probability.is_one());
        }
        self.odds.push(odds(probability));
        Term::Variable(self.odds.len() - 1)
    }

    /// The odds of each variable.
    pub(super) fn odds(&self) -> &[Odds] {
        &self.odds
    }

    /// The function that is true where `component` works.
    pub(super) fn works(
        &self,
        component: impl Into<Component>,
        manager: &mut Manager,
    ) -> Result<Function, ManagerError> {
        let term = match component.into() {
            Component::Edge(edge) => self.edges[edge.index()],
            Component::Vertex(vertex) => self.vertices[vertex.index()],
        };
        match term {
            Term::Certain(works) => Ok(Function::constant(works)),
            Term::Variable(variable) => manager.variable(variable),
        }
    }

    /// The ways to move the source on from `vertex`.
    pub(super) fn branches(
        &self,
        kind: Kind,
        graph: &Graph,
        vertex: VertexId,
        manager: &mut Manager,
    ) -> Result<Vec<Branch>, ManagerError> {
        let mut steps = graph.incident(vertex).to_vec();
        steps.retain(|step| graph.ends(step.edge).leads_from(vertex));
        steps.sort_by_key(|step| step.neighbour);
        let mut branches = Vec::new();
        for parallel in steps.chunk_by(|a, b| kind == Kind::Node && a.neighbour == b.neighbour) {
            let neighbour = parallel[0].neighbour;
            let link = self.any_works(parallel.iter().map(|step| step.edge), manager)?;
            let arrival = self.works(neighbour, manager)?;
            let guard = manager.and(link, arrival)?;
            if guard != Function::FALSE {
                branches.push(Branch { neighbour, guard });
            }
        }
        Ok(branches)
    }

    fn any_works(
        &self,
        edges: impl DoubleEndedIterator<Item = EdgeId>,
        manager: &mut Manager,
    ) -> Result<Function, ManagerError> {
        edges.rev().try_fold(Function::FALSE, |any, edge| {
            let works = self.works(edge, manager)?;
            manager.or(any, works)
        })
    }
}

/// A move of the source to a neighbour.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub(super) neighbour: VertexId,
    /// True where the way there, and the neighbour itself, work.
    pub(super) guard: Function,
}
