//! All that a dense sweep does to its matrices, with no state left in it.

use std::sync::Arc;

use netrel_graph::Component;

/// Some halves of one side, each with the half that it becomes.
#[derive(Clone, Copy)]
pub(super) struct Map {
    /// Its list in [`Program::lists`]. With none, the first `len` halves stay as they are.
    pub(super) list: Option<u32>,
    pub(super) len: u32,
}

/// What becomes of the mass that takes the branch in question.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fate {
    Fails,
    Succeeds,
    Stays,
    Moves,
    /// It moves whatever the branch, and leaves nothing behind.
    Vacates,
}

/// Every cell of the class `from` whose two halves the maps list.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub(super) fate: Fate,
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) maps: [Map; 2],
}

impl Block {
    pub(super) fn cells(&self) -> u64 {
        u64::from(self.maps[0].len) * u64::from(self.maps[1].len)
    }
}

/// An edge or a vertex, decided in place. One branch leaves every state as it is, and the blocks are the other.
/// What they move lands on states that do not move, so no cell is both read and added to.
pub(super) struct Decision {
    /// With none, the blocks vacate.
    pub(super) variable: Option<Component>,
    pub(super) changes_if_up: bool,
    /// By their fate.
    pub(super) blocks: Arc<[Block]>,
}

/// The decisions between two copyings of the matrices.
pub(super) struct Stage {
    /// The blocks that take a vertex off the last stage's frontier. With none, its matrices are only transposed.
    pub(super) departure: Option<Vec<Block>>,
    /// The side whose halves are the rows. Steps are fastest on that side.
    pub(super) rows: usize,
    /// By class, the halves that each side has by the end of the stage.
    pub(super) sizes: Vec<[u32; 2]>,
    pub(super) decisions: Vec<Decision>,
}

impl Stage {
    pub(super) fn cells(&self) -> u64 {
        self.sizes.iter().map(|&[left, right]| u64::from(left) * u64::from(right)).sum()
    }
}

pub(crate) struct Program {
    pub(super) stages: Vec<Stage>,
    pub(super) lists: Vec<Vec<[u32; 2]>>,
    /// The cells that all its blocks and copyings visit.
    pub(crate) cells: u64,
    /// The cells that its two stores need. Stages use them in turn.
    pub(super) stores: [u64; 2],
    /// For its lists.
    pub(super) memory: netrel_bdd::Lease,
}
