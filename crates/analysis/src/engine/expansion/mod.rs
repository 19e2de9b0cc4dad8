//! Edge expansion and node expansion, on the `ite` manager.

mod prune;
mod recursion;
mod settings;
mod subnetwork;
mod variables;

use netrel_bdd::{Budget, Manager, ManagerError, ManagerStatistics, Odds};
use netrel_graph::Probability;

pub use settings::Expansion;
pub(super) use settings::Kind;

use crate::{
    AnalysisError,
    engine::{
        enclosure::SMALLEST_ACCURATE,
        problem::{Ordered, Probabilities},
    },
};
use recursion::Recursion;
use variables::Variables;

/// The exact answer of [`expand`](crate::expand), and the work that it took.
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

/// Expands in the order given. `probabilities` are by the ids of the whole network.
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
    let mut manager = Manager::new(variables.odds().len(), budget)?.with_running_clock();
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
