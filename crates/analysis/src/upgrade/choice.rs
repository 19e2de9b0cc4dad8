//! Some candidates that are taken together, within the allowance.

use std::collections::HashSet;

use netrel_graph::{EdgeId, End};

use super::{
    candidates::{Candidate, Candidates, Key},
    query::Allowance,
};

/// A choice has to be better by more than rounding. Costs such as 0.1 and 0.2 fit a budget of 0.3.
const ROUNDING: f64 = 1e-12;

pub(super) fn is_better(value: f64, other: f64) -> bool {
    value < other * (1.0 - ROUNDING)
}

#[derive(Clone)]
pub(super) struct Choice {
    pub(super) taken: Vec<Candidate>,
    keys: HashSet<Key>,
    places: HashSet<(EdgeId, Option<End>)>,
    /// The weight that may be taken in all, and whether all of it has to be.
    allowance: f64,
    pub(super) must_spend: bool,
    least_weight: f64,
    most: usize,
    /// The weight of the first so many.
    sums: Vec<f64>,
}

impl Choice {
    pub(super) fn none(candidates: &Candidates, allowance: Allowance) -> Self {
        let (allowance, must_spend) = match allowance {
            Allowance::Count(count) => (count as f64, true),
            Allowance::Budget(budget) => (budget * (1.0 + ROUNDING), false),
        };
        let (least_weight, most, sums) = (candidates.least_weight(), candidates.most(), vec![0.0]);
        Self {
            taken: Vec::new(),
            keys: HashSet::new(),
            places: HashSet::new(),
            allowance,
            must_spend,
            least_weight,
            most,
            sums,
        }
    }

    pub(super) fn left(&self) -> f64 {
        self.allowance - self.sums[self.taken.len()]
    }

    /// The share of the allowance that is spent.
    pub(super) fn progress(&self) -> f64 {
        1.0 - self.left() / self.allowance
    }

    /// The most candidates that could still be added.
    pub(super) fn room(&self) -> f64 {
        (self.left() / self.least_weight).floor().min((self.most - self.taken.len()) as f64)
    }

    pub(super) fn is_complete(&self) -> bool {
        !self.must_spend || self.room() < 1.0
    }

    pub(super) fn admits(&self, candidate: &Candidate) -> bool {
        candidate.weight <= self.left()
            && !self.keys.contains(&candidate.key)
            && candidate.action.place().is_none_or(|own| !self.places.contains(&own))
    }

    pub(super) fn push(&mut self, candidate: Candidate) {
        self.keys.insert(candidate.key);
        self.places.extend(candidate.action.place());
        self.sums.push(self.sums[self.taken.len()] + candidate.weight);
        self.taken.push(candidate);
    }

    pub(super) fn pop(&mut self) -> Option<Candidate> {
        let last = self.taken.pop()?;
        self.sums.pop();
        self.keys.remove(&last.key);
        last.action.place().map(|own| self.places.remove(&own));
        Some(last)
    }

    /// The same without the one at `place`.
    pub(super) fn without(&self, place: usize) -> Self {
        let mut rest = self.clone();
        while rest.taken.len() > place {
            rest.pop();
        }
        self.taken[place + 1..].iter().for_each(|own| rest.push(own.clone()));
        rest
    }
}
