//! Lower bounds on the chance of connection, from routes that share nothing that can fail.
//!
//! Every route to a vertex passes its dominators in turn. Each leg, from one dominator to the next, is
//! broken only if all of some disjoint routes across it are, and those break independently. The legs
//! may share risks, but each works more often the more is up. So by Harris's inequality they all work
//! at least as often as the product of their chances.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Component, Incidence, Probability, VertexId};

use crate::engine::{
    by_component::ByComponent, dominators::Dominators, enclosure::Enclosure, problem::Problem,
    routes::RouteSearch,
};

/// Bounds for each customer or, if there are none, one for all terminals together; and the number of
/// edges that the searches looked at. A leg gets no more routes once it breaks with a `negligible` chance.
pub(in crate::engine) fn disjoint_routes(
    problem: &Problem,
    negligible: f64,
    budget: &Budget,
) -> Result<(Vec<Enclosure>, usize), LimitError> {
    let Problem { graph, terminals, customers, chances, risks, .. } = problem;
    let tree = &Dominators::new(graph, terminals[0]);
    let ends = || customers.iter().map(|customer| customer.vertex);
    let Some(needed) = tree.with_dominators(terminals.iter().copied().chain(ends())) else {
        return Ok((vec![Enclosure::ANYTHING; customers.len().max(1)], 0));
    };
    let search = RouteSearch::new(problem, chances);
    let mut legs = Legs { problem, tree, search, is_taken: chances.map(|_, _| false), factors: 0 };
    let (mut each, mut all) = (vec![Probability::ONE; graph.vertex_count()], Probability::ONE);
    for (done, &vertex) in needed.iter().enumerate() {
        budget.report("finding routes", done, Some(needed.len()), 0)?;
        let mut own = risks.working(vertex.into(), chances);
        legs.factors += 1 + risks.of(vertex.into()).len();
        if let Some(parent) = tree.parent(vertex) {
            own =
                own.and(legs.working(parent, vertex, negligible / needed.len() as f64, budget)?);
            each[vertex.index()] = each[parent.index()];
        }
        (each[vertex.index()], all) = (each[vertex.index()].and(own), all.and(own));
    }
    let worst = if customers.is_empty() {
        vec![all]
    } else {
        ends().map(|end| each[end.index()]).collect()
    };
    let bounds = worst.into_iter().map(|worst| Enclosure::at_least(worst, legs.factors));
    Ok((bounds.collect(), legs.search.work))
}

struct Legs<'a> {
    problem: &'a Problem,
    tree: &'a Dominators,
    search: RouteSearch<'a>,
    /// What the routes across this leg have used so far.
    is_taken: ByComponent<bool>,
    /// How many chances have been multiplied.
    factors: usize,
}

impl Legs<'_> {
    /// The chance that one of some disjoint routes from `start` to `end` works, the two ends aside.
    fn working(
        &mut self,
        start: VertexId,
        end: VertexId,
        negligible: f64,
        budget: &Budget,
    ) -> Result<Probability, LimitError> {
        let (Problem { graph, chances, risks, .. }, tree) = (self.problem, self.tree);
        let (mut any, mut taken) = (Probability::ZERO, Vec::new());
        while any.q() > negligible {
            budget.check()?;
            let is_free = |part| risks.works(part, |variable| !self.is_taken[variable]);
            // Backwards, the search cannot stray from the leg.
            let routes =
                self.search.run(end, Some(start), |_, Incidence { edge, neighbour, .. }| {
                    graph.ends(edge).leads_from(neighbour)
                        && tree.reaches(neighbour)
                        && !tree.dominates(end, neighbour)
                        && is_free(edge.into())
                        && (neighbour == start || is_free(neighbour.into()))
                });
            let Some(mut route) = routes.last().filter(|route| route.end == start) else { break };
            let mut works = Probability::ONE;
            while let Some((edge, before)) = route.last {
                route = &routes[before];
                let inner = (route.end != end).then_some(Component::from(route.end));
                for part in inner.into_iter().chain([edge.into()]) {
                    for variable in risks.of(part).iter().map(|&risk| risk.into()).chain([part]) {
                        if !chances[variable].is_one()
                            && !std::mem::replace(&mut self.is_taken[variable], true)
                        {
                            works = works.and(chances[variable]);
                            taken.push(variable);
                        }
                    }
                }
            }
            any = any.or(works);
        }
        self.factors += 2 * taken.len();
        for variable in taken {
            self.is_taken[variable] = false;
        }
        Ok(any)
    }
}
