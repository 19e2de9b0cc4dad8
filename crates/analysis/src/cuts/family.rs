//! A family of sets, as a zero-suppressed diagram.

use netrel_bdd::{Budget, Lease, LimitError};
use num_bigint::BigUint;

use crate::{Count, engine::count::bytes_of};

/// The family with no set.
pub(super) const NONE: u32 = 0;
/// The family whose one set is empty.
pub(super) const EMPTY_SET: u32 = 1;

/// A family split by one component.
#[derive(Clone, Copy, Debug)]
pub(super) struct Split {
    /// The component's height in the diagram, or 0 for the two families above.
    pub(super) height: u32,
    /// The sets that lack the component.
    pub(super) without: u32,
    /// What is left of the sets that hold it. Never [`NONE`].
    pub(super) with: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Family {
    /// Children come before their parents.
    pub(super) splits: Vec<Split>,
    pub(super) root: u32,
}

impl Family {
    /// Keeps only the splits that `root` leads to.
    pub(super) fn pruned(
        mut splits: Vec<Split>,
        root: u32,
        memory: &mut Lease,
    ) -> Result<Self, LimitError> {
        const UNUSED: u32 = u32::MAX;
        let mut places = memory.filled(splits.len(), UNUSED)?;
        for used in [NONE, EMPTY_SET, root] {
            places[used as usize] = used;
        }
        for (index, split) in splits.iter().enumerate().rev() {
            if places[index] != UNUSED {
                places[split.without as usize] = split.without;
                places[split.with as usize] = split.with;
            }
        }
        let mut kept = 2;
        for index in 2..splits.len() {
            if places[index] != UNUSED {
                let Split { height, without, with } = splits[index];
                let [without, with] = [without, with].map(|child| places[child as usize]);
                (splits[kept], places[index]) = (Split { height, without, with }, kept as u32);
                kept += 1;
            }
        }
        splits.truncate(kept);
        splits.shrink_to_fit();
        Ok(Self { splits, root: places[root as usize] })
    }

    pub(super) fn count(&self, budget: &Budget) -> Result<Count, LimitError> {
        let mut memory = budget.lease();
        memory.resize(size_of_val(self.splits.as_slice()))?;
        let mut last_readers = memory.filled(self.splits.len(), 0)?;
        for (index, split) in (0u32..).zip(&self.splits) {
            (last_readers[split.without as usize], last_readers[split.with as usize]) =
                (index, index);
        }
        let mut counts = Vec::new();
        memory.reserve(&mut counts, self.splits.len())?;
        counts.extend([BigUint::ZERO, 1u8.into()]);
        let mut digits = budget.lease();
        for chunk in self.splits[2..].chunks(1 << 10) {
            let mut bytes = digits.bytes();
            for split in chunk {
                let count = &counts[split.without as usize] + &counts[split.with as usize];
                bytes += bytes_of(count.bits());
                // Counts grow as long as the network, so each is freed once its last parent has it.
                for child in [split.without, split.with].map(|child| child as usize) {
                    if child > EMPTY_SET as usize && last_readers[child] as usize == counts.len() {
                        last_readers[child] = 0;
                        bytes -= bytes_of(std::mem::take(&mut counts[child]).bits());
                    }
                }
                counts.push(count);
            }
            digits.resize(bytes)?;
            budget.check()?;
        }
        Ok(Count(counts.swap_remove(self.root as usize)))
    }
}
