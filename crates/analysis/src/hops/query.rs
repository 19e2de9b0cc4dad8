//! Who sends to whom.

use netrel_graph::{Network, VertexId};

use crate::{
    AnalysisError, Connection,
    engine::{hops::Group, problem::distinct_terminals},
};

/// Distributions are held by length, so their size grows with the sum of the delays.
const MOST_DELAY: u64 = 1 << 24;

/// Which vertices must get a message through, for [`hops`](crate::hops()).
///
/// A query has *groups*, each with a number `k`, at one end, and plain vertices at the other.
/// A group's hop count is the `k`-th smallest of its vertices' distances, each to or from the
/// nearest working vertex of the other end. The query's hop count is the largest of its groups'.
///
/// A vertex that is repeated within a group counts once; one in several groups counts in each.
/// A working vertex that is at both ends is 0 hops away.
///
/// ```
/// use netrel_analysis::HopQuery;
/// use netrel_graph::VertexId;
///
/// let [smoke1, smoke2, smoke3, heat, base, spare] = [0, 1, 2, 3, 4, 5].map(VertexId::new);
/// let two_alarms = HopQuery::k_of(2, [smoke1, smoke2, smoke3], base);
/// let confirmed = HopQuery::to_any([base, spare]).group(2, [smoke1, smoke2, smoke3]).group(1, [heat]);
/// let broadcast = HopQuery::from_any([base]).group(4, [smoke1, smoke2, smoke3, heat]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct HopQuery {
    pub(super) groups_send: bool,
    pub(super) max_hops: Option<usize>,
    pub(super) delays: Option<Vec<u32>>,
    roots: Vec<VertexId>,
    groups: Vec<Group>,
}

impl HopQuery {
    /// At least `k` of `sources` must reach `target`.
    pub fn k_of(k: usize, sources: impl IntoIterator<Item = VertexId>, target: VertexId) -> Self {
        Self::to_any([target]).group(k, sources)
    }

    /// Sources, to be added by [`group`](Self::group), must each reach one of `targets`.
    pub fn to_any(targets: impl IntoIterator<Item = VertexId>) -> Self {
        Self {
            groups_send: true,
            max_hops: None,
            delays: None,
            roots: targets.into_iter().collect(),
            groups: Vec::new(),
        }
    }

    /// Targets, to be added by [`group`](Self::group), must each be reached from one of `sources`.
    pub fn from_any(sources: impl IntoIterator<Item = VertexId>) -> Self {
        Self { groups_send: false, ..Self::to_any(sources) }
    }

    /// Also requires at least `k` of `vertices`.
    pub fn group(mut self, k: usize, vertices: impl IntoIterator<Item = VertexId>) -> Self {
        self.groups.push(Group { k, members: vertices.into_iter().collect() });
        self
    }

    /// Counts a route of more than `hops` hops as not arriving.
    ///
    /// The answer is exact for this question: its reliability is the chance of arriving within the
    /// cap, and its mean is over those arrivals. The nearer the cap is to the shortest distance, the
    /// less of the network matters and the less the answer costs.
    ///
    /// ```
    /// use netrel_analysis::{HopQuery, Options, hops};
    /// use netrel_graph::{Network, Probability};
    ///
    /// let mut network = Network::from_edges([("a", "b"), ("a", "c"), ("c", "b")])?;
    /// network.fill_edge_probabilities(Probability::from_p(0.5)?);
    /// let direct = HopQuery::k_of(1, [network.find("a")?], network.find("b")?).max_hops(1);
    /// assert_eq!(hops(&network, &direct, &Options::new())?.value().p(), 0.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_hops(mut self, hops: usize) -> Self {
        self.max_hops = Some(hops);
        self
    }

    /// Makes each edge, by index, count as this many hops, such as its delay in whole milliseconds.
    /// Each is 1 or more, and together they are at most 16 million.
    pub fn delays(mut self, delays: impl IntoIterator<Item = u32>) -> Self {
        self.delays = Some(delays.into_iter().collect());
        self
    }

    /// The vertices on both sides.
    pub(super) fn vertices(&self) -> Vec<VertexId> {
        self.groups.iter().flat_map(|group| &group.members).chain(&self.roots).copied().collect()
    }

    /// The question whether the messages arrive at all, if a connection can ask it.
    pub(super) fn as_connection(&self, network: &Network) -> Option<Connection> {
        let (roots, groups) = self.checked(network).ok().filter(|_| self.max_hops.is_none())?;
        let [Group { k, members }] = <[Group; 1]>::try_from(groups).ok()?;
        let (from_roots, from_members) = (!self.groups_send, self.groups_send);
        if k == members.len() && (from_roots || !network.is_directed()) {
            Some(Connection::from_sources(roots, members))
        } else {
            (k == 1 && roots.len() == 1 && (from_members || !network.is_directed()))
                .then(|| Connection::from_sources(members, roots))
        }
    }

    /// The ungrouped end and the groups, checked and without repeats.
    pub(super) fn checked(
        &self,
        network: &Network,
    ) -> Result<(Vec<VertexId>, Vec<Group>), AnalysisError> {
        let (grouped, plain) =
            if self.groups_send { ("sources", "targets") } else { ("targets", "sources") };
        let distinct = |vertices: &[VertexId], role| {
            if vertices.is_empty() {
                return Err(AnalysisError::invalid(role, "empty", "at least one vertex"));
            }
            distinct_terminals(network, vertices)
        };
        if let Some(delays) = &self.delays {
            let total: u64 = delays.iter().copied().map(u64::from).sum();
            if delays.len() != network.edge_count() || delays.contains(&0) {
                return Err(AnalysisError::invalid(
                    "a delay",
                    "missing or 0",
                    "every edge one of 1 or more",
                ));
            } else if total > MOST_DELAY {
                return Err(AnalysisError::invalid(
                    "the sum of the delays",
                    total,
                    "delays in a coarser unit",
                ));
            }
        }
        let roots = distinct(&self.roots, plain)?;
        if self.groups.is_empty() {
            return Err(AnalysisError::invalid(grouped, "empty", "at least one group"));
        }
        let groups = self.groups.iter().map(|&Group { k, ref members }| {
            let members = distinct(members, grouped)?;
            let most = members.len();
            if !(1..=most).contains(&k) {
                let expected =
                    format!("a number from 1 to {most}, the count of distinct {grouped}");
                return Err(AnalysisError::invalid("k", k, expected));
            }
            Ok(Group { k, members })
        });
        Ok((roots, groups.collect::<Result<_, _>>()?))
    }
}
