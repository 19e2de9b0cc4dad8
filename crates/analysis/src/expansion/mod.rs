//! Reliability by edge expansion and by node expansion.

mod prune;
mod recursion;
mod settings;
mod subnetwork;
mod variables;

use netrel_bdd::{Budget, Manager, ManagerError, ManagerStatistics, Odds};
use netrel_graph::{Network, Probability, VertexId};
use netrel_ordering::Order;

pub use settings::Expansion;

use crate::{
    AnalysisError, Options,
    options::OrderSource,
    question::{Ordered, Probabilities},
    reliability::SMALLEST_ACCURATE,
};
use recursion::Recursion;
use settings::Kind;
use variables::Variables;

/// The exact answer of [`expand`], and the work that it took.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExpansionResult {
    value: Probability,
    subnetworks: u64,
    bdd_nodes: usize,
    manager: ManagerStatistics,
}

impl ExpansionResult {
    /// The reliability `p` and the unreliability `q`, each summed on its own.
    pub fn value(&self) -> Probability {
        self.value
    }

    /// Whether the reliability or the unreliability is above 0 but below 1e-300,
    /// so that it shows as 0 or has lost digits.
    pub fn underflowed(&self) -> bool {
        // Certain components have no variable, so both sinks of a diagram with nodes can occur.
        self.bdd_nodes > 0 && self.value.p().min(self.value.q()) < SMALLEST_ACCURATE
    }

    /// The distinct subnetworks that were expanded, summed over the targets. Those that a pruning
    /// found false, and those whose source is the target, are not among them.
    pub fn subnetworks(&self) -> u64 {
        self.subnetworks
    }

    /// The nodes of the final reduced diagram, without sinks or complement edges.
    /// Its variables are the components whose probability is neither 0 nor 1.
    pub fn bdd_nodes(&self) -> usize {
        self.bdd_nodes
    }

    /// The nodes made on the way, as [`ManagerStatistics::created_nodes`] counts them.
    pub fn created_nodes(&self) -> u64 {
        self.manager.created_nodes()
    }

    /// The calls of `ite`, as [`ManagerStatistics::ite_calls`] counts them.
    pub fn ite_calls(&self) -> u64 {
        self.manager.ite_calls()
    }

    /// The calls of `ite` that its cache answered.
    pub fn cache_hits(&self) -> u64 {
        self.manager.cache_hits()
    }
}

/// The probability that the first terminal reaches all the others, by expanding it into one
/// neighbour after another. Edges and vertices may fail, and edges may be directed.
///
/// This is for comparing methods: the default sweep is far faster. The number of subnetworks can
/// be exponential in the size of the network, and each costs a pass over the network, a bit for
/// each vertex, and a diagram. Each further terminal repeats the expansion.
///
/// It reads the options for the limits, the order, the root and simplification.
///
/// ```
/// use netrel_analysis::{Expansion, Options, expand};
/// use netrel_graph::{Probability, generate};
///
/// let mut grid = generate::grid(3, 5)?;
/// grid.fill_edge_probabilities(Probability::from_p(0.9)?);
/// let terminals = grid.find_all(["6", "8"])?;
/// let result = expand(&grid, &terminals, Expansion::edge(), &Options::new())?;
/// assert!((result.value().p() - 0.996_517_666_56).abs() < 1e-11);
/// println!("{} subnetworks, {} ite calls", result.subnetworks(), result.ite_calls());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If there are no terminals, a terminal or the root is not in the network, an edge has no
/// probability, the order is not a list of every edge, or a limit is reached.
pub fn expand(
    network: &Network,
    terminals: &[VertexId],
    expansion: Expansion,
    options: &Options,
) -> Result<ExpansionResult, AnalysisError> {
    expand_within(network, terminals, expansion, options, &options.start())
}

/// [`expand`] as one step of a larger piece of work.
pub(crate) fn expand_within(
    network: &Network,
    terminals: &[VertexId],
    expansion: Expansion,
    options: &Options,
    budget: &Budget,
) -> Result<ExpansionResult, AnalysisError> {
    let probabilities = Probabilities::of(network)?;
    let options = match (expansion.kind, &options.order) {
        (Kind::Node, OrderSource::BuiltIn(Order::Auto)) => &options.clone().order(Order::Bfs),
        _ => options,
    };
    let ordered = Ordered::new(network, terminals, options, budget)?;
    expand_ordered(&ordered, &probabilities, expansion, budget)
}

/// [`expand`] in the order given. `probabilities` are by the ids of the whole network.
pub(crate) fn expand_ordered(
    ordered: &Ordered,
    probabilities: &Probabilities,
    expansion: Expansion,
    budget: &Budget,
) -> Result<ExpansionResult, AnalysisError> {
    budget.report("expanding", 0, None, 0)?;
    let variables = Variables::new(ordered, probabilities);
    solve(ordered, &variables, expansion, budget).map_err(|error| match error {
        ManagerError::Limit(limit) => limit.into(),
        ManagerError::TooManyVariables(_) => budget.out_of_memory().into(),
        _ => unreachable!("the expansion uses only its own variables and handles: {error}"),
    })
}

fn solve(
    ordered: &Ordered,
    variables: &Variables,
    expansion: Expansion,
    budget: &Budget,
) -> Result<ExpansionResult, ManagerError> {
    let (graph, source) = (ordered.part.graph(), ordered.terminals[0]);
    let mut manager = Manager::new(variables.odds().len(), budget)?;
    let recursion = Recursion::new(graph, source, expansion, variables, &mut manager, budget)?;
    let (connected, subnetworks) = recursion.run(&ordered.terminals[1..])?;
    let Odds { p, q } = manager.probability(connected, |variable| variables.odds()[variable])?;
    Ok(ExpansionResult {
        value: Probability::from_ratio(p, q).unwrap_or(Probability::ZERO),
        subnetworks,
        bdd_nodes: manager.to_diagram(connected)?.node_count(),
        manager: manager.statistics(),
    })
}
