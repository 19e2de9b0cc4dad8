//! How much each component matters.

mod answer;
mod truncate;
mod underflow;

use netrel_bdd::Budget;
use netrel_graph::{Component, Graph, Network, Probability, VertexId, valid_blocks};

use answer::Lost;
pub use answer::{Importance, Measure, Measures};

use crate::{
    AnalysisError, Options, Scenario,
    compiled::{Compiled, Plan},
    model::{ByComponent, Circuit, Sensitivity},
    question::distinct_terminals,
    reliability::probability,
};

/// Birnbaum importance, criticality, achievement worth and reduction worth of every edge and
/// vertex, the perfect and the irrelevant ones included.
///
/// It compiles one diagram, and reads all measures from passes up and down it.
/// Exact measures are accurate to 1e-9 of themselves, however rare failure or success is.
///
/// A network whose diagram would pass some 30 million nodes, or the memory budget, gets
/// [approximate](Importance::is_exact) measures from its likeliest states instead, unless the
/// options ask for [exact](Options::exact) ones. That work ends once the undecided mass is within
/// the [tolerance](Options::tolerance), or after a fixed effort of a few seconds, which
/// [`max_states`](Options::max_states) replaces when it is set.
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
    options.check(network)?;
    let (budget, Scenario(chances)) = (options.start(), Scenario::of(network)?);
    let (terminals, graph) = (&distinct_terminals(network, terminals)?, network.graph());
    let relays = perfect_relays(&graph, terminals, &chances);
    let tested = |c| !matches!(c, Component::Vertex(vertex) if relays[vertex.index()]);
    let mut plan = Plan::new(network, terminals, &tested, options, &budget)?;
    let compiled = if options.exact {
        plan.compile_unless_hopeless(&budget)
    } else {
        truncate::exact_if_cheap(&plan, options, &budget)
    };
    let exact =
        compiled.and_then(|all| measure(all, None, Some((&graph, &relays)), &chances, &budget));
    let mut answer = match exact {
        Err(error) if error.is_out_of_memory() && !options.exact => {
            // Truncation would drop the states in which all of a relay's edges are down.
            if relays.contains(&true) {
                plan = Plan::new(network, terminals, &|_| true, options, &budget)?;
            }
            truncate::approximate(network, &plan, terminals, &chances, options, &budget)?
        }
        outcome => outcome?,
    };
    if answer.is_exact() {
        underflow::mark(&mut answer, &graph, terminals, &chances, &budget)?;
    }
    Ok(answer)
}

/// Flags the perfect vertices that the terminals can do without. Their importance follows from
/// their edges', and leaving them out makes the diagram several times smaller.
fn perfect_relays(
    graph: &Graph,
    terminals: &[VertexId],
    chances: &ByComponent<Probability>,
) -> Vec<bool> {
    let mut relays: Vec<_> = chances.vertices.iter().map(|chance| chance.is_one()).collect();
    for terminal in terminals {
        relays[terminal.index()] = false;
    }
    if relays.contains(&true) {
        for block in valid_blocks(graph, terminals).into_iter().flatten() {
            for needed in block.terminals() {
                relays[block.subgraph().vertices()[needed.index()].index()] = false;
            }
        }
    }
    relays
}

/// `relays` flags the vertices that the diagram takes to be up.
fn measure(
    compiled: Compiled,
    undecided: Option<f64>,
    relays: Option<(&Graph, &[bool])>,
    chances: &ByComponent<Probability>,
    budget: &Budget,
) -> Result<Importance, AnalysisError> {
    let circuit = Circuit::new(compiled, budget)?;
    budget.report("measuring", 0, None, circuit.gates.len())?;
    let (mut memory, mut sensitivity) = (budget.lease(), Sensitivity::default());
    memory.resize(Sensitivity::bytes(&circuit))?;
    let value = probability(sensitivity.run(&circuit, chances))?;
    if undecided.is_none() {
        sensitivity.refine(&circuit, chances, budget)?;
    }
    if let Some((graph, relays)) = relays.filter(|(_, relays)| relays.contains(&true)) {
        sensitivity.add_relays(&circuit, chances, graph, relays, budget)?;
    }
    let measures =
        sensitivity.failing_if_up(&circuit, chances).map(|component, failing_if_up| Measures {
            birnbaum: sensitivity.birnbaum[component],
            failing_if_up,
            chance: chances[component],
            lost: Lost::Neither,
        });
    Ok(Importance { measures, value, undecided, underflow: false })
}
