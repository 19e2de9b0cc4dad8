//! A set of the scenarios of one batch.

#![expect(clippy::inline_always, reason = "a call would leave the caller's vector width behind")]

use std::{
    array,
    ops::{BitAnd, BitOr, Not},
};

pub(super) const WORDS: usize = 8;
/// The scenarios that are drawn together. It is the same on every processor, and so are the answers.
pub(crate) const BATCH: u64 = 64 * WORDS as u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Scenarios(pub(super) [u64; WORDS]);

impl Scenarios {
    pub(super) const NONE: Self = Self([0; WORDS]);
    pub(super) const ALL: Self = Self([!0; WORDS]);

    #[inline(always)]
    pub(super) fn from_fn(word: impl FnMut(usize) -> u64) -> Self {
        Self(array::from_fn(word))
    }

    #[inline(always)]
    pub(super) fn any(self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) != 0
    }

    #[inline(always)]
    pub(super) fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    pub(super) fn has(self, scenario: usize) -> bool {
        self.0[scenario / 64] >> (scenario % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, scenario: usize) {
        self.0[scenario / 64] |= 1 << (scenario % 64);
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, scenario: usize) {
        self.0[scenario / 64] &= !(1 << (scenario % 64));
    }

    #[inline(always)]
    pub(super) fn for_each(self, mut visit: impl FnMut(usize)) {
        for (place, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(64 * place + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}

impl BitAnd for Scenarios {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] & other.0[i])
    }
}

impl BitOr for Scenarios {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] | other.0[i])
    }
}

impl Not for Scenarios {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self::from_fn(|i| !self.0[i])
    }
}
