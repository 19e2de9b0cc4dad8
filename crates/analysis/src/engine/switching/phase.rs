//! Who is cut off at one time after a fault, for all faults at once.
//!
//! The dead zones become the nodes of a graph. A zone cuts off the nodes that it dominates, so sums
//! over the dominator tree do the work of a search for each fault. One-way edges can split a zone
//! into several nodes, and a risk can strike several zones. Only those can take a search.

use std::ops::AddAssign;

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{
    Cause, Component, Device, EdgeId, End, Ends, Graph, Network, SegmentId, Segments, VertexId,
};

use super::{Burden, Fault};
use crate::engine::dominators::{Dominators, Removal};

/// The demand of some vertices.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    /// How many have any. It tells exactly whether two sums hold the same ones.
    vertices: usize,
    demand: f64,
}

impl Load {
    /// The demand that is not in `part` of it.
    pub(super) fn demand_beyond(self, part: Self) -> f64 {
        if self.vertices == part.vertices { 0.0 } else { (self.demand - part.demand).max(0.0) }
    }
}

impl AddAssign for Load {
    fn add_assign(&mut self, other: Self) {
        self.vertices += other.vertices;
        self.demand += other.demand;
    }
}

pub(super) struct Outcome {
    /// The sum over the faults that cut each vertex off.
    pub(super) by_vertex: Vec<Burden>,
    /// What each fault cuts off.
    pub(super) by_fault: Vec<Load>,
}

pub(super) struct Phase<'a> {
    network: &'a Network,
    zones: Segments,
    /// The zones, split at their one-way edges if the network has any.
    split_zones: Option<Segments>,
    /// Its last node is the root, which feeds the sources.
    graph: Graph,
    tree: Dominators,
    /// By node: its own load and that of all that it dominates.
    loads: Vec<Load>,
    /// That of the nodes that wait for a tie even with no fault, or are never supplied.
    unreached: Load,
}

impl<'a> Phase<'a> {
    /// The network `hours` after a fault.
    pub(super) fn new(
        network: &'a Network,
        sources: &[VertexId],
        demands: &[f64],
        hours: f64,
    ) -> Self {
        let is_due = |edge: EdgeId, end| network[edge].switching_hours(end) <= Some(hours);
        let stops = |edge: EdgeId, end| match network[edge].device(end) {
            Some(Device::Disconnector) => is_due(edge, end),
            device => device.is_some(),
        };
        let zones = Segments::bounded_by(network, stops);
        let split_zones = network.is_directed().then(|| {
            Segments::bounded_by(network, |edge, end| {
                network[edge].is_directed() || stops(edge, end)
            })
        });
        let nodes = split_zones.as_ref().unwrap_or(&zones);
        let root = VertexId::new(nodes.count());
        let mut arcs: Vec<_> =
            sources.iter().map(|&source| Ends::new(root, node(nodes, source), true)).collect();
        for (id, edge) in network.edges() {
            for end in End::BOTH {
                let [outer, own] = [node(nodes, edge.vertex(end)), node(nodes, id)];
                if outer != own && (edge.device(end) != Some(Device::Tie) || is_due(id, end)) {
                    let [from, to] = if end == End::Source { [outer, own] } else { [own, outer] };
                    arcs.push(Ends::new(from, to, edge.is_directed()));
                }
            }
        }
        let graph = Graph::new(root.index() + 1, arcs);
        let tree = Dominators::new(&graph, root);

        let (mut loads, mut unreached) = (vec![Load::default(); root.index() + 1], Load::default());
        for ((id, _), &demand) in network.vertices().zip(demands).filter(|&(_, &d)| d > 0.0) {
            let at = node(nodes, id);
            let sum = if tree.reaches(at) { &mut loads[at.index()] } else { &mut unreached };
            *sum += Load { vertices: 1, demand };
        }
        for [parent, child] in tree.outwards().rev() {
            let below = loads[child.index()];
            loads[parent.index()] += below;
        }
        Self { network, zones, split_zones, graph, tree, loads, unreached }
    }

    fn node(&self, component: impl Into<Component>) -> VertexId {
        node(self.split_zones.as_ref().unwrap_or(&self.zones), component)
    }

    pub(super) fn outcome(
        &self,
        faults: &[Fault],
        burden: impl Fn(&Fault) -> Burden,
        budget: &Budget,
    ) -> Result<Outcome, LimitError> {
        let (mut of_zones, mut of_all) =
            (vec![Burden::default(); self.zones.count()], Burden::default());
        // By node, what falls on it and on all that it dominates.
        let mut burdens = vec![Burden::default(); self.graph.vertex_count()];
        let mut removal = Removal::new(&self.graph, &self.tree);
        // Charges what is cut off while `zones` are dead, and returns its load.
        let mut strike = |zones: &[SegmentId], burden: Burden| {
            let (members, before) =
                (zones.iter().flat_map(|&zone| self.zones.members(zone)), removal.searches_left);
            let mut load = self.unreached;
            for head in removal.heads(members.map(|&member| self.node(member).into())) {
                burdens[head.index()] += burden;
                load += self.loads[head.index()];
            }
            if removal.searches_left < before { budget.check().map(|()| load) } else { Ok(load) }
        };
        let mut by_fault = vec![Load::default(); faults.len()];
        for (fault, load) in faults.iter().zip(&mut by_fault) {
            of_all += burden(fault);
            match fault.cause {
                Cause::Component(own) => of_zones[self.zones.of(own).index()] += burden(fault),
                Cause::Risk(risk) => {
                    let mut zones: Vec<_> =
                        self.network[risk].members().map(|member| self.zones.of(member)).collect();
                    zones.sort_unstable();
                    zones.dedup();
                    *load = strike(&zones, burden(fault))?;
                }
            }
        }
        let mut zone_loads = vec![Load::default(); of_zones.len()];
        for (zone, &sum) in self.zones.ids().zip(&of_zones).filter(|(_, sum)| sum.faults > 0) {
            zone_loads[zone.index()] = strike(&[zone], sum)?;
        }
        for (fault, load) in faults.iter().zip(&mut by_fault) {
            if let Cause::Component(own) = fault.cause {
                *load = zone_loads[self.zones.of(own).index()];
            }
        }

        for [parent, child] in self.tree.outwards() {
            let above = burdens[parent.index()];
            burdens[child.index()] += above;
        }
        let of_node =
            |at: VertexId| if self.tree.reaches(at) { burdens[at.index()] } else { of_all };
        let by_vertex = self.network.vertices().map(|(id, _)| of_node(self.node(id))).collect();
        Ok(Outcome { by_vertex, by_fault })
    }
}

fn node(nodes: &Segments, component: impl Into<Component>) -> VertexId {
    VertexId::new(nodes.of(component).index())
}
