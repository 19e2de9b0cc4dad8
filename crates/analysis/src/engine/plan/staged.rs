//! A refiner on ever finer contractions of a problem.
//!
//! A coarse contraction melts most of a network, and gives rough bounds at once. Each stage then
//! allows its contraction a fraction of the spread that is left, until the last one fits the goal.
//! A stage that proves too hard is given up for a coarser one. One that is near the last is skipped,
//! and made up for if the last goes badly: a looser tolerance must not give wider bounds.

use std::rc::Rc;

use super::{
    job::{Job, Work},
    refine::{Refiner, Round},
    tuning::{
        CONTRACTION_SHARE, ELIMINATION_COST, FAR, GROWTH, LEAST_ABSORBED, LEAST_PATIENCE,
        LOOK_COST, SKIP, STAGE_RATIO,
    },
};
use crate::{
    AnalysisError,
    engine::{
        contract::{Contraction, contract},
        problem::{Probabilities, Problem},
    },
};

pub(super) type Boxed<'a, F> = Box<dyn Refiner<F> + 'a>;
/// Makes the refiner for a contraction. What that finds must allow for the contraction's error.
type Begin<'a, F> = dyn Fn(Contraction, &mut Job<'_>) -> Result<Boxed<'a, F>, AnalysisError> + 'a;

pub(super) struct Staged<'a, F> {
    problem: Rc<Problem>,
    /// The chances by which contraction judges the components, if not the problem's own.
    pub(super) at_worst: Option<Probabilities>,
    begin: Box<Begin<'a, F>>,
    /// Works on the problem as it is, in each stage whose contraction would gain too little.
    whole: Stage<'a, F>,
    contracted: Option<Stage<'a, F>>,
    /// The error that this stage's contraction may have.
    allowance: f64,
    /// The largest allowances that gained too little, and at which a stage was given up.
    fruitless: f64,
    too_fine: f64,
    /// The allowance of a stage that was skipped for this one. That happens only once.
    skipped: Option<f64>,
    may_skip: bool,
    /// The closest that any stage has come, its error included, and the same when this one began.
    spread: f64,
    first_spread: f64,
    /// The work of this stage, and of the last one that reached its target.
    work: Work,
    finished_work: Work,
    /// Whether the last round left it time for a new stage.
    is_due: bool,
}

struct Stage<'a, F> {
    refiner: Boxed<'a, F>,
    error: f64,
    /// The spread that its refiner has reached, apart from that error.
    reached: f64,
}

impl<'a, F> Staged<'a, F> {
    /// `spread` is that of the bounds that are known already.
    pub(super) fn new(
        problem: Rc<Problem>,
        spread: f64,
        whole: Boxed<'a, F>,
        begin: impl Fn(Contraction, &mut Job<'_>) -> Result<Boxed<'a, F>, AnalysisError> + 'a,
    ) -> Self {
        Self {
            problem,
            at_worst: None,
            begin: Box::new(begin),
            whole: Stage { refiner: whole, error: 0.0, reached: spread },
            contracted: None,
            allowance: f64::INFINITY,
            fruitless: 0.0,
            too_fine: 0.0,
            skipped: None,
            may_skip: true,
            spread: spread.min(1.0),
            first_spread: f64::INFINITY,
            work: 0.0,
            finished_work: 0.0,
            is_due: true,
        }
    }

    fn stage(&self) -> &Stage<'a, F> {
        self.contracted.as_ref().unwrap_or(&self.whole)
    }

    /// The spread that this stage's refiner aims at. In the last stage, that is what the error leaves.
    fn target(&self, goal: f64) -> f64 {
        let target =
            if self.allowance <= goal { goal - self.stage().error } else { self.allowance };
        target.min(self.first_spread / 2.0)
    }

    /// Whether this stage is far from `spread` after much work, or could not begin.
    fn is_failing(&self, spread: f64) -> bool {
        let is_overdue = self.work > LEAST_PATIENCE.max(GROWTH * self.finished_work);
        self.stage().reached > FAR * spread && (is_overdue || self.stage().refiner.is_too_wide())
    }

    /// The allowance of a coarser stage, if this one is to be given up for it.
    fn retreat(&self, goal: f64, job: &Job<'_>) -> Option<f64> {
        let is_spent =
            |spread| self.stage().reached > spread && self.stage().refiner.next_cost(job).is_none();
        let has_room = job.may_contract() && self.allowance < STAGE_RATIO.sqrt() * self.spread;
        let halfway = (self.allowance / self.spread).sqrt().max(STAGE_RATIO.sqrt());
        self.skipped
            .filter(|&skipped| self.is_failing(skipped) || is_spent(skipped))
            .or((has_room && self.is_failing(self.target(goal))).then_some(self.spread * halfway))
    }

    /// The next stage's allowance, if it is time for one.
    fn next_allowance(&mut self, goal: f64, job: &Job<'_>) -> Option<f64> {
        if self.stage().reached > self.target(goal) {
            let coarser = self.retreat(goal, job)?;
            if self.skipped.take() != Some(coarser) {
                self.too_fine = self.allowance;
            }
            self.may_skip = false;
            return Some(coarser);
        }
        self.finished_work = self.work;
        // After a stage was given up, the next ones go halfway to it, on a scale of logarithms.
        let ratio = (self.too_fine / self.spread).sqrt().clamp(STAGE_RATIO, STAGE_RATIO.powf(0.25));
        let (finer, last) = (ratio * self.spread, CONTRACTION_SHARE * goal);
        self.skipped =
            Some(finer).filter(|_| self.may_skip && (last..goal * SKIP).contains(&finer));
        let next = if self.skipped.is_some() { last } else { finer.max(last) };
        Some(next.min(self.spread.min(self.allowance) / GROWTH))
    }

    fn begin_stage(&mut self, allowance: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        (self.allowance, self.first_spread, self.work) = (allowance, self.spread, 0.0);
        self.contracted = None;
        if !job.may_contract() || allowance <= self.fruitless {
            return Ok(());
        }
        let Some(memory) = job.working_memory(self.problem.component_count())? else {
            return Ok(());
        };
        let chances = self.at_worst.as_ref().unwrap_or(&self.problem.chances);
        let contraction = contract(&self.problem, chances, allowance, job.budget)?;
        drop(memory);
        job.work += LOOK_COST * contraction.work as f64;
        if contraction.absorbed_edges as f64
            <= LEAST_ABSORBED * self.problem.graph.edge_count() as f64
        {
            self.fruitless = allowance;
            return Ok(());
        }
        let (error, refiner) = (contraction.error, (self.begin)(contraction, job)?);
        self.contracted = Some(Stage { refiner, error, reached: f64::INFINITY });
        Ok(())
    }
}

impl<F> Refiner<F> for Staged<'_, F> {
    fn next_cost(&self, job: &Job<'_>) -> Option<Work> {
        let (own, edges) =
            (self.stage().refiner.next_cost(job), self.problem.graph.edge_count() as f64);
        let can_change = own.or(self.skipped).is_some()
            || self.contracted.is_some()
            || self.whole.refiner.is_too_wide();
        // Where contraction has gained nothing so far, the next stage is likely to go on with the whole.
        let ongoing = own.filter(|_| self.contracted.is_none() && self.fruitless > 0.0);
        let fresh = (2.0 * ELIMINATION_COST * edges).max(ongoing.unwrap_or(0.0));
        if self.is_due && can_change { Some(fresh) } else { own }
    }

    fn round(&mut self, goal: f64, job: &mut Job<'_>) -> Result<Round<F>, AnalysisError> {
        let start = job.work;
        if let Some(allowance) = self.next_allowance(goal, job) {
            self.begin_stage(allowance, job)?;
        }
        let target = self.target(goal);
        let stage = self.contracted.as_mut().unwrap_or(&mut self.whole);
        let Round { found, spread } = stage.refiner.round(target, job)?;
        stage.reached = stage.reached.min(spread);
        self.spread = self.spread.min(stage.reached + stage.error);
        self.work += job.work - start;
        self.is_due = spread <= target || self.retreat(goal, job).is_some();
        Ok(Round { spread: if found.is_some() { self.spread } else { f64::INFINITY }, found })
    }

    fn finish(&mut self, job: &mut Job<'_>) -> Result<Option<F>, AnalysisError> {
        let stage = self.contracted.as_mut().unwrap_or(&mut self.whole);
        let has_gained = stage.reached + stage.error < self.first_spread / 2.0;
        if has_gained || self.finished_work == 0.0 { stage.refiner.finish(job) } else { Ok(None) }
    }

    fn is_too_wide(&self) -> bool {
        !self.is_due && self.stage().refiner.is_too_wide()
    }
}
