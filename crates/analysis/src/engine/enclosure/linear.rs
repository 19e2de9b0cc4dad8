//! Bounds that take no sweep, and so hold a place for networks of any width.

use netrel_graph::{Graph, Probability, VertexId};

use super::Enclosure;
use crate::engine::{
    problem::{Chances, Problem},
    routes::likeliest_routes,
};

/// From one way for the network to work, and from ways for it to fail that share no edge.
/// The time is linear. With fewer than two terminals it says nothing.
pub(crate) fn linear_bounds(
    Problem { graph, terminals, chances, risks, .. }: &Problem,
) -> Enclosure {
    if terminals.len() < 2 {
        return Enclosure::ANYTHING;
    }
    let worst = tree(graph, terminals, &|component| risks.working(component, chances));
    let best = no_terminal_alone(graph, terminals, &|component| chances[component]);
    Enclosure::reduced(
        worst,
        best,
        2 * graph.edge_count() + graph.vertex_count() + risks.memberships(),
    )
}

/// For each customer, from its likeliest route and from its own edges.
pub(in crate::engine) fn customer_bounds(problem: &Problem) -> Vec<Enclosure> {
    let Problem { graph, chances, customers, .. } = problem;
    if customers.is_empty() {
        return Vec::new();
    }
    let mut routes = vec![(Probability::ZERO, 0); graph.vertex_count()];
    for route in likeliest_routes(problem, chances) {
        routes[route.end.index()] = (route.works, route.factors);
    }
    // With one source, every other customer needs a way out of that.
    let only_source = match graph.incident(problem.terminals[0]) {
        [feed] => Some(feed.neighbour),
        _ => None,
    };
    let is_left = only_source.map_or(Probability::ONE, |source| {
        let steps =
            graph.incident(source).iter().filter(|step| step.neighbour != problem.terminals[0]);
        let ways_out = steps.filter(|step| graph.ends(step.edge).leads_from(source));
        ways_out
            .fold(Probability::ZERO, |any, step| any.or(chances[step.edge.into()]))
            .and(chances[source.into()])
    });
    let source_degree = only_source.map_or(0, |source| graph.degree(source));
    let bounds = |vertex: VertexId| {
        let (worst, factors) = routes[vertex.index()];
        let ways_in = graph
            .incident(vertex)
            .iter()
            .filter(|step| graph.ends(step.edge).leads_from(step.neighbour));
        let is_entered =
            ways_in.fold(Probability::ZERO, |any, step| any.or(chances[step.edge.into()]));
        let own = is_entered.and(chances[vertex.into()]);
        let best = if only_source != Some(vertex) && is_left < own { is_left } else { own };
        Enclosure::reduced(worst, best, factors + graph.degree(vertex) + source_degree)
    };
    customers.iter().map(|customer| bounds(customer.vertex)).collect()
}

/// The chance that one tree of shortest routes from the source works.
fn tree(graph: &Graph, terminals: &[VertexId], chances: &Chances<'_>) -> Probability {
    let mut entries = vec![None; graph.vertex_count()];
    graph.breadth_first(&terminals[..1], |from, step| {
        let passable = graph.ends(step.edge).leads_from(from);
        entries[step.neighbour.index()] = passable.then_some(step.edge);
        passable
    });
    let (mut in_tree, mut works) = (graph.flags(&terminals[..1]), chances(terminals[0].into()));
    for mut vertex in terminals.iter().copied() {
        while !std::mem::replace(&mut in_tree[vertex.index()], true) {
            let Some(edge) = entries[vertex.index()] else { return Probability::ZERO };
            works = works.and(chances(vertex.into())).and(chances(edge.into()));
            vertex = graph.ends(edge).other(vertex);
        }
    }
    works
}

/// The chance that each of some terminals, no two of them neighbours, keeps at least one edge.
fn no_terminal_alone(graph: &Graph, terminals: &[VertexId], chances: &Chances<'_>) -> Probability {
    let mut by_degree = terminals.to_vec();
    by_degree.sort_by_key(|&terminal| graph.degree(terminal));
    let (mut taken, mut works) = (vec![false; graph.vertex_count()], Probability::ONE);
    for terminal in by_degree {
        let steps = graph.incident(terminal);
        if steps.iter().all(|step| !taken[step.neighbour.index()]) {
            taken[terminal.index()] = true;
            works = works.and(
                steps.iter().fold(Probability::ZERO, |any, step| any.or(chances(step.edge.into()))),
            );
        }
    }
    works
}
