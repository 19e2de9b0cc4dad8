//! How the frontier's vertices are grouped, as one label for each slot.
//!
//! A label is the lowest slot of its group, with a mark if the group holds a terminal. That form
//! is canonical with no renumbering, so every change is a comparison and a blend of all slots.

mod packed;
mod unpacked;

use std::{
    hint::select_unpredictable as select,
    ops::{BitAnd, BitOr, Not},
};

use netrel_bdd::sweep::{State, Verdict};

use super::groups::{Groups, Tenant, settle};
pub(super) use packed::Packed;
pub(super) use unpacked::{Unpacked, allocation_bytes, hash_words};

/// A row of labels.
pub(super) trait Labels: State {
    type Label: Copy
        + Ord
        + BitOr<Output = Self::Label>
        + BitAnd<Output = Self::Label>
        + Not<Output = Self::Label>
        + From<u8>;

    /// The top bit. The label with all other bits set stands for a failed vertex.
    const MARK: Self::Label;

    /// Every slot in an unmarked group of its own.
    fn unmarked(slots: usize) -> Self;
    fn label_of(slot: usize) -> Self::Label;
    fn get(&self, slot: usize) -> Self::Label;
    fn set(&mut self, slot: usize, label: Self::Label);
    /// Gives the label `new` to the slots that have either of `old`.
    fn replace(&mut self, old: [Self::Label; 2], new: Self::Label);
    /// The lowest slot that has `label`, other than `except`.
    fn lowest(&self, label: Self::Label, except: usize) -> Option<usize>;
    fn has_one_marked_group(&self) -> bool;

    /// In each state, merges the groups of two slots, unless either vertex has failed.
    fn join_all(states: &mut [Self], a: usize, b: usize) {
        join_each(states, a, b);
    }

    /// In each state, takes a slot out of its group and gives it `label`.
    /// An open state becomes false if that leaves a terminal with no way to the frontier.
    fn detach_all(states: &mut [Self], verdicts: &mut [Verdict], slot: usize, label: Self::Label) {
        detach_each(states, verdicts, slot, label);
    }
}

impl<L: Labels> Groups for L {
    fn apart(tenants: &[Tenant]) -> Self {
        let mut labels = L::unmarked(tenants.len());
        for (slot, &tenant) in tenants.iter().enumerate() {
            labels.set(slot, alone::<L>(slot, tenant));
        }
        labels
    }

    fn join(states: &mut [Self], a: usize, b: usize) {
        L::join_all(states, a, b);
    }

    fn detach(states: &mut [Self], verdicts: &mut [Verdict], slot: usize, tenant: Tenant) {
        L::detach_all(states, verdicts, slot, alone::<L>(slot, tenant));
    }

    fn inherit(states: &mut [Self], slot: usize, heir: Tenant) {
        let alone = alone::<L>(slot, heir);
        for labels in states {
            let old = labels.get(slot);
            let cut_off = old == failed::<L>();
            let new = select(cut_off, alone, old | alone & L::MARK);
            labels.replace([select(cut_off, nobody::<L>(), old); 2], new);
            labels.set(slot, new);
        }
    }

    fn find_connected(states: &[Self], verdicts: &mut [Verdict], _: usize) {
        for (labels, verdict) in states.iter().zip(verdicts) {
            *verdict = select(labels.has_one_marked_group(), Verdict::True, *verdict);
        }
    }
}

/// The label of a slot in a group of its own.
#[inline]
fn alone<L: Labels>(slot: usize, tenant: Tenant) -> L::Label {
    match tenant {
        Tenant::Terminal => L::label_of(slot) | L::MARK,
        Tenant::Relay => L::label_of(slot),
        Tenant::Failed => failed::<L>(),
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

fn join_each<L: Labels>(states: &mut [L], a: usize, b: usize) {
    for labels in states {
        join(labels, a, b);
    }
}

fn detach_each<L: Labels>(
    states: &mut [L],
    verdicts: &mut [Verdict],
    slot: usize,
    label: L::Label,
) {
    for (labels, verdict) in states.iter_mut().zip(verdicts) {
        settle(verdict, detach(labels, slot, label));
    }
}

#[inline]
fn join<L: Labels>(labels: &mut L, a: usize, b: usize) {
    let (a, b) = (labels.get(a), labels.get(b));
    let merged = (a & !L::MARK).min(b & !L::MARK) | (a | b) & L::MARK;
    let blocked = (a == failed::<L>()) | (b == failed::<L>());
    labels.replace([select(blocked, nobody::<L>(), a), select(blocked, nobody::<L>(), b)], merged);
}

/// Returns whether a terminal was stranded.
#[inline]
fn detach<L: Labels>(labels: &mut L, slot: usize, label: L::Label) -> bool {
    let old = labels.get(slot);
    let leader = labels.lowest(old, slot);
    let rest = L::label_of(leader.unwrap_or(slot)) | old & L::MARK;
    labels.replace([old; 2], select(old == failed::<L>(), old, rest));
    labels.set(slot, label);
    leader.is_none() & (old >= L::MARK)
}
