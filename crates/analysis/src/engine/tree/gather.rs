//! From the effects that a pass down found to those in the problem that was asked about.

use std::collections::BTreeMap;

use netrel_graph::{Component, VertexId};

use super::{Effect, Found};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        effects::Effects,
        enclosure::Enclosure,
        problem::{Problem, others_working},
    },
};

impl Found<Vec<Effect>> {
    /// The pass was over `problem` with its terminals perfect, and with these `copies` of vertices. It
    /// was contracted with this `error`, which one component's being down raises by `if_down` at most.
    pub(crate) fn into_effects(
        self,
        problem: &Problem,
        copies: &[[VertexId; 2]],
        [error, if_down]: [f64; 2],
    ) -> Result<Effects, AnalysisError> {
        let Problem { terminals, chances, .. } = problem;
        let (value, up) = (Enclosure::of(self.masses)?.best, problem.terminals_up());
        let mut all = Effects { value: up.and(value), ..Effects::blank(Approach::REDUCTION) };
        (all.birnbaum, all.failing_if_up) =
            (chances.map(|_, _| 0.0), chances.map(|_, _| all.value.q()));
        let (mut undecided, mut if_fixed, mut largest) = (self.masses.undecided, 0f64, 0f64);
        for effect in add_up_copies(self.output, copies, problem) {
            all.birnbaum[effect.component] = up.p() * effect.birnbaum;
            all.failing_if_up[effect.component] = up.q() + up.p() * effect.failing_if_up;
            all.resolution = all.resolution.max(effect.resolution);
            undecided = undecided.max(effect.undecided);
            (if_fixed, largest) =
                (if_fixed.max(effect.undecided_if_fixed), largest.max(effect.birnbaum));
        }
        // A terminal decides whenever the other terminals and the links all work.
        let others = others_working(terminals.iter().map(|&terminal| chances[terminal.into()]));
        for (&terminal, others) in terminals.iter().zip(others) {
            let others = others.and(value);
            (all.birnbaum[terminal.into()], all.failing_if_up[terminal.into()]) =
                (others.p(), others.q());
        }
        // A contraction errs only where the network works. With one component flipped, that can be
        // likelier than it is today, by as much as that component's importance.
        let error = if problem.customers.is_empty() {
            error * (value.p() + largest).min(1.0)
        } else {
            all.steady = [undecided + error, if_fixed + error + if_down];
            error
        };
        // A vertex's effect comes from a subtraction, so even a whole tree's are not called exact here.
        let rounding = self.masses.rounding * value.p().min(value.q());
        Ok(Effects { undecided: Some((undecided + error + rounding).min(1.0)), ..all })
    }
}

/// The effects of the problem's own components. Each customer depends on at most one of a vertex and
/// its copies, so their effects add up.
fn add_up_copies(
    mut effects: Vec<Effect>,
    copies: &[[VertexId; 2]],
    problem: &Problem,
) -> Vec<Effect> {
    let originals: BTreeMap<Component, Component> = copies
        .iter()
        .flat_map(|&[copy, own]| [(copy.into(), own.into()), (own.into(), own.into())])
        .collect();
    let mut sums = BTreeMap::<Component, Effect>::new();
    for effect in effects.extract_if(.., |effect| originals.contains_key(&effect.component)) {
        let component = originals[&effect.component];
        let blame = problem.chances.get(component).map_or(0.0, |own| own.q() * effect.birnbaum);
        let add = |sum: &mut Effect| {
            sum.birnbaum += effect.birnbaum;
            sum.resolution += effect.resolution;
            sum.failing_if_up = (sum.failing_if_up - blame).max(0.0);
            sum.undecided_if_fixed += effect.undecided_if_fixed;
            sum.undecided = sum.undecided.max(effect.undecided);
        };
        sums.entry(component).and_modify(add).or_insert(Effect { component, ..effect });
    }
    effects.extend(sums.into_values());
    effects.retain(|effect| problem.chances.get(effect.component).is_some());
    effects
}
