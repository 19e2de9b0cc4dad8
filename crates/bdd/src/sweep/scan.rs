//! The inner loop of a summing sweep: deciding a variable for the states of one shard.
//!
//! Which way a state goes cannot be predicted, so nothing here branches on it. Each step is a plain
//! loop over a batch, which the compiler turns into vector instructions.

use multiversion::multiversion;
use wide::u8x16;

use super::{
    Spec, State, Verdict,
    batch::{BATCH, Batch},
    mass::Mass,
    post::Outbox,
    prefetch::Lookahead,
};
use crate::{Budget, LimitError, Odds};

/// One thread's memory for a batch, aligned for the widest vectors.
#[repr(C, align(64))]
pub(super) struct Scanner<S> {
    /// Each state's mass, and the share of it that stays.
    wholes: [f64; BATCH],
    kept: [f64; BATCH],
    /// All ones for a state that moves.
    moves: [u8; BATCH],
    movers: [u8; BATCH + 8],
    batch: Batch<S>,
}

impl<S: State> Scanner<S> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            batch: Batch::new(budget),
            wholes: [0.0; BATCH],
            kept: [0.0; BATCH],
            moves: [0; BATCH],
            movers: [0; BATCH + 8],
        }
    }
}

/// Mass that stays with its state is updated in place, and the rest is posted.
/// Returns what reached the sinks.
#[multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512dq+avx512vl+bmi2+popcnt",
    "x86_64+avx2+bmi2+popcnt"
))]
pub(super) fn scan<P: Spec, M: Mass>(
    level: &P::Level,
    odds: Odds,
    (states, masses): (&[P::State], &mut [M]),
    scanner: &mut Scanner<P::State>,
    outbox: &mut Outbox<P::State>,
    mut ahead: Lookahead,
) -> Result<Odds, LimitError> {
    let Scanner { batch, wholes, kept, moves, movers } = scanner;
    let (mut to_true, mut to_false) = (M::default(), M::default());
    let branches = [(false, odds.q), (true, odds.p)]
        .map(|(value, weight)| (value, weight, weight == 0.0 || P::is_idle(level, value)));
    let idle_share: f64 =
        branches.iter().map(|&(_, weight, idle)| if idle { weight } else { 0.0 }).sum();
    for (states, masses) in states.chunks(BATCH).zip(masses.chunks_mut(BATCH)) {
        let count = states.len();
        for ((mass, whole), kept) in masses.iter().zip(&mut *wholes).zip(&mut *kept) {
            (*whole, *kept) = (mass.total(), idle_share);
        }
        for (value, weight, _) in branches.into_iter().filter(|&(.., idle)| !idle) {
            batch.decide::<P>(level, value, states)?;
            let (next, mut settled) = (&batch.states[..count], [false; 2]);
            for number in 0..count {
                let verdict = batch.verdicts[number];
                let (is_open, is_same) = (verdict == Verdict::Open, states[number] == next[number]);
                kept[number] += if is_open & is_same { weight } else { 0.0 };
                moves[number] =
                    u8::from(is_open & !is_same & (wholes[number] > 0.0)).wrapping_neg();
                settled[0] |= verdict == Verdict::False;
                settled[1] |= verdict == Verdict::True;
            }
            for (sum, sink) in [(&mut to_false, Verdict::False), (&mut to_true, Verdict::True)] {
                if settled[sink as usize] {
                    sum.add(weight * sum_with(sink, &batch.verdicts[..count], &wholes[..count]));
                }
            }
            let movers = numbers(moves, count, movers);
            outbox.post(&mut batch.states, movers, |number| wholes[number] * weight, &mut ahead)?;
        }
        for ((mass, whole), kept) in masses.iter_mut().zip(&*wholes).zip(&*kept) {
            *mass = M::of(whole * kept);
        }
    }
    ahead.finish();
    Ok(Odds { p: to_true.total(), q: to_false.total() })
}

/// The mass that has one verdict. The order of the additions is the same on every processor.
#[inline(always)] // It has to share its caller's processor features.
fn sum_with(sink: Verdict, verdicts: &[Verdict], masses: &[f64]) -> f64 {
    const LANES: usize = 16;
    let term = |verdict: Verdict, mass: f64| if verdict == sink { mass } else { 0.0 };
    let ((verdicts, last_verdicts), (masses, last_masses)) =
        (verdicts.as_chunks::<LANES>(), masses.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (verdicts, masses) in verdicts.iter().zip(masses) {
        for lane in 0..LANES {
            sums[lane] += term(verdicts[lane], masses[lane]);
        }
    }
    let last: f64 = last_verdicts.iter().zip(last_masses).map(|(&v, &mass)| term(v, mass)).sum();
    if masses.is_empty() { last } else { last + sums.iter().sum::<f64>() }
}

/// The places of each byte's set bits, a byte for each, the lowest first.
static SET_BITS: [u64; 256] = {
    let (mut table, mut byte) = ([0; 256], 1usize);
    while byte < 256 {
        table[byte] = table[byte & (byte - 1)] << 8 | byte.trailing_zeros() as u64;
        byte += 1;
    }
    table
};

/// The numbers of the first `count` flags that are set.
#[inline(always)] // It has to share its caller's processor features.
fn numbers<'a>(flags: &[u8; BATCH], count: usize, numbers: &'a mut [u8; BATCH + 8]) -> &'a [u8] {
    const EIGHT_MORE: u64 = 0x0808_0808_0808_0808;
    let (mut found, mut first) = (0, 0u64);
    for (&flags, start) in flags.as_chunks().0.iter().zip((0..count).step_by(16)) {
        let bits = u8x16::from_array(flags).to_bitmask() & ((1 << (count - start).min(16)) - 1);
        for byte in (bits as u16).to_le_bytes() {
            let places = SET_BITS[usize::from(byte)] + first;
            numbers[found % BATCH..][..8].copy_from_slice(&places.to_le_bytes());
            (found, first) = (found + byte.count_ones() as usize, first.wrapping_add(EIGHT_MORE));
        }
    }
    &numbers[..found]
}
