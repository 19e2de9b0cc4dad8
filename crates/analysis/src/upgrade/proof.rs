//! Trying or ruling out every choice.

use std::collections::HashSet;

use super::{
    candidates::{Action, Candidate, Candidates, Key},
    choice::{Choice, is_better},
    objective::Objective,
    query::Aim,
    scores::Scores,
};
use crate::{AnalysisError, engine::plan::SEARCH_EFFORT};

/// No more than this are chosen by trying all choices, which recurses once for each.
const MOST_DEPTH: f64 = 64.0;

pub(super) struct Prover<'s, 'a> {
    objective: &'s mut Objective<'a>,
    candidates: &'s Candidates,
    best: &'s mut Choice,
    least: &'s mut f64,
    /// The most that one candidate can multiply another's gain by, if that has a limit.
    synergy: Option<f64>,
    /// The candidates whose every choice has been seen, on the way to the present one.
    done: HashSet<Key>,
}

impl<'s, 'a> Prover<'s, 'a> {
    /// `least` is the value of the `best` choice so far.
    pub(super) fn new(
        objective: &'s mut Objective<'a>,
        candidates: &'s Candidates,
        best: &'s mut Choice,
        least: &'s mut f64,
    ) -> Self {
        // A customer needs just one way in, but terminals that are cut apart twice need two links at
        // once, and so does a loop need two valves. A renewal only makes some scenarios likelier.
        let is_supply = matches!(objective.aim, Aim::Supply(_));
        let synergy = |own: &Candidate| match own.action {
            Action::Renewal { today: old, renewed: new, .. } => {
                let ratio = (new.chance.p() / old.chance.p()).max(new.chance.q() / old.chance.q());
                ratio.is_finite().then_some(ratio)
            }
            Action::Device { .. } => None,
            Action::Link(_) | Action::Source(_) => is_supply.then_some(1.0),
        };
        let of_pairs = (is_supply || candidates.pairs.is_none()).then_some(1.0);
        let synergy =
            candidates.listed.iter().fold(of_pairs, |most, own| Some(synergy(own)?.max(most?)));
        Self { objective, candidates, best, least, synergy, done: HashSet::new() }
    }

    /// Whether the best choice is proven, if need be after it has been replaced. `scores` are those of `none`.
    pub(super) fn prove(mut self, none: &Choice, scores: &Scores) -> Result<bool, AnalysisError> {
        let (count, depth) = (self.candidates.count() as f64, none.room());
        let choices = |size: f64| -> f64 {
            let size = if none.must_spend { size.min(count - size) } else { size.min(count / 2.0) };
            (0..size as usize).map(|k| (count - k as f64) / (k + 1) as f64).product()
        };
        // Devices have no bound, so each choice is solved. Of the others, the last can be ruled out.
        let work = if self.candidates.has(|own| matches!(own, Action::Device { .. })) {
            4.0 * choices(depth) * self.objective.value_work
        } else if self.synergy.is_none() && none.must_spend {
            choices(depth - 1.0) * scores.work
        } else {
            0.0
        };
        let is_within_reach =
            self.objective.options.exact || self.objective.work + work <= SEARCH_EFFORT;
        if depth > MOST_DEPTH || !is_within_reach || self.objective.samples().is_some() {
            return Ok(false);
        }
        self.try_all(&mut none.clone(), Some(scores))
    }

    /// Tries or rules out every way to extend `choice`, and says whether the effort was enough.
    fn try_all(
        &mut self,
        choice: &mut Choice,
        scores: Option<&Scores>,
    ) -> Result<bool, AnalysisError> {
        let (value, room) = (self.objective.value(&choice.taken)?, choice.room());
        if choice.is_complete() && is_better(value, *self.least) {
            (*self.best, *self.least) = (choice.clone(), value);
        }
        if room < 1.0 || *self.least == 0.0 {
            return Ok(true);
        }
        let own;
        let scores = if let Some(scores) = scores {
            scores
        } else {
            own = Scores::new(self.objective, self.candidates, &choice.taken)?;
            &own
        };
        let slack =
            if room == 1.0 { Some(1.0) } else { self.synergy.map(|own| own.powf(room - 1.0)) };
        let all = self.candidates.listed.iter().filter(|own| choice.admits(own));
        let mut listed: Vec<_> = all.map(|own| (scores.of(own).at_most, own.clone())).collect();
        listed.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut pairs =
            scores.pairs(self.candidates).map(|own| (scores.of(&own).at_most, own)).peekable();
        let by_weight = listed.iter().chain(pairs.peek()).map(|(most, own)| most / own.weight);
        let by_weight = choice.left() * by_weight.fold(0.0, f64::max);
        let (mut finished, mut is_enough) = (Vec::new(), true);
        while let Some((most, own)) = pairs
            .next_if(|pair| listed.last().is_none_or(|last| pair.0 > last.0))
            .or_else(|| listed.pop())
        {
            // All that can still follow promise no more than this one.
            let hope = slack.map_or(f64::INFINITY, |slack| slack * (room * most).min(by_weight));
            let are_enough_left =
                !choice.must_spend || (self.candidates.count() - self.done.len()) as f64 >= room;
            if !(are_enough_left && is_better(value - hope, *self.least)) {
                break;
            }
            if !choice.admits(&own) || self.done.contains(&own.key) {
                continue;
            }
            is_enough =
                is_enough && (self.objective.options.exact || self.objective.work <= SEARCH_EFFORT);
            if !is_enough {
                break;
            }
            self.done.insert(own.key);
            finished.push(own.key);
            choice.push(own);
            if choice.room() >= 1.0 || is_better(value - most, *self.least) {
                is_enough = self.try_all(choice, None)?;
            }
            choice.pop();
        }
        for key in &finished {
            self.done.remove(key);
        }
        Ok(is_enough)
    }
}
