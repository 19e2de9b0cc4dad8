//! The likeliest route from a vertex to each other one.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_graph::{EdgeId, Incidence, Probability, VertexId};

use super::problem::{Probabilities, Problem};

#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) end: VertexId,
    /// The last edge, and the place of the route that it extends. The start's own has neither.
    pub(super) last: Option<(EdgeId, usize)>,
    /// The chance that all of it works, the start aside, or less if it meets a risk twice.
    pub(super) works: Probability,
}

/// The routes from the source. Each comes after the one that it extends.
pub(super) fn likeliest_routes(problem: &Problem, chances: &Probabilities) -> Vec<Route> {
    let leads = |from, step: Incidence| problem.graph.ends(step.edge).leads_from(from);
    RouteSearch::new(problem, chances).run(problem.terminals[0], None, leads)
}

/// Dijkstra's search. A run takes time only for what it visits.
pub(super) struct RouteSearch<'a> {
    problem: &'a Problem,
    chances: &'a Probabilities,
    is_settled: Vec<bool>,
    /// The edges that all runs have looked at.
    pub(super) work: usize,
}

impl<'a> RouteSearch<'a> {
    pub(super) fn new(problem: &'a Problem, chances: &'a Probabilities) -> Self {
        Self { problem, chances, is_settled: vec![false; problem.graph.vertex_count()], work: 0 }
    }

    /// The routes from `start` by `passable` steps, the likeliest first, as far as that to `goal`.
    pub(super) fn run(
        &mut self,
        start: VertexId,
        goal: Option<VertexId>,
        passable: impl Fn(VertexId, Incidence) -> bool,
    ) -> Vec<Route> {
        let Problem { graph, risks, .. } = self.problem;
        let mut found = vec![Route { end: start, last: None, works: Probability::ONE }];
        let mut routes = Vec::new();
        // The bits of chances are in the order of their values.
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, index))) = queue.pop() {
            let route: Route = found[index];
            if std::mem::replace(&mut self.is_settled[route.end.index()], true) {
                continue;
            }
            routes.push(route);
            if goal == Some(route.end) {
                break;
            }
            self.work += graph.degree(route.end);
            for &step in graph.incident(route.end) {
                if !self.is_settled[step.neighbour.index()] && passable(route.end, step) {
                    let works = [step.edge.into(), step.neighbour.into()]
                        .iter()
                        .fold(route.works, |all, &part| all.and(risks.working(part, self.chances)));
                    queue.push(Reverse((works.q().to_bits(), found.len())));
                    let last = Some((step.edge, routes.len() - 1));
                    found.push(Route { end: step.neighbour, last, works });
                }
            }
        }
        for route in &routes {
            self.is_settled[route.end.index()] = false;
        }
        routes
    }
}
