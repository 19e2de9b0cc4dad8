//! The inner loops of a summing sweep, over the states that share a range of hashes.
//!
//! Which way a state goes cannot be predicted, so next to nothing here branches on it.

use super::{
    Spec, State, Verdict,
    batch::{BATCH, Batch},
    mass::{Mass, only_if},
    post::{Mailbag, Outbox},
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
        let branches = [(false, odds.q), (true, odds.p)];
        let idle = branches.map(|(value, weight)| weight == 0.0 || P::is_idle(level, value));
        // A state's fate has a bit for each branch that leaves it where it is.
        let kept_shares = [0.0, odds.q, odds.p, odds.q + odds.p];
        let (mut fates, mut leavers) = ([0; BATCH], [0; BATCH]);
        let (mut to_true, mut to_false, mut dead) = (M::default(), M::default(), 0);
        for entries in self.table.entries_mut().chunks_mut(BATCH) {
            fates.fill(u8::from(idle[0]) | u8::from(idle[1]) << 1);
            for (value, weight) in branches.into_iter().filter(|&(value, _)| !idle[usize::from(value)]) {
                batch.decide::<P, M>(level, value, entries)?;
                let (mut count, bit) = (0, 1 << u8::from(value));
                for (number, ((state, mass), next)) in entries.iter().zip(&batch.states).enumerate().take(BATCH) {
                    let (open, same) = (batch.verdicts[number] == Verdict::Open, next == state);
                    fates[number] |= u8::from(open & same) * bit;
                    leavers[count % BATCH] = number as u8;
                    count += usize::from(open & !same & (mass.total() * weight > 0.0));
                }
                to_true.add(weight * mass_with(Verdict::True, &batch.verdicts, entries));
                to_false.add(weight * mass_with(Verdict::False, &batch.verdicts, entries));
                outbox.post(&mut batch.states, &leavers[..count], |number| entries[number].1.total() * weight)?;
            }
            for ((_, mass), &fate) in entries.iter_mut().zip(&fates) {
                *mass = M::of(mass.total() * kept_shares[usize::from(fate % 4)]);
                dead += usize::from(mass.total() == 0.0);
            }
        }
        self.settled = Odds { p: to_true.total(), q: to_false.total() };
        self.dead = dead;
        Ok(())
    }

    /// Takes in the post, and leaves its pages with `outbox` to be used again.
    pub(super) fn receive(&mut self, inbox: &mut [Mailbag<S>], outbox: &mut Outbox<S>) -> Result<(), LimitError> {
        self.table.warm_up(inbox.iter().map(Mailbag::len).sum());
        let mut pages = inbox.iter_mut().flat_map(Mailbag::take_pages).peekable();
        while let Some(mut page) = pages.next() {
            self.receive_page(&mut page, pages.peek().map_or(&[], Vec::as_slice))?;
            outbox.recycle(page);
        }
        Ok(())
    }

    /// Most letters find their state on the first probe. The few that do not are done afterwards.
    fn receive_page(&mut self, page: &mut [(S, f64)], next_page: &[(S, f64)]) -> Result<(), LimitError> {
        let (mut places, mut missed) = ([0; BATCH], [0; BATCH]);
        self.table.guess(page, &mut places);
        let entries = self.table.entries_mut();
        let (before, mut filled, mut misses) = (entries.len(), 0, 0);
        for (number, ((state, share), &place)) in page.iter().zip(&places).enumerate() {
            super::prefetch::prefetch(next_page.as_ptr().wrapping_add(number));
            let hit = entries.get_mut(place as usize).is_some_and(|(there, mass)| {
                let hit = there == state;
                filled += usize::from(hit & (mass.total() == 0.0));
                mass.add(only_if(hit, *share));
                hit
            });
            missed[misses % BATCH] = number as u8;
            misses += usize::from(!hit);
        }
        for &number in &missed[..misses] {
            let (state, share) = &mut page[usize::from(number)];
            let mass = self.table.value_mut(state)?;
            filled += usize::from(mass.total() == 0.0);
            mass.add(*share);
        }
        self.dead = self.dead + (self.table.entries().len() - before) - filled;
        Ok(())
    }
}

/// The mass of the entries that have a verdict. On most levels there are none.
#[inline]
fn mass_with<S, M: Mass>(wanted: Verdict, verdicts: &[Verdict; BATCH], entries: &[(S, M)]) -> f64 {
    if !verdicts.iter().fold(false, |any, &verdict| any | (verdict == wanted)) {
        return 0.0;
    }
    entries.iter().zip(verdicts).map(|((_, mass), &verdict)| only_if(verdict == wanted, mass.total())).sum()
}
