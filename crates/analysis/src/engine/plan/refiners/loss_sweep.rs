//! Sweeps for the chance of a loss beyond one threshold, which keep ever more states.
//!
//! Where the demands have many sums, few states are alike. Rounding them down and up to a grid then
//! gives bounds sooner, and the grid is made finer whenever it is what keeps those apart.

use std::cell::OnceCell;

use netrel_graph::EdgeId;

use super::super::{
    job::{Job, Work},
    order,
    refine::{Refiner, Round},
    trial,
    tuning::{
        DIAGRAM_STATE_COST, FAST_GROWTH, FIRST_CAP, FIRST_DIAGRAM_CAP, GROWTH, LOSS_STATE_COST,
        ORDERING_COST, WIDE_FRONTIER,
    },
};
use crate::{
    AnalysisError,
    engine::{
        approach::{Algorithm, Approach},
        compiled::{self, Compiled},
        enclosure::{Certified, Enclosure},
        frontier::{Grid, LossFrontier},
        orders,
        problem::Problem,
    },
};

/// Bounds on the chance that no more than the threshold is lost.
#[derive(Clone)]
pub(crate) struct Within {
    pub(crate) known: Certified,
    /// How often in a year the loss rises past it, if only the states that have this chance count as beyond it.
    pub(crate) frequency: f64,
    pub(crate) counted: f64,
}

impl From<Certified> for Within {
    fn from(known: Certified) -> Self {
        Self { known, frequency: 0.0, counted: 0.0 }
    }
}

/// The order that all thresholds share. It is `None` if no order is narrow enough.
pub(crate) type SharedOrder = OnceCell<Option<Vec<EdgeId>>>;

pub(crate) struct LossSweep<'a> {
    problem: &'a Problem,
    order: &'a SharedOrder,
    threshold: f64,
    /// The units to the threshold, unless the demands are taken as they are.
    units: Option<f64>,
    cap: Option<usize>,
}

impl<'a> LossSweep<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        order: &'a SharedOrder,
        threshold: f64,
        on_grid: bool,
    ) -> Self {
        Self {
            problem,
            order,
            threshold,
            units: on_grid.then_some(FIRST_DIAGRAM_CAP as f64),
            cap: Some(FIRST_CAP),
        }
    }

    /// Finds the order if that was not done before: the better way round of a narrow one.
    pub(crate) fn frontier(
        &self,
        grid: Grid,
        job: &mut Job<'_>,
    ) -> Result<Option<LossFrontier<'a>>, AnalysisError> {
        let (problem @ Problem { graph, terminals, .. }, threshold) =
            (self.problem, self.threshold);
        if self.order.get().is_none() {
            let mut orders = Vec::new();
            if orders::greedy_width(graph, terminals, job.budget)? <= 2 * WIDE_FRONTIER {
                orders.extend(orders::both_ways([order::narrow(
                    graph, terminals, FIRST_CAP, 0, job.budget,
                )?]));
                job.work += ORDERING_COST * graph.edge_count() as f64;
            }
            trial::rank(&mut orders, |order| {
                let trial = LossFrontier::new(problem, order, threshold, grid)
                    .map(|own| own.bound(FIRST_DIAGRAM_CAP, job.budget));
                Ok(trial.map_or(f64::MAX, |tally| tally.undecided()))
            })?;
            self.order.get_or_init(|| orders.into_iter().next());
        }
        Ok(self
            .order
            .get()
            .and_then(|order| LossFrontier::new(problem, order.as_ref()?, threshold, grid)))
    }

    pub(crate) fn approach(&self, frontier: &LossFrontier<'_>, algorithm: Algorithm) -> Approach {
        let edges = self.order.get().into_iter().flatten().flatten();
        Approach::new(
            algorithm,
            frontier.width(),
            "planned",
            edges.filter_map(|&edge| self.problem.origin(edge)),
        )
    }

    /// One sweep that keeps `cap` states, unless the network is too wide for any.
    pub(crate) fn sweep(
        &self,
        grid: Grid,
        cap: usize,
        job: &mut Job<'_>,
    ) -> Result<Option<Within>, AnalysisError> {
        let (problem, Some(frontier)) = (self.problem, self.frontier(grid, job)?) else {
            return Ok(None);
        };
        let tally = frontier.bound(cap, job.budget);
        tally.stopped().map_or(Ok(()), |stop| Err(stop.clone()))?;
        job.states += tally.states();
        // Beyond eight slots, a state lives on the heap.
        let state_cost = LOSS_STATE_COST * (frontier.width() as f64 / 8.0).max(1.0);
        job.work += state_cost * tally.states() as f64;
        let known = Certified::new(
            Enclosure::of_tally(&tally)?,
            self.approach(&frontier, Algorithm::Sweep),
        );
        if problem.rates.edges.is_empty() || matches!(grid, Grid::Up(_)) {
            return Ok(Some(known.into()));
        }
        let (diagram, dropped) = frontier.compile_heaviest(cap, job.budget)?;
        job.work += (state_cost + DIAGRAM_STATE_COST) * tally.states() as f64;
        let compiled = Compiled { diagram, variables: frontier.variables };
        let effects = compiled::effects(compiled, problem, &[], dropped, job.budget)?;
        let rises = problem
            .rates
            .iter()
            .map(|(own, rate)| rate * problem.chances[own].p() * effects.birnbaum[own]);
        Ok(Some(Within { known, frequency: rises.sum(), counted: effects.value.q() }))
    }
}

impl Refiner<Within> for LossSweep<'_> {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        let sweeps = 1
            + usize::from(self.units.is_some())
            + usize::from(!self.problem.rates.edges.is_empty());
        self.cap.map(|cap| {
            LOSS_STATE_COST * cap as f64 * (sweeps * self.problem.graph.edge_count()) as f64
        })
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<Within>, AnalysisError> {
        let most = job.options.max_states;
        let cap = self.cap.take().unwrap_or(1).min(most);
        let Some(mut found) = self.sweep(self.units.map_or(Grid::Exact, Grid::Down), cap, job)?
        else {
            return Ok(Round::EMPTY);
        };
        self.cap = (cap < most).then(|| cap.saturating_mul(GROWTH as usize));
        if let Some(units) = self.units {
            let Some(upper) = self.sweep(Grid::Up(units), cap, job)? else {
                return Ok(Round::EMPTY);
            };
            let (at_best, at_worst) = (found.known.bounds, upper.known.bounds);
            let bounds = Enclosure::between(at_worst, at_best);
            found.known = Certified::new(bounds, upper.known.approach);
            if bounds.gap() > 2.0 * (at_best.gap() + at_worst.gap()) {
                (self.units, self.cap) =
                    (Some(units * FAST_GROWTH), Some(cap).filter(|_| units < 1e9));
            } else if bounds.gap() == 0.0 {
                self.cap = None;
            }
        }
        Ok(Round { spread: found.known.bounds.spread(), found: Some(found) })
    }
}
