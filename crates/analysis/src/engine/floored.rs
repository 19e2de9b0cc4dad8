//! Weighing states so that those in which a reliable component is down are kept.

use netrel_graph::Probability;

use crate::{
    AnalysisError,
    engine::{by_component::ByComponent, effects::Effects, problem::Problem},
};

/// The probabilities by which states are kept.
///
/// By the true ones, the states in which a perfect component is down would be dropped first,
/// though they are what its importance is made of. So no chance may be far rarer than is typical.
pub(crate) struct FlooredChances {
    pub(crate) chances: ByComponent<Probability>,
    /// No state is likelier, by the true probabilities, than this many times its floored mass.
    pub(crate) excess: f64,
}

impl FlooredChances {
    pub(crate) fn new(problem: &Problem) -> Result<Self, AnalysisError> {
        let Problem { chances, terminals, constants, .. } = problem;
        let rarity = |chance: Probability| chance.p().min(chance.q());
        let mut rarities: Vec<_> = chances.iter().map(|(_, chance)| rarity(chance)).collect();
        let count = (rarities.len() - constants.len()) as f64;
        rarities.retain(|&rarity| rarity > 0.0);
        rarities.sort_unstable_by(f64::total_cmp);
        let typical = rarities.get(rarities.len() / 2).copied().unwrap_or(1e-9);
        // Keeping the floors' sum within 1 keeps the excess below 3.
        let floor = Probability::from_q((typical / 4.0).min(count.recip()))?;
        let mut floored = chances.map(|_, chance| match chance {
            _ if chance.q() < floor.q() => floor,
            _ if chance.p() < floor.q() => floor.complement(),
            _ => chance,
        });
        // A terminal that is down leaves no state to keep. So states are weighed given that all are
        // up, which is also what a terminal's own importance asks about.
        for &terminal in terminals {
            floored[terminal.into()] = Probability::ONE;
        }
        for &constant in constants {
            floored[constant] = Probability::ONE;
        }
        let moved = floored
            .iter()
            .filter(|&(component, chance)| chance != chances[component] && !chance.is_one());
        let excess = floor.p().powf(-(moved.count() as f64));
        Ok(Self { chances: floored, excess })
    }

    /// About the relative error of the largest measures.
    ///
    /// Given one state of a component, the mass left out is at most the undecided mass over that
    /// state's weight. That limits the error of its Birnbaum importance, and so of its criticality.
    pub(crate) fn doubt(&self, effects: &Effects, problem: &Problem) -> f64 {
        let Some(mass) = effects.undecided.filter(|&mass| mass > 0.0) else { return 0.0 };
        // The undecided states were counted as working.
        let smaller = (effects.value.p() - mass).min(effects.value.q()).max(0.0);
        let [steady, if_fixed] = effects.steady;
        let (mut of_birnbaum, mut of_blame, mut largest) = (0f64, mass, 0f64);
        for (component, weight) in self.chances.iter().filter(|(_, weight)| !weight.is_one()) {
            let error = (mass - steady).max(0.0) / weight.p().min(weight.q()) + if_fixed;
            of_birnbaum = of_birnbaum.max(error);
            of_blame = of_blame.max(error * problem.chances[component].q());
            largest = largest.max(effects.birnbaum[component]);
        }
        (of_blame / smaller).max(of_birnbaum / largest)
    }
}
