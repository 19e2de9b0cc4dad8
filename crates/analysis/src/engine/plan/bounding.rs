//! Sweeping with ever more states until the bounds are close enough.

use netrel_bdd::{Budget, Limit, LimitError, sweep::Tally};
use netrel_graph::Probability;

use super::part::Part;
use crate::{
    AnalysisError, Options,
    engine::enclosure::{Enclosure, Estimate, Reliability, estimate},
};

/// A part that is forecast to visit no more states than this is solved exactly at once.
const CHEAP_STATES: f64 = 4e7;
/// The first cap of any other part, unless that would touch more bytes than `FIRST_BYTES`.
const FIRST_CAP: usize = 256;
const FIRST_BYTES: usize = 1 << 28;
/// From this cap on a sweep is slow enough to grow it gently: the last one may be lost to the clock.
const LARGE_CAP: usize = 1 << 16;
/// From this cap on it pays to try other orders first, each with `1 / TRIAL_SHARE` of the states.
const TRIAL_CAP: usize = 1 << 12;
const TRIAL_SHARE: usize = 16;
/// Bounds further apart than this, relative to their size, get an estimate beside them.
const WIDE: f64 = 1e-3;
const ESTIMATE_CAP: usize = 1 << 10;
/// Each repeat keeps this share of the states that the bounds kept, but at least `MIN_CAP`.
const SHARE: usize = 8;
const MIN_CAP: usize = 64;

/// A part whose exact value is not known yet.
struct Open<'a> {
    part: Part<'a>,
    enclosure: Enclosure,
    /// The cap of the last sweep that finished, or 0.
    cap: usize,
    /// The cap of the next sweep, if there is to be one.
    next_cap: Option<usize>,
    /// The least cap that the memory did not hold.
    too_large: usize,
    exact: bool,
}

struct Bounding<'a, 'b> {
    /// The factor, times the parts that are solved.
    solved: Enclosure,
    open: Vec<Open<'a>>,
    estimate: Option<(Estimate, usize)>,
    states: u64,
    out_of_memory: Option<LimitError>,
    options: &'b Options,
    budget: &'b Budget,
}

/// The product of `factor` and the parts' reliabilities, exactly or within the tolerance.
pub(super) fn close<'a>(
    factor: Probability,
    parts: impl Iterator<Item = Result<Part<'a>, AnalysisError>>,
    components: usize,
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    let solved = Enclosure::reduced(factor, factor, components);
    let mut bounding = Bounding {
        solved,
        open: Vec::new(),
        estimate: None,
        states: 0,
        out_of_memory: None,
        options,
        budget,
    };
    for part in parts {
        bounding.add(part?)?;
    }
    let stopped = match bounding.tighten() {
        Ok(()) => bounding.out_of_memory.take().filter(|_| !bounding.is_close_enough()),
        Err(AnalysisError::Limit(stop)) => Some(stop),
        Err(error) => return Err(error),
    };
    if bounding.open.iter().all(|open| open.exact) {
        return Ok(Reliability::of_exact(bounding.enclosure().best, bounding.states));
    }
    Ok(Reliability { stopped, ..bounding.answer() })
}

impl<'a> Bounding<'a, '_> {
    /// Solves a part if that is cheap, and otherwise leaves it open.
    fn add(&mut self, part: Part<'a>) -> Result<(), AnalysisError> {
        let (total, peak) = part.forecast()?;
        let levels = part.frontier.variables().len().max(1);
        let excess = part.excess();
        let cheap = total * excess <= CHEAP_STATES.max((levels * FIRST_CAP) as f64);
        let first_cap = if cheap {
            // Twice the forecast leaves room for its error, and still limits the cost if it is far out.
            (2.0 * peak * excess).max(CHEAP_STATES / levels as f64) as usize
        } else {
            (FIRST_BYTES / (levels * part.frontier.state_bytes()).max(1)).clamp(1, FIRST_CAP)
        };
        let next_cap = Some(first_cap.min(self.options.max_states));
        let mut open = Open {
            part,
            enclosure: Enclosure::ANYTHING,
            cap: 0,
            next_cap,
            too_large: usize::MAX,
            exact: false,
        };
        if cheap && total < CHEAP_STATES / 1e3 {
            // Solving small parts as they come keeps a million of them from being held at once.
            match self.sweep(&mut open) {
                // The remaining parts still have to be bounded.
                Ok(()) | Err(AnalysisError::Limit(_)) => {}
                Err(error) => return Err(error),
            }
        }
        if open.exact {
            self.solved = self.solved.and(open.enclosure);
        } else {
            open.enclosure = open.enclosure.intersect(open.part.linear_bounds());
            self.open.push(open);
        }
        Ok(())
    }

    fn tighten(&mut self) -> Result<(), AnalysisError> {
        let mut last_gap = 1.0;
        loop {
            let improvable = self.open.iter().filter(|open| open.next_cap.is_some());
            let Some(widest) = improvable.map(|open| open.enclosure.gap()).reduce(f64::max) else {
                return self.estimate_if_wide();
            };
            let mut parts = std::mem::take(&mut self.open);
            let round = parts
                .iter_mut()
                .filter(|open| open.enclosure.gap() >= widest / 16.0 || open.cap == 0)
                .try_for_each(|open| self.sweep(open));
            self.open = parts;
            round?;
            let answer = self.answer();
            self.budget.set_bounds(answer.failing.low(), answer.failing.high());
            if self.is_close_enough() {
                return Ok(());
            }
            let gap = self.enclosure().gap();
            let due = self.estimate.map_or(ESTIMATE_CAP, |(_, cap)| 4 * cap);
            if gap > last_gap / 8.0 && self.largest_cap() >= due {
                self.estimate_if_wide()?;
            }
            last_gap = gap;
        }
    }

    /// Sweeps a part with its next cap, and settles the cap after that.
    fn sweep(&mut self, open: &mut Open<'_>) -> Result<(), AnalysisError> {
        let Some(cap) = open.next_cap else { return Ok(()) };
        if open.cap > 0 && cap >= TRIAL_CAP {
            self.try_other_orders(open, cap)?;
        }
        let states = open.part.equivalent(cap, &open.part.frontier);
        let tally = open.part.frontier.bound(open.part.chances(), states, self.budget);
        self.record(open, &tally)?;
        match tally.stopped() {
            None => open.cap = cap,
            Some(stop) => {
                open.too_large = cap;
                self.out_of_memory = Some(stop.clone());
            }
        }
        let next = match open.cap {
            0 => open.too_large / 4,
            finished if finished < LARGE_CAP && finished * 4 < open.too_large => finished * 4,
            finished => finished.saturating_mul(2),
        };
        let next = next.min(self.options.max_states);
        open.next_cap = (!open.exact && open.cap < next && next < open.too_large).then_some(next);
        Ok(())
    }

    /// Takes what a sweep found. Running out of memory is no error here: fewer states may fit.
    fn record(&mut self, open: &mut Open<'_>, tally: &Tally) -> Result<(), AnalysisError> {
        self.states += tally.states();
        if !open.exact {
            let found = Enclosure::of(tally)?;
            open.exact = tally.is_complete();
            open.enclosure = if open.exact { found } else { open.enclosure.intersect(found) };
        }
        match tally.stopped() {
            Some(stop) if !matches!(stop.limit(), Limit::Memory(_)) => Err(stop.clone().into()),
            _ => Ok(()),
        }
    }

    /// Orders of equal width differ a thousandfold in what they drop, so a small trial decides.
    fn try_other_orders(&mut self, open: &mut Open<'_>, cap: usize) -> Result<(), AnalysisError> {
        let mut least_dropped = f64::INFINITY;
        for order in open.part.candidates(cap, self.budget)? {
            let frontier = open.part.frontier_of(&order);
            let states = open.part.equivalent(cap / TRIAL_SHARE, &frontier);
            let tally = frontier.bound(open.part.chances(), states, self.budget);
            self.record(open, &tally)?;
            if tally.undecided() < least_dropped {
                least_dropped = tally.undecided();
                (open.part.order, open.part.frontier) = (order, frontier);
            }
        }
        Ok(())
    }

    fn estimate_if_wide(&mut self) -> Result<(), AnalysisError> {
        let cap = self.largest_cap();
        if self.answer().relative_gap() <= WIDE
            || self.estimate.is_some_and(|(_, done)| done >= cap)
            || cap == 0
        {
            return Ok(());
        }
        let parts: Vec<_> = self
            .open
            .iter()
            .map(|open| {
                let (part, cap) = (&open.part, open.cap);
                (
                    &part.frontier,
                    part.chances(),
                    (part.equivalent(cap, &part.frontier) / SHARE).max(MIN_CAP.min(cap)),
                )
            })
            .collect();
        match estimate(self.solved.best, &parts, self.options.seed, self.budget) {
            Ok(estimate) => self.estimate = Some((estimate, cap)),
            Err(AnalysisError::Limit(stop)) if matches!(stop.limit(), Limit::Memory(_)) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn largest_cap(&self) -> usize {
        self.open.iter().map(|open| open.cap).max().unwrap_or(0)
    }

    fn enclosure(&self) -> Enclosure {
        self.open.iter().fold(self.solved, |all, open| all.and(open.enclosure))
    }

    fn is_close_enough(&self) -> bool {
        let reaches_rounding =
            self.options.tolerance > 0.0 && self.enclosure().is_down_to_rounding();
        reaches_rounding || self.answer().relative_gap() <= self.options.tolerance
    }

    fn answer(&self) -> Reliability {
        let [working, failing] = self.enclosure().bounds();
        let wide = working.relative_width().max(failing.relative_width()) > WIDE;
        let estimate = self.estimate.filter(|_| wide).map(|(estimate, _)| estimate);
        Reliability {
            exact: None,
            working,
            failing,
            estimate,
            stopped: None,
            underflow: false,
            states: self.states,
        }
    }
}
