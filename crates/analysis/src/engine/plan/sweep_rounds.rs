//! Sweeps of one problem that keep ever more states, in the best order found so far.

use std::borrow::Cow;

use netrel_bdd::sweep::Tally;
use netrel_graph::{EdgeId, VertexId};
use netrel_ordering::Forecast;

use super::{job::Job, order, outwards::outwards};
use crate::{
    AnalysisError,
    engine::{
        approach::{Algorithm, Approach},
        enclosure::Enclosure,
        frontier::Frontier,
        problem::Problem,
    },
};

/// A sweep that is forecast to visit no more states than this is made exact, in under a second.
const CHEAP_STATES: f64 = 4e7;
/// The first cap of any other, unless that would touch more bytes than `FIRST_BYTES`.
const FIRST_CAP: usize = 256;
const FIRST_BYTES: usize = 1 << 28;
/// From this cap on a sweep is slow enough to grow it gently: the last one may be lost to the clock.
const LARGE_CAP: usize = 1 << 16;
/// From this cap on it pays to try other orders first, each with `1 / TRIAL_SHARE` of the states.
const TRIAL_CAP: usize = 1 << 12;
const TRIAL_SHARE: usize = 16;
const LEAST_TRIAL_CAP: usize = 8;
/// A wider frontier gets a trial before its second round too: working outwards may be far better.
const WIDE_FRONTIER: usize = 32;
/// The work that a state takes whatever its size, as a number of bytes.
const STATE_OVERHEAD: usize = 32;
/// Choosing which states to keep makes each take this much longer than in an exact sweep.
const THINNING_COST: f64 = 2.0;
/// What ordering an edge for bounds costs, as a number of states.
const ORDERING_COST: f64 = 500.0;

pub(super) struct SweepRounds {
    order_name: Cow<'static, str>,
    order: Vec<EdgeId>,
    pub(super) frontier: Frontier,
    first_state_bytes: usize,
    pub(super) forecast: Forecast,
    /// How many times more states than forecast to expect, for directions and failing vertices.
    excess: f64,
    /// The cap of the last sweep that finished, or 0.
    pub(super) cap: usize,
    next_cap: Option<usize>,
    /// The cap for which other orders were last tried.
    trial_cap: usize,
    /// The least cap that the memory did not hold.
    too_large: usize,
}

impl SweepRounds {
    /// What it costs to order a problem and sweep it for the first time.
    pub(super) fn first_cost(problem: &Problem) -> f64 {
        problem.graph.edge_count() as f64 * (ORDERING_COST + THINNING_COST * FIRST_CAP as f64)
    }

    pub(super) fn new(
        problem: &Problem,
        root: Option<VertexId>,
        job: &mut Job<'_>,
    ) -> Result<Self, AnalysisError> {
        let order = order::first(problem, root, job)?;
        let forecast = order::forecast(&problem.graph, &problem.terminals, &order)?;
        job.work += forecast.total_states().min(ORDERING_COST * order.len() as f64);
        let frontier = frontier_of(problem, &order);
        let vertices_fail = problem.chances.vertices.iter().any(|chance| !chance.is_one());
        let per_slot = if problem.graph.is_directed() { 3.0 } else { 1.0 }
            * if vertices_fail { 1.25 } else { 1.0 };
        let bytes = frontier.variables().len() * frontier.state_bytes();
        let first_cap = (FIRST_BYTES / bytes.max(1)).clamp(1, FIRST_CAP);
        Ok(Self {
            order_name: job.options.order.name(),
            forecast,
            excess: f64::powf(per_slot, frontier.width() as f64) * frontier.risk_factor(),
            first_state_bytes: frontier.state_bytes(),
            order,
            frontier,
            cap: 0,
            next_cap: Some(first_cap.min(job.options.max_states)),
            trial_cap: 0,
            too_large: usize::MAX,
        })
    }

    pub(super) fn levels(&self) -> usize {
        self.frontier.variables().len().max(1)
    }

    /// About the states that an exact sweep visits.
    pub(super) fn exact_cost(&self) -> f64 {
        self.forecast.total_states() * self.excess
    }

    /// Whether an exact sweep is quick, or no dearer than the first bounds.
    pub(super) fn is_cheap(&self) -> bool {
        self.exact_cost() <= CHEAP_STATES.max((self.levels() * FIRST_CAP) as f64)
    }

    /// Makes the next round exact, if the forecast holds and the options allow that many states.
    pub(super) fn aim_for_exact(&mut self, job: &Job<'_>) {
        // Twice the forecast leaves room for its error, and still limits the cost if it is far out.
        let states = (2.0 * self.forecast.peak_states() * self.excess)
            .max(CHEAP_STATES / self.levels() as f64);
        self.next_cap = Some((states as usize).min(job.options.max_states));
    }

    pub(super) fn next_cost(&self) -> Option<f64> {
        self.next_cap.map(|cap| self.cost(cap))
    }

    fn cost(&self, cap: usize) -> f64 {
        state_cost(self.first_state_bytes) * cap as f64 * self.levels() as f64
    }

    /// Narrows `bounds` by a sweep that takes about `work`, apart from the rounds.
    pub(super) fn preview(
        &self,
        problem: &Problem,
        work: f64,
        bounds: &mut Enclosure,
        job: &mut Job<'_>,
    ) -> Result<(), AnalysisError> {
        let cap = ((work / self.cost(1)) as usize).clamp(1, job.options.max_states);
        self.sweep(problem, &self.frontier, cap, bounds, job).map(drop)
    }

    /// Narrows `bounds` by a sweep with the next cap, and settles the cap after that.
    pub(super) fn round(
        &mut self,
        problem: &Problem,
        bounds: &mut Enclosure,
        job: &mut Job<'_>,
    ) -> Result<(), AnalysisError> {
        let (Some(cap), most) = (self.next_cap, job.options.max_states) else { return Ok(()) };
        let is_free = job.options.order.is_auto();
        let is_early = self.trial_cap == 0 && self.frontier.width() > WIDE_FRONTIER;
        let is_due = is_free && self.cap > 0 && (cap >= TRIAL_CAP || cap == most || is_early);
        let has_changed = is_due && self.try_other_orders(problem, cap, bounds, job)?;
        if cap > self.cap || has_changed {
            match self.sweep(problem, &self.frontier, cap, bounds, job)?.stopped() {
                None => self.cap = cap,
                Some(_) => self.too_large = cap,
            }
        }
        let next = match self.cap {
            0 => self.too_large / 4,
            finished if finished < LARGE_CAP && finished * 4 < self.too_large => finished * 4,
            finished => finished.saturating_mul(2),
        };
        let next = next.min(most);
        // Where the caller's cap ends the rounds, other orders get one trial at it.
        let is_new = self.cap < next || is_free && next == most && self.trial_cap < most;
        self.next_cap = (is_new && next < self.too_large).then_some(next);
        Ok(())
    }

    fn sweep(
        &self,
        problem: &Problem,
        frontier: &Frontier,
        cap: usize,
        bounds: &mut Enclosure,
        job: &mut Job<'_>,
    ) -> Result<Tally, AnalysisError> {
        let states = self.equivalent(cap, frontier);
        let tally = frontier.bound(&|c| problem.chances[c], states, job.budget);
        job.states += tally.states();
        job.work += state_cost(frontier.state_bytes()) * tally.states() as f64;
        *bounds = bounds.intersect(Enclosure::of_tally(&tally)?);
        tally.stopped().map_or(Ok(()), |stop| job.survive(stop.clone()))?;
        Ok(tally)
    }

    /// Orders of equal width differ a thousandfold in what they drop, so a small trial decides.
    /// Returns whether another order won.
    fn try_other_orders(
        &mut self,
        problem: &Problem,
        cap: usize,
        bounds: &mut Enclosure,
        job: &mut Job<'_>,
    ) -> Result<bool, AnalysisError> {
        self.trial_cap = cap;
        let (graph, terminals) = (&problem.graph, &problem.terminals);
        // An order that lost with few states may win with many, so a narrow one is always tried.
        let mut narrow =
            if self.order_name == order::OUTWARDS { Vec::new() } else { vec![self.order.clone()] };
        if cap >= TRIAL_CAP || narrow.is_empty() {
            narrow.push(order::narrow(graph, terminals, cap, cap as u64, job.budget)?);
            job.work += order::SEARCH_EFFORT * (cap * self.levels()) as f64;
        }
        let both_ways =
            narrow.into_iter().flat_map(|order| [order.iter().rev().copied().collect(), order]);
        let others = both_ways.map(|order| (job.options.order.name(), order));
        let mut orders = vec![(self.order_name.clone(), self.order.clone())];
        for other in others.chain([(order::OUTWARDS.into(), outwards(graph, terminals))]) {
            if orders.iter().all(|(_, order)| *order != other.1) {
                orders.push(other);
            }
        }
        let (mut least_dropped, mut has_changed) = (f64::INFINITY, false);
        let states = (cap / TRIAL_SHARE).max(LEAST_TRIAL_CAP).min(cap);
        for (place, (name, order)) in orders.into_iter().enumerate() {
            let frontier = frontier_of(problem, &order);
            let dropped = self.sweep(problem, &frontier, states, bounds, job)?.undecided();
            if dropped < least_dropped {
                (least_dropped, has_changed) = (dropped, place > 0);
                (self.order_name, self.order, self.frontier) = (name, order, frontier);
            }
        }
        Ok(has_changed)
    }

    /// The states of `frontier` that take as long to sweep as `cap` of the first order's.
    pub(super) fn equivalent(&self, cap: usize, frontier: &Frontier) -> usize {
        let slowdown =
            (frontier.state_bytes() + STATE_OVERHEAD) / (self.first_state_bytes + STATE_OVERHEAD);
        cap.div_ceil(slowdown.max(1))
    }

    pub(super) fn approach(&self, problem: &Problem) -> Approach {
        let edges = self.order.iter().filter_map(|&edge| problem.origin(edge));
        Approach::new(Algorithm::Sweep, self.frontier.width(), self.order_name.clone(), edges)
    }
}

fn frontier_of(problem: &Problem, order: &[EdgeId]) -> Frontier {
    let Problem { graph, terminals, chances, risks, .. } = problem;
    Frontier::with_risks(
        graph,
        terminals,
        order,
        |c| !chances[c].is_one(),
        |c| risks.of(c).to_vec(),
    )
}

/// What keeping a state of this size costs, as a number of the smallest states in an exact sweep.
fn state_cost(bytes: usize) -> f64 {
    THINNING_COST * (bytes + STATE_OVERHEAD) as f64 / (16 + STATE_OVERHEAD) as f64
}
