//! The links to add, and what they gain.

use netrel_bdd::LimitError;
use netrel_graph::{EdgeId, VertexId};

use super::query::{Aim, Offer, UpgradeQuery};
use crate::{Approach, Ended, Interval};

/// One of the links that [`upgrade`](crate::upgrade()) chose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AddedLink {
    pub(super) ends: [VertexId; 2],
    pub(super) candidate: Option<EdgeId>,
    pub(super) gain: f64,
    pub(super) after: Interval,
    pub(super) cost: Option<f64>,
}

impl AddedLink {
    /// What it costs, if the [query](crate::UpgradeQuery::costs) says.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// The first end, in the network that is upgraded.
    pub fn source(&self) -> VertexId {
        self.ends[0]
    }

    /// The second end.
    pub fn target(&self) -> VertexId {
        self.ends[1]
    }

    /// Its edge among the [candidates](crate::UpgradeQuery::candidates), if those were listed.
    pub fn candidate(&self) -> Option<EdgeId> {
        self.candidate
    }

    /// What it takes off the unreliability or the expected loss, once the links before it are built.
    /// Unless the answer [is exact](Upgrade::is_exact), it is the difference of two bounds' middles.
    /// A link with too few devices joins segments, and its gain can be negative.
    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// Bounds on the unreliability or the expected loss, with this link and those before it.
    pub fn after(&self) -> Interval {
        self.after
    }
}

/// The links that help most.
#[derive(Clone, Debug, PartialEq)]
pub struct Upgrade {
    pub(super) added: Vec<AddedLink>,
    pub(super) before: Interval,
    /// The ids that the added links have among the candidates.
    pub(super) names: Vec<Option<String>>,
    pub(super) is_about_supply: bool,
    pub(super) evaluations: u64,
    pub(super) approach: Approach,
    pub(super) ended: Ended,
}

impl Upgrade {
    /// Adds what only the query knows.
    pub(super) fn answering(mut self, query: &UpgradeQuery) -> Self {
        for link in &mut self.added {
            link.cost = link.candidate.and_then(|id| *query.costs.get(id.index())?);
            let name = match (&query.offer, link.candidate) {
                (Offer::Listed(links), Some(id)) => links[id].name(),
                _ => None,
            };
            self.names.push(name.map(str::to_owned));
        }
        Self { is_about_supply: matches!(query.aim, Aim::Supply(_)), ..self }
    }

    /// For each [added](Self::added) link, its own [id](netrel_graph::Edge::name) among the candidates.
    pub fn names(&self) -> impl ExactSizeIterator<Item = Option<&str>> + Clone {
        self.names.iter().map(Option::as_deref)
    }

    /// Whether its figures are the expected loss of supply. If not, they are an unreliability.
    pub fn is_about_supply(&self) -> bool {
        self.is_about_supply
    }

    /// The links, in an order in which to build them.
    pub fn added(&self) -> &[AddedLink] {
        &self.added
    }

    /// Bounds on the unreliability or the expected loss, as the network is.
    pub fn before(&self) -> Interval {
        self.before
    }

    /// The same with all the links added.
    pub fn after(&self) -> Interval {
        self.added.last().map_or(self.before, AddedLink::after)
    }

    /// Whether all those bounds are single values.
    pub fn is_exact(&self) -> bool {
        self.added
            .iter()
            .map(AddedLink::after)
            .chain([self.before])
            .all(|bounds| bounds.low() == bounds.high())
    }

    /// Whether every other choice was shown to be no better, or better only within the tolerance.
    pub fn is_proven_optimal(&self) -> bool {
        matches!(self.ended, Ended::Exact | Ended::Met)
    }

    /// How many choices were solved for.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The limit that ended the search early.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the search ended. A choice that is not proven has spent the effort, unless a limit came first.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the hardest of the choices was solved.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}
