//! Restarts and swaps, within a fixed effort.

use std::cmp::Reverse;

use netrel_graph::{Graph, VertexId};

use super::{ceiling::Ceiling, evaluator::Evaluator, ktr::Weights};
use crate::AnalysisError;

/// How many of the best starting sets are improved by swaps.
pub(super) const CLIMBS: usize = 12;
/// The [work](Evaluator::work) after which no candidate is begun: a few seconds.
const EFFORT: u64 = 100_000_000;
/// Growing a set takes up to `k * n` steps, and all the starts together may take this many.
const GROWING_STEPS: usize = 1 << 25;
/// A swap brings in one of this many nearest vertices.
const NEAREST: usize = 48;

pub(super) struct Search<'a> {
    pub(super) graph: &'a Graph,
    pub(super) weights: &'a Weights,
    pub(super) ceiling: &'a Ceiling,
}

impl Search<'_> {
    /// Evaluates the starting sets that could be the best, and improves the first `climbs` of them.
    pub(super) fn run(
        &self,
        evaluator: &mut Evaluator<'_>,
        climbs: usize,
    ) -> Result<(), AnalysisError> {
        let mut starts = Vec::new();
        for set in self.starting_sets(evaluator)? {
            let promising =
                evaluator.work() < EFFORT / 2 && self.ceiling.of(&set).beats(evaluator.best());
            starts.push((if promising { Some(evaluator.merit(&set)?) } else { None }, set));
        }
        starts.sort_by_key(|&(merit, _)| Reverse(merit));
        evaluator.confirm()?;
        for (_, mut set) in starts.into_iter().take(climbs) {
            while let Some(better) = self.improve(evaluator, &set)? {
                set = better;
            }
            evaluator.confirm()?;
        }
        Ok(())
    }

    /// The distinct sets that KTR grows from the heaviest vertices, highest ceiling first.
    fn starting_sets(
        &self,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Vec<Vec<VertexId>>, AnalysisError> {
        let (k, budget) = (evaluator.k(), evaluator.budget());
        let grow = |start| {
            let mut set = self.weights.grow(start, k, budget)?;
            set.sort_unstable();
            Ok::<_, AnalysisError>(set)
        };
        // Evaluated at once, so that there is an answer if the time runs out.
        let mut sets = vec![grow(self.weights.start(self.graph, k))?];
        evaluator.begin(&sets[0])?;
        let mut starts: Vec<_> = self.graph.vertices().collect();
        starts.sort_by_key(|&vertex| Reverse(self.ceiling.of(&[vertex])));
        for start in starts.into_iter().take(GROWING_STEPS / k / self.graph.vertex_count()) {
            sets.push(grow(start)?);
        }
        sets.sort_unstable();
        sets.dedup();
        sets.sort_by_cached_key(|set| Reverse(self.ceiling.of(set)));
        Ok(sets)
    }

    /// The first swap that improves `set`: nearest newcomers first, for its weakest terminals.
    fn improve(
        &self,
        evaluator: &mut Evaluator<'_>,
        set: &[VertexId],
    ) -> Result<Option<Vec<VertexId>>, AnalysisError> {
        if evaluator.work() >= EFFORT {
            return Ok(None);
        }
        let current = evaluator.merit(set)?;
        let mut leavers = set.to_vec();
        leavers.sort_by_key(|&vertex| self.ceiling.of(&[vertex]));
        let nearest = self.graph.breadth_first(set, |_, _| true);
        for &newcomer in nearest[set.len()..].iter().take(NEAREST) {
            for &leaver in &leavers {
                evaluator.report()?;
                if evaluator.work() >= EFFORT {
                    return Ok(None);
                }
                let mut swapped: Vec<_> = set.iter().copied().filter(|&v| v != leaver).collect();
                swapped.insert(swapped.partition_point(|&vertex| vertex < newcomer), newcomer);
                if self.ceiling.of(&swapped).beats(current)
                    && evaluator.merit(&swapped)?.beats(current)
                {
                    return Ok(Some(swapped));
                }
            }
        }
        Ok(None)
    }
}
