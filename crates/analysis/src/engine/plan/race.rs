//! Sharing the work among refiners by how fast each has closed its bounds.
//!
//! No forecast tells them apart: the tree wins by orders of magnitude on networks that branch, and
//! loses as badly on square grids. So the one that was closest at equal work leads, and each of the
//! others gets a share of the leader's work, in case it was only slow to start.

use super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    tuning::{CLOSE, CLOSE_SHARE, GROWTH, NEWCOMER_SHARE, OUTSIDER_HANDICAP, SMALL_SHARE},
};
use crate::AnalysisError;

pub(super) struct Race<'a, F> {
    entrants: Vec<Entrant<'a, F>>,
    /// Whether the caller has chosen the first, so that the others run only if it is too wide.
    pub(super) is_in_turn: bool,
    /// That of the last round.
    target: f64,
}

struct Entrant<'a, F> {
    refiner: Box<dyn Refiner<F> + 'a>,
    has_failed: bool,
    work: Work,
    /// Its work so far and its spread, after each round that gave one.
    history: Vec<(Work, f64)>,
}

impl<'a, F> Race<'a, F> {
    pub(super) fn new() -> Self {
        Self { entrants: Vec::new(), is_in_turn: false, target: 0.0 }
    }

    pub(super) fn with(self, refiner: impl Refiner<F> + 'a) -> Self {
        self.with_if(true, refiner)
    }

    pub(super) fn with_if(mut self, enters: bool, refiner: impl Refiner<F> + 'a) -> Self {
        let entrant = || Entrant {
            refiner: Box::new(refiner),
            has_failed: false,
            work: 0.0,
            history: Vec::new(),
        };
        self.entrants.extend(enters.then(entrant));
        self
    }

    /// Whose turn it is, and what that would cost: the one that would be least far beyond its share.
    fn next(&self, job: &Job<'_>) -> Option<(usize, Work)> {
        let running =
            if self.is_in_turn && !self.entrants[0].refiner.is_too_wide() { 1 } else { usize::MAX };
        let entrants =
            self.entrants.iter().take(running).enumerate().filter(|(_, own)| !own.has_failed);
        let able: Vec<_> = entrants
            .filter_map(|(place, own)| Some((place, own, own.refiner.next_cost(job)?)))
            .collect();
        let leader = leader(able.iter().map(|&(_, own, _)| own));
        // An outsider cannot lead until it has been compared with another.
        let is_contested =
            able.iter().any(|(_, own, _)| !own.history.is_empty() && !own.is_outsider());
        let is_nearly_won = leader.is_some_and(|own| own.is_on_course(self.target));
        let share = |own: &Entrant<'_, F>| match leader {
            Some(leader) if std::ptr::eq(leader, own) && is_contested => 1.0,
            _ if own.is_outsider() || own.history.is_empty() && is_nearly_won => SMALL_SHARE,
            _ if own.history.is_empty() => NEWCOMER_SHARE,
            Some(leader) if !leader.is_outsider() && leader.lead_over(own) < CLOSE.ln() => {
                CLOSE_SHARE
            }
            _ => SMALL_SHARE,
        };
        let due =
            able.iter().map(|&(place, own, cost)| ((own.work + cost) / share(own), place, cost));
        due.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place, cost)| (place, cost))
    }
}

fn leader<'e, 'a, F>(
    entrants: impl Iterator<Item = &'e Entrant<'a, F>>,
) -> Option<&'e Entrant<'a, F>> {
    let started = entrants.filter(|own| !own.history.is_empty());
    started.reduce(|best, other| if other.lead_over(best) >= 0.0 { other } else { best })
}

impl<F> Refiner<F> for Race<'_, F> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        self.next(job).map(|(_, cost)| cost)
    }

    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        let Some((place, _)) = self.next(job) else { return Ok(Round::EMPTY) };
        self.target = target;
        let (entrant, start) = (&mut self.entrants[place], job.work);
        let round = entrant.refiner.round(target, job);
        let round = job.survive(round)?;
        entrant.has_failed = round.is_none();
        entrant.work += (job.work - start).max(1.0);
        let round = round.unwrap_or(Round::EMPTY);
        if round.spread.is_finite() {
            let best = entrant.history.last().map_or(f64::MAX, |&(_, spread)| spread);
            entrant.history.push((entrant.work, round.spread.clamp(f64::MIN_POSITIVE, best)));
        }
        Ok(round)
    }

    /// Only the one that has come closest gets to finish.
    fn finish(&mut self, job: &mut Job<'_>) -> Result<Option<F>, AnalysisError> {
        let spread = |own: &Entrant<'_, F>| own.history.last().map_or(f64::MAX, |last| last.1);
        let closest = self.entrants.iter_mut().min_by(|a, b| spread(a).total_cmp(&spread(b)));
        closest.map_or(Ok(None), |own| own.refiner.finish(job))
    }

    fn is_too_wide(&self) -> bool {
        self.entrants.iter().any(|own| own.refiner.is_too_wide())
    }
}

impl<F> Entrant<'_, F> {
    fn is_outsider(&self) -> bool {
        self.refiner.is_outsider()
    }

    /// Whether its last two rounds point to the `target` within two more.
    fn is_on_course(&self, target: f64) -> bool {
        self.history.len() > 1 && self.log_spread(GROWTH * GROWTH * self.work) <= target.ln()
    }

    /// The logarithm of how many times closer it is than `other`, at equal work. The one that has
    /// worked less has the benefit of the doubt: it leads if it was ahead, or is on course to be.
    fn lead_over(&self, other: &Self) -> f64 {
        let [a, b] =
            [self.work, other.work].map(|work| other.log_spread(work) - self.log_spread(work));
        if self.work <= other.work { a.max(b) } else { a.min(b) }
    }

    /// On the line through the rounds on either side of `work`, or else through the last two.
    /// After one round, the spread is taken to fall in proportion to the work.
    fn log_spread(&self, work: Work) -> f64 {
        let rounds = &self.history;
        let later = rounds.partition_point(|&(total, _)| total < work).min(rounds.len() - 1);
        let (total, spread) = rounds[later];
        let slope = later.checked_sub(1).map_or(1.0, |earlier| {
            (rounds[earlier].1.ln() - spread.ln()) / (total / rounds[earlier].0).ln()
        });
        let handicap = if self.is_outsider() { OUTSIDER_HANDICAP.ln() } else { 0.0 };
        spread.ln() + slope * (total / work).ln() + handicap
    }
}
