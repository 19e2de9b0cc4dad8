//! Pushing probability down the levels, two of which are held at a time.

use std::{
    hash::{DefaultHasher, Hasher},
    ops::Range,
};

use netrel_bdd::{Budget, Lease, LimitError};
use rayon::prelude::*;

use super::{
    Hops,
    answer::Tally,
    level::{Level, LevelBuilder},
    problem::Problem,
    prune::{Verdict, prune},
    routes::Distance,
    schedule::{Outlook, Schedule, Stage},
    state::State,
};
use crate::engine::approach::{Algorithm, Approach};

/// The nodes that one thread expands at a time.
const BATCH: usize = 128;
/// The batches that are expanded side by side, and then merged in order.
const ROUND: usize = 64;

/// A sweep that can be paused between levels.
#[derive(Debug)]
pub(crate) struct Sweep {
    schedule: Schedule,
    /// One for each stage still to come, last first.
    outlooks: Vec<Outlook>,
    _outlook_lease: Lease,
    start: State,
    cap: Distance,
    level: Level,
    tally: Tally,
    states: usize,
    /// The states forecast for each level, up to a factor.
    forecast: Vec<f64>,
}

/// Where one branch of a node leads, and how many hops that adds to the node's offsets.
#[derive(Clone, Copy, Debug)]
enum Child<Node> {
    Failed,
    Arrived(Distance),
    Open(Distance, Node),
}

/// An open child that has no node yet.
#[derive(Clone, Copy)]
struct Pending {
    hash: u32,
    key_length: usize,
    /// From this offset on it cannot arrive within the cap.
    too_late: Distance,
}

/// The children of a run of nodes.
#[derive(Default)]
struct Batch {
    children: Vec<Child<Pending>>,
    keys: Vec<u8>,
}

impl Sweep {
    pub(crate) fn new(
        schedule: Schedule,
        problem: &Problem,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let Problem { ref needs, cap, .. } = *problem;
        let mut lease = budget.lease();
        let outlooks = schedule.outlooks(needs, &mut lease, budget)?;
        let start = State::start(schedule.size, needs);
        let mut key = Vec::new();
        start.encode(&mut key);
        let mut builder = LevelBuilder::new(budget);
        builder.insert(&key, 0, 0..1)?;
        let mut level = builder.build()?;
        level.add(0, 0, &[1.0], 1.0);
        let (tally, forecast) = (Tally::new(), schedule.forecast(needs));
        Ok(Self {
            schedule,
            outlooks,
            _outlook_lease: lease,
            start,
            cap,
            level,
            tally,
            states: 0,
            forecast,
        })
    }

    /// The nodes made so far.
    pub(crate) fn states(&self) -> usize {
        self.states
    }

    /// The states still to be made, if the forecast stays as far out as it has been.
    pub(crate) fn remaining(&self) -> f64 {
        if self.is_finished() {
            return 0.0;
        }
        let (done, to_do) = self.forecast.split_at(self.stages_done());
        self.states as f64 * (to_do.iter().sum::<f64>() / done.iter().sum::<f64>())
    }

    /// Sweeps on, until the end or until it has made this many `states`.
    pub(crate) fn advance_to(&mut self, states: f64, budget: &Budget) -> Result<(), LimitError> {
        while !self.is_finished() && (self.states as f64) < states {
            self.advance(budget)?;
        }
        Ok(())
    }

    /// The most vertices that a state holds.
    pub(super) fn width(&self) -> usize {
        self.schedule.size.saturating_sub(1)
    }

    fn stages_done(&self) -> usize {
        self.schedule.stages.len() - self.outlooks.len()
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.outlooks.is_empty() || self.level.len() == 0
    }

    pub(crate) fn finish(mut self, budget: &Budget) -> Result<Hops, LimitError> {
        while !self.is_finished() {
            self.advance(budget)?;
        }
        let approach = Approach::new(Algorithm::Sweep, self.width(), "planned", []);
        Ok(self.tally.into_answer(self.states, approach))
    }

    /// Makes the next level. After an error the sweep is of no more use.
    fn advance(&mut self, budget: &Budget) -> Result<(), LimitError> {
        let done = self.stages_done();
        let Some(outlook) = self.outlooks.pop() else { return Ok(()) };
        let stage = &self.schedule.stages[done];
        let weights = [stage.probability.p(), stage.probability.q()];
        let weights = &weights[..if stage.probability.is_one() { 1 } else { 2 }];
        let nodes = self.level.len();
        let (mut lease, mut children) = (budget.lease(), Vec::new());
        lease.reserve(&mut children, nodes * weights.len())?;
        let mut builder = LevelBuilder::new(budget);
        for round in runs(0..nodes, BATCH * ROUND) {
            budget.report("counting hops", done, Some(self.schedule.stages.len()), nodes)?;
            let batches: Vec<_> = runs(round, BATCH).collect();
            let batches = batches.into_par_iter().map(|batch| {
                budget.check().map(|()| self.expand(batch, stage, weights.len(), &outlook))
            });
            for batch in batches.collect::<Result<Vec<_>, _>>()? {
                self.merge(&batch, weights.len(), &mut builder, &mut children)?;
            }
        }
        let next = builder.build()?;
        for (node, children) in children.chunks(weights.len()).enumerate() {
            let heaviest = self.level.masses(node).iter().copied().fold(0.0, f64::max);
            let live =
                children.iter().zip(weights).filter(|(child, _)| !matches!(child, Child::Failed));
            live.for_each(|(_, &weight)| self.tally.watch_for_underflow(heaviest, weight));
        }
        self.hand_down(&children, weights, next);
        Ok(())
    }

    /// Works out the children of `nodes`: up, and then down if there are two `branches`.
    fn expand(
        &self,
        nodes: Range<usize>,
        stage: &Stage,
        branches: usize,
        outlook: &Outlook,
    ) -> Batch {
        let (mut batch, mut state) = (Batch::default(), self.start.clone());
        for node in nodes {
            // The least offset has the most hops to spare, so what it cannot use, none can.
            let spare = self.cap - self.level.offsets(node).start;
            for branch in 0..branches {
                state.decode(self.level.key(node));
                state.advance(stage, branch == 0);
                batch.children.push(match prune(&mut state, outlook, spare) {
                    Verdict::Failed => Child::Failed,
                    Verdict::Arrived => Child::Arrived(state.floor),
                    Verdict::Open => {
                        let (shift, start) = (state.rebase(), batch.keys.len());
                        state.encode(&mut batch.keys);
                        let mut hasher = DefaultHasher::new();
                        hasher.write(&batch.keys[start..]);
                        Child::Open(
                            shift,
                            Pending {
                                hash: hasher.finish() as u32,
                                key_length: batch.keys.len() - start,
                                too_late: self.cap + 1 - state.floor,
                            },
                        )
                    }
                });
            }
        }
        batch
    }

    /// Gives the open children of the next batch their nodes.
    fn merge(
        &self,
        batch: &Batch,
        branches: usize,
        builder: &mut LevelBuilder<'_>,
        children: &mut Vec<Child<u32>>,
    ) -> Result<(), LimitError> {
        let mut keys = &batch.keys[..];
        for &child in &batch.children {
            children.push(match child {
                Child::Failed => Child::Failed,
                Child::Arrived(hops) => Child::Arrived(hops),
                Child::Open(shift, Pending { hash, key_length, too_late }) => {
                    let key;
                    (key, keys) = keys.split_at(key_length);
                    let offsets = self.level.offsets(children.len() / branches);
                    let offsets = offsets.start + shift..too_late.min(offsets.end + shift);
                    Child::Open(shift, builder.insert(key, hash, offsets)?)
                }
            });
        }
        Ok(())
    }

    /// Moves each node's probabilities to its children, and makes `next` the current level.
    fn hand_down(&mut self, children: &[Child<u32>], weights: &[f64], mut next: Level) {
        for (node, children) in children.chunks_exact(weights.len()).enumerate() {
            let (first, masses) = (self.level.offsets(node).start, self.level.masses(node));
            for (&child, &weight) in children.iter().zip(weights) {
                match child {
                    Child::Failed => self.tally.fail(masses, weight),
                    Child::Arrived(hops) => {
                        let in_time = self.cap + 1 - (first + hops);
                        let masses = self.tally.fail_late(masses, in_time as usize, weight);
                        self.tally.arrive((first + hops) as usize, masses, weight);
                    }
                    Child::Open(shift, node) => {
                        let in_time = next.offsets(node as usize).end - (first + shift);
                        let masses = self.tally.fail_late(masses, in_time as usize, weight);
                        next.add(node as usize, first + shift, masses, weight);
                    }
                }
            }
        }
        self.tally.rescale(&mut next.masses);
        self.states += next.len();
        self.level = next;
    }
}

/// `range` cut into runs of at most `length`.
fn runs(range: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    let end = range.end;
    range.step_by(length).map(move |start| start..end.min(start + length))
}
