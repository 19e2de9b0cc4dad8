//! Whether the terminals of an undirected graph are connected.

use std::{hint::select_unpredictable as select, marker::PhantomData};

use netrel_bdd::sweep::{Spec, Verdict};

use super::{
    labels::{Labels, allocation_bytes, failed, nobody},
    schedule::{Action, Role, Schedule, Step},
};

pub(super) struct Connectivity<'a, L> {
    schedule: &'a Schedule,
    labels: PhantomData<L>,
}

impl<'a, L> Connectivity<'a, L> {
    pub(super) fn new(schedule: &'a Schedule) -> Self {
        Self { schedule, labels: PhantomData }
    }
}

impl<L: Labels> Spec for Connectivity<'_, L> {
    type State = L;
    type Level = Step;

    fn level_count(&self) -> usize {
        self.schedule.steps().len()
    }

    fn root(&self) -> L {
        let mut labels = L::apart(self.schedule.slot_count());
        for (slot, &role) in self.schedule.first_roles().iter().enumerate() {
            labels.set(slot, alone::<L>(slot, role));
        }
        labels
    }

    fn root_bytes(&self) -> usize {
        if std::mem::needs_drop::<L>() { allocation_bytes(self.schedule.slot_count()) } else { 0 }
    }

    fn level(&self, index: usize) -> Step {
        self.schedule.steps()[index]
    }

    fn decide(step: &Step, value: bool, states: &mut [L], verdicts: &mut [Verdict]) {
        match (step.action, value || !step.can_fail) {
            (Action::Require, true) if step.all_met => verdicts.fill(Verdict::True),
            (Action::Require, false) => verdicts.fill(Verdict::False),
            (Action::Require | Action::Relay { .. }, true) => {}
            (Action::Relay { slot }, false) => {
                L::detach_all(states, verdicts, slot as usize, failed::<L>());
            }
            (Action::Link { ports, .. }, up) => {
                if up {
                    L::join_all(states, ports[0].slot as usize, ports[1].slot as usize);
                    if step.all_met {
                        find_connected(states, verdicts);
                    }
                }
                for port in ports {
                    if let Some(next) = port.leaves {
                        let slot = port.slot as usize;
                        L::detach_all(states, verdicts, slot, alone::<L>(slot, next));
                    }
                }
            }
            (Action::HandOver { slot, heir, .. }, true) => {
                for labels in states.iter_mut() {
                    inherit(labels, slot as usize, heir);
                }
                if step.all_met && heir != Role::Relay {
                    find_connected(states, verdicts);
                }
            }
            (Action::HandOver { slot, heir, .. }, false) => {
                L::detach_all(states, verdicts, slot as usize, alone::<L>(slot as usize, heir));
            }
        }
    }

    fn is_idle(step: &Step, value: bool) -> bool {
        match (step.action, value || !step.can_fail) {
            (Action::Relay { .. }, true) => true,
            (Action::Link { ports, .. }, false) => ports.iter().all(|port| port.leaves.is_none()),
            (Action::HandOver { seamless, heir, .. }, true) => {
                seamless && (heir == Role::Relay || !step.all_met)
            }
            _ => false,
        }
    }
}

/// Once every terminal has been met, one marked group means that they are all in it.
fn find_connected<L: Labels>(states: &[L], verdicts: &mut [Verdict]) {
    for (labels, verdict) in states.iter().zip(verdicts) {
        *verdict = select(labels.has_one_marked_group(), Verdict::True, *verdict);
    }
}

#[inline]
fn mark_of<L: Labels>(role: Role) -> L::Label {
    if role == Role::Relay { 0.into() } else { L::MARK }
}

/// The label of a vertex in a group of its own.
#[inline]
fn alone<L: Labels>(slot: usize, role: Role) -> L::Label {
    L::label_of(slot) | mark_of::<L>(role)
}

/// Puts a new vertex in the place of one that it is linked to.
#[inline]
fn inherit<L: Labels>(labels: &mut L, slot: usize, heir: Role) {
    let old = labels.get(slot);
    let cut_off = old == failed::<L>();
    let new = select(cut_off, L::label_of(slot), old) | mark_of::<L>(heir);
    labels.replace([select(cut_off, nobody::<L>(), old); 2], new);
    labels.set(slot, new);
}

#[cfg(test)]
mod tests {
    use netrel_bdd::{Budget, Limits, Odds, sweep};
    use netrel_graph::{VertexId, generate};

    use super::{
        super::labels::{Packed, Unpacked},
        *,
    };

    /// Drops the same states only if the two kinds of labels agree on every one.
    fn assert_packed_matches_unpacked<const N: usize>(columns: usize) {
        let graph = generate::grid(3, columns).unwrap().graph();
        let order: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
        let terminals = [0, columns + 1, 3 * columns - 1].map(VertexId::new);
        let schedule = Schedule::new(&graph, &terminals, &order, &|_| true, true);
        assert!(schedule.slot_count() > 8 * N);
        let odds = |level| {
            let q = 0.01 / (1.0 + f64::sqrt(level as f64));
            Odds { p: 1.0 - q, q }
        };
        let budget = Budget::start(&Limits::new());
        let packed = sweep::bound(&Connectivity::<Packed<N>>::new(&schedule), odds, 200, &budget);
        let plain = sweep::bound(&Connectivity::<Unpacked>::new(&schedule), odds, 200, &budget);
        assert!(packed.odds().p > 0.5);
        assert_eq!((packed.odds(), packed.undecided()), (plain.odds(), plain.undecided()));
    }

    #[test]
    fn every_packed_width_matches_the_portable_path() {
        assert_packed_matches_unpacked::<1>(15);
        assert_packed_matches_unpacked::<2>(31);
        assert_packed_matches_unpacked::<4>(63);
        assert_packed_matches_unpacked::<8>(126);
    }
}
