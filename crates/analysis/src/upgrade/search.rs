//! Choosing: a draft at once, then one by one, then by swaps, and last by ruling out all else.

use std::{collections::HashSet, rc::Rc};

use netrel_graph::VertexId;

use super::{
    candidates::{Action, Candidate, Candidates},
    choice::{Choice, is_better},
    objective::Objective,
    proof::Prover,
    query::Aim,
    scores::{Score, Scores},
};
use crate::{
    AnalysisError, Ended,
    engine::plan::{Goal, Job, Refiner, Round, SEARCH_EFFORT, Target, Work, refine},
};

/// Choosing one by one spreads this much work over the allowance, and swaps end at twice as much.
const ADDING_EFFORT: Work = SEARCH_EFFORT / 8.0;
/// So many of each kind are solved for at a careful step, even when the effort is spent.
const FEWEST_TRIED: usize = 3;
/// A score that is no bound is trusted not to be too low by more than this factor.
const SCORE_ERROR: f64 = 1.5;

/// What the next round of a search does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Drafting,
    Adding,
    /// With the number of places that have been tried since the last swap.
    Swapping(usize),
    Proving,
    Over,
}

/// Whether every other choice has been ruled out.
struct Proof(bool);

impl Goal for Proof {
    type Found = Self;

    fn absorb(&mut self, found: Self, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        *self = found;
        Ok(())
    }

    fn target(&self, _: &Job<'_>) -> Target {
        if self.0 { Target::Break(Ended::Met) } else { Target::Continue(0.0) }
    }
}

pub(super) struct Search<'a> {
    stage: Stage,
    pub(super) objective: Objective<'a>,
    candidates: &'a Candidates,
    none: Choice,
    pub(super) best: Choice,
    /// That of `best`. It is infinite while that is incomplete or unsolved.
    least: f64,
    /// The choice that is being built one by one.
    growing: Choice,
    /// The scores with nothing taken, and the latest that `growing` had.
    first_scores: Option<Rc<Scores>>,
    latest: Scores,
    /// What has been [bypassed](Scores::bypassed) since those.
    bypassed: HashSet<VertexId>,
}

impl<'a> Search<'a> {
    pub(super) fn new(objective: Objective<'a>, candidates: &'a Candidates, none: Choice) -> Self {
        Self {
            stage: Stage::Drafting,
            objective,
            candidates,
            best: none.clone(),
            least: f64::INFINITY,
            growing: none.clone(),
            none,
            first_scores: None,
            latest: Scores::default(),
            bypassed: HashSet::new(),
        }
    }

    /// Leaves the plan in `best`. It ends as [met](Ended::Met) if that is proven.
    pub(super) fn run(&mut self, job: &mut Job<'_>) -> Result<Ended, AnalysisError> {
        refine(&mut Proof(false), self, job)
    }

    /// Does one step, and says whether that has proven the best choice.
    fn step(&mut self) -> Result<bool, AnalysisError> {
        let stage = self.stage;
        self.stage = match stage {
            Stage::Drafting => self.draft().map(|()| Stage::Adding)?,
            Stage::Adding if self.add()? => Stage::Adding,
            Stage::Adding => {
                // Of two equal plans, this one has the better order in which to build.
                let value = self.objective.value(&self.growing.taken)?;
                if self.growing.is_complete() && !is_better(self.least, value) {
                    (self.best, self.least) = (self.growing.clone(), value);
                }
                Stage::Swapping(0)
            }
            Stage::Swapping(tried)
                if tried >= self.best.taken.len() || self.objective.work > 2.0 * ADDING_EFFORT =>
            {
                Stage::Proving
            }
            Stage::Swapping(tried) if self.swap(self.best.taken.len() - 1 - tried)? => {
                Stage::Adding
            }
            Stage::Swapping(tried) => Stage::Swapping(tried + 1),
            Stage::Proving | Stage::Over => {
                self.stage = Stage::Over;
                let first = self.scores(&self.none.clone())?;
                let Self { objective, candidates, best, least, none, .. } = self;
                return Prover::new(objective, candidates, best, least).prove(none, &first);
            }
        };
        Ok(false)
    }

    fn scores(&mut self, choice: &Choice) -> Result<Rc<Scores>, AnalysisError> {
        if let Some(first) = self.first_scores.clone().filter(|_| choice.taken.is_empty()) {
            return Ok(first);
        }
        let scores = Rc::new(Scores::new(&mut self.objective, self.candidates, &choice.taken)?);
        self.first_scores.get_or_insert_with(|| Rc::clone(&scores));
        Ok(scores)
    }

    /// The listed candidates that `choice` admits, by their falling likely gain for their weight.
    fn ranked(&self, scores: &Scores, choice: &Choice) -> Vec<(Score, &'a Candidate)> {
        let admitted = self.candidates.listed.iter().filter(|own| choice.admits(own));
        let mut all: Vec<_> = admitted.map(|own| (scores.of(own), own)).collect();
        all.sort_by(|a, b| (b.0.likely / b.1.weight).total_cmp(&(a.0.likely / a.1.weight)));
        all
    }

    /// A whole plan from the first scores, so that a limit finds one. Candidates that get round the
    /// same failures wait for a second turn.
    fn draft(&mut self) -> Result<(), AnalysisError> {
        let mut draft = self.none.clone();
        let scores = self.scores(&draft)?;
        let pairs = scores.pairs(self.candidates).take(draft.room() as usize);
        let pairs = scores
            .far_pairs(self.candidates)
            .into_iter()
            .chain(pairs)
            .map(|own| (scores.of(&own), own));
        let mut all: Vec<_> = self
            .ranked(&scores, &draft)
            .into_iter()
            .map(|(score, own)| (score, own.clone()))
            .chain(pairs)
            .collect();
        all.sort_by(|a, b| (b.0.likely / b.1.weight).total_cmp(&(a.0.likely / a.1.weight)));
        let mut bypassed = HashSet::new();
        for is_second_turn in [false, true] {
            for (score, own) in &all {
                if draft.admits(own) && (score.likely > 0.0 || draft.must_spend && is_second_turn) {
                    let path = scores.bypassed(own);
                    if is_second_turn || path.iter().all(|at| !bypassed.contains(at)) {
                        bypassed.extend(path);
                        draft.push(own.clone());
                    }
                }
            }
        }
        self.best = draft;
        self.least = self.objective.value(&self.best.taken)?;
        if let today = self.objective.value(&[])?
            && !self.none.must_spend
            && !is_better(self.least, today)
        {
            (self.best, self.least) = (self.none.clone(), today);
        }
        Ok(())
    }

    /// Adds the candidate that gains most for its weight, and says whether there was one.
    fn add(&mut self) -> Result<bool, AnalysisError> {
        if self.growing.room() < 1.0 {
            return Ok(false);
        }
        let is_on_pace = self.growing.taken.is_empty()
            || self.objective.work <= ADDING_EFFORT * self.growing.progress();
        let mut next = if is_on_pace { None } else { self.quick_addition()? };
        if next.is_none() {
            let choice = self.growing.clone();
            let scores = self.scores(&choice)?;
            next = self.best_addition(&choice, &scores, true)?.map(|(own, _)| own);
            // Only the first scores are shared, and the step after them scores afresh.
            self.latest = Rc::try_unwrap(scores).unwrap_or_default();
            self.bypassed.clear();
        }
        let Some(next) = next else { return Ok(false) };
        self.bypassed.extend(self.latest.bypassed(&next));
        self.growing.push(next);
        Ok(true)
    }

    /// The best by the latest scores, unless what has been added since may have changed its own.
    fn quick_addition(&mut self) -> Result<Option<Candidate>, AnalysisError> {
        if self.latest.work == 0.0 || self.candidates.pairs.is_some() {
            return Ok(None);
        }
        if self.candidates.has(|own| matches!(own, Action::Device { .. })) {
            let state = self.objective.state(&self.growing.taken)?;
            self.latest.score_devices(&mut self.objective, self.candidates, &state)?;
        }
        let admitted = self.candidates.listed.iter().filter(|own| self.growing.admits(own));
        let merits = admitted
            .map(|own| (self.latest.of(own).likely / own.weight, own))
            .filter(|own| own.0 > 0.0);
        let is_trusted = |own: &&Candidate| match &own.action {
            Action::Renewal { .. } | Action::Device { .. } => true,
            _ if self.objective.samples().is_some()
                || matches!(self.objective.aim, Aim::Connection(_)) =>
            {
                false
            }
            Action::Link(link) if self.objective.network.has_devices() && !link.has_device() => {
                false
            }
            _ => self.latest.bypassed(own).iter().all(|at| !self.bypassed.contains(at)),
        };
        Ok(merits.max_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1).filter(is_trusted).cloned())
    }

    /// The candidate that gains most after `choice`, or most `for_its_weight`, with the value then.
    /// The most likely of each kind are solved for, as long as one could still win.
    fn best_addition(
        &mut self,
        choice: &Choice,
        scores: &Scores,
        for_its_weight: bool,
    ) -> Result<Option<(Candidate, f64)>, AnalysisError> {
        let divisor = |own: &Candidate| if for_its_weight { own.weight } else { 1.0 };
        let mut listed = self.ranked(scores, choice);
        listed.sort_by(|a, b| (b.0.likely / divisor(b.1)).total_cmp(&(a.0.likely / divisor(a.1))));
        let pairs = scores.pairs(self.candidates).filter(|own| choice.admits(own));
        let far = scores.far_pairs(self.candidates).into_iter().filter(|own| choice.admits(own));
        let first = listed.into_iter().map(|(_, own)| own.clone()).chain(far);
        let all = first.map(|own| (own, false)).chain(pairs.map(|own| (own, true)));
        let (now, mut taken) = (self.objective.value(&choice.taken)?, choice.taken.clone());
        let effort =
            self.objective.work + ADDING_EFFORT / (choice.taken.len() as f64 + choice.room());
        let (mut best, mut tried) = (None::<(f64, Candidate, f64)>, Vec::new());
        for (own, is_in_order) in all {
            let Score { likely, at_most } = scores.of(&own);
            let is_bound = at_most.is_finite() && self.objective.samples().is_none();
            let hope = if is_bound { at_most } else { SCORE_ERROR * likely };
            let kind = (std::mem::discriminant(&own.action), is_in_order);
            let is_spent = self.objective.work > effort
                && tried.iter().filter(|&&other| other == kind).count() >= FEWEST_TRIED;
            if is_spent || best.as_ref().is_some_and(|(merit, ..)| hope / divisor(&own) <= *merit) {
                if is_in_order {
                    break;
                }
                continue;
            }
            tried.push(kind);
            taken.push(own);
            let value = self.objective.value(&taken)?;
            let Some(own) = taken.pop() else { break };
            // Gains lose the digits of a value that falls far, so equal ones go by the value.
            let merit = (now - value).max(0.0) / divisor(&own);
            if best
                .as_ref()
                .is_none_or(|(most, _, least)| merit > *most || merit == *most && value < *least)
            {
                best = Some((merit, own, value));
            }
        }
        Ok(best
            .map(|(_, own, value)| (own, value))
            .filter(|&(_, value)| choice.must_spend || is_better(value, now)))
    }

    /// Replaces the best choice's candidate at `place` by a better, if there is one. What that leaves
    /// of a budget is then spent too.
    fn swap(&mut self, place: usize) -> Result<bool, AnalysisError> {
        let mut rest = self.best.without(place);
        let scores = self.scores(&rest)?;
        let found = self.best_addition(&rest, &scores, false)?;
        let Some((own, value)) = found.filter(|&(_, value)| is_better(value, self.least)) else {
            return Ok(false);
        };
        rest.push(own);
        (self.best, self.growing, self.least, self.latest) =
            (rest.clone(), rest, value, Scores::default());
        Ok(true)
    }
}

impl Refiner<Proof> for Search<'_> {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        (self.stage != Stage::Over).then_some(self.objective.value_work)
    }

    fn round(&mut self, _: f64, _: &mut Job<'_>) -> Result<Round<Proof>, AnalysisError> {
        let is_proven = self.step()?;
        Ok(Round { found: Some(Proof(is_proven)), ..Round::EMPTY })
    }
}
