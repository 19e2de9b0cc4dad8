//! The index from names to vertices.

use std::hash::{BuildHasher, RandomState};

use hashbrown::HashTable;

use crate::VertexId;

/// Each id is kept with its name's hash, so that growing never has to fetch the names.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameIndex {
    entries: HashTable<(u32, VertexId)>,
    /// Keyed, because the names come from files.
    hasher: RandomState,
}

impl NameIndex {
    pub(crate) fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    pub(crate) fn find(&self, hash: u32, has_name: impl Fn(VertexId) -> bool) -> Option<VertexId> {
        let entry = self.entries.find(widened(hash), |&(other, id)| other == hash && has_name(id));
        entry.map(|&(_, id)| id)
    }

    pub(crate) fn insert(&mut self, hash: u32, id: VertexId) {
        self.entries.insert_unique(widened(hash), (hash, id), |&(hash, _)| widened(hash));
    }
}

/// The table reads both ends of a 64-bit hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
