//! Choosing links: one by one, then by swaps, and then by ruling out every other choice.

use std::collections::HashSet;

use netrel_graph::VertexId;

use super::{
    AddedLink, Upgrade,
    candidates::{Candidates, Key, Link},
    objective::Objective,
    query::Allowance,
};
use crate::{
    AnalysisError, Ended, Interval,
    engine::plan::{Goal, Job, Refiner, Round, SEARCH_EFFORT, Target, Work, refine},
};

/// So many candidates are solved for at each step, even when the effort is spent.
const FEWEST_TRIED: usize = 3;
/// No more links than this are chosen by trying all choices, which recurses once for each.
const MOST_DEPTH: f64 = 64.0;
/// A choice has to be better by more than rounding. Costs such as 0.1 and 0.2 fit a budget of 0.3.
const ROUNDING: f64 = 1e-12;

#[derive(Clone)]
struct Choice {
    links: Vec<Link>,
    /// The value with none of the links, and then with each further one.
    values: Vec<Interval>,
}

impl Choice {
    fn value(&self) -> f64 {
        self.values[self.links.len()].middle()
    }

    fn push(&mut self, link: Link, value: Interval) {
        self.links.push(link);
        self.values.push(value);
    }

    fn has(&self, link: &Link) -> bool {
        self.links.iter().any(|own| own.key == link.key)
    }
}

/// What the next round of a search does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Adding,
    Swapping,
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
    objective: Objective<'a>,
    candidates: &'a Candidates,
    ends: Vec<VertexId>,
    /// In links if each costs 1. Then all of it has to be spent.
    budget: f64,
    must_spend: bool,
    least_cost: f64,
    best: Choice,
    /// Whether some candidate was passed over for want of effort.
    has_skipped: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        mut objective: Objective<'a>,
        candidates: &'a Candidates,
        allowance: Allowance,
    ) -> Result<Self, AnalysisError> {
        let (budget, must_spend) = match allowance {
            Allowance::Links(count) => (count as f64, true),
            Allowance::Budget(budget) => (budget * (1.0 + ROUNDING), false),
        };
        let best = Choice { links: Vec::new(), values: vec![objective.value(&[])?] };
        let (ends, least_cost) =
            (candidates.ends(objective.network.vertex_count()), candidates.least_cost());
        Ok(Self {
            stage: Stage::Adding,
            objective,
            candidates,
            ends,
            budget,
            must_spend,
            least_cost,
            best,
            has_skipped: false,
        })
    }

    pub(super) fn run(mut self, job: &mut Job<'_>) -> Result<Upgrade, AnalysisError> {
        let ended = refine(&mut Proof(false), &mut self, job)?;
        let is_complete =
            !self.best.links.is_empty() && (!self.must_spend || self.room(&self.best.links) == 0.0);
        if let Some(stop) = ended.limit().filter(|_| !is_complete || self.objective.options.exact) {
            return Err(stop.clone().into());
        }
        let Choice { links, values } = self.best;
        let added = links.iter().zip(values.windows(2)).map(|(link, step)| AddedLink {
            ends: link.ends.both(),
            candidate: link.candidate,
            gain: match step[0].middle() - step[1].middle() {
                harm if is_better(step[0].high(), step[1].low()) => harm,
                gain => gain.max(0.0),
            },
            after: step[1],
            cost: None,
        });
        let ended = match ended {
            Ended::Met
                if values.iter().all(|value| value.low() == value.high())
                    && self.objective.is_sharp =>
            {
                Ended::Exact
            }
            Ended::Met if self.objective.is_sharp => Ended::Met,
            Ended::Limit(stop) => Ended::Limit(stop),
            _ => Ended::Effort,
        };
        Ok(Upgrade {
            added: added.collect(),
            before: values[0],
            names: Vec::new(),
            is_about_supply: false,
            evaluations: self.objective.evaluations(),
            approach: self.objective.approach,
            ended,
        })
    }

    /// Does one step, and says whether that has proven the best choice.
    fn step(&mut self) -> Result<bool, AnalysisError> {
        match self.stage {
            Stage::Adding => match self.best_addition(&self.best.clone(), true)? {
                Some((link, value)) => self.best.push(link, value),
                None if self.must_spend && self.budget == 1.0 => self.stage = Stage::Over,
                None => self.stage = Stage::Swapping,
            },
            Stage::Swapping => {
                self.stage = if self.swap()? { Stage::Swapping } else { Stage::Proving };
            }
            Stage::Proving | Stage::Over => {
                let depth = self.room(&[]);
                self.stage = Stage::Over;
                self.has_skipped = depth > MOST_DEPTH || !self.is_within_reach(depth);
                if !self.has_skipped {
                    let mut empty = Choice { links: Vec::new(), values: vec![self.best.values[0]] };
                    self.try_all(&mut empty, &mut HashSet::new())?;
                }
            }
        }
        Ok(self.stage == Stage::Over && !self.has_skipped)
    }

    /// The most links that could still be added.
    fn room(&self, links: &[Link]) -> f64 {
        let left = self.budget - links.iter().map(|link| link.cost).sum::<f64>();
        (left / self.least_cost).floor().min((self.candidates.count() - links.len()) as f64)
    }

    fn is_affordable(&self, choice: &Choice, link: &Link) -> bool {
        !choice.has(link)
            && choice.links.iter().map(|link| link.cost).sum::<f64>() + link.cost <= self.budget
    }

    fn is_spent(&self) -> bool {
        self.objective.work > SEARCH_EFFORT && !self.objective.options.exact
    }

    /// Where only the last link can be ruled out, every choice of the others takes a pass.
    fn is_within_reach(&self, depth: f64) -> bool {
        let (count, others) = (self.candidates.count() as f64, depth - 1.0);
        let choices: f64 = (0..others.min(count - others) as usize)
            .map(|k| (count - k as f64) / (k + 1) as f64)
            .product();
        let is_pruned = self.objective.is_subadditive() || !self.must_spend;
        is_pruned
            || self.objective.options.exact
            || self.objective.work + choices * self.objective.pass_work <= SEARCH_EFFORT
    }

    /// The link that gains most after `choice`, or most `for_its_cost`.
    fn best_addition(
        &mut self,
        choice: &Choice,
        for_its_cost: bool,
    ) -> Result<Option<(Link, Interval)>, AnalysisError> {
        if self.room(&choice.links) < 1.0 {
            return Ok(None);
        }
        let gains = self.objective.gains(&choice.links, &self.ends)?;
        let (mut best, mut links, mut tried) =
            (None::<(f64, Link, Interval)>, choice.links.clone(), 0);
        let divisor = |cost: f64| if for_its_cost { cost } else { 1.0 };
        for (promise, link) in self.candidates.by_promise(&gains) {
            let can_beat = |cost: f64| {
                best.as_ref().is_none_or(|(merit, ..)| promise / divisor(cost) > *merit)
            };
            if !can_beat(self.least_cost) {
                break;
            }
            if !(self.is_affordable(choice, &link) && can_beat(link.cost)) {
                continue;
            }
            if tried >= FEWEST_TRIED && self.is_spent() {
                self.has_skipped = true;
                break;
            }
            links.push(link.clone());
            let value = self.objective.value(&links)?;
            links.pop();
            tried += 1;
            // Gains lose the digits of a value that falls far, so equal ones go by the value.
            let merit = (choice.value() - value.middle()).max(0.0) / divisor(link.cost);
            if best.as_ref().is_none_or(|(most, _, least)| {
                merit > *most || merit == *most && value.middle() < least.middle()
            }) {
                best = Some((merit, link, value));
            }
        }
        let is_worthwhile =
            |value: Interval| self.must_spend || is_better(value.middle(), choice.value());
        Ok(best.map(|(_, link, value)| (link, value)).filter(|(_, value)| is_worthwhile(*value)))
    }

    /// Replaces one link of the best choice by a better, if there is one.
    fn swap(&mut self) -> Result<bool, AnalysisError> {
        for place in 0..self.best.links.len() {
            if self.is_spent() {
                break;
            }
            let mut rest = Choice { links: Vec::new(), values: vec![self.best.values[0]] };
            for (_, link) in self.best.links.iter().enumerate().filter(|&(other, _)| other != place)
            {
                rest.links.push(link.clone());
                rest.values.push(self.objective.value(&rest.links)?);
            }
            if let Some((link, value)) = self.best_addition(&rest, false)?
                && is_better(value.middle(), self.best.value())
            {
                rest.push(link, value);
                self.best = rest;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Tries or rules out every way to extend `choice` that has no link of those `done`.
    fn try_all(
        &mut self,
        choice: &mut Choice,
        done: &mut HashSet<Key>,
    ) -> Result<(), AnalysisError> {
        let room = self.room(&choice.links);
        if (room < 1.0 || !self.must_spend) && is_better(choice.value(), self.best.value()) {
            self.best = choice.clone();
        }
        if room < 1.0 || self.best.value() == 0.0 {
            return Ok(());
        }
        let (gains, mut own) = (self.objective.gains(&choice.links, &self.ends)?, Vec::new());
        for (promise, link) in self.candidates.by_promise(&gains) {
            // All the links that can still follow promise no more than this one.
            let can_beat = is_better(choice.value() - room * promise, self.best.value());
            let are_enough_left =
                !self.must_spend || (self.candidates.count() - done.len()) as f64 >= room;
            if !are_enough_left || !can_beat && (room == 1.0 || self.objective.is_subadditive()) {
                break;
            }
            if !self.is_affordable(choice, &link) || done.contains(&link.key) {
                continue;
            }
            if self.is_spent() {
                self.has_skipped = true;
                break;
            }
            done.insert(link.key);
            own.push(link.key);
            choice.links.push(link);
            if self.room(&choice.links) >= 1.0
                || is_better(
                    choice.values[choice.values.len() - 1].middle() - promise,
                    self.best.value(),
                )
            {
                choice.values.push(self.objective.value(&choice.links)?);
                self.try_all(choice, done)?;
                choice.values.pop();
            }
            choice.links.pop();
        }
        for key in &own {
            done.remove(key);
        }
        Ok(())
    }
}

impl Refiner<Proof> for Search<'_> {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        (self.stage != Stage::Over).then_some(self.objective.pass_work)
    }

    fn round(&mut self, _: f64, _: &mut Job<'_>) -> Result<Round<Proof>, AnalysisError> {
        let is_proven = self.step()?;
        Ok(Round { found: Some(Proof(is_proven)), ..Round::EMPTY })
    }
}

fn is_better(value: f64, other: f64) -> bool {
    value < other * (1.0 - ROUNDING)
}
