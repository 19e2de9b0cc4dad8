//! Compiling no more of a network than the sets that are asked for need.

use netrel_bdd::Budget;
use netrel_graph::{Component, Network, Probability, VertexId};

use super::{Kind, MinimalSet, MinimalSets, minimal::minimal_sets};
use crate::{
    AnalysisError, Options, Scenario,
    compiled::{Compiled, Plan},
    model::{ByComponent, Circuit},
};

/// Up to this size, sets are sought in a truncated diagram.
const SMALL: usize = 12;
/// The mass that truncation gives a state with one component too many. It is far from underflow.
const EXCESS_MASS: f64 = 1e-280;
const FIRST_CAP: usize = 64;
/// Probabilities this close, relative to their size, are tied.
const TIE: f64 = 1e-12;

pub(super) struct Search {
    plan: Plan,
    kind: Kind,
    chances: Result<ByComponent<f64>, AnalysisError>,
    budget: Budget,
}

impl Search {
    pub(super) fn new(
        network: &Network,
        terminals: &[VertexId],
        kind: Kind,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        options.check(network)?;
        let budget = options.start();
        let can_fail = |component| match component {
            Component::Edge(_) => true,
            Component::Vertex(vertex) => network[vertex].probability().is_some_and(|p| !p.is_one()),
        };
        let side = if kind == Kind::Cuts { Probability::q } else { Probability::p };
        let chances = Scenario::of(network).map(|all| all.0.map(|_, chance| side(chance)));
        let plan = Plan::new(network, terminals, &can_fail, options, &budget)?;
        Ok(Self { plan, kind, chances, budget })
    }

    pub(super) fn within(&self, max_size: usize) -> Result<MinimalSets, AnalysisError> {
        let circuit = Circuit::new(self.compile(max_size)?, &self.budget)?;
        let family = minimal_sets(&circuit, self.kind, max_size, &self.budget)?;
        let components = circuit.levels.iter().map(|level| level.component).collect();
        drop(circuit);
        let count = family.count(&self.budget)?;
        Ok(MinimalSets { family, components, count, chances: self.chances.clone() })
    }

    pub(super) fn likeliest(&self, count: usize) -> Result<Vec<MinimalSet>, AnalysisError> {
        let chances = self.chances.as_ref().map_err(Clone::clone)?;
        let mut falling: Vec<_> = chances.iter().map(|(_, chance)| chance).collect();
        falling.sort_unstable_by(|a, b| b.total_cmp(a));
        for max_size in 1..=SMALL.min(falling.len() - 1) {
            let sets = self.first(count, max_size)?;
            let any_larger: f64 = falling[..=max_size].iter().product();
            let beats_larger =
                |set: &MinimalSet| set.probability() >= Some(any_larger * (1.0 - TIE));
            if sets.len() == count && sets.last().is_none_or(beats_larger) {
                return Ok(sets);
            }
        }
        self.first(count, usize::MAX)
    }

    fn first(&self, count: usize, max_size: usize) -> Result<Vec<MinimalSet>, AnalysisError> {
        Ok(self.within(max_size)?.likeliest_first()?.take_on(count, &self.budget)?)
    }

    /// A diagram that is right for every state with at most `max_size` components in the set.
    ///
    /// Being in the set is made so rare that each such state outweighs all larger ones together.
    /// If less than the mass of one was dropped, then none of them was.
    fn compile(&self, max_size: usize) -> Result<Compiled, AnalysisError> {
        if max_size > SMALL {
            return self.plan.compile_unless_hopeless(&self.budget);
        }
        let rare = EXCESS_MASS.powf(1.0 / (max_size + 1) as f64);
        let chance = if self.kind == Kind::Cuts {
            Probability::from_q(rare)
        } else {
            Probability::from_p(rare)
        }?;
        let lightest = 0.5 * rare.powf(max_size as f64);
        let mut cap = FIRST_CAP;
        loop {
            let (compiled, dropped) = self.plan.compile_heaviest(&|_| chance, cap, &self.budget)?;
            if dropped.is_none_or(|mass| mass < lightest) {
                return Ok(compiled);
            }
            cap = cap.saturating_mul(4);
        }
    }
}
