//! Weighing states so that those in which a reliable component is down are kept.

use netrel_graph::{Probability, VertexId};

use crate::{AnalysisError, engine::by_component::ByComponent};

/// The probabilities by which states are kept.
///
/// By the true ones, the states in which a perfect component is down would be dropped first,
/// though they are what its importance is made of. So no chance may be far rarer than is typical.
pub(super) struct FlooredChances {
    pub(super) chances: ByComponent<Probability>,
    /// No state is likelier, by the true probabilities, than this many times its floored mass.
    pub(super) excess: f64,
}

impl FlooredChances {
    pub(super) fn new(
        chances: &ByComponent<Probability>,
        terminals: &[VertexId],
    ) -> Result<Self, AnalysisError> {
        let rarity = |chance: Probability| chance.p().min(chance.q());
        let mut rarities: Vec<_> = chances.iter().map(|(_, chance)| rarity(chance)).collect();
        let count = rarities.len() as f64;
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
        // A terminal that is down leaves no state to keep.
        for &terminal in terminals {
            floored[terminal.into()] = chances[terminal.into()];
        }
        let moved = floored.iter().filter(|&(component, chance)| chance != chances[component]);
        let excess = floor.p().powf(-(moved.count() as f64));
        Ok(Self { chances: floored, excess })
    }
}
