//! The sets of scenarios that a batch needs, as straight-line code: first draws, and then gates.

use std::ops::Range;

use netrel_graph::Component;

use super::{
    draw::{Draw, Random, draw},
    scenarios::Scenarios,
};
use crate::engine::{by_component::ByComponent, problem::Probabilities, risks::Risks};

/// A place in a batch's [`Masks`].
pub(super) type Slot = u32;
pub(super) const ALWAYS: Slot = 0;
pub(super) const NEVER: Slot = 1;
const FIRST_VARIABLE: usize = 2;
/// A draw takes about as long as this many gates.
const DRAW_OPERATIONS: usize = 12;

pub(super) struct Circuit {
    /// The components that are neither always up nor always down, in the order of their slots.
    pub(super) variables: Vec<Component>,
    draws: Vec<Draw>,
    /// Each fills the next slot with `a | b & c`.
    gates: Vec<[Slot; 3]>,
    /// Where each component is up itself, and where none of its risks has struck either.
    pub(super) up: ByComponent<Slot>,
    pub(super) works: ByComponent<Slot>,
}

/// The scenarios of each slot.
pub(super) struct Masks(Vec<Scenarios>);

impl std::ops::Index<Slot> for Masks {
    type Output = Scenarios;

    #[inline]
    fn index(&self, slot: Slot) -> &Scenarios {
        &self.0[slot as usize]
    }
}

impl Masks {
    pub(super) fn set(&mut self, slot: Slot, scenarios: Scenarios) {
        self.0[slot as usize] = scenarios;
    }
}

impl Circuit {
    pub(super) fn new(chances: &Probabilities, risks: &Risks) -> Self {
        let (mut variables, mut draws) = (Vec::new(), Vec::new());
        let up = chances.map(|component, chance| match chance {
            _ if chance.is_one() => ALWAYS,
            _ if chance.is_zero() => NEVER,
            _ => {
                variables.push(component);
                draws.push(Draw::new(chance));
                (FIRST_VARIABLE + draws.len() - 1) as Slot
            }
        });
        let (works, gates) = (ByComponent::default(), Vec::new());
        let mut circuit = Self { variables, draws, gates, up: ByComponent::default(), works };
        circuit.wire(up, risks);
        circuit
    }

    /// Says in which slots the components are `up`.
    pub(super) fn wire(&mut self, up: ByComponent<Slot>, risks: &Risks) {
        self.works = up.map(|component, own| {
            risks.of(component).iter().fold(own, |all, &risk| self.and(all, up[risk.into()]))
        });
        self.up = up;
    }

    pub(super) fn slot_count(&self) -> usize {
        FIRST_VARIABLE + self.draws.len() + self.gates.len()
    }

    pub(super) fn and(&mut self, a: Slot, b: Slot) -> Slot {
        self.or_both(NEVER, a, b)
    }

    /// The slot of `either | a & b`.
    pub(super) fn or_both(&mut self, either: Slot, a: Slot, b: Slot) -> Slot {
        match (either, a.min(b), a.max(b)) {
            (ALWAYS, ..) | (_, NEVER, _) | (_, _, NEVER) => either,
            (_, _, ALWAYS) => ALWAYS,
            (NEVER, ALWAYS, only) => only,
            _ => {
                self.gates.push([either, a, b]);
                (self.slot_count() - 1) as Slot
            }
        }
    }

    pub(super) fn masks(&self) -> Masks {
        let mut masks = Masks(vec![Scenarios::NONE; self.slot_count()]);
        masks.set(ALWAYS, Scenarios::ALL);
        masks
    }

    /// Draws a batch, and returns the operations that took.
    pub(super) fn run(&self, random: &mut Random, masks: &mut Masks) -> usize {
        self.run_with(&self.draws, random, masks)
    }

    /// The same, with other chances for the variables.
    pub(super) fn run_with(&self, draws: &[Draw], random: &mut Random, masks: &mut Masks) -> usize {
        draw(draws, random, &mut masks.0[FIRST_VARIABLE..]);
        self.fill(FIRST_VARIABLE + draws.len()..self.slot_count(), masks);
        DRAW_OPERATIONS * draws.len() + self.gates.len()
    }

    /// Runs the gates of some `slots`.
    pub(super) fn fill(&self, slots: Range<usize>, masks: &mut Masks) {
        let first = slots.start - FIRST_VARIABLE - self.draws.len();
        run_gates(&self.gates[first..][..slots.len()], slots.start, &mut masks.0);
    }
}

vectorised! {
    fn run_gates(gates: &[[Slot; 3]], first: usize, masks: &mut [Scenarios]) {
        for (slot, &[either, a, b]) in (first..).zip(gates) {
            masks[slot] = masks[either as usize] | masks[a as usize] & masks[b as usize];
        }
    }
}
