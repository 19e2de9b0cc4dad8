//! What is to be improved, by which candidates, and for how much.

use netrel_graph::{Device, Network, Probability, VertexId};

use super::renewal::Renewal;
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

    /// There are none between terminals.
    pub(super) fn sources(&self) -> &[VertexId] {
        match self {
            Self::Connection(connection) => connection.sources(),
            Self::Supply(sources) => sources,
        }
    }

    pub(super) fn with_sources(&self, more: impl Iterator<Item = VertexId>) -> Self {
        let sources: Vec<_> = self.sources().iter().copied().chain(more).collect();
        match self {
            Self::Supply(_) => Self::Supply(sources),
            Self::Connection(_) if sources.is_empty() => self.clone(),
            Self::Connection(own) => {
                Self::Connection(Connection::from_sources(sources, own.terminals().to_vec()))
            }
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
    Count(usize),
    Budget(f64),
}

/// The question that [`upgrade`](crate::upgrade()) answers.
///
/// It needs candidates of one kind or several: links ([`candidates`](Self::candidates) or
/// [`any_pair`](Self::any_pair)), [`renewals`](Self::renewals), [`new_devices`](Self::new_devices) and
/// [`new_sources`](Self::new_sources). All kinds compete for one [number](Self::links) or one [budget](Self::budget).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct UpgradeQuery {
    pub(super) aim: Aim,
    pub(super) offer: Offer,
    pub(super) allowance: Allowance,
    pub(super) costs: Vec<Option<f64>>,
    pub(super) renewals: Vec<Renewal>,
    /// Each kind with its cost.
    pub(super) devices: Vec<(Device, Option<f64>)>,
    pub(super) switching_hours: Option<f64>,
    pub(super) offers_sources: bool,
    pub(super) source_cost: Option<f64>,
    pub(super) by_customers: bool,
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

    pub(super) fn has_other_kinds(&self) -> bool {
        self.offers_sources || !(self.renewals.is_empty() && self.devices.is_empty())
    }

    fn new(aim: Aim) -> Self {
        Self {
            aim,
            offer: Offer::Listed(Box::default()),
            allowance: Allowance::Count(1),
            costs: Vec::new(),
            renewals: Vec::new(),
            devices: Vec::new(),
            switching_hours: None,
            offers_sources: false,
            source_cost: None,
            by_customers: false,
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

    /// The edges that could be renewed. Of several offers for one edge, at most one is taken.
    pub fn renewals(mut self, renewals: impl IntoIterator<Item = Renewal>) -> Self {
        self.renewals.extend(renewals);
        self
    }

    /// Every end that has no device could get this one, at a `cost` that is 1 if there is none.
    /// It can be repeated for other kinds.
    pub fn new_devices(mut self, device: Device, cost: Option<f64>) -> Self {
        self.devices.push((device, cost));
        self
    }

    /// The switching time of a new device whose edge has none.
    pub fn switching_hours(mut self, hours: f64) -> Self {
        self.switching_hours = Some(hours);
        self
    }

    /// Every vertex that is not a source could become one, at a `cost` that is 1 if there is none.
    /// It then fails as it did before.
    pub fn new_sources(mut self, cost: Option<f64>) -> Self {
        (self.offers_sources, self.source_cost) = (true, cost);
        self
    }

    /// Weights the loss of supply by each vertex's [customers](netrel_graph::Vertex::customers), in
    /// place of its demand.
    pub fn by_customers(mut self, by_customers: bool) -> Self {
        self.by_customers = by_customers;
        self
    }

    /// How many candidates to take, of any kind. By default, 1.
    pub fn links(mut self, count: usize) -> Self {
        self.allowance = Allowance::Count(count);
        self
    }

    /// The most that the plan may cost, in place of a [number](Self::links), with the cost of each
    /// link among the [`candidates`](Self::candidates) by index.
    pub fn budget(mut self, budget: f64, costs: impl IntoIterator<Item = f64>) -> Self {
        self.allowance = Allowance::Budget(budget);
        self.costs(costs.into_iter().map(Some))
    }

    /// What each candidate link costs, as far as that is known, for the answer to tell. Without a
    /// [budget](Self::budget), costs play no part in the choice.
    pub fn costs(mut self, costs: impl IntoIterator<Item = Option<f64>>) -> Self {
        self.costs = costs.into_iter().collect();
        self
    }
}
