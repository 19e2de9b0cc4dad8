//! Narrowing the bounds on a product of independent parts, until they are close enough.

use netrel_bdd::LimitError;
use netrel_graph::VertexId;

use super::{job::Job, part::Part, solver::Solver};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        enclosure::{Enclosure, Estimate, Reliability, estimate},
        problem::{Chances, Problem},
    },
};

/// Solving parts of up to this many states as they come keeps a million from being held at once.
const SMALL_STATES: f64 = 4e4;
/// A part whose bounds are this many times closer than the widest can wait.
const CAN_WAIT: f64 = 16.0;
/// Bounds further apart than this, relative to their size, get an estimate beside them.
const WIDE: f64 = 1e-3;
const ESTIMATE_CAP: usize = 1 << 10;
/// Each repeat keeps this share of the states that the bounds kept, but at least `MIN_CAP`.
const SHARE: usize = 8;
const MIN_CAP: usize = 64;
/// Rounds that end with a sweep of one state on each level would take about this much work for it.
const WORK_PER_CAP: f64 = 4.0;

struct Bounding<'a> {
    /// The factor, times the parts that were solved as they came.
    solved: Enclosure,
    /// That of the widest of those parts.
    approach: Approach,
    open: Vec<Part>,
    /// What the last sampling gave, and its cap.
    estimate: Option<(Option<Estimate>, usize)>,
    job: Job<'a>,
}

/// The product of `factor` and the parts' reliabilities, exactly or within the tolerance.
/// Each part comes with the caller's root, if it holds that.
pub(super) fn close(
    factor: Enclosure,
    parts: impl Iterator<Item = (Problem, Option<VertexId>)>,
    job: Job<'_>,
) -> Result<Reliability, AnalysisError> {
    let approach = Approach::REDUCTION;
    let mut bounding = Bounding { solved: factor, approach, open: Vec::new(), estimate: None, job };
    for (problem, root) in parts {
        bounding.add(problem, root)?;
    }
    let stopped = match bounding.tighten() {
        Ok(()) => bounding.job.out_of_memory.take(),
        Err(AnalysisError::Limit(stop)) => Some(stop),
        Err(error) => return Err(error),
    };
    Ok(bounding.answer(stopped))
}

impl Bounding<'_> {
    fn add(&mut self, problem: Problem, root: Option<VertexId>) -> Result<(), AnalysisError> {
        let mut solver = Solver::new(problem);
        solver.look_at(root, &mut self.job)?;
        match solver.solve_if_within(SMALL_STATES, &mut self.job) {
            // The remaining parts still have to be bounded.
            Ok(()) | Err(AnalysisError::Limit(_)) => {}
            Err(error) => return Err(error),
        }
        if solver.bounds.is_exact() {
            self.solved = self.solved.and(solver.bounds);
            if solver.width() > self.approach.width {
                self.approach = solver.approach();
            }
        } else {
            solver.add_linear_bounds();
            self.open.push(Part::new(solver));
        }
        Ok(())
    }

    /// Cheap bounds come first for all parts, so that any limit leaves good ones.
    fn tighten(&mut self) -> Result<(), AnalysisError> {
        if self.open.is_empty() {
            return Ok(());
        }
        self.open.iter_mut().try_for_each(|part| part.whole.preview(&mut self.job))?;
        self.open.iter_mut().try_for_each(|part| part.whole.solve_if_cheap(&mut self.job))?;
        let mut last_gap = 1.0;
        while !self.is_close_enough() {
            let (all, job) = (self.enclosure(), &mut self.job);
            let unsolved = self.open.iter().filter(|part| !part.bounds().is_exact()).count();
            let goal = all.spread_for(job.options.tolerance) / unsolved as f64;
            let open: Vec<_> =
                self.open.iter_mut().filter(|part| part.can_improve(goal, job)).collect();
            let Some(widest) = open.iter().map(|part| part.bounds().gap()).reduce(f64::max) else {
                return self.estimate_if_wide();
            };
            for part in open {
                if part.bounds().gap() >= widest / CAN_WAIT || part.work() == 0.0 {
                    part.round(goal, job)?;
                }
            }
            let [_, failing] = self.enclosure().bounds();
            self.job.budget.set_bounds(failing.low(), failing.high());
            self.job
                .budget
                .check()
                .or_else(|stop| if self.is_close_enough() { Ok(()) } else { Err(stop) })?;
            let gap = self.enclosure().gap();
            let due = self.estimate.map_or(ESTIMATE_CAP, |(_, cap)| 4 * cap);
            if gap > last_gap / 8.0 && self.largest_cap() >= due && !self.is_close_enough() {
                self.estimate_if_wide()?;
            }
            last_gap = gap;
        }
        Ok(())
    }

    /// The estimate sweeps each part as it is, since contraction would bias it.
    fn estimate_if_wide(&mut self) -> Result<(), AnalysisError> {
        let cap = self.largest_cap();
        if self.enclosure().relative_gap() <= WIDE
            || self.estimate.is_some_and(|(_, done)| done >= cap)
            || cap == 0
        {
            return Ok(());
        }
        let (mut factor, mut parts) = (self.solved.best, Vec::new());
        for part in &mut self.open {
            let cap = cap_of(part, &self.job).max(1);
            if part.whole.bounds.is_exact() {
                factor = factor.and(part.whole.bounds.best);
                continue;
            }
            let (problem, sweep) = part.whole.sweep(&mut self.job)?;
            let states = (sweep.equivalent(cap, &sweep.frontier) / SHARE).max(MIN_CAP.min(cap));
            let chances: Box<Chances<'_>> = Box::new(|c| problem.chances[c]);
            parts.push((&sweep.frontier, chances, states));
        }
        match estimate(factor, &parts, self.job.options.seed, self.job.budget) {
            Ok(estimate) => self.estimate = Some((estimate, cap)),
            Err(error) if error.is_out_of_memory() => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn largest_cap(&self) -> usize {
        let unsolved = self.open.iter().filter(|part| !part.bounds().is_exact());
        unsolved.map(|part| cap_of(part, &self.job)).max().unwrap_or(0)
    }

    fn enclosure(&self) -> Enclosure {
        self.open.iter().fold(self.solved, |all, part| all.and(part.bounds()))
    }

    fn is_close_enough(&self) -> bool {
        let (all, tolerance) = (self.enclosure(), self.job.options.tolerance);
        all.is_exact()
            || tolerance > 0.0 && all.is_down_to_rounding()
            || all.relative_gap() <= tolerance
    }

    fn answer(self, stopped: Option<LimitError>) -> Reliability {
        let (all, states) = (self.enclosure(), self.job.states);
        let stopped = stopped.filter(|_| !self.is_close_enough());
        let approaches = self.open.iter().map(Part::approach);
        let approach = approaches.fold(self.approach, Approach::or_wider);
        if all.is_exact() {
            return Reliability::of_exact(all.best, states, approach);
        }
        let [working, failing] = all.bounds();
        let sampled = self.estimate.filter(|_| all.relative_gap() > WIDE);
        let estimate = sampled.and_then(|(estimate, _)| estimate?.within([working, failing]));
        Reliability {
            exact: None,
            working,
            failing,
            estimate,
            is_estimate_withheld: sampled.is_some() && estimate.is_none(),
            stopped,
            underflow: false,
            states,
            approach,
        }
    }
}

/// The cap of a sweep that is worth as much work as the part has had.
fn cap_of(part: &Part, job: &Job<'_>) -> usize {
    let swept = part.whole.ordered_sweep().map_or(0, |sweep| sweep.cap);
    let levels = part.whole.problem.graph.edge_count().max(1) as f64;
    swept.max((part.work() / WORK_PER_CAP / levels) as usize).min(job.options.max_states)
}
