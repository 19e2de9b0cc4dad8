//! Labels of a word each, on the heap.

use netrel_bdd::sweep::{State, mix};

use super::Labels;

/// Any number of slots, in plain scalar code. Tests hold [`Packed`](super::Packed) equal to it.
#[derive(Clone, Default, PartialEq, Eq)]
pub(in crate::engine::frontier) struct Unpacked(Box<[u32]>);

impl State for Unpacked {
    fn hash(&self) -> u64 {
        hash_words(&self.0)
    }

    fn heap_bytes(&self) -> usize {
        allocation_bytes(self.0.len())
    }
}

pub(in crate::engine::frontier) fn hash_words(words: &[u32]) -> u64 {
    let (fours, rest) = words.as_chunks();
    let pair = |low: u32, high: u32| u64::from(high) << 32 | u64::from(low);
    let hash = fours.iter().fold(0, |hash, &[a, b, c, d]| mix(hash ^ pair(a, b), pair(c, d)));
    rest.iter().fold(hash, |hash, &word| mix(hash, word.into()))
}

/// The memory that `words` take on the heap, with the allocator's header and padding.
pub(in crate::engine::frontier) fn allocation_bytes(words: usize) -> usize {
    words * size_of::<u32>() + 32
}

impl Labels for Unpacked {
    type Label = u32;

    const MARK: u32 = 1 << 31;

    fn unmarked(slots: usize) -> Self {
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

    fn has_one_marked_group(&self) -> bool {
        self.0
            .iter()
            .zip(Self::MARK..)
            .map(|(&label, leader)| u32::from(label == leader))
            .sum::<u32>()
            == 1
    }
}
