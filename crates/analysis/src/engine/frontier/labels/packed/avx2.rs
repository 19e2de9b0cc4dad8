//! Joining and detaching two states at a time, on processors that turn out to have AVX2.
//!
//! Each half of a register holds sixteen slots of one state, and labels never leave the vector
//! unit. Both functions return the states that they left undone: an odd one, or all of them.
#![expect(
    unsafe_code,
    reason = "calling code for a processor feature that was detected at run time"
)]

use std::arch::x86_64::{
    __m256i, _mm256_alignr_epi8, _mm256_and_si256, _mm256_andnot_si256, _mm256_blendv_epi8,
    _mm256_castsi256_si128, _mm256_cmpeq_epi8, _mm256_extracti128_si256, _mm256_min_epu8,
    _mm256_movemask_epi8, _mm256_or_si256, _mm256_set_m128i, _mm256_set1_epi8,
    _mm256_setzero_si256, _mm256_shuffle_epi8,
};

use bytemuck::cast;
use netrel_bdd::sweep::Verdict;

use super::{
    super::{Labels, failed, settle},
    Packed,
};

pub(super) fn join<const N: usize>(
    states: &mut [Packed<N>],
    a: usize,
    b: usize,
) -> &mut [Packed<N>] {
    if !is_x86_feature_detected!("avx2") {
        return states;
    }
    let (pairs, rest) = states.as_chunks_mut();
    // SAFETY: the processor has AVX2, which is all that the function requires.
    unsafe { join_pairs(pairs, a, b) };
    rest
}

pub(super) fn detach<'a, const N: usize>(
    states: &'a mut [Packed<N>],
    verdicts: &'a mut [Verdict],
    slot: usize,
    label: u8,
) -> (&'a mut [Packed<N>], &'a mut [Verdict]) {
    if !is_x86_feature_detected!("avx2") {
        return (states, verdicts);
    }
    let ((pairs, rest), (verdict_pairs, verdict_rest)) =
        (states.as_chunks_mut(), verdicts.as_chunks_mut());
    // SAFETY: the processor has AVX2, which is all that the function requires.
    unsafe { detach_pairs(pairs, verdict_pairs, slot, label) };
    (rest, verdict_rest)
}

#[target_feature(enable = "avx2")]
fn join_pairs<const N: usize>(pairs: &mut [[Packed<N>; 2]], a: usize, b: usize) {
    let (mark, failed) = (splat(Packed::<N>::MARK), splat(failed::<Packed<N>>()));
    for pair in pairs {
        let lanes = load(pair);
        let (a, b) = (spread(&lanes, a), spread(&lanes, b));
        let lower = _mm256_min_epu8(_mm256_andnot_si256(mark, a), _mm256_andnot_si256(mark, b));
        let merged = _mm256_or_si256(lower, _mm256_and_si256(mark, _mm256_or_si256(a, b)));
        let blocked = _mm256_or_si256(_mm256_cmpeq_epi8(a, failed), _mm256_cmpeq_epi8(b, failed));
        for (index, lane) in lanes.into_iter().enumerate() {
            let members = _mm256_or_si256(_mm256_cmpeq_epi8(lane, a), _mm256_cmpeq_epi8(lane, b));
            store(
                pair,
                index,
                _mm256_blendv_epi8(lane, merged, _mm256_andnot_si256(blocked, members)),
            );
        }
    }
}

#[target_feature(enable = "avx2")]
fn detach_pairs<const N: usize>(
    pairs: &mut [[Packed<N>; 2]],
    verdicts: &mut [[Verdict; 2]],
    slot: usize,
    label: u8,
) {
    let (mark, failed, none) =
        (splat(Packed::<N>::MARK), splat(failed::<Packed<N>>()), splat(u8::MAX));
    let (slots, own, label) = (load(&[Packed::<N>::SLOTS; 2]), splat(slot as u8), splat(label));
    for (pair, [first, second]) in pairs.iter_mut().zip(verdicts) {
        let lanes = load(pair);
        let old = spread(&lanes, slot);
        let mut leader = none;
        for (lane, slots) in lanes.into_iter().zip(slots) {
            let others =
                _mm256_andnot_si256(_mm256_cmpeq_epi8(slots, own), _mm256_cmpeq_epi8(lane, old));
            leader = _mm256_min_epu8(leader, _mm256_blendv_epi8(none, slots, others));
        }
        // Four rotations leave the least byte of each half in all of that half.
        leader = _mm256_min_epu8(leader, _mm256_alignr_epi8::<8>(leader, leader));
        leader = _mm256_min_epu8(leader, _mm256_alignr_epi8::<4>(leader, leader));
        leader = _mm256_min_epu8(leader, _mm256_alignr_epi8::<2>(leader, leader));
        leader = _mm256_min_epu8(leader, _mm256_alignr_epi8::<1>(leader, leader));
        let rest = _mm256_or_si256(leader, _mm256_and_si256(mark, old));
        let rest = _mm256_blendv_epi8(rest, old, _mm256_cmpeq_epi8(old, failed));
        for (index, (lane, slots)) in lanes.into_iter().zip(slots).enumerate() {
            let lane = _mm256_blendv_epi8(lane, rest, _mm256_cmpeq_epi8(lane, old));
            store(pair, index, _mm256_blendv_epi8(lane, label, _mm256_cmpeq_epi8(slots, own)));
        }
        // The top bit is set in `leader` if there is none, and in `old` if it is marked.
        let stranded = _mm256_movemask_epi8(_mm256_and_si256(leader, old));
        settle(first, stranded & 1 != 0);
        settle(second, stranded < 0);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(byte: u8) -> __m256i {
    _mm256_set1_epi8(byte.cast_signed())
}

/// Each state's label of one slot, in all of that state's half.
#[inline]
#[target_feature(enable = "avx2")]
fn spread<const N: usize>(lanes: &[__m256i; N], slot: usize) -> __m256i {
    _mm256_shuffle_epi8(lanes[slot / 16 % N], splat(slot as u8 % 16))
}

#[inline]
#[target_feature(enable = "avx2")]
fn load<const N: usize>(pair: &[Packed<N>; 2]) -> [__m256i; N] {
    let mut lanes = [_mm256_setzero_si256(); N];
    for (index, lane) in lanes.iter_mut().enumerate() {
        *lane = _mm256_set_m128i(cast(pair[1].0[index]), cast(pair[0].0[index]));
    }
    lanes
}

#[inline]
#[target_feature(enable = "avx2")]
fn store<const N: usize>(pair: &mut [Packed<N>; 2], index: usize, lane: __m256i) {
    pair[0].0[index] = cast(_mm256_castsi256_si128(lane));
    pair[1].0[index] = cast(_mm256_extracti128_si256::<1>(lane));
}
