//! Whether the terminals of an undirected graph are connected.

use std::{hint::select_unpredictable as select, marker::PhantomData};

use netrel_bdd::sweep::{Spec, Verdict};

use super::{
    labels::Labels,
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

#[expect(clippy::inline_always, reason = "this is the sweep's inner loop")]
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

    fn level(&self, index: usize) -> Step {
        self.schedule.steps()[index]
    }

    #[inline(always)]
    fn decide(step: &Step, value: bool, labels: &mut L) -> Verdict {
        let up = value || !step.can_fail;
        let (mut connected, mut stranded) = (false, false);
        match step.action {
            Action::Require => (connected, stranded) = (up && step.all_met, !up),
            Action::Relay { slot } => {
                stranded = !up && detach(labels, slot as usize, failed::<L>());
            }
            Action::Link { ports, .. } => {
                if up {
                    join(labels, ports[0].slot as usize, ports[1].slot as usize);
                    connected = step.all_met && labels.marked_groups() == 1;
                }
                for port in ports {
                    if let Some(next) = port.leaves {
                        let slot = port.slot as usize;
                        stranded |= detach(labels, slot, alone::<L>(slot, next));
                    }
                }
            }
            Action::HandOver { slot, heir } if up => {
                inherit(labels, slot as usize, heir);
                connected = step.all_met && heir != Role::Relay && labels.marked_groups() == 1;
            }
            Action::HandOver { slot, heir } => {
                stranded = detach(labels, slot as usize, alone::<L>(slot as usize, heir));
            }
        }
        select(connected, Verdict::True, select(stranded, Verdict::False, Verdict::Open))
    }
}

/// The label of a failed vertex, which is in no group.
#[inline]
fn failed<L: Labels>() -> L::Label {
    !L::MARK
}

/// A label that no vertex has.
#[inline]
fn nobody<L: Labels>() -> L::Label {
    !L::Label::from(0)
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

/// Merges the groups of two slots, unless either vertex has failed.
#[inline]
fn join<L: Labels>(labels: &mut L, a: usize, b: usize) {
    let (a, b) = (labels.get(a), labels.get(b));
    let merged = (a & !L::MARK).min(b & !L::MARK) | (a | b) & L::MARK;
    let blocked = (a == failed::<L>()) | (b == failed::<L>());
    labels.replace([select(blocked, nobody::<L>(), a), select(blocked, nobody::<L>(), b)], merged);
}

/// Takes a slot out of its group and gives it `label`.
/// Returns whether that leaves a terminal with no way to the frontier.
#[inline]
fn detach<L: Labels>(labels: &mut L, slot: usize, label: L::Label) -> bool {
    let old = labels.get(slot);
    let leader = labels.lowest(old, slot);
    let rest = L::label_of(leader.unwrap_or(slot)) | old & L::MARK;
    labels.replace([old; 2], select(old == failed::<L>(), old, rest));
    labels.set(slot, label);
    leader.is_none() & (old >= L::MARK)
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
        assert!(schedule.slot_count() > N / 2);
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
        assert_packed_matches_unpacked::<16>(15);
        assert_packed_matches_unpacked::<32>(31);
        assert_packed_matches_unpacked::<64>(63);
        assert_packed_matches_unpacked::<128>(126);
    }
}
