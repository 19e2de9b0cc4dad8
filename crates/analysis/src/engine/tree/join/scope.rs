//! The variables of one bag, by slot.

use super::super::{input::Variable, mass::Mass, row::slots};

#[derive(Clone, Copy, Default)]
struct Entry<M> {
    /// The chance of the usual state, and of the rare one.
    chances: [M; 2],
    rarity: f64,
}

/// A state of some variables is the mask of those that are in their rare state.
pub(in crate::engine::tree) struct Scope<M>(Vec<Entry<M>>);

impl<M: Mass> Scope<M> {
    pub(in crate::engine::tree) fn new(variables: impl Iterator<Item = (usize, Variable)>) -> Self {
        let mut entries = Vec::new();
        for (slot, variable) in variables {
            entries.resize(entries.len().max(slot + 1), Entry::default());
            entries[slot] = Entry { chances: variable.usual_and_rare(), rarity: variable.rarity() };
        }
        Self(entries)
    }

    /// How likely a state is beside the usual one, for thresholds only.
    pub(in crate::engine::tree) fn weight(&self, rare: u64) -> f64 {
        slots(rare).map(|slot| self.0[slot].rarity).product()
    }

    /// The chance that the variables `among` are as in the state `rare`.
    pub(in crate::engine::tree) fn chance(&self, among: u64, rare: u64) -> M {
        let chances = slots(among).map(|slot| self.0[slot].chances[(rare >> slot & 1) as usize]);
        chances.reduce(M::mul).unwrap_or_else(|| 1.0.into())
    }

    /// The chance that the variables `among` are as in none of the `states`, which are sorted.
    /// It only adds and multiplies, so it is accurate however small. It recurses once for each slot.
    pub(super) fn chance_of_others<T>(&self, among: u64, states: &[T], rare: fn(&T) -> u64) -> f64 {
        if states.is_empty() {
            return 1.0;
        }
        let Some(slot) = among.checked_ilog2() else { return 0.0 };
        let halves = states.split_at(states.partition_point(|state| rare(state) >> slot & 1 == 0));
        let [usual, unusual] = self.0[slot as usize].chances.map(M::value);
        let rest = among ^ 1 << slot;
        usual * self.chance_of_others(rest, halves.0, rare)
            + unusual * self.chance_of_others(rest, halves.1, rare)
    }
}
