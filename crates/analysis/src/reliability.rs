//! K-terminal reliability.

use netrel_graph::{Network, VertexId};

use crate::{
    AnalysisError, Connection, Options, Reliability,
    engine::{plan, rewriting::Rewriting},
};

/// The chance that all `terminals` work and stay connected.
///
/// With directed edges, the first terminal is the source and has to reach the others. Repeated
/// terminals count once. Vertices without a probability are perfect. With
/// [devices](netrel_graph::Device), a fault takes down its whole segment, and ties count as closed.
///
/// The network is reduced, and solved exactly if that is cheap. Otherwise vertices that are almost
/// never apart are merged, and a sweep or a tree keeps ever more of the likeliest states, until the
/// bounds meet the [tolerance](Options::tolerance) or a limit ends the work. The best bounds so far
/// are then the answer. Where they close too slowly, scenarios are drawn for an
/// [estimate](Reliability::estimate) beside them. Time is linear in the network's size and exponential in its width.
///
/// It reads every option. The same input gives the same bits, unless the clock or cancellation
/// stops it.
///
/// ```
/// use netrel_analysis::{Options, reliability};
/// use netrel_graph::Network;
///
/// let mut bridge = Network::from_edges([("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")])?;
/// bridge.fill_edge_probabilities("0.9".parse()?);
/// let answer = reliability(&bridge, &bridge.find_all(["s", "t"])?, &Options::new())?;
/// let exact = answer.exact().expect("five edges are solved exactly");
/// assert!((exact.p() - 0.97848).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no terminal, an id is not of this network, an edge has no probability, or an option
/// is out of range; or if a limit is reached before there is any answer.
pub fn reliability(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
) -> Result<Reliability, AnalysisError> {
    let network = &*options.asked_of(network, terminals)?;
    plan::reliability(&Rewriting::between(network, terminals)?, options, &options.start())
}

impl Connection {
    /// The chance that this connection holds, found as by [`reliability`].
    ///
    /// # Errors
    /// As that, and if there should be sources but are none.
    pub fn reliability(
        &self,
        network: &Network,
        options: &Options,
    ) -> Result<Reliability, AnalysisError> {
        let network = &*options.asked_of(network, self.terminals())?;
        plan::reliability(&Rewriting::of_connection(network, self)?, options, &options.start())
    }
}
