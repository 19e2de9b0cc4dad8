//! One level of the augmented diagram.

use std::ops::Range;

use hashbrown::HashTable;
use netrel_bdd::{Budget, Lease, LimitError};

use super::routes::Distance;

/// Distinct states, each with a probability for every offset in a range.
///
/// It is filled in two passes: first the states and their ranges, then the probabilities.
#[derive(Debug)]
pub(super) struct Level {
    keys: Vec<u8>,
    nodes: Vec<Node>,
    pub(super) masses: Vec<f64>,
    lease: Lease,
}

#[derive(Debug)]
struct Node {
    /// Where its key ends, and the next begins.
    key_end: usize,
    masses_start: usize,
    offsets: Range<Distance>,
}

impl Level {
    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn key(&self, node: usize) -> &[u8] {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before].key_end);
        &self.keys[start..self.nodes[node].key_end]
    }

    pub(super) fn offsets(&self, node: usize) -> Range<Distance> {
        self.nodes[node].offsets.clone()
    }

    /// The probability of each of the node's offsets.
    pub(super) fn masses(&self, node: usize) -> &[f64] {
        let node = &self.nodes[node];
        &self.masses[node.masses_start..][..node.offsets.len()]
    }

    /// Adds `masses` times `weight` to the node's offsets from `first` on.
    pub(super) fn add(&mut self, node: usize, first: Distance, masses: &[f64], weight: f64) {
        let node = &self.nodes[node];
        let start = node.masses_start + (first - node.offsets.start) as usize;
        for (sum, mass) in self.masses[start..].iter_mut().zip(masses) {
            *sum += mass * weight;
        }
    }
}

/// A level in its first pass.
pub(super) struct LevelBuilder<'a> {
    level: Level,
    /// Each node with its hash, so that growing reads no keys.
    index: HashTable<(u32, u32)>,
    index_lease: Lease,
    budget: &'a Budget,
}

impl<'a> LevelBuilder<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        let level = Level {
            keys: Vec::new(),
            nodes: Vec::new(),
            masses: Vec::new(),
            lease: budget.lease(),
        };
        Self { level, index: HashTable::new(), index_lease: budget.lease(), budget }
    }

    /// Finds or adds the node of a state, and makes it cover `offsets`.
    pub(super) fn insert(
        &mut self,
        key: &[u8],
        hash: u32,
        offsets: Range<Distance>,
    ) -> Result<u32, LimitError> {
        let level = &mut self.level;
        let same = |&(node, other): &(u32, u32)| other == hash && level.key(node as usize) == key;
        if let Some(&(node, _)) = self.index.find(widen(hash), same) {
            let covered = &mut level.nodes[node as usize].offsets;
            *covered = covered.start.min(offsets.start)..covered.end.max(offsets.end);
            return Ok(node);
        }
        let node = u32::try_from(level.len()).map_err(|_| self.budget.out_of_memory())?;
        level.lease.reserve(&mut level.keys, key.len())?;
        level.keys.extend_from_slice(key);
        let key_end = level.keys.len();
        level.lease.push(&mut level.nodes, Node { key_end, masses_start: 0, offsets })?;
        if self.index.len() == self.index.capacity() {
            // The table doubles, and holds both copies while it does.
            self.index_lease.resize(3 * self.index.allocation_size())?;
            let grown = self.index.try_reserve(1, |&(_, hash)| widen(hash));
            grown.map_err(|_| self.budget.out_of_memory())?;
            self.index_lease.resize(self.index.allocation_size())?;
        }
        self.index.insert_unique(widen(hash), (node, hash), |&(_, hash)| widen(hash));
        Ok(node)
    }

    /// The level, with every probability 0.
    pub(super) fn build(self) -> Result<Level, LimitError> {
        let mut level = self.level;
        drop((self.index, self.index_lease));
        let mut total = 0;
        for node in &mut level.nodes {
            node.masses_start = total;
            total += node.offsets.len();
        }
        level.masses = level.lease.filled(total, 0.0)?;
        Ok(level)
    }
}

/// The table reads both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
