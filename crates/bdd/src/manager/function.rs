//! Handles, and the stamps that tell whose they are.

use std::{
    ops::Not,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use super::store::Edge;

/// One numbering of one manager's nodes. No two in a process are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stamp(u64);

impl Stamp {
    /// The constants are the same under every numbering.
    const CONSTANT: Self = Self(0);

    pub(super) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

/// A handle on a Boolean function that a [`Manager`](super::Manager) holds.
///
/// Two valid handles of one manager are equal exactly when their functions are. `!f` is the
/// negation of `f`, and costs nothing. The two constants are valid in every manager, always.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Function {
    pub(super) edge: Edge,
    stamp: Stamp,
}

impl Function {
    /// The function that is never true.
    pub const FALSE: Self = Self::constant(false);
    /// The function that is always true.
    pub const TRUE: Self = Self::constant(true);

    /// The function that is always `value`.
    pub const fn constant(value: bool) -> Self {
        Self { edge: if value { Edge::TRUE } else { Edge::FALSE }, stamp: Stamp::CONSTANT }
    }

    pub(super) fn new(edge: Edge, stamp: Stamp) -> Self {
        Self { edge, stamp: if edge.is_constant() { Stamp::CONSTANT } else { stamp } }
    }

    pub(super) fn is_valid_under(self, stamp: Stamp) -> bool {
        self.stamp == stamp || self.stamp == Stamp::CONSTANT
    }
}

impl Not for Function {
    type Output = Self;

    fn not(self) -> Self {
        Self { edge: !self.edge, ..self }
    }
}
