//! Exact reductions: a smaller question with the same answer.

mod certain;
mod local;

use crate::{Component, EdgeId, Graph, Probability, VertexId, simplify::visit_valid_blocks};
use certain::Uncertain;
use local::Reducer;

/// A question that reduces no further. Its terminals are perfect.
#[derive(Clone, Debug)]
pub struct Piece {
    graph: Graph,
    terminals: Vec<VertexId>,
    edges: Vec<(EdgeId, Probability)>,
    vertices: Vec<(VertexId, Probability)>,
}

impl Piece {
    /// The piece, in its own ids.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The vertices to connect. The first is the source.
    pub fn terminals(&self) -> &[VertexId] {
        &self.terminals
    }

    /// The chance that one of the piece's components works.
    pub fn probability(&self, component: Component) -> Probability {
        match component {
            Component::Edge(edge) => self.edges[edge.index()].1,
            Component::Vertex(vertex) => self.vertices[vertex.index()].1,
        }
    }

    /// The first of the caller's edges that were merged into `edge`. It grows with `edge`.
    pub fn original_edge(&self, edge: EdgeId) -> EdgeId {
        self.edges[edge.index()].0
    }

    /// The first of the caller's vertices that were merged into `vertex`. It grows with `vertex`.
    pub fn original_vertex(&self, vertex: VertexId) -> VertexId {
        self.vertices[vertex.index()].0
    }
}

/// A reliability, as a known factor times the reliabilities of independent pieces.
#[derive(Clone, Debug)]
pub struct Reduction {
    factor: Probability,
    pieces: Vec<Piece>,
}

impl Reduction {
    /// The reliability of all that was reduced away.
    pub fn factor(&self) -> Probability {
        self.factor
    }

    /// What remains to be solved.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }
}

/// Reduces the question whether the first terminal reaches all the others.
///
/// It removes what never works, contracts what never fails, splits the rest at its articulation
/// vertices, and applies series, parallel, degree-one and degree-two reductions to each block.
/// All of them are exact with failing vertices and directed edges. Time is near linear.
///
/// ```
/// use netrel_graph::{Component, Probability, generate, reduce};
///
/// let ring = generate::ring(1000)?;
/// let link = Probability::from_q(1e-20)?;
/// let reduced = reduce(&ring.graph(), &ring.all_vertices(), |component| match component {
///     Component::Edge(_) => link,
///     Component::Vertex(_) => Probability::ONE,
/// });
/// assert!(reduced.pieces().is_empty());
/// assert!((reduced.factor().q() / 4.995e-35 - 1.0).abs() < 1e-12);
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
///
/// # Panics
/// If a terminal is not a vertex of `graph`.
pub fn reduce(
    graph: &Graph,
    terminals: &[VertexId],
    probability: impl Fn(Component) -> Probability,
) -> Reduction {
    let question = Uncertain::new(graph, terminals, &probability);
    let (mut factor, mut pieces) = (question.factor, Vec::new());
    let mut reducer = Reducer::new(&question);
    let connected =
        visit_valid_blocks(&question.graph, &question.terminals, |top, edges, needed| {
            let (settled, piece) = reducer.reduce(top, edges, needed);
            factor = factor.and(settled);
            pieces.extend(piece);
        });
    if !connected || factor.is_zero() {
        return Reduction { factor: Probability::ZERO, pieces: Vec::new() };
    }
    Reduction { factor, pieces }
}
