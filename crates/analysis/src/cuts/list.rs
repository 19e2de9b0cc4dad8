//! Listing the sets of a family lazily, the cheapest first.

use std::{cmp::Reverse, collections::BinaryHeap, fmt, iter::FusedIterator, sync::Arc};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::Component;

use super::{
    MinimalSet, MinimalSets,
    family::{EMPTY_SET, NONE, Split},
};
use crate::{AnalysisError, Options};

/// What the allocator and the reference counts add to the lists of one set.
const SET_OVERHEAD: usize = 64;

impl MinimalSets {
    /// The sets in a fixed but meaningless order, in memory that does not grow as they are listed.
    pub fn iter(&self) -> SetIter<'_> {
        SetIter::new(self, |_| 0.0)
    }

    /// The sets by increasing size. Memory grows with the number listed, which
    /// [`SetIter::take_within`] holds to a limit.
    pub fn smallest_first(&self) -> SetIter<'_> {
        SetIter::new(self, |_| 1.0)
    }

    /// The sets by decreasing [probability](MinimalSet::probability), even where that underflows.
    /// Memory grows with the number listed, which [`SetIter::take_within`] holds to a limit.
    ///
    /// # Errors
    /// If an edge has no probability.
    pub fn likeliest_first(&self) -> Result<SetIter<'_>, AnalysisError> {
        let chances = self.chances.as_ref().map_err(Clone::clone)?;
        Ok(SetIter::new(self, |component| chances[component].ln().abs()))
    }
}

impl<'a> IntoIterator for &'a MinimalSets {
    type Item = MinimalSet;
    type IntoIter = SetIter<'a>;

    fn into_iter(self) -> SetIter<'a> {
        self.iter()
    }
}

/// An iterator over [`MinimalSets`]. Each set takes time in proportion to the network's size.
#[must_use]
pub struct SetIter<'a> {
    sets: &'a MinimalSets,
    /// What each level's component adds to the cost of a set.
    costs: Vec<f64>,
    /// The cost of each split's cheapest set.
    cheapest: Vec<f64>,
    branches: BinaryHeap<Branch>,
    made: u64,
}

/// The unlisted sets that begin alike and end in one family.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Branch {
    /// The cost of the cheapest. Non-negative floats are ordered as their bits are.
    cost: Reverse<u64>,
    /// Among equals the newest goes first, which keeps the heap as small as a depth-first stack.
    age: u64,
    rest: u32,
    /// The beginning is this many heights of an earlier set, and perhaps one more.
    shared: usize,
    earlier: Arc<[u32]>,
    extra: Option<u32>,
}

impl<'a> SetIter<'a> {
    /// Costs are 0 or more, and may be infinite.
    fn new(sets: &'a MinimalSets, cost: impl Fn(Component) -> f64) -> Self {
        let costs: Vec<_> = sets.components.iter().map(|&component| cost(component)).collect();
        let mut cheapest = vec![f64::INFINITY, 0.0];
        for split in &sets.family.splits[2..] {
            let with = costs[split.height as usize - 1] + cheapest[split.with as usize];
            cheapest.push(with.min(cheapest[split.without as usize]));
        }
        let (rest, earlier) = (sets.family.root, Arc::default());
        let all = Branch { cost: Reverse(0), age: 0, rest, shared: 0, earlier, extra: None };
        let branches = (rest != NONE).then_some(all).into_iter().collect();
        Self { sets, costs, cheapest, branches, made: 0 }
    }

    /// The next `count` sets, or all that are left, within the options' limits.
    ///
    /// The diagram, the sets and the queue that orders them all count against the memory.
    ///
    /// ```
    /// use netrel_analysis::{Options, minimal_cuts};
    ///
    /// let (ring, options) = (netrel_graph::generate::ring(9)?, Options::new());
    /// let cuts = minimal_cuts(&ring, &ring.all_vertices(), None, &options)?;
    /// assert_eq!(cuts.smallest_first().take_within(5, &options)?.len(), 5);
    /// # Ok::<(), netrel_analysis::AnalysisError>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached.
    pub fn take_within(
        self,
        count: usize,
        options: &Options,
    ) -> Result<Vec<MinimalSet>, AnalysisError> {
        Ok(self.take_on(count, &options.start())?)
    }

    pub(super) fn take_on(
        mut self,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<MinimalSet>, LimitError> {
        let (mut sets, mut list_memory, mut memory) = (Vec::new(), budget.lease(), budget.lease());
        let mut held = size_of_val(&*self.sets.family.splits) + size_of_val(&*self.cheapest);
        while sets.len() < count {
            budget.report("listing sets", sets.len(), Some(count), self.branches.len())?;
            let Some(set) = self.next() else { break };
            // Each member is held twice: in the set, and by the branches that begin like it.
            held += SET_OVERHEAD + 2 * set.size() * size_of::<u32>();
            memory.resize(held + self.branches.capacity() * size_of::<Branch>())?;
            list_memory.push(&mut sets, set)?;
        }
        Ok(sets)
    }

    /// Follows a branch to its cheapest set, and leaves a branch for each turn not taken.
    fn follow(&mut self, branch: &Branch) -> Arc<[u32]> {
        let mut heights = branch.earlier[..branch.shared].to_vec();
        heights.extend(branch.extra);
        let cost = |height: u32| self.costs[height as usize - 1];
        let mut spent = heights.iter().fold(0.0, |sum, &height| sum + cost(height));
        let (mut at, mut turns) = (branch.rest, Vec::new());
        while at != EMPTY_SET {
            let Split { height, without, with } = self.sets.family.splits[at as usize];
            let if_with = cost(height) + self.cheapest[with as usize];
            let if_without = self.cheapest[without as usize];
            if if_with <= if_without {
                turns.extend((without != NONE).then_some((
                    spent + if_without,
                    without,
                    heights.len(),
                    None,
                )));
                heights.push(height);
                (at, spent) = (with, spent + cost(height));
            } else {
                turns.push((spent + if_with, with, heights.len(), Some(height)));
                at = without;
            }
        }
        let heights = Arc::from(heights);
        for (cost, rest, shared, extra) in turns {
            self.made += 1;
            let (cost, earlier) = (Reverse(cost.to_bits()), Arc::clone(&heights));
            self.branches.push(Branch { cost, age: self.made, rest, shared, earlier, extra });
        }
        heights
    }
}

impl Iterator for SetIter<'_> {
    type Item = MinimalSet;

    fn next(&mut self) -> Option<MinimalSet> {
        let branch = self.branches.pop()?;
        let heights = self.follow(&branch);
        Some(
            self.sets
                .set_of(heights.iter().map(|&height| self.sets.components[height as usize - 1])),
        )
    }
}

impl FusedIterator for SetIter<'_> {}

impl fmt::Debug for SetIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetIter").finish_non_exhaustive()
    }
}
