//! Bounds on a hop count, by factoring on a shortest route.
//!
//! Either all of the route works, which settles the hop count, or some part of it is the first to
//! fail, which leaves a smaller problem. Branches that are lighter than a threshold stay undecided.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::Probability;

use super::{
    outcomes::Outcomes,
    problem::Problem,
    routes::Distance,
    witness::{Finder, Map, Status},
};
use crate::engine::parallel;

/// The clock is read once in this much work.
const CHECK_INTERVAL: u64 = 1 << 16;
/// The first branches are dealt into this many shares, whatever the number of threads.
const SHARES: usize = 8;

/// The blocks that every route passes in turn. Their hop counts are independent, and add up.
pub(crate) struct Factoring {
    blocks: Vec<Map>,
    cap: Distance,
    /// The vertices that all searches have gone through.
    pub(crate) work: u64,
}

impl Factoring {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self {
            blocks: problem.blocks_in_series().into_iter().map(Map::new).collect(),
            cap: problem.cap,
            work: 0,
        }
    }

    /// Whether the messages arrive while all works.
    pub(crate) fn has_route(&self) -> bool {
        let shortest = |block: &Map| {
            let variables = block.problem.links.len() + block.problem.vertices.len();
            Finder::new(block).find(&vec![Status::Up; variables], &mut Vec::new())
        };
        let length: Option<Distance> = self.blocks.iter().map(shortest).sum();
        length.is_some_and(|length| length <= self.cap)
    }

    /// No arrival takes longer.
    pub(crate) fn longest(&self) -> Distance {
        self.blocks.iter().map(Map::longest).sum::<Distance>().min(self.cap)
    }

    /// A limit on the relative rounding error of every mass: each is a sum of products with one
    /// factor for each of `components`, some of which were merged first.
    pub(crate) fn rounding(components: usize) -> f64 {
        16.0 * f64::EPSILON * (components + 8) as f64
    }

    pub(crate) fn round(
        &mut self,
        threshold: f64,
        budget: &Budget,
    ) -> Result<Outcomes, LimitError> {
        let mut all = Outcomes::at_once();
        for (done, block) in self.blocks.iter().enumerate() {
            budget.report("factoring", done, Some(self.blocks.len()), 0)?;
            let mut outcomes = Outcomes::default();
            for (share, work) in
                parallel::map_all(&(0..SHARES).collect::<Vec<_>>(), budget, |&share| {
                    factor(block, share, threshold, budget)
                })?
            {
                outcomes.add(&share);
                self.work += work;
            }
            all = all.followed_by(&outcomes, self.cap);
        }
        Ok(all)
    }
}

/// A route that is being branched on.
struct Frame {
    /// Where its variables begin in the list of all frames', and the next to fail.
    start: usize,
    next: usize,
    /// The chance of getting here, and of all its variables before the next being up.
    mass: f64,
    length: Distance,
}

/// One share of a block's branches, and the work that it took.
fn factor(
    block: &Map,
    share: usize,
    threshold: f64,
    budget: &Budget,
) -> Result<(Outcomes, u64), LimitError> {
    let links = block.problem.links.iter().map(|link| link.probability);
    let chances: Vec<Probability> = links.chain(block.problem.vertices.iter().copied()).collect();
    let mut statuses: Vec<_> = chances
        .iter()
        .map(|chance| if chance.is_one() { Status::Up } else { Status::Undecided })
        .collect();
    let (mut finder, mut outcomes, mut variables) =
        (Finder::new(block), Outcomes::default(), Vec::new());
    let Some(length) = finder.find(&statuses, &mut variables) else {
        outcomes.fail(if share == 0 { 1.0 } else { 0.0 });
        return Ok((outcomes, finder.work));
    };
    let (mut frames, mut next_check) = (vec![Frame { start: 0, next: 0, mass: 1.0, length }], 0);
    while let [earlier @ .., frame] = frames.as_mut_slice() {
        let is_own = !earlier.is_empty() || frame.next % SHARES == share;
        if frame.next > frame.start {
            statuses[variables[frame.next - 1] as usize] = Status::Up;
        }
        let Some(&variable) = variables.get(frame.next) else {
            outcomes.arrive(frame.length, if is_own { frame.mass } else { 0.0 });
            for variable in variables.drain(frame.start..) {
                statuses[variable as usize] = Status::Undecided;
            }
            frames.pop();
            continue;
        };
        let chance = chances[variable as usize];
        let mass = frame.mass * chance.q();
        (frame.mass, frame.next) = (frame.mass * chance.p(), frame.next + 1);
        if !is_own {
            continue;
        }
        if mass < threshold {
            outcomes.leave(frame.length, mass);
            continue;
        }
        if finder.work >= next_check {
            next_check = finder.work + CHECK_INTERVAL;
            budget.check()?;
        }
        statuses[variable as usize] = Status::Down;
        let start = variables.len();
        match finder.find(&statuses, &mut variables) {
            Some(length) => frames.push(Frame { start, next: start, mass, length }),
            None => outcomes.fail(mass),
        }
    }
    Ok((outcomes, finder.work))
}
