//! Telling what is too small for a float from what is 0.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Graph, Probability, VertexId};

use super::{Importance, Lost};
use crate::engine::{by_component::ByComponent, enclosure::SMALLEST_ACCURATE, problem::connects};

/// Flags an exact answer that underflowed, and clears what the underflow left of its digits.
pub(super) fn mark(
    answer: &mut Importance,
    graph: &Graph,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
    budget: &Budget,
) -> Result<(), LimitError> {
    let can_fail = |up| !connects(graph, terminals, |c| Some(c) == up || chances[c].is_one());
    let working_lost = answer.value.p() < SMALLEST_ACCURATE
        && connects(graph, terminals, |c| !chances[c].is_zero());
    let failing_lost = answer.value.q() < SMALLEST_ACCURATE && can_fail(None);
    answer.underflow = working_lost || failing_lost;
    if answer.underflow {
        answer.value = if working_lost { Probability::ZERO } else { Probability::ONE };
    }
    // No way to fail is rarer than everything failing, so most networks need no search.
    let rarest: f64 = chances.iter().map(|(_, chance)| chance.q()).filter(|&q| q > 0.0).product();
    let in_doubt = rarest < SMALLEST_ACCURATE && answer.value.q() > 0.0;
    for (component, _) in chances.iter() {
        let measures = &mut answer.measures[component];
        if answer.underflow && measures.birnbaum < SMALLEST_ACCURATE {
            measures.birnbaum = 0.0;
        }
        if failing_lost {
            measures.lost = Lost::Both;
        } else if in_doubt && measures.failing_if_up < SMALLEST_ACCURATE {
            budget.check()?;
            if can_fail(Some(component)) {
                measures.lost = Lost::FailingIfUp;
            }
        }
    }
    Ok(())
}
