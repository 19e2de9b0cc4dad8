//! What each component does to the unreliability of some terminals, or of a customer drawn by demand.

use std::rc::Rc;

use netrel_bdd::Budget;

use super::super::{
    exact,
    job::{Job, Work, unless_too_large, working_memory},
    race::Race,
    refine::{Goal, Target, refine},
    refiners::{
        diagram::DiagramRefiner,
        tree::{Pass, TreeRefiner, Way},
    },
    sampled::{Accuracy, Sampled, is_asked_for, refine_or_sample},
    tuning::{
        CHEAP, DOWN_MARGIN, EXACT_DIAGRAM_BYTES, FAR, FEW_EDGES, GROWTH, IMPORTANCE_EFFORT, SLACK,
    },
};
use crate::{
    AnalysisError, Options,
    engine::{
        compiled::{self, DiagramPlan},
        effects::Effects,
        enclosure::{Enclosure, Figure, Guess, Interval},
        ended::Ended,
        first::FirstBounds,
        floored::FlooredChances,
        problem::Problem,
        sampling::{EffectsExperiment, Sample},
        tree::{Effect, Tree, WIDEST},
    },
};

/// The effects: exact if that is cheap, and otherwise from whichever algorithm leaves least undecided.
pub(crate) fn effects(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let (job, has_customers) = (&mut Job::new(options, budget), !problem.customers.is_empty());
    if !has_customers && (options.exact || !job.prefers_tree()) {
        let outcome = by_diagram(problem, exact::allowance(0, job), job);
        let found = if options.exact {
            outcome?
        } else {
            job.survive(unless_too_large(outcome))?.flatten().flatten()
        };
        if let Some(effects) = found {
            return Ok(effects);
        }
    }
    // The copies that weigh and contract the problem are as large as what a tree keeps.
    let _memory = working_memory(problem.component_count(), budget)?;
    let floored = FlooredChances::new(problem)?;
    // The terminals' own effects are known without a pass, and once perfect they can be merged.
    let (weights, with_terminals_up) =
        (Rc::new(floored.chances.clone()), Rc::new(problem.with_terminals_up()));
    let mut tree =
        TreeRefiner::new(&with_terminals_up, Some(&weights), Tree::effects, Way::DownAtTarget);
    if has_customers {
        let outcome = exactly_on_customers(&mut tree, job);
        if let Some(effects) =
            if options.exact { outcome? } else { job.survive(outcome)?.flatten() }
        {
            return Ok(effects);
        }
    }
    let first = FirstBounds::new(problem);
    let mut best = first.effects(&floored.chances)?;
    best.undecided = best.undecided.map(|mass| (mass * floored.excess).min(1.0));
    best.doubt = floored.doubt(&best, problem);
    let bounds = first.of_question()?;
    let mut goal = Measures { problem, floored: &floored, best, bounds, aim: options.tolerance };
    goal.set_effort(job);
    let spread = if has_customers { bounds.spread() } else { f64::INFINITY };
    let mut race = Race::new().with_if(job.may_use_tree(), tree.staged(spread));
    race = race.with_if(!has_customers, DiagramRefiner::new(problem, &floored));
    race.is_in_turn = job.prefers_tree();
    // A cap says how closely to approximate, which a sample of that little effort would not respect.
    // Where nothing can work, the few measures that are not 0 are other networks' reliabilities, and
    // the default precision would give those too few digits.
    let cannot_work = !has_customers && !problem.connects(|own| !problem.chances[own].is_zero());
    if (job.is_capped() || cannot_work) && !(job.only_samples() || is_asked_for(job)) {
        return Ok(Effects { ended: refine(&mut goal, &mut race, job)?, ..goal.best });
    }
    let outcome = refine_or_sample(&mut goal, &mut race, job)?;
    let Some(sample) = outcome.sample else {
        return Ok(Effects { ended: outcome.ended, ..goal.best });
    };
    let (failing, doubt) = (goal.failing(&sample), goal.sampled_doubt(&sample));
    let birnbaum = problem.chances.map(|own, _| sample.birnbaum(own));
    Ok(Effects { ended: outcome.ended, doubt, ..goal.best }.estimated(
        problem,
        birnbaum,
        failing,
        sample.scenarios(),
    ))
}

/// The exact effects on terminals, if a diagram is forecast to have no more than these many `states`.
fn by_diagram(
    problem: &Problem,
    states: Work,
    job: &Job<'_>,
) -> Result<Option<Effects>, AnalysisError> {
    let (Job { options, budget, .. }, insists) = (job, states.is_infinite());
    let relays = compiled::perfect_relays(problem);
    let Some(plan) =
        DiagramPlan::within(problem, &|c| !compiled::is_relay(&relays, c), states, job)?
    else {
        return Ok(None);
    };
    let cap = options.max_states;
    let compiled = if insists {
        plan.compile_unless_hopeless(budget)?
    } else if plan.forecast <= cap as f64 * plan.wide_levels().max(1) as f64 {
        // Memory stands in for effort here: unlike time, it runs out at the same point on every run.
        let mut withheld = budget.lease();
        withheld.resize(budget.available_memory().saturating_sub(EXACT_DIAGRAM_BYTES))?;
        let capped = || plan.compile_heaviest(&|c| problem.chances[c], cap, budget);
        let (compiled, None) =
            (if job.is_capped() { capped()? } else { (plan.compile(budget)?, None) })
        else {
            return Ok(None);
        };
        compiled
    } else {
        return Ok(None);
    };
    Ok(Some(Effects {
        approach: plan.approach(),
        ..compiled::effects(compiled, problem, &relays, None, budget)?
    }))
}

fn exactly_on_customers(
    tree: &mut TreeRefiner<Vec<Effect>>,
    job: &mut Job<'_>,
) -> Result<Option<Effects>, AnalysisError> {
    let problem = Rc::clone(&tree.problem);
    let Some(pass) = exact::by_tree(tree, |_, _| Ok(None), job)? else {
        let too_wide = AnalysisError::TooWide { frontier: tree.width().unwrap_or(WIDEST) };
        return if job.options.exact {
            Err(job.stop.take().map_or(too_wide, Into::into))
        } else {
            Ok(None)
        };
    };
    let Some(effects) = effects_of(pass, &problem)? else { return Ok(None) };
    let effects = Effects { undecided: None, ..effects };
    // The tree finds a vertex's effect as a difference, which loses the digits of a tiny one.
    // A diagram for each customer loses none.
    if !(job.options.exact
        && problem.graph.edge_count() <= FEW_EDGES
        && effects.lacks_digits(&problem))
    {
        return Ok(Some(effects));
    }
    let share = CHEAP / problem.customers.len() as f64;
    let each = (0..problem.customers.len())
        .map(|place| by_diagram(&problem.for_customer(place), share, job));
    let each = unless_too_large(each.collect::<Result<Option<Vec<_>>, _>>())?.flatten();
    each.map_or(Ok(effects), |each| Effects::mean(&each, &problem)).map(Some)
}

enum Found {
    Tree(Pass<Vec<Effect>>),
    Diagram(Box<Effects>),
}

impl From<Pass<Vec<Effect>>> for Found {
    fn from(pass: Pass<Vec<Effect>>) -> Self {
        Self::Tree(pass)
    }
}

impl From<Effects> for Found {
    fn from(effects: Effects) -> Self {
        Self::Diagram(Box::new(effects))
    }
}

struct Measures<'a> {
    problem: &'a Problem,
    floored: &'a FlooredChances,
    best: Effects,
    /// On the reliability. They turn `aim`, the next tolerance for it, into a spread.
    bounds: Enclosure,
    aim: f64,
}

impl Measures<'_> {
    /// What the tolerance applies to. The doubt is cautious, so it is allowed to be larger.
    fn error(&self) -> f64 {
        if self.problem.customers.is_empty() {
            self.best.relative_error().max(self.best.doubt.min(1.0).floor())
        } else {
            self.best.doubt / SLACK
        }
    }

    /// The unreliability.
    fn failing(&self, sample: &Sample<EffectsExperiment<'_>>) -> Figure {
        let least = self.best.value.q();
        let bounds = self.bounds.bounds()[1]
            .within(Interval::new(least, least + self.best.undecided.unwrap_or(0.0)));
        Figure::certified(bounds, false).estimated(sample.unreliability())
    }

    /// How far off the largest criticality may be, as a share of itself.
    fn sampled_doubt(&self, sample: &Sample<EffectsExperiment<'_>>) -> f64 {
        let blames = self
            .problem
            .chances
            .iter()
            .map(|(own, chance)| sample.birnbaum(own).map(|b| b * chance.q()));
        let largest = blames.max_by(|a, b| a.high.total_cmp(&b.high));
        largest.map_or(0.0, Guess::imprecision).hypot(self.failing(sample).imprecision())
    }

    /// Measures that have no digit yet get more effort, if no diagram could stand in for the tree.
    fn set_effort(&self, job: &mut Job<'_>) {
        let is_lost = !self.problem.customers.is_empty() && self.best.doubt >= 0.1;
        job.effort = if job.is_capped() {
            Work::INFINITY
        } else {
            IMPORTANCE_EFFORT * if is_lost { GROWTH } else { 1.0 }
        };
    }
}

impl Goal for Measures<'_> {
    type Found = Found;

    fn absorb(&mut self, found: Found, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let found = match found {
            Found::Tree(pass) => {
                self.bounds = self.bounds.intersect(pass.bounds.and(Enclosure::of_factor(
                    self.problem.terminals_up(),
                    0,
                    0,
                )));
                effects_of(pass, self.problem)?
            }
            Found::Diagram(effects) => Some(*effects),
        };
        if let Some(found) = found.filter(|found| found.undecided <= self.best.undecided) {
            self.best = Effects { doubt: self.floored.doubt(&found, self.problem), ..found };
            self.set_effort(job);
            if !self.problem.customers.is_empty() {
                // The cost rises steeply, so a goal that is far off is reached in steps.
                self.aim = self.best.relative_error()
                    * (job.options.tolerance / self.error()).clamp(FAR.recip(), 0.5);
            }
        }
        Ok(())
    }

    fn target(&self, job: &Job<'_>) -> Target {
        match self.best.undecided {
            None => Target::Break(Ended::Exact),
            _ if self.error() <= job.options.tolerance => Target::Break(Ended::Met),
            Some(open) if open <= GROWTH * self.bounds.rounding_margin() => {
                Target::Break(Ended::Rounding)
            }
            _ => Target::Continue(self.bounds.spread_for(self.aim) / DOWN_MARGIN),
        }
    }
}

impl<'a> Sampled for Measures<'a> {
    type Experiment = EffectsExperiment<'a>;

    fn size(&self) -> usize {
        // The repairs and the failures that it tries take several times as long as the scenarios.
        GROWTH as usize * self.problem.graph.edge_count()
    }

    fn experiment(&self, _: &Job<'_>) -> Result<EffectsExperiment<'a>, AnalysisError> {
        Ok(EffectsExperiment::new(self.problem))
    }

    /// Like their tolerance, the precision of the measures is some times that of a probability.
    fn accuracy(&self, sample: Option<&Sample<EffectsExperiment<'a>>>) -> Accuracy {
        let (own, sampled) =
            (self.best.doubt, sample.map_or(f64::INFINITY, |own| self.sampled_doubt(own)));
        Accuracy {
            // The passes up show the way that the bounds are making, before any pass down.
            gap: self.error().min(self.bounds.relative_gap()),
            imprecision: own.min(sampled) / SLACK,
            is_estimated: sampled < own,
        }
    }
}

/// The effects in `problem`, if the pass went down.
fn effects_of(
    pass: Pass<Vec<Effect>>,
    problem: &Problem,
) -> Result<Option<Effects>, AnalysisError> {
    let Pass { found: Some(found), changes, approach, .. } = pass else { return Ok(None) };
    let effects = found.into_effects(
        problem,
        &changes.copies,
        [changes.error, changes.customer_errors.if_down],
    )?;
    Ok(Some(Effects { approach, ..effects }))
}
