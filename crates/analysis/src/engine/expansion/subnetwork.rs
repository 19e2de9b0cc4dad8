//! Subnetworks, and the table that numbers them.

use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;
use netrel_bdd::{Budget, Lease, LimitError};
use netrel_graph::VertexId;

/// A source, and the vertices that remain. The edges are all those between them.
#[derive(Clone, Debug)]
pub(super) struct Subnetwork {
    /// The source's index, and then a bit for each vertex.
    words: Vec<u64>,
}

impl Subnetwork {
    pub(super) fn whole(vertex_count: usize, source: VertexId) -> Self {
        let mut whole = Self { words: vec![0; 1 + vertex_count.div_ceil(64)] };
        whole.set_source(source);
        whole.set_vertices((0..vertex_count).map(VertexId::new));
        whole
    }

    pub(super) fn source(&self) -> VertexId {
        VertexId::new(self.words[0] as usize)
    }

    pub(super) fn set_source(&mut self, source: VertexId) {
        self.words[0] = source.index() as u64;
    }

    pub(super) fn contains(&self, vertex: VertexId) -> bool {
        let (word, bit) = place(vertex);
        self.words[word] & bit != 0
    }

    pub(super) fn remove(&mut self, vertex: VertexId) {
        let (word, bit) = place(vertex);
        self.words[word] &= !bit;
    }

    pub(super) fn set_vertices(&mut self, vertices: impl IntoIterator<Item = VertexId>) {
        self.words[1..].fill(0);
        for (word, bit) in vertices.into_iter().map(place) {
            self.words[word] |= bit;
        }
    }
}

fn place(vertex: VertexId) -> (usize, u64) {
    (1 + vertex.index() / 64, 1 << (vertex.index() % 64))
}

/// The distinct subnetworks of one network, numbered from 0 as they are met.
#[derive(Debug)]
pub(super) struct SubnetworkTable {
    /// The words of each in turn.
    words: Vec<u64>,
    numbers: HashTable<usize>,
    hasher: RandomState,
    words_lease: Lease,
    numbers_lease: Lease,
}

impl SubnetworkTable {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            words: Vec::new(),
            numbers: HashTable::new(),
            hasher: RandomState::new(),
            words_lease: budget.lease(),
            numbers_lease: budget.lease(),
        }
    }

    /// The subnetwork's number, which is the next free one if it is new.
    pub(super) fn number(&mut self, subnetwork: &Subnetwork) -> Result<usize, LimitError> {
        let key = subnetwork.words.as_slice();
        self.words_lease.reserve(&mut self.words, key.len())?;
        if self.numbers.len() == self.numbers.capacity() {
            // While it doubles, the old table and the new are both held.
            self.numbers_lease.resize(3 * self.numbers.allocation_size())?;
        }
        let next = self.numbers.len();
        let stored = |number: usize| &self.words[number * key.len()..][..key.len()];
        let entry = self.numbers.entry(
            self.hasher.hash_one(key),
            |&number| stored(number) == key,
            |&number| self.hasher.hash_one(stored(number)),
        );
        let number = *entry.or_insert(next).get();
        self.numbers_lease.resize(self.numbers.allocation_size())?;
        if number == next {
            self.words.extend_from_slice(key);
        }
        Ok(number)
    }

    /// Overwrites `subnetwork` with the one that has this number.
    pub(super) fn load(&self, number: usize, subnetwork: &mut Subnetwork) {
        let len = subnetwork.words.len();
        subnetwork.words.copy_from_slice(&self.words[number * len..][..len]);
    }
}
