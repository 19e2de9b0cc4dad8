//! The exact sweep for a hop count, a slice at a time, in the order that wins a trial.
//!
//! It costs the same whatever the probabilities, and is out of reach on most real networks. Several
//! orders start side by side, and the rate at which each makes states corrects its forecast.

use netrel_bdd::Budget;
use netrel_graph::{EdgeId, VertexId};
use netrel_ordering::{BeamSearch, Order};

use super::super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    trial,
    tuning::{
        CHEAP, FAR, GROWTH, HOP_ENTRANTS, HOP_STATE_COST, HOP_TRIAL_STATES, HOPELESS, SMALL_SHARE,
    },
};
use crate::{
    AnalysisError,
    engine::{
        hops::{HopBounds, Problem, Schedule, Sweep},
        orders,
    },
};

pub(crate) struct HopSweep<'a> {
    problem: &'a Problem,
    /// The sweep, once an order has been chosen, and until it has finished or failed.
    sweep: Option<Sweep>,
    has_had_trial: bool,
}

impl<'a> HopSweep<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self { problem, sweep: None, has_had_trial: false }
    }

    /// Begins a sweep, and returns what the rest of it is forecast to cost. Unless the trial
    /// `is_thorough`, it has only quick orders and one round.
    pub(crate) fn choose(
        &mut self,
        is_thorough: bool,
        budget: &Budget,
    ) -> Result<Work, AnalysisError> {
        (self.sweep, self.has_had_trial) = (None, is_thorough);
        let sweep = self.sweep.insert(most_promising(self.problem, is_thorough, budget)?);
        Ok(HOP_STATE_COST * sweep.remaining())
    }

    /// Sweeps on for about this much `work`, and returns the answer if that is the end.
    pub(crate) fn advance(
        &mut self,
        work: Work,
        job: &mut Job<'_>,
    ) -> Result<Option<HopBounds>, AnalysisError> {
        let Some(mut sweep) = self.sweep.take() else { return Ok(None) };
        let before = sweep.states();
        sweep.advance_to(before as f64 + work / HOP_STATE_COST, job.budget)?;
        job.work += HOP_STATE_COST * (sweep.states() - before) as f64;
        if sweep.is_finished() {
            return Ok(Some(sweep.finish(job.budget)?.into()));
        }
        self.sweep = Some(sweep);
        Ok(None)
    }
}

impl Refiner<HopBounds> for HopSweep<'_> {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        if !self.has_had_trial {
            return Some(CHEAP);
        }
        let sweep = self.sweep.as_ref()?;
        let [done, left] =
            [sweep.states() as f64, sweep.remaining()].map(|states| HOP_STATE_COST * states);
        (left <= GROWTH * HOPELESS * CHEAP).then_some(left.min(done.max(CHEAP)))
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<HopBounds>, AnalysisError> {
        let work = self.next_cost(job).unwrap_or(0.0);
        if !self.has_had_trial {
            job.work += work;
            return self.choose(true, job.budget).map(|_| Round::EMPTY);
        }
        Ok(Round { found: self.advance(work.max(CHEAP), job)?, ..Round::EMPTY })
    }
}

/// A sweep, perhaps begun, in the order that promises the fewest states.
pub(crate) fn most_promising(
    problem: &Problem,
    is_thorough: bool,
    budget: &Budget,
) -> Result<Sweep, AnalysisError> {
    budget.report("ordering", 0, None, 0)?;
    let graph = problem.graph();
    let Some(&root) = problem.roots.first() else {
        return Ok(Sweep::new(Schedule::new(problem, &graph, &[]), problem, budget)?);
    };
    let search = |terminals: &[VertexId], seed| {
        let search = if is_thorough { BeamSearch::new() } else { BeamSearch::new().effort(0.0) };
        orders::order(&search.seed(seed), &graph, terminals, root, budget)
    };
    let (mut tried, mut sweeps) = (Vec::new(), Vec::new());
    let mut admit = |orders: Vec<Vec<EdgeId>>, sweeps: &mut Vec<Sweep>| {
        let mut schedules = Vec::new();
        for order in orders::both_ways(orders) {
            budget.check()?;
            if !tried.contains(&order) {
                let schedule = Schedule::new(problem, &graph, &order);
                schedules.push((schedule.forecast(&problem.needs).iter().sum::<f64>(), schedule));
                tried.push(order);
            }
        }
        schedules.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.size.cmp(&b.1.size)));
        // Even to begin costs the square of the width on every level.
        let widest = schedules.first().map_or(0, |(_, schedule)| schedule.size * 3 / 2);
        for (_, schedule) in
            schedules.into_iter().filter(|(_, own)| own.size <= widest).take(HOP_ENTRANTS)
        {
            match Sweep::new(schedule, problem, budget).map_err(AnalysisError::from) {
                Err(error) if error.is_out_of_memory() && !sweeps.is_empty() => {}
                sweep => sweeps.push(sweep?),
            }
        }
        Ok::<_, AnalysisError>(())
    };
    let outwards = orders::order(&Order::Bfs, &graph, &problem.roots, root, budget)?;
    admit(vec![outwards, search(&problem.roots, 0)?], &mut sweeps)?;
    let ([mut states, most_states], mut has_searched_more) = (HOP_TRIAL_STATES, false);
    loop {
        let least = trial::rank(&mut sweeps, |sweep| {
            Ok(sweep.advance_to(states, budget).map(|()| sweep.remaining())?)
        })?;
        if is_thorough
            && HOP_STATE_COST * least > 2.0 * SMALL_SHARE * CHEAP
            && !std::mem::replace(&mut has_searched_more, true)
        {
            let ends = [problem.roots.clone(), problem.members()];
            let searches = ends
                .iter()
                .flat_map(|ends| (1..=HOP_ENTRANTS as u64 / 2).map(|seed| search(ends, seed)));
            admit(searches.collect::<Result<_, _>>()?, &mut sweeps)?;
            continue;
        }
        // The next round keeps those that are not far behind, and takes at most half of what is left.
        states *= GROWTH;
        let contenders = sweeps.iter().take_while(|sweep| sweep.remaining() <= FAR * least).count();
        sweeps.truncate(contenders.min((least / 2.0 / states) as usize).max(1));
        if !is_thorough || sweeps.len() == 1 || states > most_states {
            return Ok(sweeps.swap_remove(0));
        }
    }
}
