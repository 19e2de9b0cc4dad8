//! How much each component matters.

mod answer;
mod decisive;
mod loss;
mod traffic;
mod underflow;

use netrel_graph::{Network, VertexId};

use answer::Lost;
pub use answer::{Importance, Measure, Measures};
pub use loss::supply_importance;
pub use traffic::traffic_importance;

use crate::{
    AnalysisError, Connection, Options,
    engine::{plan, rewriting::Rewriting, switching::Switching},
};

/// Birnbaum importance, criticality, achievement worth and reduction worth of every edge, vertex
/// and shared risk, the perfect and the irrelevant ones included.
///
/// It compiles one diagram, and reads all measures from passes up and down it.
/// Exact measures are accurate to 1e-9 of themselves, however rare failure or success is.
///
/// A network whose diagram would pass some 30 million nodes, or the memory budget, gets
/// [approximate](Importance::is_exact) measures from a tree or a diagram of its likeliest states instead, unless the
/// options ask for [exact](Options::exact) ones. That work ends once the undecided mass is within
/// the [tolerance](Options::tolerance), or after a fixed effort of a few seconds, which
/// [`max_states`](Options::max_states) replaces when it is set.
/// Where failures are too common for that, the measures are sampled, until the largest criticality is
/// within ten times the [precision](Options::precision).
/// Check that such measures [are supported](Importance::is_supported) before relying on them.
///
/// ```
/// use netrel_analysis::{Measure, Options, importance};
/// use netrel_graph::{EdgeId, Network};
///
/// let mut network = Network::from_edges([("s", "a"), ("s", "a"), ("a", "t")])?;
/// network.fill_edge_probabilities("0.9".parse()?);
/// let answer = importance(&network, &network.find_all(["s", "t"])?, &Options::new())?;
/// let (weakest, measures) = answer.ranked(Measure::Criticality)[0];
/// assert_eq!(weakest, EdgeId::new(2).into());
/// assert!((measures.birnbaum() - 0.99).abs() < 1e-12);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If there is no terminal, an id is not of this network, an edge has no probability, or an option
/// is out of range; or if a limit is reached before there is any answer.
pub fn importance(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
) -> Result<Importance, AnalysisError> {
    let network = &*options.asked_of(network, terminals)?;
    of_rewriting(&Rewriting::between(network, terminals)?, options)
}

fn of_rewriting(rewriting: &Rewriting<'_>, options: &Options) -> Result<Importance, AnalysisError> {
    let options = rewriting.options(options)?;
    let (budget, problem) = (options.start(), rewriting.problem()?);
    let mut answer = Importance::new(plan::effects(&problem, &options, &budget)?, &problem.chances);
    if answer.is_exact() {
        underflow::mark(&mut answer, &problem, &budget)?;
    }
    answer.lifted(rewriting, &Switching::default())
}

impl Connection {
    /// How much each component matters to this connection, found as by [`importance`].
    ///
    /// # Errors
    /// As that, and if there should be sources but are none.
    pub fn importance(
        &self,
        network: &Network,
        options: &Options,
    ) -> Result<Importance, AnalysisError> {
        let network = &*options.asked_of(network, self.terminals())?;
        of_rewriting(&Rewriting::of_connection(network, self)?, options)
    }
}
