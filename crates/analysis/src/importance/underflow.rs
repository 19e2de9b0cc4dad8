//! Telling what is too small for a float from what is 0.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::Probability;

use super::{Importance, Lost, decisive::Decisive};
use crate::engine::{
    enclosure::SMALLEST_ACCURATE,
    problem::{Problem, on_routes},
};

/// Above this, a Birnbaum importance that underflows takes less than 1e-200 from a criticality.
const TINY_UNRELIABILITY: f64 = 1e-100;

/// Flags an exact answer that underflowed, and clears what the underflow left of its digits.
pub(super) fn mark(
    answer: &mut Importance,
    problem: &Problem,
    budget: &Budget,
) -> Result<(), LimitError> {
    let Problem { graph, terminals, chances, risks, .. } = problem;
    let can_fail = || !problem.connects(|c| chances[c].is_one());
    let working_lost =
        answer.value.p() < SMALLEST_ACCURATE && problem.connects(|c| !chances[c].is_zero());
    let failing_lost = answer.value.q() < SMALLEST_ACCURATE && can_fail();
    answer.underflow = working_lost || failing_lost;
    if answer.underflow {
        answer.value = if working_lost { Probability::ZERO } else { Probability::ONE };
    }
    // No way to fail is rarer than everything failing, so most networks need no search.
    let rarest: f64 = chances.iter().map(|(_, chance)| chance.q()).filter(|&q| q > 0.0).product();
    let in_doubt = rarest < SMALLEST_ACCURATE && answer.value.q() > 0.0;
    let may_matter =
        (in_doubt && answer.value.q() < TINY_UNRELIABILITY).then(|| on_routes(graph, terminals));
    let mut decisive = None;
    for (component, chance) in chances.iter() {
        let measures = &mut answer.measures[component];
        if answer.underflow && measures.birnbaum < SMALLEST_ACCURATE {
            measures.birnbaum = 0.0;
        }
        if failing_lost {
            measures.lost = Lost::Both;
        } else if in_doubt && measures.failing_if_up < SMALLEST_ACCURATE {
            budget.check()?;
            let is_decisive = if risks.is_empty() {
                decisive
                    .get_or_insert_with(|| Decisive::new(graph, terminals, chances))
                    .contains(component)
            } else {
                problem.connects(|c| c == component || chances[c].is_one())
            };
            if !is_decisive {
                measures.lost = Lost::FailingIfUp;
            }
        } else if measures.birnbaum < SMALLEST_ACCURATE
            && chance.q() > answer.value.q()
            && may_matter.as_ref().is_some_and(|flags| flags[component] || !risks.is_empty())
        {
            measures.lost = Lost::Birnbaum;
        }
    }
    Ok(())
}
