//! Labels of a byte each, in vector registers.

#[cfg(target_arch = "x86_64")]
mod avx2;

use std::ops::{BitAnd, BitOr};

use netrel_bdd::sweep::{State, Verdict, mix};
use wide::u8x16;

use super::{Labels, detach_each, join_each};

/// Sixteen slots of a byte each in each of `N` vector registers. At most 127 can be in use.
///
/// The loose alignment lets a letter hold a state and its probability without padding.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
pub(in crate::engine::frontier) struct Packed<const N: usize>([u8x16; N]);

impl<const N: usize> Packed<N> {
    /// Each slot's own number.
    const SLOTS: Self = {
        let (mut lanes, mut lane) = ([u8x16::ZERO; N], 0);
        while lane < N {
            let first = 0x0f0e_0d0c_0b0a_0908_0706_0504_0302_0100;
            let offset = u128::from_le_bytes([16 * lane as u8; 16]);
            lanes[lane] = u8x16::from_array((first + offset).to_le_bytes());
            lane += 1;
        }
        Self(lanes)
    };

    #[inline]
    fn splat(label: u8) -> Self {
        Self([u8x16::splat(label); N])
    }

    #[inline]
    fn zip(self, other: Self, combine: impl Fn(u8x16, u8x16) -> u8x16) -> Self {
        let (mut lanes, others) = (self.0, other.0);
        for (lane, other) in lanes.iter_mut().zip(others) {
            *lane = combine(*lane, other);
        }
        Self(lanes)
    }

    /// One bit for each slot in which the two rows agree.
    #[inline]
    fn agreement(self, other: Self) -> u128 {
        let lanes = self.zip(other, u8x16::simd_eq).0;
        lanes.iter().rev().fold(0, |bits, lane| bits << 16 | u128::from(lane.to_bitmask() as u16))
    }
}

impl<const N: usize> Default for Packed<N> {
    #[inline]
    fn default() -> Self {
        Self::splat(0)
    }
}

impl<const N: usize> PartialEq for Packed<N> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let lanes = self.zip(*other, u8x16::simd_eq).0;
        lanes.into_iter().fold(u8x16::MAX, BitAnd::bitand).all()
    }
}

impl<const N: usize> Eq for Packed<N> {}

impl<const N: usize> State for Packed<N> {
    #[inline]
    fn hash(&self) -> u64 {
        let lanes = self.0;
        lanes.into_iter().fold(0, |hash, lane| {
            let lane = u128::from_le_bytes(lane.to_array());
            mix(hash ^ lane as u64, (lane >> 64) as u64)
        })
    }
}

impl<const N: usize> Labels for Packed<N> {
    type Label = u8;

    const MARK: u8 = 1 << 7;

    fn unmarked(_: usize) -> Self {
        Self::SLOTS
    }

    #[inline]
    fn label_of(slot: usize) -> u8 {
        slot as u8
    }

    #[inline]
    fn get(&self, slot: usize) -> u8 {
        let lanes = self.0;
        lanes[slot / 16 % N].as_array()[slot % 16]
    }

    #[inline]
    fn set(&mut self, slot: usize, label: u8) {
        // A blend, because loading a row just after storing one of its bytes stalls the processor.
        let (slot, label) = (u8x16::splat(slot as u8), u8x16::splat(label));
        *self = self.zip(Self::SLOTS, |lane, slots| slots.simd_eq(slot).select(label, lane));
    }

    #[inline]
    fn replace(&mut self, old: [u8; 2], new: u8) {
        let (a, b) = (u8x16::splat(old[0]), u8x16::splat(old[1]));
        *self = self.zip(Self::splat(new), |lane, new| {
            (lane.simd_eq(a) | lane.simd_eq(b)).select(new, lane)
        });
    }

    #[inline]
    fn lowest(&self, label: u8, except: usize) -> Option<usize> {
        let members = self.agreement(Self::splat(label)) & !(1 << (except % (16 * N)));
        (members != 0).then_some(members.trailing_zeros() as usize)
    }

    #[inline]
    fn has_one_marked_group(&self) -> bool {
        self.agreement(Self::SLOTS.zip(Self::splat(Self::MARK), BitOr::bitor)).is_power_of_two()
    }

    fn join_all(states: &mut [Self], a: usize, b: usize) {
        #[cfg(target_arch = "x86_64")]
        let states = avx2::join(states, a, b);
        join_each(states, a, b);
    }

    fn detach_all(states: &mut [Self], verdicts: &mut [Verdict], slot: usize, label: u8) {
        #[cfg(target_arch = "x86_64")]
        let (states, verdicts) = avx2::detach(states, verdicts, slot, label);
        detach_each(states, verdicts, slot, label);
    }
}
