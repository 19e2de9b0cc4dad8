//! The inner loops of a summing sweep, over the states that share a range of hashes.
//!
//! Which way a state goes cannot be predicted, so next to nothing here branches on it.

use multiversion::multiversion;
use wide::u8x16;

use super::{
    Spec, State, Verdict,
    batch::{BATCH, Batch},
    mass::{Mass, only_if},
    post::{Outbox, PAGE, PageQueue},
    prefetch::prefetch,
    table::Table,
};
use crate::{Budget, LimitError, Odds};

pub(super) struct Shard<S, M> {
    pub(super) table: Table<S, M>,
    /// What the last scan sent to the sinks.
    pub(super) settled: Odds,
    /// The number of entries with no mass.
    pub(super) dead: usize,
}

impl<S: State, M: Mass> Shard<S, M> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { table: Table::new(budget), settled: Odds::default(), dead: 0 }
    }

    /// Decides a variable. Mass that stays with its state is updated in place, and the rest posted.
    pub(super) fn scan<P: Spec<State = S>>(
        &mut self,
        level: &P::Level,
        odds: Odds,
        batch: &mut Batch<S>,
        outbox: &mut Outbox<S>,
    ) -> Result<(), LimitError> {
        self.table.tidy(self.dead, |mass| mass.total() > 0.0)?;
        let (states, masses) = self.table.columns();
        (self.settled, self.dead) = scan::<P, M>(level, odds, states, masses, batch, outbox)?;
        Ok(())
    }

    /// Posts all its states, to shards that divide the hashes differently.
    pub(super) fn disband(mut self, outbox: &mut Outbox<S>) -> Result<(), LimitError> {
        let (states, masses) = self.table.columns_mut();
        outbox.post(
            states,
            (0..masses.len()).filter(|&place| masses[place].total() > 0.0),
            |place| masses[place].total(),
        )
    }

    /// Takes in the post, and leaves its pages with `outbox` to be used again.
    pub(super) fn receive(
        &mut self,
        inbox: &mut [PageQueue<S>],
        outbox: &mut Outbox<S>,
    ) -> Result<(), LimitError> {
        self.table.warm_up(inbox.iter().map(PageQueue::len).sum());
        let mut pages = inbox.iter_mut().flat_map(PageQueue::take_pages).peekable();
        while let Some(mut page) = pages.next() {
            self.receive_page(&mut page, pages.peek().map_or(&[], Vec::as_slice))?;
            outbox.recycle(page);
        }
        Ok(())
    }

    /// Most letters find their state on the first probe. The few that do not are done afterwards.
    fn receive_page(
        &mut self,
        page: &mut [(S, f64)],
        next_page: &[(S, f64)],
    ) -> Result<(), LimitError> {
        let (mut places, mut missed) = ([0; PAGE], [0; PAGE]);
        self.table.guess(page, &mut places);
        let (states, masses) = self.table.columns();
        let (before, mut filled, mut misses) = (states.len(), 0, 0);
        for (number, ((state, share), &place)) in page.iter().zip(&places).enumerate() {
            prefetch(next_page.as_ptr().wrapping_add(number));
            let hit = states.get(place as usize).is_some_and(|there| {
                let (hit, mass) = (there == state, &mut masses[place as usize]);
                filled += usize::from(hit & (mass.total() == 0.0));
                mass.add(only_if(hit, *share));
                hit
            });
            missed[misses % PAGE] = number as u8;
            misses += usize::from(!hit);
        }
        for &number in &missed[..misses] {
            let (state, share) = &mut page[usize::from(number)];
            let mass = self.table.value_mut(state)?;
            filled += usize::from(mass.total() == 0.0);
            mass.add(*share);
        }
        self.dead = self.dead + (self.table.len() - before) - filled;
        Ok(())
    }
}

/// Where one branch takes a state. The first three are its verdict.
const TO_FALSE: u8 = Verdict::False as u8;
const TO_TRUE: u8 = Verdict::True as u8;
const MOVES: u8 = Verdict::Open as u8;
const STAYS: u8 = MOVES + 1;

/// Returns what reached the sinks, and the number of states left without mass.
/// Each step is a plain loop over a batch, which the compiler turns into vector instructions.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn scan<P: Spec, M: Mass>(
    level: &P::Level,
    odds: Odds,
    states: &[P::State],
    masses: &mut [M],
    batch: &mut Batch<P::State>,
    outbox: &mut Outbox<P::State>,
) -> Result<(Odds, usize), LimitError> {
    let (mut to_true, mut to_false, mut dead) = (M::default(), M::default(), 0);
    let branches = [(false, odds.q), (true, odds.p)]
        .map(|(value, weight)| (value, weight, weight == 0.0 || P::is_idle(level, value)));
    let idle_share: f64 =
        branches.iter().map(|&(_, weight, idle)| if idle { weight } else { 0.0 }).sum();
    let (mut wholes, mut kept) = ([0.0; BATCH], [0.0; BATCH]);
    for (states, masses) in states.chunks(BATCH).zip(masses.chunks_mut(BATCH)) {
        let (wholes, kept) = (&mut wholes[..masses.len()], &mut kept[..masses.len()]);
        for ((mass, whole), kept) in masses.iter().zip(&mut *wholes).zip(&mut *kept) {
            (*whole, *kept) = (mass.total(), idle_share);
        }
        for (value, weight, _) in branches.into_iter().filter(|&(.., idle)| !idle) {
            batch.decide::<P>(level, value, states)?;
            let mut fates = [STAYS; BATCH];
            for ((fate, state), next) in fates.iter_mut().zip(states).zip(&batch.states) {
                *fate = u8::from(state == next);
            }
            for (((fate, &verdict), &whole), kept) in
                fates.iter_mut().zip(&batch.verdicts).zip(&*wholes).zip(&mut *kept)
            {
                let stays = (verdict == Verdict::Open) & (*fate == 1) | (whole * weight == 0.0);
                *fate = if stays { STAYS } else { verdict as u8 };
                *kept += if stays { weight } else { 0.0 };
            }
            for (sum, fate) in [(&mut to_true, TO_TRUE), (&mut to_false, TO_FALSE)] {
                sum.add(
                    weight * Numbers::with(fate, &fates).map(|number| wholes[number]).sum::<f64>(),
                );
            }
            outbox.post(&mut batch.states, Numbers::with(MOVES, &fates), |number| {
                wholes[number] * weight
            })?;
        }
        for ((mass, whole), kept) in masses.iter_mut().zip(&*wholes).zip(&*kept) {
            *mass = M::of(whole * kept);
            dead += usize::from(whole * kept == 0.0);
        }
    }
    Ok((Odds { p: to_true.total(), q: to_false.total() }, dead))
}

/// Some of a batch's states, as one bit each. It yields their places in the batch.
#[derive(Clone)]
struct Numbers(u64);

impl Numbers {
    #[inline]
    fn with(fate: u8, fates: &[u8; BATCH]) -> Self {
        let lanes = fates.as_chunks().0.iter().rev();
        Self(lanes.fold(0, |bits, &lane| {
            bits << 16 | u64::from(u8x16::from_array(lane).simd_eq(u8x16::splat(fate)).to_bitmask())
        }))
    }
}

impl Iterator for Numbers {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let lowest = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lowest as usize)
    }
}
