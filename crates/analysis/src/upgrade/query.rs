//! What is to be improved, by which links, and how many.

use netrel_graph::{Network, Probability, VertexId};

use crate::Connection;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Aim {
    Connection(Connection),
    Supply(Vec<VertexId>),
}

impl Aim {
    /// The vertices that perfect terminals are.
    pub(super) fn ends(&self) -> &[VertexId] {
        match self {
            Self::Connection(connection) => connection.terminals(),
            Self::Supply(sources) => sources,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Offer {
    Listed(Box<Network>),
    AnyPair(Probability),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Allowance {
    Links(usize),
    Budget(f64),
}

/// The question that [`upgrade`](crate::upgrade()) answers. It needs either
/// [`candidates`](Self::candidates) or [`any_pair`](Self::any_pair).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct UpgradeQuery {
    pub(super) aim: Aim,
    pub(super) offer: Offer,
    pub(super) allowance: Allowance,
    pub(super) costs: Vec<Option<f64>>,
}

impl UpgradeQuery {
    /// Lowers the unreliability of a connection.
    pub fn for_connection(connection: Connection) -> Self {
        Self::new(Aim::Connection(connection))
    }

    /// Lowers the expected loss of the [`supply`](crate::supply()) from these sources.
    pub fn for_supply(sources: impl IntoIterator<Item = VertexId>) -> Self {
        Self::new(Aim::Supply(sources.into_iter().collect()))
    }

    fn new(aim: Aim) -> Self {
        Self {
            aim,
            offer: Offer::Listed(Box::default()),
            allowance: Allowance::Links(1),
            costs: Vec::new(),
        }
    }

    /// The links that could be built: the edges of another network, with their probabilities,
    /// directions and shared risks. Its vertices and risks stand for those of the same name.
    pub fn candidates(mut self, links: Network) -> Self {
        self.offer = Offer::Listed(Box::new(links));
        self
    }

    /// Any two vertices that have no link could get a two-way one of this probability, in place of
    /// [`candidates`](Self::candidates).
    pub fn any_pair(mut self, probability: Probability) -> Self {
        self.offer = Offer::AnyPair(probability);
        self
    }

    /// How many links to add. By default, 1.
    pub fn links(mut self, count: usize) -> Self {
        self.allowance = Allowance::Links(count);
        self
    }

    /// The most that the links may cost together, in place of their [number](Self::links), with the
    /// cost of each of the [`candidates`](Self::candidates) by index.
    pub fn budget(mut self, budget: f64, costs: impl IntoIterator<Item = f64>) -> Self {
        self.allowance = Allowance::Budget(budget);
        self.costs(costs.into_iter().map(Some))
    }

    /// What each candidate costs, as far as that is known, for the answer to tell. Without a
    /// [budget](Self::budget), costs play no part in the choice.
    pub fn costs(mut self, costs: impl IntoIterator<Item = Option<f64>>) -> Self {
        self.costs = costs.into_iter().collect();
        self
    }
}
