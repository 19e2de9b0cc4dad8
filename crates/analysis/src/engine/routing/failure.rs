//! How likely one or two fixed routes are all to be down.
//!
//! What both routes depend on is in series with the rest of each, and those two rests are in parallel.
//! No variable is in two of these three parts, so the formula is exact whatever risks they share.

use netrel_bdd::Budget;
use netrel_graph::{Component, Probability, VertexId};

use super::search::Route;
use crate::{
    AnalysisError,
    engine::{
        double::Double,
        effects::Effects,
        problem::{Problem, others_working},
        rewriting::Rewriting,
    },
};

/// The variables that some routes depend on.
pub(crate) struct Failing<'a> {
    problem: &'a Problem,
    /// Those of the first route alone, of the second alone, and of both.
    parts: [Vec<Component>; 3],
}

impl<'a> Failing<'a> {
    /// There must be a route. A single one counts as both.
    pub(crate) fn new(
        rewriting: &Rewriting<'_>,
        problem: &'a Problem,
        source: VertexId,
        routes: &[Route],
    ) -> Self {
        let variables = |route: &Route| {
            let mut at = rewriting.image(source);
            let mut all = Vec::with_capacity(2 * route.len() + 1);
            all.push(Component::from(at));
            for &edge in route {
                let [a, b] = problem.graph.ends(edge).both();
                at = if a == at { b } else { a };
                all.extend([edge.into(), Component::from(at)]);
            }
            for place in 0..all.len() {
                all.extend(problem.risks.of(all[place]).iter().map(|&risk| Component::from(risk)));
            }
            all.sort_unstable();
            all.dedup();
            all
        };
        let first = variables(&routes[0]);
        let Some(mut second) = routes.get(1).map(variables) else {
            return Self { problem, parts: [Vec::new(), Vec::new(), first] };
        };
        let (both, first): (Vec<_>, _) =
            first.into_iter().partition(|own| second.binary_search(own).is_ok());
        second.retain(|own| both.binary_search(own).is_err());
        Self { problem, parts: [first, second, both] }
    }

    fn chances(&self, part: usize) -> impl DoubleEndedIterator<Item = Probability> + Clone {
        self.parts[part].iter().map(|&own| self.problem.chances[own])
    }

    fn series(&self) -> [Probability; 3] {
        [0, 1, 2].map(|part| self.chances(part).fold(Probability::ONE, Probability::and))
    }

    pub(crate) fn value(&self) -> Probability {
        let [first, second, both] = self.series();
        both.and(first.or(second))
    }

    /// Whether they can fail at all, which the value does not show if it underflows.
    pub(crate) fn can_fail(&self) -> bool {
        let [first, second, both] = self.series().map(|own| !own.is_one());
        both || first && second
    }

    /// Each variable with its Birnbaum importance, and the chance of failure while it is up.
    fn effects(&self) -> impl Iterator<Item = (Component, [f64; 2])> {
        let [first, second, both] = self.series();
        (0..3).flat_map(move |part| {
            let effect = move |others: Probability| match [second, first].get(part) {
                Some(&rival) => [both.p() * rival.q() * others.p(), both.and(others.or(rival)).q()],
                None => [others.p() * first.or(second).p(), others.and(first.or(second)).q()],
            };
            self.parts[part]
                .iter()
                .copied()
                .zip(others_working(self.chances(part)).into_iter().map(effect))
        })
    }
}

/// The mean of the effects on some demands, each with its share of the traffic.
pub(crate) fn effects<'a>(
    problem: &Problem,
    demands: impl Iterator<Item = (Failing<'a>, f64)>,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let mut all = Effects::none(problem);
    // The loss of the demands that a variable has no part in is a difference, which takes twice the digits.
    let (mut working, mut lost, mut involved) =
        (0.0, Double::ZERO, problem.chances.map(|_, _| Double::ZERO));
    for (failing, share) in demands {
        budget.check()?;
        let value = failing.value();
        let loss = Double::from(share * value.q());
        (working, lost) = (working + share * value.p(), lost + loss);
        for (variable, [birnbaum, failing_if_up]) in failing.effects() {
            all.birnbaum[variable] += share * birnbaum;
            all.failing_if_up[variable] += share * failing_if_up;
            involved[variable] = involved[variable] + loss;
        }
    }
    all.failing_if_up =
        all.failing_if_up.map(|own, value| value + lost.minus(involved[own]).max(0.0));
    Ok(Effects { value: Probability::from_ratio(working, lost.head)?, ..all })
}
