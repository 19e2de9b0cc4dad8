//! Choosing the order of a hop count by a trial.
//!
//! Orders of equal width differ tenfold and more in their states, and no formula tells them apart
//! well. So several start side by side, and the rate at which each makes states corrects its
//! forecast. The trial counts states, not seconds, so it ends the same way on every run.

use netrel_bdd::{Budget, Limit, LimitError};
use netrel_graph::{EdgeId, Graph, VertexId};
use netrel_ordering::{BeamSearch, Order};

use super::super::order;
use crate::{
    AnalysisError,
    engine::hops::{ORIGIN, Problem, Schedule, Step, Sweep},
};

/// How many times more states one more vertex on the frontier makes.
const GROWTH: f64 = 8.0;
/// What a passed member, or a root still to come, adds to the frontier's width.
const END_WIDTH: f64 = 0.6;
/// The states that each order may make in the first round of the trial, and in the last.
const FIRST_ROUND: usize = 1 << 11;
const LAST_ROUND: usize = 1 << 19;
/// The share of the forecast work that a round may take.
const TRIAL_SHARE: f64 = 0.5;
/// An order whose forecast is this many times the best has lost.
const LOST: f64 = 30.0;
/// A forecast of more states than this pays for more searches.
const DEAR_STATES: f64 = 1e5;
const MORE_SEEDS: u64 = 3;
/// The most orders that join the trial at once.
const ENTRANTS: usize = 6;

/// A sweep, perhaps begun, in the order that promises the fewest states. Unless the trial
/// `is_thorough`, it ends after its first round.
pub(super) fn most_promising(
    problem: &Problem,
    is_thorough: bool,
    budget: &Budget,
) -> Result<Runner, AnalysisError> {
    budget.report("ordering", 0, None, 0)?;
    let graph = problem.graph();
    let mut trial =
        Trial { problem, graph: &graph, budget, tried: Vec::new(), runners: Vec::new() };
    let Some(&root) = problem.roots.first() else {
        let schedule = Schedule::new(problem, &graph, &[]);
        let forecast = forecast(&schedule, &problem.needs);
        return Ok(Runner { sweep: Sweep::new(schedule, problem, budget)?, forecast });
    };
    let search = |terminals: &[VertexId], seed| {
        let search = if is_thorough { BeamSearch::new() } else { BeamSearch::new().effort(0.0) };
        order::order(&search.seed(seed), &graph, terminals, root, budget)
    };
    let outwards = order::order(&Order::Bfs, &graph, &problem.roots, root, budget)?;
    trial.admit(vec![outwards, search(&problem.roots, 0)?])?;
    let mut states = FIRST_ROUND;
    let mut searched_more = false;
    loop {
        let best = trial.run_to(states)?;
        if !is_thorough {
            return Ok(trial.runners.swap_remove(0));
        }
        if best > DEAR_STATES && !std::mem::replace(&mut searched_more, true) {
            let ends = [problem.roots.clone(), problem.members()];
            let searches = ends.iter().flat_map(|ends| (1..=MORE_SEEDS).map(|s| search(ends, s)));
            trial.admit(searches.collect::<Result<_, _>>()?)?;
            continue;
        }
        states *= 4;
        let affordable = (TRIAL_SHARE * best / states as f64) as usize;
        let contenders = trial.runners.partition_point(|runner| runner.remaining() <= LOST * best);
        if affordable.min(contenders) <= 1 || states > LAST_ROUND {
            return Ok(trial.runners.swap_remove(0));
        }
        trial.runners.truncate(affordable.min(contenders));
    }
}

struct Trial<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    budget: &'a Budget,
    tried: Vec<Vec<EdgeId>>,
    runners: Vec<Runner>,
}

pub(super) struct Runner {
    pub(super) sweep: Sweep,
    /// The states forecast for each level, up to a factor.
    forecast: Vec<f64>,
}

impl Runner {
    /// The states still to be made, if the forecast stays as far out as it has been.
    pub(super) fn remaining(&self) -> f64 {
        if self.sweep.is_finished() {
            return 0.0;
        }
        let (done, to_do) = self.forecast.split_at(self.sweep.stages_done());
        self.sweep.states() as f64 * (to_do.iter().sum::<f64>() / done.iter().sum::<f64>())
    }
}

impl Trial<'_> {
    /// Lets the best of `orders` and their reverses join.
    fn admit(&mut self, orders: Vec<Vec<EdgeId>>) -> Result<(), LimitError> {
        let mut schedules = Vec::new();
        for order in orders {
            for order in [order.iter().rev().copied().collect(), order] {
                self.budget.check()?;
                if !self.tried.contains(&order) {
                    let schedule = Schedule::new(self.problem, self.graph, &order);
                    let forecast = forecast(&schedule, &self.problem.needs);
                    schedules.push((forecast.iter().sum::<f64>(), schedule, forecast));
                    self.tried.push(order);
                }
            }
        }
        schedules.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.size.cmp(&b.1.size)));
        // Even to begin costs the square of the width on every level.
        let widest = schedules.first().map_or(0, |(_, schedule, _)| schedule.size * 3 / 2);
        schedules.retain(|(_, schedule, _)| schedule.size <= widest);
        for (_, schedule, forecast) in schedules.into_iter().take(ENTRANTS) {
            match Sweep::new(schedule, self.problem, self.budget) {
                Ok(sweep) => self.runners.push(Runner { sweep, forecast }),
                Err(stop) => self.excuse(stop)?,
            }
        }
        Ok(())
    }

    /// Runs each order until it has made `states`, or one has finished. Puts the best first, and
    /// returns the states that it still has to make.
    fn run_to(&mut self, states: usize) -> Result<f64, LimitError> {
        let mut index = 0;
        while let Some(Runner { sweep, .. }) = self.runners.get_mut(index) {
            if sweep.is_finished() {
                self.runners.swap(0, index);
                return Ok(0.0);
            }
            if sweep.states() >= states {
                index += 1;
            } else if let Err(stop) = sweep.advance(self.budget) {
                self.runners.remove(index);
                self.excuse(stop)?;
            }
        }
        self.runners.sort_by(|a, b| a.remaining().total_cmp(&b.remaining()));
        Ok(self.runners[0].remaining())
    }

    /// One order may run out of memory, so long as another is left.
    fn excuse(&self, stop: LimitError) -> Result<(), LimitError> {
        let goes_on = matches!(stop.limit(), Limit::Memory(_)) && !self.runners.is_empty();
        if goes_on { Ok(()) } else { Err(stop) }
    }
}

/// A guess at the states on each level of a schedule, up to a factor.
fn forecast(schedule: &Schedule, needs: &[u32]) -> Vec<f64> {
    /// More passed members than this add few states.
    const MOST_ENDS: u32 = 4;
    /// Keeps sums of forecasts, and their ratios, finite.
    const MOST_WIDTH: f64 = 200.0;
    let mut unmet = needs.to_vec();
    let (mut vertices, mut ends) = (0u32, 0);
    let mut roots_to_come = true;
    let levels = schedule.stages.iter().map(|stage| {
        for step in &stage.steps {
            match step {
                Step::Enter { .. } => vertices += 1,
                Step::Leave { slot: ORIGIN, .. } if roots_to_come => roots_to_come = false,
                Step::Leave { groups, .. } => {
                    vertices -= 1;
                    for &group in groups {
                        let unmet = &mut unmet[group as usize];
                        ends += u32::from(*unmet > 0);
                        *unmet = unmet.saturating_sub(1);
                    }
                }
                Step::Link { .. } => {}
            }
        }
        let ends = ends.min(MOST_ENDS) + u32::from(roots_to_come);
        GROWTH.powf((f64::from(vertices) + END_WIDTH * f64::from(ends)).min(MOST_WIDTH))
    });
    levels.collect()
}
