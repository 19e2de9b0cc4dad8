//! The ways to select terminals, and what they find.

use netrel_bdd::LimitError;
use netrel_graph::VertexId;

use crate::{Approach, Ended, Reliability};

/// How [`select`](crate::select()) searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SelectMethod {
    /// The heuristic of Chiu, Yeh and Chou, with one evaluation. Its weights ignore the failures
    /// of vertices. In a disconnected network it starts in a component that has room, if any has.
    Ktr,
    /// KTR from many start vertices, and then swaps of one terminal at a time.
    /// Its effort has a fixed bound, which is the same on every machine.
    #[default]
    Local,
    /// A branch and bound that proves its choice. Exponential in `k` at worst.
    Exact,
    /// Evaluates every set of `k` vertices, as a baseline.
    Exhaustive,
    /// Draws one set by the options' [seed](crate::Options::seed), as a baseline.
    Random,
}

/// The answer of [`select`](crate::select()).
#[derive(Clone, Debug, PartialEq)]
pub struct Selection {
    pub(super) terminals: Vec<VertexId>,
    pub(super) reliability: Reliability,
    pub(super) evaluations: u64,
    pub(super) proven: bool,
    pub(super) ended: Ended,
}

impl Selection {
    /// The chosen vertices: in the order of choice for [`SelectMethod::Ktr`], and otherwise by id.
    pub fn terminals(&self) -> &[VertexId] {
        &self.terminals
    }

    /// Their reliability.
    pub fn reliability(&self) -> &Reliability {
        &self.reliability
    }

    /// How many reliabilities were computed, those of partial sets included.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// Whether it is certain that no set is more reliable.
    /// Sets whose reliabilities [underflow](Reliability::underflowed) cannot be told apart.
    pub fn is_proven_optimal(&self) -> bool {
        self.proven
    }

    /// The probability that the chosen set's evaluation left undecided, which is the width of its
    /// bounds. `None` if that evaluation is exact; otherwise the selection is approximate.
    pub fn undecided(&self) -> Option<f64> {
        let (working, failing) =
            (self.reliability.reliability_bounds(), self.reliability.unreliability_bounds());
        let accurate = if failing.high() < working.high() { failing } else { working };
        self.reliability.exact().is_none().then(|| accurate.high() - accurate.low())
    }

    /// The limit that ended the search early.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the search ended. A choice that is not proven has spent the effort of its method.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the reliability was found.
    pub fn approach(&self) -> &Approach {
        self.reliability.approach()
    }
}
