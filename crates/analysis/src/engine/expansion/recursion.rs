//! The recursion that both expansions share, on a stack of its own.

use netrel_bdd::{Budget, Function, Lease, Manager, ManagerError};
use netrel_graph::{Graph, VertexId};

use super::{
    Expansion,
    settings::Prunings,
    subnetwork::{Subnetwork, SubnetworkTable},
    variables::{Branch, Variables},
};

/// What a node takes in the manager, with its share of the cache and of spare capacity.
const BYTES_PER_NODE: usize = 48;

/// A subnetwork that is being expanded, and the branch of its source that is in hand.
#[derive(Clone, Copy, Debug)]
struct Frame {
    number: usize,
    branch: usize,
}

/// Builds the function of a source reaching its targets.
#[derive(Debug)]
pub(super) struct Recursion<'a> {
    graph: &'a Graph,
    prunings: Prunings,
    budget: &'a Budget,
    manager: &'a mut Manager,
    source: VertexId,
    /// For each vertex by index.
    branches: Vec<Vec<Branch>>,
    /// True where the source works and reaches all the targets so far.
    connected: Function,
    /// The subnetworks met on the way to the present target.
    table: SubnetworkTable,
    /// For each of them by number, the OR of its finished branches.
    functions: Vec<Function>,
    lease: Lease,
    stack: Vec<Frame>,
    subnetworks: u64,
    nodes_after_reclaiming: usize,
}

impl<'a> Recursion<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        source: VertexId,
        expansion: Expansion,
        variables: &Variables,
        manager: &'a mut Manager,
        budget: &'a Budget,
    ) -> Result<Self, ManagerError> {
        let branches =
            graph.vertices().map(|v| variables.branches(expansion.kind, graph, v, manager));
        Ok(Self {
            branches: branches.collect::<Result<_, _>>()?,
            connected: variables.works(source, manager)?,
            graph,
            prunings: expansion.prunings,
            budget,
            manager,
            source,
            table: SubnetworkTable::new(budget),
            functions: Vec::new(),
            lease: budget.lease(),
            stack: Vec::new(),
            subnetworks: 0,
            nodes_after_reclaiming: 0,
        })
    }

    /// The function, and the number of subnetworks that it took.
    pub(super) fn run(mut self, targets: &[VertexId]) -> Result<(Function, u64), ManagerError> {
        for &target in targets {
            if self.connected != Function::FALSE {
                let reached = self.reach(target)?;
                self.connected = self.manager.and(self.connected, reached)?;
                self.table = SubnetworkTable::new(self.budget);
                self.functions.clear();
            }
        }
        // Exporting the result borrows memory for every node that the manager holds.
        self.manager.retain([&mut self.connected])?;
        Ok((self.connected, self.subnetworks))
    }

    /// f(G, s) is the OR, over the branches from s to each u, of the guard AND f(G - s, u).
    fn reach(&mut self, target: VertexId) -> Result<Function, ManagerError> {
        let mut subnetwork = Subnetwork::whole(self.graph.vertex_count(), self.source);
        let mut solved = self.enter(&mut subnetwork, target)?;
        while let Some(frame) = self.stack.last_mut() {
            self.table.load(frame.number, &mut subnetwork);
            let source = subnetwork.source();
            let Some(&Branch { neighbour, guard }) =
                self.branches[source.index()].get(frame.branch)
            else {
                solved = Some(self.functions[frame.number]);
                self.stack.pop();
                continue;
            };
            if let Some(onward) = solved.take() {
                let through = self.manager.and(guard, onward)?;
                let sum = &mut self.functions[frame.number];
                *sum = self.manager.or(*sum, through)?;
                frame.branch += 1;
                self.reclaim_if_crowded()?;
            } else if subnetwork.contains(neighbour) {
                subnetwork.remove(source);
                subnetwork.set_source(neighbour);
                solved = self.enter(&mut subnetwork, target)?;
            } else {
                frame.branch += 1;
            }
        }
        Ok(solved.expect("the last frame leaves its function"))
    }

    /// The function of a subnetwork if that is plain or known. If not, it goes on the stack.
    ///
    /// Subnetworks shrink down the stack, so one that the table knows is a finished one.
    fn enter(
        &mut self,
        subnetwork: &mut Subnetwork,
        target: VertexId,
    ) -> Result<Option<Function>, ManagerError> {
        if subnetwork.source() == target {
            return Ok(Some(Function::TRUE));
        }
        self.budget.report("expanding", self.subnetworks as usize, None, 0)?;
        if !self.prunings.apply(self.graph, subnetwork, target) {
            return Ok(Some(Function::FALSE));
        }
        let number = self.table.number(subnetwork)?;
        let known = self.functions.get(number).copied();
        if known.is_none() {
            self.subnetworks += 1;
            self.lease.push(&mut self.functions, Function::FALSE)?;
            self.stack.push(Frame { number, branch: 0 });
        }
        Ok(known)
    }

    /// Reclaiming empties the cache and costs time, so it waits until the nodes have doubled
    /// and could not double again.
    fn reclaim_if_crowded(&mut self) -> Result<(), ManagerError> {
        let nodes = self.nodes();
        if nodes > 2 * self.nodes_after_reclaiming
            && nodes > self.budget.available_memory() / BYTES_PER_NODE
        {
            let guards = self.branches.iter_mut().flatten().map(|branch| &mut branch.guard);
            self.manager.retain(guards.chain(&mut self.functions).chain([&mut self.connected]))?;
            self.nodes_after_reclaiming = self.nodes();
        }
        Ok(())
    }

    fn nodes(&self) -> usize {
        self.manager.statistics().nodes()
    }
}
