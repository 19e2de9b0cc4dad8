//! The likeliest route from a source to each vertex.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_graph::{EdgeId, Probability, VertexId};

use super::problem::{Probabilities, Problem};

#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) end: VertexId,
    /// The last edge, and the place of the route that it extends. The source's own has neither.
    pub(super) last: Option<(EdgeId, usize)>,
    /// The chance that all of it works, the source aside, or less if it meets a risk twice.
    pub(super) works: Probability,
    /// How many chances that is the product of.
    pub(super) factors: usize,
}

/// Dijkstra's search. Each route comes after the one that it extends.
pub(super) fn likeliest_routes(problem: &Problem, chances: &Probabilities) -> Vec<Route> {
    let Problem { graph, terminals, risks, .. } = problem;
    let mut found =
        vec![Route { end: terminals[0], last: None, works: Probability::ONE, factors: 0 }];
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
                let parts = [step.edge.into(), step.neighbour.into()];
                let works = parts
                    .iter()
                    .fold(route.works, |all, &part| all.and(risks.working(part, chances)));
                let factors =
                    parts.iter().fold(route.factors, |sum, &part| sum + 1 + risks.of(part).len());
                queue.push(Reverse((works.q().to_bits(), found.len())));
                found.push(Route {
                    end: step.neighbour,
                    last: Some((step.edge, routes.len())),
                    works,
                    factors,
                });
            }
        }
        routes.push(route);
    }
    routes
}
