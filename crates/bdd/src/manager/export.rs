//! From a function of a manager to a diagram of its own.

use super::store::{Edge, Store};
use crate::{Budget, Diagram, LimitError, Node, NodeId};

/// The nodes visited between two looks at the clock.
const NODES_PER_CHECK: usize = 1 << 16;

/// The diagram of `root`.
///
/// A diagram has no negated edges, so a stored node that is reached both plain and negated
/// becomes two.
pub(super) fn export(
    store: &Store,
    root: Edge,
    variable_count: usize,
    budget: &Budget,
) -> Result<Diagram, LimitError> {
    let mut lease = budget.lease();
    // For each edge, its node in the diagram. `FALSE` marks those not reached.
    let mut ids = lease.filled(2 * (root.index() + 1), NodeId::FALSE)?;
    let place = |edge: Edge| edge.bits() as usize;
    ids[place(Edge::TRUE)] = NodeId::TRUE;

    let mut reached = Vec::new();
    let mut reach = |edge: Edge, reached: &mut Vec<_>| {
        if edge.is_constant() || ids[place(edge)] != NodeId::FALSE {
            return Ok(());
        }
        ids[place(edge)] = NodeId::TRUE;
        lease.push(reached, (store.test(edge).variable, edge))
    };
    reach(root, &mut reached)?;
    let mut next = 0;
    while let Some(&(_, edge)) = reached.get(next) {
        if next.is_multiple_of(NODES_PER_CHECK) {
            budget.check()?;
        }
        next += 1;
        let test = store.test(edge);
        reach(test.low, &mut reached)?;
        reach(test.high, &mut reached)?;
    }

    reached.sort_unstable_by_key(|&(variable, _)| std::cmp::Reverse(variable));
    let mut nodes = Vec::new();
    lease.reserve(&mut nodes, reached.len())?;
    for (variable, edge) in reached {
        let test = store.test(edge);
        ids[place(edge)] = NodeId(nodes.len() as u32 + 2);
        nodes.push(Node { variable, low: ids[place(test.low)], high: ids[place(test.high)] });
    }
    Ok(Diagram::from_reduced(nodes, ids[place(root)], variable_count))
}
