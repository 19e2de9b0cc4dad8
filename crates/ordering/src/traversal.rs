//! The six depth-first and breadth-first heuristics.

use std::collections::VecDeque;

use netrel_graph::{EdgeId, Graph, Incidence, VertexId};

use crate::OrderRequest;

/// The order in which a vertex's successors are taken.
#[derive(Clone, Copy)]
pub(crate) enum Successors {
    ByIndex,
    IncreasingDegree,
    DecreasingDegree,
}

impl Successors {
    fn of(self, graph: &Graph, vertex: VertexId) -> Vec<Incidence> {
        let mut steps = graph.incident(vertex).to_vec();
        steps.sort_unstable_by_key(|step| {
            let rank = match self {
                Self::ByIndex => 0,
                Self::IncreasingDegree => graph.degree(step.neighbour),
                Self::DecreasingDegree => usize::MAX - graph.degree(step.neighbour),
            };
            (rank, step.neighbour, step.edge)
        });
        steps
    }
}

/// The edges numbered and the vertices met so far.
struct Numbering {
    order: Vec<EdgeId>,
    numbered: Vec<bool>,
    met: Vec<bool>,
}

impl Numbering {
    /// Runs `traverse` from the root, and then from each vertex that is still unmet.
    fn run(
        request: &OrderRequest<'_>,
        mut traverse: impl FnMut(&mut Self, VertexId),
    ) -> Vec<EdgeId> {
        let graph = request.graph();
        let mut numbering = Self {
            order: Vec::with_capacity(graph.edge_count()),
            numbered: vec![false; graph.edge_count()],
            met: vec![false; graph.vertex_count()],
        };
        for start in request.root().into_iter().chain(graph.vertices()) {
            if numbering.meet(start) {
                traverse(&mut numbering, start);
            }
        }
        numbering.order.extend(graph.edges().filter(|(_, ends)| ends.is_loop()).map(|(id, _)| id));
        numbering.order
    }

    fn meet(&mut self, vertex: VertexId) -> bool {
        !std::mem::replace(&mut self.met[vertex.index()], true)
    }

    /// Numbers the edge if it has no number, and says whether it leads to a new vertex.
    fn follow(&mut self, step: Incidence) -> bool {
        if !std::mem::replace(&mut self.numbered[step.edge.index()], true) {
            self.order.push(step.edge);
        }
        self.meet(step.neighbour)
    }
}

pub(crate) fn depth_first(request: &OrderRequest<'_>, successors: Successors) -> Vec<EdgeId> {
    Numbering::run(request, |numbering, start| {
        let mut pending: Vec<_> = successors.of(request.graph(), start).into_iter().rev().collect();
        while let Some(step) = pending.pop() {
            if numbering.follow(step) {
                pending.extend(successors.of(request.graph(), step.neighbour).into_iter().rev());
            }
        }
    })
}

pub(crate) fn breadth_first(request: &OrderRequest<'_>, successors: Successors) -> Vec<EdgeId> {
    Numbering::run(request, |numbering, start| {
        let mut queue = VecDeque::from([start]);
        while let Some(vertex) = queue.pop_front() {
            for step in successors.of(request.graph(), vertex) {
                if numbering.follow(step) {
                    queue.push_back(step.neighbour);
                }
            }
        }
    })
}
