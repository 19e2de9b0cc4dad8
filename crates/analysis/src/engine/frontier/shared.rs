//! Shared risks on top of any specification.
//!
//! A risk is decided just before its first member, and remembered until after its last.

use std::collections::HashMap;

use netrel_bdd::sweep::{Spec, State, Verdict, mix};
use netrel_graph::{Component, VertexId};
use smallvec::SmallVec;

/// Places in a state's memory of the risks.
type Slots = SmallVec<[u32; 4]>;

#[derive(Clone)]
enum Action {
    Risk {
        slot: u32,
    },
    /// A level of the specification underneath. Its component is down if one of `risks` has struck.
    Member {
        level: usize,
        can_fail: bool,
        risks: Slots,
        last_of: Slots,
    },
}

/// The levels of a specification, with those of the risks between them.
pub(super) struct RiskSchedule {
    pub(super) variables: Vec<Component>,
    actions: Vec<Action>,
    /// The most risks that are remembered at once.
    pub(super) slot_count: usize,
}

impl RiskSchedule {
    /// `members` are the components of the levels underneath, each with its risks' stand-ins.
    pub(super) fn new(
        members: &[(Component, Vec<VertexId>)],
        can_fail: impl Fn(Component) -> bool,
    ) -> Self {
        let mut last_levels = HashMap::new();
        for (level, (_, risks)) in members.iter().enumerate() {
            last_levels.extend(risks.iter().map(|&risk| (risk, level)));
        }
        let mut schedule = Self { variables: Vec::new(), actions: Vec::new(), slot_count: 0 };
        let (mut slots, mut vacant) = (HashMap::new(), Vec::new());
        for (level, (component, stand_ins)) in members.iter().enumerate() {
            let (mut risks, mut last_of) = (Slots::new(), Slots::new());
            for &risk in stand_ins {
                let slot = *slots.entry(risk).or_insert_with(|| {
                    let slot = vacant.pop().unwrap_or(schedule.slot_count as u32);
                    schedule.slot_count = schedule.slot_count.max(slot as usize + 1);
                    schedule.push(risk.into(), Action::Risk { slot });
                    slot
                });
                risks.push(slot);
                last_of.extend((last_levels[&risk] == level).then_some(slot));
            }
            vacant.extend(&last_of);
            schedule.push(
                *component,
                Action::Member { level, can_fail: can_fail(*component), risks, last_of },
            );
        }
        schedule
    }

    fn push(&mut self, variable: Component, action: Action) {
        self.variables.push(variable);
        self.actions.push(action);
    }
}

pub(super) struct Shared<'a, S> {
    pub(super) inner: &'a S,
    pub(super) schedule: &'a RiskSchedule,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Struck<T> {
    inner: T,
    /// The slots of the risks that have struck and still matter, in order. They are seldom many.
    slots: Slots,
}

impl<T: State> State for Struck<T> {
    fn hash(&self) -> u64 {
        self.slots.iter().fold(self.inner.hash(), |hash, &slot| mix(hash, slot.into()))
    }

    fn heap_bytes(&self) -> usize {
        self.inner.heap_bytes()
            + if self.slots.spilled() { size_of::<u32>() * self.slots.capacity() } else { 0 }
    }
}

pub(super) struct Level<L>(Action, Option<L>);

impl<S: Spec> Spec for Shared<'_, S> {
    type State = Struck<S::State>;
    type Level = Level<S::Level>;

    fn level_count(&self) -> usize {
        self.schedule.actions.len()
    }

    fn root(&self) -> Self::State {
        Struck { inner: self.inner.root(), slots: Slots::new() }
    }

    fn root_bytes(&self) -> usize {
        self.inner.root_bytes()
    }

    fn level(&self, index: usize) -> Self::Level {
        let action = self.schedule.actions[index].clone();
        let inner = match action {
            Action::Member { level, .. } => Some(self.inner.level(level)),
            Action::Risk { .. } => None,
        };
        Level(action, inner)
    }

    fn decide(
        level: &Self::Level,
        value: bool,
        states: &mut [Self::State],
        verdicts: &mut [Verdict],
    ) {
        for (Struck { inner, slots }, verdict) in states.iter_mut().zip(verdicts) {
            match level {
                Level(Action::Risk { slot }, _) if !value => {
                    slots.insert(slots.partition_point(|other| other < slot), *slot);
                }
                Level(Action::Member { can_fail, risks, last_of, .. }, Some(step)) => {
                    let works =
                        (value || !can_fail) && !slots.iter().any(|slot| risks.contains(slot));
                    slots.retain(|slot| !last_of.contains(slot));
                    S::decide(
                        step,
                        works,
                        std::slice::from_mut(inner),
                        std::slice::from_mut(verdict),
                    );
                }
                _ => {}
            }
        }
    }

    fn is_idle(Level(action, _): &Self::Level, value: bool) -> bool {
        value && matches!(action, Action::Risk { .. })
    }
}
