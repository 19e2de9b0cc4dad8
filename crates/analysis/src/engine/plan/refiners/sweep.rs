//! Sweeps of one problem that keep ever more states on a level, in the best order found so far.

use std::{borrow::Cow, rc::Rc};

use netrel_bdd::{Budget, sweep::Tally};
use netrel_graph::{EdgeId, VertexId};

use super::super::{
    job::{Job, Work},
    order,
    refine::{Refiner, Round},
    trial,
    tuning::{
        CHEAP, FIRST_CAP, FIRST_SWEEP_BYTES, GROWTH, HOPELESS, INSTANT, LARGE_TABLE, ORDERING_COST,
        ORDERING_SHARE, PREVIEW_SHARES, SMALL_SHARE, STATE_BYTES, STATE_OVERHEAD, TAKEOVER_SHARE,
        THINNING_COST, TRIAL_CAP, WIDE_FRONTIER,
    },
};
use super::dense::{self, Dense, Hashed};
use crate::{
    AnalysisError,
    engine::{
        approach::{Algorithm, Approach},
        enclosure::{Certified, Enclosure},
        frontier::Frontier,
        orders,
        problem::{Chances, Problem, probability},
    },
};

pub(crate) struct SweepRefiner {
    pub(crate) problem: Rc<Problem>,
    /// The edges are ordered only when that is needed, since the tree may win without it.
    rounds: Option<Rounds>,
}

pub(crate) struct Rounds {
    problem: Rc<Problem>,
    order: Ordering,
    /// The bytes of a state in the first order. Caps count states of that size.
    state_bytes: usize,
    /// The states that an exact sweep is forecast to visit, and the most on one level.
    hashed_cost: Work,
    peak_states: f64,
    /// How many times more those are for directions, failing vertices and risks.
    excess: f64,
    dense: Dense,
    bounds: Enclosure,
    /// The cap of the last sweep that finished, or 0.
    pub(super) cap: usize,
    next_cap: Option<usize>,
    /// The cap for which other orders were last tried.
    trial_cap: usize,
    /// The least cap that the memory did not hold.
    too_large: usize,
}

struct Ordering {
    name: Cow<'static, str>,
    edges: Vec<EdgeId>,
    frontier: Frontier,
}

impl Ordering {
    fn new(problem: &Problem, name: Cow<'static, str>, edges: Vec<EdgeId>) -> Self {
        let Problem { graph, terminals, chances, risks, .. } = problem;
        let frontier = Frontier::with_risks(
            graph,
            terminals,
            &edges,
            |c| !chances[c].is_one(),
            |c| risks.of(c).to_vec(),
        );
        Self { name, edges, frontier }
    }
}

impl SweepRefiner {
    pub(crate) fn new(problem: &Rc<Problem>) -> Self {
        Self { problem: Rc::clone(problem), rounds: None }
    }

    /// What it costs to order this many edges and sweep them for the first time.
    pub(crate) fn first_cost(edges: usize) -> Work {
        edges as f64 * (ORDERING_COST + THINNING_COST * FIRST_CAP as f64)
    }

    pub(crate) fn if_ordered(&mut self) -> Option<&mut Rounds> {
        self.rounds.as_mut()
    }

    pub(super) fn with_problem(&self) -> Option<(&Problem, &Rounds)> {
        Some((&self.problem, self.rounds.as_ref()?))
    }

    /// Orders the edges now, if that was not done before. A traversal starts from `root`.
    pub(crate) fn ordered(
        &mut self,
        root: Option<VertexId>,
        job: &mut Job<'_>,
    ) -> Result<&mut Rounds, AnalysisError> {
        let rounds =
            self.rounds.take().map_or_else(|| Rounds::new(&self.problem, root, job), Ok)?;
        Ok(self.rounds.insert(rounds))
    }
}

impl Refiner<Certified> for SweepRefiner {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        match &self.rounds {
            Some(rounds) => rounds.next_cap.map(|cap| rounds.cost(cap)),
            None => Some(Self::first_cost(self.problem.graph.edge_count())),
        }
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<Certified>, AnalysisError> {
        let found = self.ordered(None, job)?.round(job)?;
        Ok(Round { spread: found.bounds.spread(), found: Some(found) })
    }
}

impl Rounds {
    fn new(
        problem: &Rc<Problem>,
        root: Option<VertexId>,
        job: &mut Job<'_>,
    ) -> Result<Self, AnalysisError> {
        let edges = if job.options.exact && dense::applies(problem, job) {
            order::for_dense(problem, 0, job.budget)?
        } else {
            order::first(problem, root, job)?
        };
        Self::in_order(problem, edges, job)
    }

    fn in_order(
        problem: &Rc<Problem>,
        edges: Vec<EdgeId>,
        job: &mut Job<'_>,
    ) -> Result<Self, AnalysisError> {
        let forecast = orders::forecast(&problem.graph, &problem.terminals, &edges)?;
        job.work += forecast.total_states().min(ORDERING_COST * edges.len() as f64);
        let order = Ordering::new(problem, job.options.order.name(), edges);
        let vertices_fail = problem.chances.vertices.iter().any(|chance| !chance.is_one());
        let (state_bytes, excess) = (
            order.frontier.state_bytes(),
            order.frontier.excess(problem.graph.is_directed(), vertices_fail),
        );
        let first_cap = FIRST_SWEEP_BYTES / (order.frontier.variables().len() * state_bytes).max(1);
        let [states, peak_states] =
            [forecast.total_states(), forecast.peak_states()].map(|own| own * excess);
        Ok(Self {
            dense: Dense::new(
                problem,
                Hashed { order: &order.edges, states, peak_states, excess },
                job,
            ),
            problem: Rc::clone(problem),
            order,
            state_bytes,
            hashed_cost: states,
            peak_states,
            excess,
            bounds: Enclosure::ANYTHING,
            cap: 0,
            next_cap: Some(first_cap.clamp(1, FIRST_CAP).min(job.options.max_states)),
            trial_cap: 0,
            too_large: usize::MAX,
        })
    }

    pub(crate) fn has_run(&self) -> bool {
        self.cap > 0
    }

    fn levels(&self) -> f64 {
        self.order.frontier.variables().len().max(1) as f64
    }

    fn cost(&self, cap: usize) -> Work {
        state_cost(self.state_bytes) * cap as f64 * self.levels()
    }

    /// What the cheaper exact sweep costs. The dense one is known only once it has been counted.
    pub(crate) fn exact_cost(&self) -> Work {
        self.hashed_cost.min(self.dense.cost())
    }

    /// The same after a count, if the dense sweep may take less than the `most` work.
    pub(crate) fn counted_cost(
        &mut self,
        most: Work,
        job: &mut Job<'_>,
    ) -> Result<Work, AnalysisError> {
        let hashed = Hashed {
            order: &self.order.edges,
            states: self.hashed_cost,
            peak_states: self.peak_states,
            excess: self.excess,
        };
        self.dense.count(&self.problem, hashed, most, job)?;
        Ok(self.exact_cost())
    }

    /// The dense sweep's answer, if that is the cheaper and takes no more than the `most` work.
    fn densely(
        &mut self,
        most: Work,
        job: &mut Job<'_>,
    ) -> Result<Option<Certified>, AnalysisError> {
        self.counted_cost(most, job)?;
        if self.dense.cost() > most.min(self.hashed_cost) {
            return Ok(None);
        }
        let found = self.dense.solve(&self.problem, job)?;
        self.next_cap = self.next_cap.filter(|_| found.is_none());
        Ok(found)
    }

    /// The exact answer. It is an error if that does not fit the limits.
    pub(crate) fn insist(&mut self, job: &mut Job<'_>) -> Result<Certified, AnalysisError> {
        if let Some(found) = self.densely(Work::INFINITY, job)? {
            return Ok(found);
        }
        // The order has had only the search that a dense sweep would repay.
        if dense::applies(&self.problem, job) && self.hashed_cost > INSTANT {
            let other =
                Self::in_order(&self.problem, order::first(&self.problem, None, job)?, job)?;
            if other.hashed_cost < self.hashed_cost {
                *self = other;
            }
        }
        let (frontier, chances) = (&self.order.frontier, &self.problem.chances);
        let chances = &|c| chances[c];
        // The forecast of a single level is rough, so it is believed only in part.
        let trial = refuse_if_hopeless(
            self.peak_states / self.excess / GROWTH,
            frontier,
            chances,
            job.budget,
        )?;
        let tally = trial.map_or_else(|| frontier.sum(chances, job.budget), Ok)?;
        job.states += tally.states();
        Ok(self.certified(Enclosure::of_factor(probability(tally.odds())?, 0, 0)))
    }

    /// A round that is exact, if the forecast holds and the options allow that many states.
    pub(crate) fn try_exact(&mut self, job: &mut Job<'_>) -> Result<Certified, AnalysisError> {
        if let Some(found) = self.densely(self.exact_cost(), job)? {
            return Ok(found);
        }
        // Twice the forecast leaves room for its error, and still limits the cost if it is far out.
        let states = (2.0 * self.peak_states).max(CHEAP / self.levels());
        self.next_cap = Some((states as usize).min(job.options.max_states));
        self.round(job)
    }

    /// Rough bounds for a small share of an exact sweep's time, in case a limit cuts that short.
    pub(crate) fn preview(&mut self, job: &mut Job<'_>) -> Result<Certified, AnalysisError> {
        let cost = self.exact_cost();
        for share in PREVIEW_SHARES.into_iter().filter(|_| cost > INSTANT) {
            let cap = ((share * cost / self.cost(1)) as usize).clamp(1, job.options.max_states);
            let outcome = sweep(&self.problem, &self.order.frontier, cap, &mut self.bounds, job);
            job.survive(outcome)?;
        }
        Ok(self.certified(self.bounds))
    }

    fn round(&mut self, job: &mut Job<'_>) -> Result<Certified, AnalysisError> {
        let (Some(cap), most) = (self.next_cap, job.options.max_states) else {
            return Ok(self.certified(self.bounds));
        };
        let affordable = (self.cost(cap) / TAKEOVER_SHARE).min(job.effort - job.work);
        let outcome = self.densely(affordable, job);
        if let Some(found) = job.survive(outcome)?.flatten() {
            return Ok(found);
        }
        let is_free = job.options.order.is_auto();
        let is_early = self.trial_cap == 0 && self.order.frontier.width() > WIDE_FRONTIER;
        let mut has_changed = false;
        if is_free && self.cap > 0 && (cap >= TRIAL_CAP || cap == most || is_early) {
            let outcome = self.try_other_orders(cap, job);
            has_changed = job.survive(outcome)? == Some(true);
        }
        if cap > self.cap || has_changed {
            let states = self.states_for(cap, &self.order.frontier);
            let outcome = sweep(&self.problem, &self.order.frontier, states, &mut self.bounds, job);
            *(if job.survive(outcome)?.is_some() { &mut self.cap } else { &mut self.too_large }) =
                cap;
        }
        // A large sweep grows gently, since the last one may be lost to the clock.
        let next = match (self.cap, GROWTH as usize) {
            (0, growth) => self.too_large / growth,
            (done, growth) if done < LARGE_TABLE && done * growth < self.too_large => done * growth,
            (done, _) => done.saturating_mul(2),
        };
        let next = next.min(most);
        // Where the caller's cap ends the rounds, other orders get one trial at it.
        let is_new = self.cap < next || is_free && next == most && self.trial_cap < most;
        self.next_cap = (is_new && next < self.too_large).then_some(next);
        Ok(self.certified(self.bounds))
    }

    /// Changes to the order that drops least with a small share of `cap`, and says if that is another.
    fn try_other_orders(&mut self, cap: usize, job: &mut Job<'_>) -> Result<bool, AnalysisError> {
        self.trial_cap = cap;
        let (problem, own) = (Rc::clone(&self.problem), &self.order);
        // An order that lost with few states may win with many, so a narrow one is always tried.
        let mut narrow = Vec::from_iter((own.name != orders::OUTWARDS).then(|| own.edges.clone()));
        if cap >= TRIAL_CAP || narrow.is_empty() {
            narrow.push(order::narrow(
                &problem.graph,
                &problem.terminals,
                cap,
                cap as u64,
                job.budget,
            )?);
            job.work += ORDERING_SHARE * cap as f64 * self.levels();
        }
        let outwards =
            (orders::OUTWARDS.into(), orders::outwards(&problem.graph, &problem.terminals));
        let mut orders = vec![(own.name.clone(), own.edges.clone())];
        for other in orders::both_ways(narrow)
            .map(|edges| (job.options.order.name(), edges))
            .chain([outwards])
        {
            if orders.iter().all(|(_, edges)| *edges != other.1) {
                orders.push(other);
            }
        }
        let few = ((SMALL_SHARE * cap as f64) as usize).max(8).min(cap);
        trial::rank(&mut orders, |(name, edges)| {
            let frontier = Ordering::new(&problem, name.clone(), edges.clone()).frontier;
            sweep(&problem, &frontier, self.states_for(few, &frontier), &mut self.bounds, job)
        })?;
        let (name, edges) = orders.swap_remove(0);
        let has_changed = edges != self.order.edges;
        self.order = Ordering::new(&problem, name, edges);
        Ok(has_changed)
    }

    pub(super) fn frontier(&self) -> &Frontier {
        &self.order.frontier
    }

    /// The states of `frontier` that take as long to sweep as `cap` of the first order's.
    pub(super) fn states_for(&self, cap: usize, frontier: &Frontier) -> usize {
        let slowdown =
            (frontier.state_bytes() + STATE_OVERHEAD) / (self.state_bytes + STATE_OVERHEAD);
        cap.div_ceil(slowdown.max(1))
    }

    fn certified(&self, bounds: Enclosure) -> Certified {
        let Ordering { name, edges, frontier } = &self.order;
        let edges = edges.iter().filter_map(|&edge| self.problem.origin(edge));
        Certified::new(
            bounds,
            Approach::new(Algorithm::Sweep, frontier.width(), name.clone(), edges),
        )
    }
}

/// Fails if work that is forecast to hold this many `states` at once is far beyond the budget, rather
/// than fill the memory to learn so. If it took a trial to tell, this returns the trial's exact result.
pub(crate) fn refuse_if_hopeless(
    states: f64,
    frontier: &Frontier,
    chances: &Chances<'_>,
    budget: &Budget,
) -> Result<Option<Tally>, AnalysisError> {
    if states * STATE_BYTES <= HOPELESS * budget.available_memory() as f64 {
        return Ok(None);
    }
    let trial = frontier.sum_within(chances, LARGE_TABLE, budget)?;
    trial.map(Some).ok_or(AnalysisError::TooWide { frontier: frontier.width() })
}

/// Narrows `bounds` by one sweep, even if a limit stops it, and returns the probability that it dropped.
fn sweep(
    problem: &Problem,
    frontier: &Frontier,
    cap: usize,
    bounds: &mut Enclosure,
    job: &mut Job<'_>,
) -> Result<f64, AnalysisError> {
    let tally = frontier.bound(&|c| problem.chances[c], cap, job.budget);
    job.states += tally.states();
    job.work += state_cost(frontier.state_bytes()) * tally.states() as f64;
    *bounds = bounds.intersect(Enclosure::of_tally(&tally)?);
    tally.stopped().map_or(Ok(tally.undecided()), |stop| Err(stop.clone().into()))
}

/// What it costs to keep a state of this size, where the smallest have 16 bytes.
fn state_cost(bytes: usize) -> Work {
    THINNING_COST * (bytes + STATE_OVERHEAD) as f64 / (16 + STATE_OVERHEAD) as f64
}
