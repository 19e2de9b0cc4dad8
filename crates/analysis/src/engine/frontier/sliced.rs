//! A whole state in one word, for narrow frontiers.
//!
//! As in [`labels`](super::labels), a slot's label is the lowest slot of its group. Here the labels
//! are sliced into planes: plane `j` has bit `j` of every slot's label. The slots that share a
//! label are then found by a few shifts, and the compiler does four or eight states at a time.

use std::hint::select_unpredictable as select;

use multiversion::multiversion;
use netrel_bdd::sweep::{State, Verdict};

use super::groups::{Groups, Tenant, settle};

/// Four planes of `SLOTS` bits, and a fifth of marks if there is room for it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Sliced<const SLOTS: usize>(u64);

/// For any terminals. A mark says that a slot's group holds one, and the label 15 that it has failed.
pub(super) type Marked = Sliced<12>;
/// For questions in which every vertex is a terminal, so that none needs a mark or fails in a sweep.
pub(super) type Unmarked = Sliced<16>;

impl<const SLOTS: usize> State for Sliced<SLOTS> {
    #[inline]
    fn hash(&self) -> u64 {
        self.0.hash()
    }
}

impl<const SLOTS: usize> Sliced<SLOTS> {
    pub(super) const SLOTS: usize = SLOTS;
    const HAS_MARKS: bool = 5 * SLOTS <= 64;
    /// All of the first plane.
    const PLANE: u64 = (1 << SLOTS) - 1;
    const LABELS: u64 = u64::MAX >> (64 - 4 * SLOTS);
    const MARKS: u64 = if Self::HAS_MARKS { Self::PLANE << (4 * SLOTS % 64) } else { 0 };
    /// The first slot, and the last, in every plane.
    const FIRST: u64 = (Self::LABELS | Self::MARKS) / Self::PLANE;
    const LAST: u64 = Self::FIRST << (SLOTS - 1);
    /// Each slot with its own number for a label.
    const OWN: u64 = 0xaaaa & Self::PLANE
        | (0xcccc & Self::PLANE) << SLOTS
        | (0xf0f0 & Self::PLANE) << (2 * SLOTS)
        | (0xff00 & Self::PLANE) << (3 * SLOTS);

    /// One slot's label and mark, in all slots.
    #[inline]
    fn spread(self, slot: usize) -> u64 {
        let bits = self.0 >> slot & Self::FIRST;
        (bits << SLOTS).wrapping_sub(bits)
    }

    /// A bit for each slot whose label is the same in `other`.
    #[inline]
    fn agreement(self, other: u64) -> u64 {
        let differences = self.0 ^ other;
        let differences = differences | differences >> (2 * SLOTS);
        !(differences | differences >> SLOTS) & Self::PLANE
    }

    /// The same slots in every plane.
    #[inline]
    fn in_all_planes(slots: u64) -> u64 {
        let two = slots | slots << SLOTS;
        two | two << (2 * SLOTS) | if Self::HAS_MARKS { slots << (4 * SLOTS % 64) } else { 0 }
    }

    /// Takes the bits of `new` where `mask` has them.
    #[inline]
    fn blend(&mut self, mask: u64, new: u64) {
        self.0 ^= (self.0 ^ new) & mask;
    }

    #[inline]
    fn has_failed(label: u64) -> bool {
        Self::HAS_MARKS & (label == Self::LABELS)
    }

    /// The label and mark of a tenant on its own, in any slot.
    #[inline]
    fn alone(tenant: Tenant) -> u64 {
        match tenant {
            Tenant::Terminal => Self::OWN | Self::MARKS,
            Tenant::Relay => Self::OWN,
            Tenant::Failed => Self::LABELS,
        }
    }

    #[inline]
    fn join_one(&mut self, a: usize, b: usize) {
        let (a, b) = (self.spread(a), self.spread(b));
        let (with_a, with_b) = (self.agreement(a), self.agreement(b));
        let b_is_lower = with_a & (with_b ^ with_b.wrapping_sub(1)) == 0;
        let merged = select(b_is_lower, b, a) | (a | b) & Self::MARKS;
        let members = select(Self::has_failed(a) | Self::has_failed(b), 0, with_a | with_b);
        self.blend(Self::in_all_planes(members), merged);
    }

    /// Returns whether a terminal was stranded.
    #[inline]
    fn detach_one(&mut self, slot: usize, alone: u64) -> bool {
        let old = self.spread(slot);
        let rest = select(Self::has_failed(old), 0, self.agreement(old) & !(1 << slot));
        let leader = Self::in_all_planes(rest & rest.wrapping_neg()) & Self::OWN;
        // Negating each plane on its own copies the leader's bit to the slots above it.
        let label = (Self::LAST - (leader & !Self::LAST)) ^ (!leader & Self::LAST);
        self.blend(Self::in_all_planes(rest) & Self::LABELS, label);
        self.blend(Self::FIRST << slot, alone);
        (rest == 0) & (old & Self::MARKS == Self::MARKS)
    }

    #[inline]
    fn inherit_one(&mut self, slot: usize, alone: u64) {
        let old = self.spread(slot);
        let members = select(Self::has_failed(old), 1 << slot, self.agreement(old));
        let new = select(Self::has_failed(old), alone, old | alone & Self::MARKS);
        self.blend(Self::in_all_planes(members), new);
    }

    #[inline]
    fn is_connected(self, occupied: usize) -> bool {
        let leaders = self.agreement(Self::OWN);
        if Self::HAS_MARKS {
            let marked = leaders & self.0 >> (4 * SLOTS % 64);
            (marked != 0) & (marked & marked.wrapping_sub(1) == 0)
        } else {
            leaders.count_ones() as usize + occupied == SLOTS + 1
        }
    }
}

impl<const SLOTS: usize> Groups for Sliced<SLOTS> {
    fn apart(tenants: &[Tenant]) -> Self {
        let mut state = Self(Self::OWN);
        for (slot, &tenant) in tenants.iter().enumerate() {
            state.blend(Self::FIRST << slot, Self::alone(tenant));
        }
        state
    }

    fn join(states: &mut [Self], a: usize, b: usize) {
        join(states, a, b);
    }

    fn detach(states: &mut [Self], verdicts: &mut [Verdict], slot: usize, tenant: Tenant) {
        detach(states, verdicts, slot, Self::alone(tenant));
    }

    fn inherit(states: &mut [Self], slot: usize, heir: Tenant) {
        inherit(states, slot, Self::alone(heir));
    }

    fn find_connected(states: &[Self], verdicts: &mut [Verdict], occupied: usize) {
        find_connected(states, verdicts, occupied);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn join<const SLOTS: usize>(states: &mut [Sliced<SLOTS>], a: usize, b: usize) {
    for state in states {
        state.join_one(a, b);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn detach<const SLOTS: usize>(
    states: &mut [Sliced<SLOTS>],
    verdicts: &mut [Verdict],
    slot: usize,
    alone: u64,
) {
    for (state, verdict) in states.iter_mut().zip(verdicts) {
        settle(verdict, state.detach_one(slot, alone));
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn inherit<const SLOTS: usize>(states: &mut [Sliced<SLOTS>], slot: usize, alone: u64) {
    for state in states {
        state.inherit_one(slot, alone);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
fn find_connected<const SLOTS: usize>(
    states: &[Sliced<SLOTS>],
    verdicts: &mut [Verdict],
    occupied: usize,
) {
    for (state, verdict) in states.iter().zip(verdicts) {
        *verdict = select(state.is_connected(occupied), Verdict::True, *verdict);
    }
}
