//! The bounds from single points of failure and from the likeliest routes.

use netrel_graph::{Ends, Graph, Probability, VertexId};

use super::single_points::{Series, SinglePoints};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        effects::Effects,
        enclosure::Enclosure,
        problem::{Probabilities, Problem, others_working},
        routes::likeliest_routes,
    },
};

pub(crate) struct FirstBounds<'a> {
    problem: &'a Problem,
    pub(super) cuts: SinglePoints,
    /// Those of the tree of likeliest routes, in which everything on a route is such a point.
    routes: SinglePoints,
}

/// What is known of one customer.
pub(crate) struct FirstOutage {
    pub(crate) bounds: Enclosure,
    /// How often in a year a single point of failure cuts it off, and the chance of any other outage.
    pub(crate) frequency: f64,
    pub(crate) undecided: f64,
}

impl<'a> FirstBounds<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let graph = &problem.graph;
        let unused = |(_, ends): (_, Ends)| Ends::new(ends.source(), ends.source(), false);
        let mut ends: Vec<_> = graph.edges().map(unused).collect();
        for route in likeliest_routes(problem, &problem.chances) {
            route.last.into_iter().for_each(|(edge, _)| ends[edge.index()] = graph.ends(edge));
        }
        let routes = SinglePoints::new(problem, &Graph::new(graph.vertex_count(), ends));
        Self { problem, cuts: SinglePoints::new(problem, graph), routes }
    }

    /// On the chance that all terminals are connected.
    pub(crate) fn of_terminals(&self) -> Enclosure {
        let Problem { graph, terminals, chances, .. } = self.problem;
        let [route, cuts] = [&self.routes, &self.cuts].map(|own| own.of_all(self.problem, chances));
        let alone = if terminals.len() > 1 {
            none_alone(graph, terminals, chances)
        } else {
            Probability::ONE
        };
        enclose(route, cuts, alone, graph.edge_count())
    }

    /// The same or, if there are customers, on the supply of one who is drawn by demand.
    pub(crate) fn of_question(&self) -> Result<Enclosure, AnalysisError> {
        if self.problem.customers.is_empty() {
            return Ok(self.of_terminals());
        }
        let each: Vec<_> = self.of_customers().iter().map(|own| own.bounds).collect();
        Enclosure::by_demand(&each, self.problem)
    }

    /// For each of the problem's customers.
    pub(crate) fn of_customers(&self) -> Vec<FirstOutage> {
        let Problem { graph, chances, customers, terminals, .. } = self.problem;
        let [routes, cuts] =
            [&self.routes, &self.cuts].map(|own| own.of_each(self.problem, chances));
        // By vertex, the chance that it and each of its dominators keeps one of several ways in.
        let (tree, mut entered) =
            (&self.cuts.tree, vec![(Probability::ONE, 0); graph.vertex_count()]);
        for [parent, vertex] in tree.outwards() {
            let (above, edges) = entered[parent.index()];
            let any = any_working(tree.feeds(graph, vertex).map(|feed| chances[feed.edge.into()]));
            let own = if tree.only_feed(vertex).is_some() { Probability::ONE } else { any };
            entered[vertex.index()] = (above.and(own), edges + graph.degree(vertex));
        }
        // With one source, every other customer needs a way out of that.
        let only_source = match graph.incident(terminals[0]) {
            [feed] => Some(feed.neighbour),
            _ => None,
        };
        let is_left = only_source.map_or(Probability::ONE, |source| {
            let steps = graph.incident(source).iter().filter(|step| step.neighbour != terminals[0]);
            let ways_out = steps.filter(|step| graph.ends(step.edge).leads_from(source));
            any_working(ways_out.map(|step| chances[step.edge.into()]))
        });
        let outage = |vertex: VertexId| {
            let (route, cuts) = (routes[vertex.index()], cuts[vertex.index()]);
            let (is_entered, edges) = entered[vertex.index()];
            let mut best = cuts.works.and(is_entered);
            if only_source != Some(vertex) && is_left < best {
                best = is_left;
            }
            let edges = edges + only_source.map_or(0, |source| graph.degree(source));
            let (frequency, undecided) = (cuts.works.p() * cuts.rate, left_open(route, cuts));
            FirstOutage { bounds: enclose(route, cuts, best, edges), frequency, undecided }
        };
        customers.iter().map(|customer| outage(customer.vertex)).collect()
    }

    /// The effects if only the single points of failure counted. What that leaves undecided is
    /// weighed by `weights`.
    pub(crate) fn effects(&self, weights: &Probabilities) -> Result<Effects, AnalysisError> {
        let (problem @ Problem { graph, chances, customers, .. }, cuts) =
            (self.problem, &self.cuts);
        let mut birnbaum = chances.map(|_, _| 0.0);
        let mut blame = |causes: &[_], scale: f64| {
            let others = others_working(causes.iter().map(|&cause| chances[cause]));
            causes
                .iter()
                .zip(others)
                .for_each(|(&cause, others)| birnbaum[cause] += scale * others.p());
        };
        let (value, undecided) = if customers.is_empty() {
            blame(&cuts.of_terminals(problem).unwrap_or_default(), 1.0);
            let [route, alone] = [&self.routes, cuts].map(|own| own.of_all(problem, weights));
            (cuts.of_all(problem, chances).works, left_open(route, alone))
        } else {
            let (total, today) = (problem.demand(), cuts.of_each(problem, chances));
            let [routes, alone] = [&self.routes, cuts].map(|own| own.of_each(problem, weights));
            // By vertex, the share of the demand that it supplies, given that it is supplied itself.
            let (mut shares, mut sums) = (vec![0.0; graph.vertex_count()], [0.0; 3]);
            for customer in customers {
                let (index, share) = (customer.vertex.index(), customer.demand / total);
                let own = [
                    today[index].works.p(),
                    today[index].works.q(),
                    left_open(routes[index], alone[index]),
                ];
                shares[index] += share;
                sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += share * own);
            }
            for [parent, vertex] in cuts.tree.outwards().rev() {
                let (causes, share) = (cuts.causes(vertex), shares[vertex.index()]);
                blame(&causes, today[parent.index()].works.p() * share);
                shares[parent.index()] +=
                    causes.iter().fold(share, |share, &own| share * chances[own].p());
            }
            (Probability::from_ratio(sums[0], sums[1])?, sums[2])
        };
        let failing_if_up =
            chances.map(|own, chance| (value.q() - chance.q() * birnbaum[own]).max(0.0));
        // These come from subtractions, so they are never called exact.
        let rounding = problem.component_count() as f64 * f64::EPSILON * value.p().min(value.q());
        let undecided = Some((undecided + rounding).min(1.0));
        Ok(Effects {
            birnbaum,
            failing_if_up,
            value,
            undecided,
            ..Effects::blank(Approach::REDUCTION)
        })
    }
}

/// `best` is another upper bound on the chance of working, which is a product over this many `edges`.
fn enclose(route: Series, cuts: Series, best: Probability, edges: usize) -> Enclosure {
    // Every single point of failure lies on the route, so equal numbers mean equal sets.
    if route.count == cuts.count {
        return Enclosure::of_factor(cuts.works, cuts.count, 0);
    }
    let best = if best < cuts.works { best } else { cuts.works };
    Enclosure::reduced(route.works, best, route.count + edges)
}

/// The chance that the route is broken though no single point of failure is down, or a little more.
fn left_open(route: Series, cuts: Series) -> f64 {
    if route.count == cuts.count {
        return 0.0;
    }
    let bounds = Enclosure::reduced(route.works, cuts.works, route.count);
    bounds.gap() + bounds.rounding_margin()
}

fn any_working(chances: impl Iterator<Item = Probability>) -> Probability {
    chances.fold(Probability::ZERO, Probability::or)
}

/// The chance that each of some terminals, no two of them neighbours, keeps at least one edge.
fn none_alone(graph: &Graph, terminals: &[VertexId], chances: &Probabilities) -> Probability {
    let mut by_degree = terminals.to_vec();
    by_degree.sort_by_key(|&terminal| graph.degree(terminal));
    let (mut taken, mut works) = (vec![false; graph.vertex_count()], Probability::ONE);
    for terminal in by_degree {
        let steps = graph.incident(terminal);
        if steps.iter().all(|step| !taken[step.neighbour.index()]) {
            taken[terminal.index()] = true;
            works = works.and(any_working(steps.iter().map(|step| chances[step.edge.into()])));
        }
    }
    works
}
