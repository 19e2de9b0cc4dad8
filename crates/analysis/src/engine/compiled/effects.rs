//! Every component's effect, from passes up and down a diagram.

use std::convert::Infallible;

use netrel_bdd::Budget;
use netrel_graph::{Component, try_each_valid_block};

use super::{Compiled, Layered, Sensitivity};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        effects::Effects,
        problem::{Problem, probability},
    },
};

/// Flags the perfect vertices that the terminals can do without. Their importance follows from
/// their edges', and leaving them out makes the diagram several times smaller.
pub(crate) fn perfect_relays(
    Problem { graph, terminals, chances, risks, .. }: &Problem,
) -> Vec<bool> {
    let mut relays: Vec<_> =
        chances.vertices.iter().map(|chance| chance.is_one() && risks.is_empty()).collect();
    for terminal in terminals {
        relays[terminal.index()] = false;
    }
    if relays.contains(&true) {
        let Ok(_) = try_each_valid_block(graph, terminals, |block| {
            for needed in block.terminals() {
                relays[block.subgraph().vertices()[needed.index()].index()] = false;
            }
            Ok::<_, Infallible>(())
        });
    }
    relays
}

pub(crate) fn is_relay(relays: &[bool], component: Component) -> bool {
    matches!(component, Component::Vertex(vertex) if relays[vertex.index()])
}

/// `relays` flags the vertices that the diagram takes to be up. It may be empty. If the diagram was
/// truncated, `undecided` limits the probability that it dropped.
pub(crate) fn effects(
    compiled: Compiled,
    Problem { graph, chances, .. }: &Problem,
    relays: &[bool],
    undecided: Option<f64>,
    budget: &Budget,
) -> Result<Effects, AnalysisError> {
    let diagram = Layered::new(compiled, budget)?;
    budget.report("measuring", 0, None, diagram.nodes.len())?;
    let (mut memory, mut sensitivity) = (budget.lease(), Sensitivity::default());
    memory.resize(Sensitivity::bytes(&diagram))?;
    let value = probability(sensitivity.run(&diagram, chances))?;
    if undecided.is_none() {
        sensitivity.refine(&diagram, chances, budget)?;
    }
    if relays.contains(&true) {
        sensitivity.add_relays(&diagram, chances, graph, relays, budget)?;
    }
    let failing_if_up = sensitivity.failing_if_up(&diagram, chances);
    let birnbaum = sensitivity.birnbaum;
    Ok(Effects { birnbaum, failing_if_up, value, undecided, ..Effects::blank(Approach::REDUCTION) })
}
