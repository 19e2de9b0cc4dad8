//! Settling the components whose state is known or cannot matter.

use crate::{Component, EdgeId, Ends, Graph, Probability, VertexId};

/// A question with the caller's ids, in which every settled edge has become a self-loop.
pub(super) struct Uncertain {
    pub(super) graph: Graph,
    pub(super) terminals: Vec<VertexId>,
    pub(super) edges: Vec<Probability>,
    /// Terminals are perfect here.
    pub(super) vertices: Vec<Probability>,
    /// The chance that all the terminals work.
    pub(super) factor: Probability,
}

impl Uncertain {
    pub(super) fn new(
        graph: &Graph,
        terminals: &[VertexId],
        probability: &dyn Fn(Component) -> Probability,
    ) -> Self {
        let edges: Vec<_> = graph.edges().map(|(edge, _)| probability(edge.into())).collect();
        let mut vertices: Vec<_> = graph.vertices().map(|v| probability(v.into())).collect();
        let factor = terminals.iter().fold(Probability::ONE, |factor, terminal| {
            factor.and(std::mem::replace(&mut vertices[terminal.index()], Probability::ONE))
        });

        let possible = |edge: EdgeId| {
            let ends = graph.ends(edge).both();
            !edges[edge.index()].is_zero()
                && ends.iter().all(|end| !vertices[end.index()].is_zero())
        };
        let on_route = graph.is_directed().then(|| on_route(graph, terminals, &possible));
        let useful = |edge: EdgeId, ends: Ends| {
            possible(edge)
                && on_route.as_ref().is_none_or(|on| ends.both().iter().all(|v| on[v.index()]))
        };

        let mut merged = Merged(graph.vertices().collect());
        for (edge, ends) in graph.edges().filter(|(edge, _)| edges[edge.index()].is_one()) {
            let perfect_ends = ends.both().iter().all(|end| vertices[end.index()].is_one());
            if perfect_ends && !ends.is_directed() && useful(edge, ends) {
                merged.join(ends);
            }
        }
        let kept = graph.edges().map(|(edge, ends)| {
            if useful(edge, ends) {
                ends.map(|end| merged.first(end))
            } else {
                ends.map(|_| ends.source())
            }
        });
        let graph = Graph::new(graph.vertex_count(), kept.collect());
        let terminals = terminals.iter().map(|&terminal| merged.first(terminal)).collect();
        Self { graph, terminals, edges, vertices, factor }
    }
}

/// Whether each vertex is both reached from the source and leads to a terminal.
fn on_route(graph: &Graph, terminals: &[VertexId], possible: &dyn Fn(EdgeId) -> bool) -> Vec<bool> {
    let reached = graph.breadth_first(&terminals[..terminals.len().min(1)], |from, step| {
        possible(step.edge) && graph.ends(step.edge).leads_from(from)
    });
    let is_reached = graph.flags(&reached);
    let is_terminal = graph.flags(terminals);
    let goals: Vec<_> = reached.into_iter().filter(|vertex| is_terminal[vertex.index()]).collect();
    graph.flags(&graph.breadth_first(&goals, |_, step| {
        possible(step.edge)
            && is_reached[step.neighbour.index()]
            && graph.ends(step.edge).leads_from(step.neighbour)
    }))
}

/// Sets of vertices that are always connected, each known by its first vertex.
struct Merged(Vec<VertexId>);

impl Merged {
    fn first(&mut self, mut vertex: VertexId) -> VertexId {
        while self.0[vertex.index()] != vertex {
            let grandparent = self.0[self.0[vertex.index()].index()];
            self.0[vertex.index()] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    fn join(&mut self, ends: Ends) {
        let [u, v] = ends.both().map(|end| self.first(end));
        self.0[u.max(v).index()] = u.min(v);
    }
}
