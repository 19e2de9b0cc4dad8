//! How the frontier's vertices are grouped, as one label for each slot.
//!
//! A label is the lowest slot of its group, with a mark if the group holds a terminal. That form
//! is canonical with no renumbering, so every change is a comparison and a blend of all slots.

use std::ops::{BitAnd, BitOr, Not};

use netrel_bdd::sweep::{State, mix};
use wide::u8x16;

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
    fn apart(slots: usize) -> Self;
    fn label_of(slot: usize) -> Self::Label;
    fn get(&self, slot: usize) -> Self::Label;
    fn set(&mut self, slot: usize, label: Self::Label);
    /// Gives the label `new` to the slots that have either of `old`.
    fn replace(&mut self, old: [Self::Label; 2], new: Self::Label);
    /// The lowest slot that has `label`, other than `except`.
    fn lowest(&self, label: Self::Label, except: usize) -> Option<usize>;
    fn marked_groups(&self) -> u32;
}

/// `N` slots of a byte each, which fill vector registers. At most 127 can be in use.
#[derive(Clone, Copy)]
pub(super) struct Packed<const N: usize>([u8; N]);

impl<const N: usize> Packed<N> {
    const SLOTS: [u8; N] = {
        let (mut slots, mut slot) = ([0; N], 0);
        while slot < N {
            slots[slot] = slot as u8;
            slot += 1;
        }
        slots
    };

    /// One bit for each slot in which the two rows agree.
    #[inline]
    fn agreement(&self, other: &[u8; N]) -> u128 {
        let lanes = self.0.as_chunks().0.iter().zip(other.as_chunks().0).enumerate();
        lanes.fold(0, |bits, (lane, (&a, &b))| {
            bits | u128::from(u8x16::from_array(a).simd_eq(u8x16::from_array(b)).to_bitmask())
                << (16 * lane)
        })
    }
}

impl<const N: usize> Default for Packed<N> {
    #[inline]
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> PartialEq for Packed<N> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.agreement(&other.0) == u128::MAX >> (128 - N)
    }
}

impl<const N: usize> Eq for Packed<N> {}

impl<const N: usize> State for Packed<N> {
    #[inline]
    fn hash(&self) -> u64 {
        self.0.as_chunks().0.iter().fold(0, |hash, &lane| {
            let lane = u128::from_le_bytes(lane);
            mix(hash ^ lane as u64, (lane >> 64) as u64)
        })
    }
}

impl<const N: usize> Labels for Packed<N> {
    type Label = u8;

    const MARK: u8 = 1 << 7;

    fn apart(_: usize) -> Self {
        Self(Self::SLOTS)
    }

    #[inline]
    fn label_of(slot: usize) -> u8 {
        slot as u8
    }

    #[inline]
    fn get(&self, slot: usize) -> u8 {
        self.0[slot % N]
    }

    #[inline]
    fn set(&mut self, slot: usize, label: u8) {
        // A blend, because loading a row just after storing one of its bytes stalls the processor.
        for (place, index) in self.0.iter_mut().zip(Self::SLOTS) {
            *place = if index == slot as u8 { label } else { *place };
        }
    }

    #[inline]
    fn replace(&mut self, old: [u8; 2], new: u8) {
        for place in &mut self.0 {
            *place = if (*place == old[0]) | (*place == old[1]) { new } else { *place };
        }
    }

    #[inline]
    fn lowest(&self, label: u8, except: usize) -> Option<usize> {
        let members = self.agreement(&[label; N]) & !(1 << (except % N));
        (members != 0).then_some(members.trailing_zeros() as usize)
    }

    #[inline]
    fn marked_groups(&self) -> u32 {
        self.agreement(&Self::SLOTS.map(|slot| slot | Self::MARK)).count_ones()
    }
}

/// Any number of slots, in plain scalar code. Tests hold [`Packed`] equal to it.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Unpacked(Box<[u32]>);

impl State for Unpacked {
    fn hash(&self) -> u64 {
        hash_words(&self.0)
    }

    fn heap_bytes(&self) -> usize {
        allocation_bytes(self.0.len())
    }
}

pub(super) fn hash_words(words: &[u32]) -> u64 {
    let (fours, rest) = words.as_chunks();
    let pair = |low: u32, high: u32| u64::from(high) << 32 | u64::from(low);
    let hash = fours.iter().fold(0, |hash, &[a, b, c, d]| mix(hash ^ pair(a, b), pair(c, d)));
    rest.iter().fold(hash, |hash, &word| mix(hash, word.into()))
}

/// The memory that `words` take on the heap, with the allocator's header and padding.
pub(super) fn allocation_bytes(words: usize) -> usize {
    words * size_of::<u32>() + 32
}

impl Labels for Unpacked {
    type Label = u32;

    const MARK: u32 = 1 << 31;

    fn apart(slots: usize) -> Self {
        Self((0..slots as u32).collect())
    }

    fn label_of(slot: usize) -> u32 {
        slot as u32
    }

    fn get(&self, slot: usize) -> u32 {
        self.0[slot]
    }

    fn set(&mut self, slot: usize, label: u32) {
        self.0[slot] = label;
    }

    #[inline]
    fn replace(&mut self, old: [u32; 2], new: u32) {
        for place in &mut self.0 {
            *place = if old.contains(place) { new } else { *place };
        }
    }

    fn lowest(&self, label: u32, except: usize) -> Option<usize> {
        self.0.iter().enumerate().position(|(slot, &other)| other == label && slot != except)
    }

    fn marked_groups(&self) -> u32 {
        self.0.iter().zip(Self::MARK..).map(|(&label, leader)| u32::from(label == leader)).sum()
    }
}
