//! Edge and node expansion, which are exact and leave only their order to choose.

use netrel_bdd::Budget;
use netrel_ordering::Order;

use super::super::order;
use crate::{
    AnalysisError, Options,
    engine::{
        approach::{Algorithm, Approach},
        expansion::{Expansion, ExpansionResult, Kind, expand_ordered},
        rewriting::Rewriting,
        risks::{refuse_devices, refuse_risks},
    },
};

/// [`expand`](crate::expand) as one step of a larger piece of work. The options are the rewriting's.
pub(crate) fn expand(
    rewriting: &Rewriting<'_>,
    expansion: Expansion,
    options: &Options,
    budget: &Budget,
) -> Result<(ExpansionResult, Approach), AnalysisError> {
    refuse_risks(rewriting.network, "the expansions cannot allow for shared risks")?;
    refuse_devices(rewriting.network, "the expansions")?;
    let (problem, by_node) = (rewriting.problem()?, expansion.kind == Kind::Node);
    let options = &*options.showing(rewriting.network);
    let options = if by_node && options.order.is_auto() {
        &options.clone().order(Order::Bfs)
    } else {
        options
    };
    let ordered = order::ordered(&problem.graph, &problem.terminals, options, budget)?;
    let result = expand_ordered(&ordered, &problem.chances, expansion, budget)?;
    let algorithm = if by_node { Algorithm::NodeExpansion } else { Algorithm::EdgeExpansion };
    let edges = ordered.order.iter().map(|edge| ordered.part.edges()[edge.index()]);
    Ok((result, Approach::new(algorithm, ordered.profile.max(), options.order.name(), edges)))
}
