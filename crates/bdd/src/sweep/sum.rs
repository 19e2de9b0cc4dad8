//! Sweeps that keep no diagram: the exact sum, bounds on it, and an estimate of it.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

use super::{
    Spec, State,
    flow::Flow,
    mass::{Compensated, Mass, only_if},
    spec::root,
    thin::{Heaviest, Resampler},
};
use crate::{Budget, Lease, LimitError, Odds};

/// States visited between two reports, each of which reads the clock.
const REPORT_STATES: u64 = 1 << 12;

/// Where a sweep's probability went.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    to_true: Compensated,
    to_false: Compensated,
    dropped: Compensated,
    heaviest_draw: f64,
    truncated: bool,
    levels: usize,
    states: u64,
    stopped: Option<LimitError>,
}

impl Tally {
    /// The probability that reached each sink.
    pub fn odds(&self) -> Odds {
        Odds { p: self.to_true.total(), q: self.to_false.total() }
    }

    /// Whether no state was dropped, resampled or left behind, so that the odds are exact.
    pub fn is_complete(&self) -> bool {
        !self.truncated && self.stopped.is_none()
    }

    /// The probability that [`bound`] dropped, which may belong to either sink.
    /// After a stop it is given as 1.
    pub fn undecided(&self) -> f64 {
        if self.stopped.is_some() { 1.0 } else { self.dropped.total() }
    }

    /// For [`bound`], a rigorous limit on the relative rounding error of the odds and of the
    /// undecided probability, short of underflow.
    ///
    /// Every quantity is a sum of products of non-negative numbers, so relative errors only add
    /// along a path. A level adds at most four roundings, since its sums are compensated, and
    /// the final sums add at most 256.
    pub fn rounding_error(&self) -> f64 {
        (4 * self.levels + 256) as f64 * f64::EPSILON
    }

    /// For [`sample`], the most probability that one drawn state stood for. An outcome that is much
    /// rarer than this can be missed altogether.
    pub fn heaviest_draw(&self) -> f64 {
        self.heaviest_draw
    }

    /// The states visited, over all levels.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// The limit that ended a [`bound`] before its last level.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.stopped.as_ref()
    }

    fn finished(self) -> Result<Self, LimitError> {
        self.stopped.clone().map_or(Ok(self), Err)
    }
}

/// The exact odds of a function, where variable `i` has `odds(i)`. Only one level is ever held.
///
/// Large levels are shared among the threads of the current rayon pool. The result's bits do not
/// depend on how many there are.
///
/// # Errors
/// If a limit is reached.
pub fn sum<P: Spec>(
    spec: &P,
    odds: impl Fn(usize) -> Odds + Sync,
    budget: &Budget,
) -> Result<Tally, LimitError> {
    run::<P, f64>(spec, &odds, "sweeping", budget, &mut |_, _| Ok(())).finished()
}

/// Like [`sum`], but gives up with `None` as soon as a level holds more than `cap` states.
///
/// # Errors
/// If a limit is reached.
pub fn sum_within<P: Spec>(
    spec: &P,
    odds: impl Fn(usize) -> Odds + Sync,
    cap: usize,
    budget: &Budget,
) -> Result<Option<Tally>, LimitError> {
    let tally = run::<P, f64>(spec, &odds, "sweeping", budget, &mut |flow, tally| {
        tally.truncated = flow.len() > cap;
        if tally.truncated { Err(budget.out_of_memory()) } else { Ok(()) }
    });
    if tally.truncated { Ok(None) } else { tally.finished().map(Some) }
}

/// Like [`sum`], but only the `cap` heaviest states of each level go on.
///
/// The odds are then lower bounds, and adding the [undecided](Tally::undecided) probability to
/// either gives an upper bound. That also holds if a limit [stops](Tally::stopped) the sweep.
pub fn bound<P: Spec>(
    spec: &P,
    odds: impl Fn(usize) -> Odds + Sync,
    cap: usize,
    budget: &Budget,
) -> Tally {
    let mut scale = Scale::new(budget);
    run(spec, &odds, "bounding", budget, &mut |flow, tally| {
        let Some(mut heaviest) = Heaviest::among(scale.weigh(flow, cap)?, cap) else {
            return Ok(());
        };
        tally.truncated = true;
        for shard in &mut flow.shards {
            let mut dropped = Compensated::default();
            for mass in shard.table.columns().1 {
                let whole = mass.total();
                let drops = !heaviest.passes(whole) & (whole > 0.0);
                dropped.add(only_if(drops, whole));
                *mass = Compensated::of(only_if(!drops, whole));
            }
            tally.dropped.add(dropped.total());
        }
        Ok(())
    })
}

/// Like [`sum`], but each level is resampled down to about `cap` states.
///
/// Both odds are unbiased estimates. Different seeds give independent ones.
///
/// # Errors
/// If a limit is reached.
pub fn sample<P: Spec>(
    spec: &P,
    odds: impl Fn(usize) -> Odds + Sync,
    cap: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Tally, LimitError> {
    let (mut scale, mut random, cap) = (Scale::new(budget), Pcg64::seed_from_u64(seed), cap.max(1));
    run(spec, &odds, "estimating", budget, &mut |flow, tally| {
        let uniform = (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        let Some(mut resampler) = Resampler::among(scale.weigh(flow, cap)?, cap, uniform) else {
            return Ok(());
        };
        tally.truncated = true;
        tally.heaviest_draw = tally.heaviest_draw.max(resampler.threshold);
        for shard in &mut flow.shards {
            let entries = shard.table.columns().1.iter_mut();
            for mass in entries.filter(|mass| mass.total() > 0.0) {
                *mass = Compensated::of(resampler.draw(mass.total()));
            }
        }
        Ok(())
    })
    .finished()
}

/// Room for the weights of a level's states.
struct Scale {
    weights: Vec<f64>,
    lease: Lease,
}

impl Scale {
    fn new(budget: &Budget) -> Self {
        Self { weights: Vec::new(), lease: budget.lease() }
    }

    /// Delivers the post, and gives the weights of the states that have mass;
    /// none, if they cannot be more than `cap`.
    fn weigh<S: State>(
        &mut self,
        flow: &mut Flow<S, Compensated>,
        cap: usize,
    ) -> Result<&mut [f64], LimitError> {
        flow.deliver()?;
        let mut live = 0;
        if flow.len() > cap {
            let shortfall = (flow.len() + 1).saturating_sub(self.weights.len());
            self.lease.reserve(&mut self.weights, shortfall)?;
            self.weights.resize(self.weights.len() + shortfall, 0.0);
            for mass in flow.shards.iter().flat_map(|shard| shard.table.values()) {
                self.weights[live] = mass.total();
                live += usize::from(mass.total() > 0.0);
            }
        }
        Ok(&mut self.weights[..live])
    }
}

/// What is done to the states after each level.
type Thinning<'a, S, M> =
    dyn FnMut(&mut Flow<S, M>, &mut Tally) -> Result<(), LimitError> + Send + 'a;

fn run<P: Spec, M: Mass>(
    spec: &P,
    odds: &(dyn Fn(usize) -> Odds + Sync),
    stage: &'static str,
    budget: &Budget,
    thin: &mut Thinning<'_, P::State, M>,
) -> Tally {
    let (mut tally, levels, mut next_report) = (Tally::default(), spec.level_count(), 0);
    let mut advance_while = |flow: &mut Flow<_, M>, go_on: fn(&Flow<_, M>) -> bool| {
        while tally.levels < levels && go_on(flow) {
            if tally.states >= next_report {
                budget.report(stage, tally.levels, Some(levels), flow.len())?;
                next_report = tally.states + REPORT_STATES / (1 + spec.root_bytes() as u64 / 256);
            }
            tally.states += flow.len() as u64;
            flow.advance::<P>(&spec.level(tally.levels), odds(tally.levels))?;
            for settled in flow.shards.iter().map(|shard| shard.settled) {
                tally.to_true.add(settled.p);
                tally.to_false.add(settled.q);
            }
            tally.levels += 1;
            thin(flow, &mut tally)?;
        }
        Ok(())
    };
    let open = root(spec, budget).and_then(|root| Flow::new(root, budget)).and_then(|mut flow| {
        advance_while(&mut flow, |flow| !flow.is_sharded())?;
        if flow.is_sharded() {
            // Entering the pool once spares a hand-over between threads on every level.
            rayon::scope(|_| advance_while(&mut flow, |_| true))?;
        }
        flow.deliver()?;
        Ok(flow)
    });
    match open {
        Ok(flow) => {
            let entries = flow.shards.iter().flat_map(|shard| shard.table.values());
            entries.for_each(|mass| tally.to_false.add(mass.total()));
        }
        Err(stop) => tally.stopped = Some(stop),
    }
    tally
}
