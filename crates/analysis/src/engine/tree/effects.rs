//! What each link and variable does to the unreliability, from the table outside each link.

use netrel_bdd::LimitError;
use netrel_graph::Component;
use smallvec::SmallVec;

use super::{
    decomposition::Decomposition, input::Input, join::Scope, leaf::Leaf, mass::Mass, pass::Pass,
    row::Encoding, table::Table,
};

/// What one component does to the unreliability.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effect {
    pub(crate) component: Component,
    pub(crate) birnbaum: f64,
    pub(crate) failing_if_up: f64,
    /// The mass that was left out of these two, weighed as the threshold weighs it.
    pub(crate) undecided: f64,
    /// The most that was left out given either state of the component.
    pub(crate) undecided_if_fixed: f64,
    /// The rounding error of a Birnbaum importance that is a difference. Below that it is given as 0.
    pub(crate) resolution: f64,
}

impl Effect {
    /// For a question that is only asked with this `chance`, and otherwise cannot fail.
    pub(super) fn scale(&mut self, chance: f64) {
        for part in [
            &mut self.birnbaum,
            &mut self.failing_if_up,
            &mut self.undecided,
            &mut self.undecided_if_fixed,
            &mut self.resolution,
        ] {
            *part *= chance;
        }
    }
}

/// Where the probability goes, if one link's own state is left open.
#[derive(Clone, Copy, Default)]
struct Outcomes<M> {
    /// The network fails even with the link up.
    failing: M,
    /// The link decides.
    pivotal: M,
    /// The network works even with the link down.
    working: M,
    undecided: f64,
}

impl<M: Mass> Outcomes<M> {
    fn plus(self, weight: M, other: Self) -> Self {
        Self {
            failing: self.failing + weight * other.failing,
            pivotal: self.pivotal + weight * other.pivotal,
            working: self.working + weight * other.working,
            undecided: self.undecided + weight.value() * other.undecided,
        }
    }

    /// The chances of working and of failing, once the link has its own.
    fn settled(self, [p, q]: [M; 2]) -> [M; 2] {
        [self.working + p * self.pivotal, self.failing + q * self.pivotal]
    }
}

/// The effects of all that stands for a component of the problem. `pass` has been up.
pub(super) fn effects<E: Encoding, M: Mass>(
    pass: &mut Pass<'_, E, M>,
    input: &Input,
    tree: &Decomposition,
    rounding: f64,
) -> Result<Vec<Effect>, LimitError> {
    // Any one of a variable's links sees all that it does.
    let mut witnesses = vec![0; input.variables.len()];
    for (index, link) in input.links.iter().enumerate() {
        for &variable in &link.variables {
            witnesses[variable as usize] = index;
        }
    }
    let found = pass.down(
        |link| link.demand.is_none(),
        |index, leaf, outside, scope| {
            let (link, by_state) = (&input.links[index], outcomes::<E, M>(leaf, outside));
            let mut effects = SmallVec::<[Effect; 1]>::new();
            effects.extend(link.edge.map(|edge| {
                let Outcomes { failing, pivotal, undecided, .. } =
                    given(0, 0, &by_state, leaf, scope);
                let (birnbaum, failing_if_up) = (pivotal.value(), failing.value());
                Effect {
                    component: edge.into(),
                    birnbaum,
                    failing_if_up,
                    undecided,
                    undecided_if_fixed: undecided,
                    resolution: 0.0,
                }
            }));
            for &number in
                link.variables.iter().filter(|&&number| witnesses[number as usize] == index)
            {
                let (variable, bit) =
                    (input.variables[number as usize], 1 << tree.variable_slot(number));
                let Some(vertex) = variable.vertex else { continue };
                let [up, down] = [leaf.all_up, !leaf.all_up]
                    .map(|state| given(bit, state, &by_state, leaf, scope));
                let ([works_up, fails_up], [works_down, fails_down]) =
                    (up.settled(leaf.masses()), down.settled(leaf.masses()));
                // The smaller numbers lose the less by subtraction.
                let gain = if fails_down.value() <= works_up.value() {
                    fails_down.less(fails_up)
                } else {
                    works_up.less(works_down)
                };
                let noise = rounding * M::FINENESS * fails_down.value().min(works_up.value());
                let weights = variable.weighed_as;
                effects.push(Effect {
                    component: vertex.into(),
                    birnbaum: if gain > noise { gain } else { 0.0 },
                    failing_if_up: fails_up.value(),
                    undecided: weights.p() * up.undecided + weights.q() * down.undecided,
                    undecided_if_fixed: up.undecided.max(down.undecided),
                    resolution: noise,
                });
            }
            effects
        },
    )?;
    Ok(found.into_iter().flatten().collect())
}

/// The outcomes in each state of the leaf's variables.
fn outcomes<E: Encoding, M: Mass>(
    leaf: &Leaf,
    outside: &Table<M>,
) -> SmallVec<[(u64, Outcomes<M>); 4]> {
    let ([down, up], mut joined) = (leaf.rows::<E>(), Vec::new());
    let mut works = |row: &[u64], link: &[u64]| {
        E::join(row, link, 0, &mut joined);
        !joined.is_empty()
    };
    let in_state = |state: u64| {
        let Some(case) = outside.cases.iter().find(|case| case.rare == state & outside.variables)
        else {
            return (state, Outcomes { undecided: 1.0, ..Outcomes::default() });
        };
        let mut all = Outcomes {
            failing: case.failed,
            working: case.served,
            undecided: case.undecided,
            ..Outcomes::default()
        };
        for row in outside.rows_of(case) {
            let outcome = if works(outside.words(row), &down) {
                &mut all.working
            } else if state == leaf.all_up && works(outside.words(row), &up) {
                &mut all.pivotal
            } else {
                &mut all.failing
            };
            *outcome = *outcome + row.mass;
        }
        (state, all)
    };
    leaf.states().map(in_state).collect()
}

/// The mean outcomes, given that the variables `fixed` are as in `state`.
fn given<M: Mass>(
    fixed: u64,
    state: u64,
    by_state: &[(u64, Outcomes<M>)],
    leaf: &Leaf,
    scope: &Scope<M>,
) -> Outcomes<M> {
    let agreeing = by_state.iter().filter(|(other, _)| (other ^ state) & fixed == 0);
    agreeing.fold(Outcomes::default(), |mean, &(state, outcomes)| {
        mean.plus(scope.chance(leaf.boundary.variables & !fixed, state), outcomes)
    })
}
