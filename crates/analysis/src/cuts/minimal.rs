//! From a diagram to its minimal cuts or paths (Rauzy).
//!
//! A node's minimal sets are those of the branch that leaves its component out, and, with the
//! component added, those of the other branch that are not among them.

use netrel_bdd::{Budget, Lease, LimitError};

use super::{
    Kind,
    family::{EMPTY_SET, Family, NONE, Split},
};
use crate::engine::compiled::{FAILED, Layered, Memo, WORKING};

/// A family that has to be found before another. An explicit stack of these replaces recursion.
#[derive(Clone, Copy)]
enum Task {
    /// A node's minimal sets, up to a size.
    Minimal([u32; 2]),
    /// The sets of one family that are not in another.
    Difference([u32; 2]),
}

/// The fewest and the most components that the branches from a node to the goal add to a set.
#[derive(Clone, Copy)]
struct Sizes {
    least: u32,
    most: u32,
}

struct Builder<'a> {
    diagram: &'a Layered,
    /// The branch on which a component is in the set.
    member: usize,
    sizes: Vec<Sizes>,
    splits: Vec<Split>,
    unique: Memo<3, u32>,
    minimal: Memo<2, u32>,
    differences: Memo<2, u32>,
    memory: Lease,
}

/// The minimal sets of at most `max_size` components. The diagram need be right only for the
/// states that such sets and their subsets stand for.
pub(super) fn minimal_sets(
    diagram: &Layered,
    kind: Kind,
    max_size: usize,
    budget: &Budget,
) -> Result<Family, LimitError> {
    budget.report("finding minimal sets", 0, None, diagram.nodes.len())?;
    let mut builder = Builder::new(diagram, kind, budget)?;
    let max_size = u32::try_from(max_size).unwrap_or(u32::MAX);
    let mut pending = Vec::new();
    let root = loop {
        let Some(&task) = pending.last() else {
            match builder.minimal(diagram.root, max_size) {
                Ok(root) => break root,
                Err(needed) => pending.push(needed),
            }
            continue;
        };
        match builder.expand(task) {
            Ok(split) => {
                builder.finish(task, split, budget)?;
                pending.pop();
            }
            Err(needed) => pending.push(needed),
        }
    };
    Family::pruned(builder.splits, root, &mut builder.memory)
}

impl<'a> Builder<'a> {
    fn new(diagram: &'a Layered, kind: Kind, budget: &Budget) -> Result<Self, LimitError> {
        let (member, goal) = if kind == Kind::Cuts { (0, FAILED) } else { (1, WORKING) };
        let mut memory = budget.lease();
        let mut sizes = memory.filled(diagram.nodes.len(), Sizes { least: u32::MAX, most: 0 })?;
        sizes[goal as usize].least = 0;
        for (index, node) in diagram.nodes.iter().enumerate().skip(2) {
            let [with, without] = [member, 1 - member].map(|side| sizes[node.next[side] as usize]);
            sizes[index] = Sizes {
                least: without.least.min(with.least.saturating_add(1)),
                most: without.most.max(with.most + 1),
            };
        }
        Ok(Self {
            diagram,
            member,
            sizes,
            splits: [NONE, EMPTY_SET]
                .map(|end| Split { height: 0, without: end, with: end })
                .into(),
            unique: Memo::new(budget),
            minimal: Memo::new(budget),
            differences: Memo::new(budget),
            memory,
        })
    }

    fn minimal(&self, node: u32, max_size: u32) -> Result<u32, Task> {
        let Sizes { least, most } = self.sizes[node as usize];
        // Limits that exclude nothing share one entry.
        let key = [node, max_size.min(most)];
        match least {
            0 => Ok(EMPTY_SET),
            _ if least > key[1] => Ok(NONE),
            _ => self.minimal.get(key).ok_or(Task::Minimal(key)),
        }
    }

    fn difference(&self, family: u32, other: u32) -> Result<u32, Task> {
        // Only a family of minimal sets that is `EMPTY_SET` can hold the empty set.
        if family == other || family == NONE {
            Ok(NONE)
        } else if family == EMPTY_SET || other <= EMPTY_SET {
            Ok(family)
        } else {
            self.differences.get([family, other]).ok_or(Task::Difference([family, other]))
        }
    }

    /// The task's result, or a task that has to be done first.
    fn expand(&self, task: Task) -> Result<Split, Task> {
        match task {
            Task::Minimal([node, max_size]) => {
                let node = self.diagram.node(node);
                let without = self.minimal(node.next[1 - self.member], max_size)?;
                let candidates = self.minimal(node.next[self.member], max_size - 1)?;
                Ok(Split {
                    height: node.height,
                    without,
                    with: self.difference(candidates, without)?,
                })
            }
            Task::Difference(pair) => {
                let height =
                    self.splits[pair[0] as usize].height.max(self.splits[pair[1] as usize].height);
                let [family, other] = pair.map(|index| match self.splits[index as usize] {
                    split if split.height == height => split,
                    _ => Split { height, without: index, with: NONE },
                });
                let without = self.difference(family.without, other.without)?;
                Ok(Split { height, without, with: self.difference(family.with, other.with)? })
            }
        }
    }

    fn finish(&mut self, task: Task, split: Split, budget: &Budget) -> Result<(), LimitError> {
        let key = [split.height, split.without, split.with];
        let known = if split.with == NONE { Some(split.without) } else { self.unique.get(key) };
        let family = if let Some(family) = known {
            family
        } else {
            let family = u32::try_from(self.splits.len()).map_err(|_| budget.out_of_memory())?;
            self.memory.push(&mut self.splits, split)?;
            self.unique.insert(key, family)?;
            family
        };
        match task {
            Task::Minimal(key) => self.minimal.insert(key, family),
            Task::Difference(key) => self.differences.insert(key, family),
        }
    }
}
