//! The likeliest route from a source to each vertex.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_graph::{EdgeId, Graph, Probability, VertexId};

use super::problem::Probabilities;

#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) end: VertexId,
    /// The last edge, and the place of the route that it extends. The source's own has neither.
    pub(super) last: Option<(EdgeId, usize)>,
    /// The chance that all of it is up, the source aside.
    pub(super) works: Probability,
    pub(super) edges: usize,
}

/// Dijkstra's search. Each route comes after the one that it extends.
pub(super) fn likeliest_routes(
    graph: &Graph,
    source: VertexId,
    chances: &Probabilities,
) -> Vec<Route> {
    let mut found = vec![Route { end: source, last: None, works: Probability::ONE, edges: 0 }];
    let (mut routes, mut is_settled) = (Vec::new(), vec![false; graph.vertex_count()]);
    // The bits of chances are in the order of their values.
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((_, index))) = queue.pop() {
        let route: Route = found[index];
        if std::mem::replace(&mut is_settled[route.end.index()], true) {
            continue;
        }
        for step in graph.incident(route.end) {
            if !is_settled[step.neighbour.index()] && graph.ends(step.edge).leads_from(route.end) {
                let works =
                    route.works.and(chances[step.edge.into()]).and(chances[step.neighbour.into()]);
                queue.push(Reverse((works.q().to_bits(), found.len())));
                found.push(Route {
                    end: step.neighbour,
                    last: Some((step.edge, routes.len())),
                    works,
                    edges: route.edges + 1,
                });
            }
        }
        routes.push(route);
    }
    routes
}
