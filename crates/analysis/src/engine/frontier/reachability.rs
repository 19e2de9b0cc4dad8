//! Whether the source of a directed graph reaches every terminal.

use netrel_bdd::sweep::{Spec, State, Verdict};
use smallvec::SmallVec;

use super::{
    labels::{allocation_bytes, hash_words},
    schedule::{Action, Port, Role, Schedule, Step},
};

/// Sets of slots, one after another: those that the source reaches; those that have failed; for
/// each slot, the unreached ones that it leads to; and for each terminal still to be reached,
/// those that lead to it. Only the least of the last kind are kept, in order.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Sets(SmallVec<[u32; 18]>);

impl Clone for Sets {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl State for Sets {
    fn hash(&self) -> u64 {
        hash_words(&self.0)
    }

    fn heap_bytes(&self) -> usize {
        if self.0.spilled() { allocation_bytes(self.0.capacity()) } else { 0 }
    }
}

const REACHED: usize = 0;
const FAILED: usize = 1;
const FIRST_ROW: usize = 2;

type Set = SmallVec<[u32; 4]>;

fn contains(set: &[u32], slot: usize) -> bool {
    set[slot / 32] >> (slot % 32) & 1 == 1
}

fn insert(set: &mut [u32], slot: usize) {
    set[slot / 32] |= 1 << (slot % 32);
}

fn remove(set: &mut [u32], slot: usize) {
    set[slot / 32] &= !(1 << (slot % 32));
}

fn unite(set: &mut [u32], other: &[u32]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

fn is_empty(set: &[u32]) -> bool {
    set.iter().all(|&word| word == 0)
}

/// A state, with the sizes needed to read it.
struct View<'a> {
    words: &'a mut SmallVec<[u32; 18]>,
    set_len: usize,
    slots: usize,
}

impl View<'_> {
    fn decide(&mut self, step: &Step, up: bool) -> Verdict {
        match step.action {
            Action::Require if !up => return Verdict::False,
            Action::Require if step.all_met => return Verdict::True,
            Action::Relay { slot } if !up => {
                self.close_input(slot as usize);
                self.close_output(slot as usize);
                insert(self.set(FAILED), slot as usize);
            }
            Action::Link { ports, directed } => {
                let [a, b] = ports.map(|port| port.slot as usize);
                for port in ports {
                    self.enter(port.slot as usize, port.enters.unwrap_or(Role::Relay));
                }
                if up && !contains(self.set(FAILED), a) && !contains(self.set(FAILED), b) {
                    self.link(a, b);
                    if !directed {
                        self.link(b, a);
                    }
                }
                if step.all_met && self.goals().next().is_none() {
                    return Verdict::True;
                }
                for port in ports {
                    self.close(port);
                }
            }
            Action::Require | Action::Relay { .. } | Action::HandOver { .. } => {
                return Verdict::Open;
            }
        }
        if step.source_met && is_empty(self.set(REACHED)) || self.goals().any(|goal| is_empty(goal))
        {
            return Verdict::False;
        }
        self.normalise_goals();
        Verdict::Open
    }

    fn set(&mut self, index: usize) -> &mut [u32] {
        &mut self.words[index * self.set_len..][..self.set_len]
    }

    fn goals_start(&self) -> usize {
        (FIRST_ROW + self.slots) * self.set_len
    }

    fn rows(&mut self) -> impl Iterator<Item = &mut [u32]> {
        let end = self.goals_start();
        self.words[FIRST_ROW * self.set_len..end].chunks_exact_mut(self.set_len)
    }

    fn goals(&mut self) -> impl Iterator<Item = &mut [u32]> {
        let start = self.goals_start();
        self.words[start..].chunks_exact_mut(self.set_len)
    }

    fn enter(&mut self, slot: usize, role: Role) {
        match role {
            Role::Source => insert(self.set(REACHED), slot),
            Role::Terminal => {
                let start = self.words.len();
                self.words.reserve_exact(self.set_len);
                self.words.resize(start + self.set_len, 0);
                insert(&mut self.words[start..], slot);
            }
            Role::Relay => {}
        }
    }

    fn link(&mut self, from: usize, to: usize) {
        if contains(self.set(REACHED), to) {
            return;
        }
        let mut gained = Set::from_slice(self.set(FIRST_ROW + to));
        insert(&mut gained, to);
        if contains(self.set(REACHED), from) {
            return self.reach(to, &gained);
        }
        let mut leading = Set::from_elem(0, self.set_len);
        for (slot, row) in self.rows().enumerate() {
            if slot == from || contains(row, from) {
                insert(&mut leading, slot);
                unite(row, &gained);
                remove(row, slot);
            }
        }
        self.goals().filter(|goal| contains(goal, to)).for_each(|goal| unite(goal, &leading));
    }

    /// The source has come to `entry`, and so to all of `gained`.
    fn reach(&mut self, entry: usize, gained: &[u32]) {
        unite(self.set(REACHED), gained);
        for (slot, row) in self.rows().enumerate() {
            let kept = if contains(gained, slot) { 0 } else { u32::MAX };
            row.iter_mut().zip(gained).for_each(|(word, gained)| *word &= kept & !gained);
        }
        let (mut start, len) = (self.goals_start(), self.set_len);
        while start < self.words.len() {
            if contains(&self.words[start..], entry) {
                self.words.drain(start..start + len);
            } else {
                start += len;
            }
        }
    }

    /// Nothing more will lead into `slot`, so where it leads no longer matters.
    fn close_input(&mut self, slot: usize) {
        self.set(FIRST_ROW + slot).fill(0);
        self.goals().for_each(|goal| remove(goal, slot));
    }

    /// Nothing more will lead out of `slot`, so what leads to it no longer matters.
    fn close_output(&mut self, slot: usize) {
        remove(self.set(REACHED), slot);
        self.rows().for_each(|row| remove(row, slot));
    }

    fn close(&mut self, port: Port) {
        let slot = port.slot as usize;
        if !port.awaits_input {
            self.close_input(slot);
        }
        if !port.awaits_output {
            self.close_output(slot);
        }
        if port.leaves.is_some() {
            remove(self.set(FAILED), slot);
        }
    }

    /// Drops each goal that is met whenever another is, and sorts the rest.
    fn normalise_goals(&mut self) {
        let start = self.goals_start();
        if self.words.len() <= start + self.set_len {
            return;
        }
        let listed: SmallVec<[u32; 16]> = SmallVec::from_slice(&self.words[start..]);
        let mut goals: SmallVec<[&[u32]; 16]> = listed.chunks_exact(self.set_len).collect();
        // A subset sorts before its supersets.
        goals.sort_unstable();
        self.words.truncate(start);
        for goal in goals {
            let is_within =
                |kept: &mut [u32]| kept.iter().zip(goal).all(|(kept, goal)| kept & !goal == 0);
            if !self.goals().any(is_within) {
                self.words.extend_from_slice(goal);
            }
        }
    }
}

pub(super) struct Reachability<'a> {
    schedule: &'a Schedule,
}

impl<'a> Reachability<'a> {
    /// The schedule has no hand-overs.
    pub(super) fn new(schedule: &'a Schedule) -> Self {
        Self { schedule }
    }

    /// The words in one set.
    fn set_len(slots: usize) -> usize {
        slots.div_ceil(32).max(1)
    }

    /// The bytes of the smallest state, which grow as the square of the frontier.
    pub(super) fn state_bytes(slots: usize) -> usize {
        allocation_bytes((FIRST_ROW + slots).saturating_mul(Self::set_len(slots)))
    }
}

impl Spec for Reachability<'_> {
    type State = Sets;
    /// The step, and the number of slots.
    type Level = (Step, usize);

    fn level_count(&self) -> usize {
        self.schedule.steps().len()
    }

    fn root(&self) -> Sets {
        let slots = self.schedule.slot_count();
        Sets(SmallVec::from_elem(0, (FIRST_ROW + slots) * Self::set_len(slots)))
    }

    fn root_bytes(&self) -> usize {
        Self::state_bytes(self.schedule.slot_count())
    }

    fn level(&self, index: usize) -> Self::Level {
        (self.schedule.steps()[index], self.schedule.slot_count())
    }

    fn decide(
        &(ref step, slots): &Self::Level,
        value: bool,
        states: &mut [Sets],
        verdicts: &mut [Verdict],
    ) {
        for (state, verdict) in states.iter_mut().zip(verdicts) {
            let mut view = View { words: &mut state.0, set_len: Self::set_len(slots), slots };
            *verdict = view.decide(step, value || !step.can_fail);
        }
    }
}
