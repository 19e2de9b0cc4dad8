//! What has to stay connected, and several sources as one.

use std::borrow::Cow;

use netrel_graph::{Component, EdgeId, Network, Probability, VertexId};

use super::{approach::Approach, customers::distinct_sources, problem::distinct_terminals};
use crate::{AnalysisError, Options, options::OrderSource};

/// What has to stay connected: some terminals to one another, or each to any of several sources.
///
/// Functions such as [`reliability`](crate::reliability()) are short for this type's methods on
/// [`between`](Self::between).
///
/// ```
/// use netrel_analysis::{Connection, Options};
/// use netrel_graph::Network;
///
/// let mut network = Network::from_edges([("well", "town"), ("town", "lake")])?;
/// network.fill_edge_probabilities("0.9".parse()?);
/// let either = Connection::from_sources(network.find_all(["well", "lake"])?, [network.find("town")?]);
/// let answer = either.reliability(&network, &Options::new())?;
/// assert!((answer.unreliability_bounds().high() - 0.01).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Connection {
    sources: Option<Vec<VertexId>>,
    terminals: Vec<VertexId>,
}

impl Connection {
    /// All terminals work and are connected. With directed edges, the first reaches the others.
    pub fn between(terminals: impl IntoIterator<Item = VertexId>) -> Self {
        Self { sources: None, terminals: terminals.into_iter().collect() }
    }

    /// Every terminal works, and is reached from some source that works, along the edges'
    /// directions. The sources need not reach one another, and may be terminals too.
    pub fn from_sources(
        sources: impl IntoIterator<Item = VertexId>,
        terminals: impl IntoIterator<Item = VertexId>,
    ) -> Self {
        Self { sources: Some(sources.into_iter().collect()), ..Self::between(terminals) }
    }

    /// The terminals, as they were given.
    pub fn terminals(&self) -> &[VertexId] {
        &self.terminals
    }

    /// The sources, as they were given. There are none for [`between`](Self::between).
    pub fn sources(&self) -> &[VertexId] {
        self.sources.as_deref().unwrap_or_default()
    }

    /// The same question, with the first terminal as its one source.
    pub(crate) fn rooted<'a>(
        &'a self,
        network: &'a Network,
        options: &'a Options,
    ) -> Result<Rooted<'a>, AnalysisError> {
        options.check(network)?;
        let mut rooted = Rooted {
            network: Cow::Borrowed(network),
            terminals: Cow::Borrowed(&self.terminals),
            options: Cow::Borrowed(options),
            original: network,
        };
        let Some(sources) = &self.sources else { return Ok(rooted) };
        let terminals = distinct_terminals(network, &self.terminals)?;
        let root = match distinct_sources(network, sources)?.as_slice() {
            &[only] => only,
            sources => rooted.feed(sources)?,
        };
        rooted.terminals = [root].into_iter().chain(terminals).collect();
        Ok(rooted)
    }
}

/// A question with one source, on a network that may have a perfect vertex and perfect edges added.
pub(crate) struct Rooted<'a> {
    pub(crate) network: Cow<'a, Network>,
    pub(crate) terminals: Cow<'a, [VertexId]>,
    pub(crate) options: Cow<'a, Options>,
    original: &'a Network,
}

impl Rooted<'_> {
    /// Adds a vertex with an edge to each source. Since whatever reaches that vertex is supplied
    /// already, the edges need no direction.
    fn feed(&mut self, sources: &[VertexId]) -> Result<VertexId, AnalysisError> {
        let network = self.network.to_mut();
        let mut names = (0..).map(|number| format!("sources {number}"));
        let name = names.find(|name| network.vertex_named(name).is_none()).unwrap_or_default();
        let (root, mut feeds) = (network.add_vertex(&name)?, Vec::<EdgeId>::new());
        for &source in sources {
            let feed = network.add_edge(root, source)?;
            network.set_probability(feed, Probability::ONE)?;
            feeds.push(feed);
        }
        if let OrderSource::Listed(edges) = &self.options.order {
            self.options.order.ranks(&self.original.graph())?;
            let order = feeds.iter().chain(edges.iter()).copied().collect();
            self.options.to_mut().order = OrderSource::Listed(order);
        }
        Ok(root)
    }

    /// Whether the caller's network has this component.
    pub(crate) fn is_original(&self, component: impl Into<Component>) -> bool {
        self.original.check(component).is_ok()
    }

    /// Leaves only the caller's edges in an order.
    pub(crate) fn restore(&self, approach: &mut Approach) {
        approach.edge_order.retain(|&edge| self.is_original(edge));
    }
}
