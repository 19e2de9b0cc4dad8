//! What has to stay connected.

use netrel_graph::VertexId;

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
    pub(super) sources: Option<Vec<VertexId>>,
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
}
