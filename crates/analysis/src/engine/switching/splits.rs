//! What a new device would gain at each solid end, counting one fault at a time.
//!
//! A device helps where it splits a dead zone in two: a fault in one side then spares the other, with
//! all that hangs on it, if the other has a feed of its own. The solid ends inside a zone form a graph,
//! whose dominator tree has every such split. Sums over that tree give all gains at once.
//!
//! It ranks candidates and certifies nothing. Directions and double faults are left out, and a shared
//! risk counts for each of its members by an equal share.

use netrel_graph::{
    Blocks, Cause, Component, Device, EdgeId, End, Ends, Graph, HOURS_A_YEAR, Network, Segments,
    VertexId,
};

use super::hours_down;
use crate::{
    AnalysisError,
    engine::{customers::rates, dominators::Dominators, problem::probabilities, risks::cause_of},
};

/// Who is to be spared.
pub(crate) struct Spared<'a> {
    pub(crate) sources: &'a [VertexId],
    /// By vertex.
    pub(crate) demands: &'a [f64],
    /// Whether cutting off any one is the whole loss, as it is for terminals. Switching then plays no part.
    pub(crate) needs_all: bool,
}

/// By edge and end, about what the loss would fall by with a device there that acts after so many hours.
pub(crate) fn device_gains(
    network: &Network,
    spared: &Spared<'_>,
    hours: impl Fn(EdgeId, End) -> f64,
) -> Result<Vec<[f64; 2]>, AnalysisError> {
    let (chances, rates) = (probabilities(network)?, rates(network).filter(|_| !spared.needs_all));
    let ends = || network.edges().flat_map(|(edge, _)| End::BOTH.map(|end| (edge, end)));
    let acts_at = |edge: EdgeId, end: End| match network[edge].device(end) {
        _ if rates.is_none() => 0.0,
        Some(own) if own.is_switched() => network[edge].switching_hours(end).unwrap_or(0.0),
        Some(_) => 0.0,
        None => hours(edge, end),
    };
    let mut times: Vec<_> =
        ends().map(|(edge, end)| acts_at(edge, end)).chain([0.0, f64::INFINITY]).collect();
    times.sort_unstable_by(f64::total_cmp);
    times.dedup();
    let mut gains = vec![[0.0; 2]; network.edge_count()];
    for &[start, finish] in times.array_windows() {
        // The share of the year in which each part has been down for between those two times.
        let mut down = vec![0.0; network.vertex_count() + network.edge_count()];
        for (variable, chance) in chances.iter().filter(|(_, own)| !own.is_one()) {
            let cause = cause_of(network.vertex_count(), variable);
            let share = rates.as_ref().map_or(chance.q(), |rates| {
                let repair = hours_down(network, cause, rates[variable], chance);
                rates[variable] * (finish.min(repair) - start.min(repair)) / HOURS_A_YEAR
            });
            match cause {
                Cause::Component(own) => down[node(network, own).index()] += share,
                Cause::Risk(risk) => {
                    let members = network[risk].members();
                    let share = share / members.len() as f64;
                    members.for_each(|own| down[node(network, own).index()] += share);
                }
            }
        }
        let is_due = |edge, end| acts_at(edge, end) <= start;
        for (edge, end, gain) in Zones::new(network, &is_due).splits(spared, &down) {
            if is_due(edge, end) {
                gains[edge.index()][end as usize] += gain;
            }
        }
    }
    Ok(gains)
}

/// A vertex or an edge, as a node of the graph of solid ends.
fn node(network: &Network, part: impl Into<Component>) -> VertexId {
    match part.into() {
        Component::Vertex(vertex) => vertex,
        Component::Edge(edge) => VertexId::new(network.vertex_count() + edge.index()),
    }
}

/// Sums over a node and all that it dominates in its zone.
#[derive(Clone, Copy, Default)]
struct Side {
    down: f64,
    demand: f64,
    feeds: usize,
    /// The demand of the districts that hang on the zone by this side alone, and by it at all.
    held: f64,
    touched: f64,
}

/// The dead zones at one time after a fault.
struct Zones<'a> {
    network: &'a Network,
    all: Segments,
    /// The ends that join the parts of a zone, and those that supply can pass between two zones.
    solid: Vec<(EdgeId, End)>,
    gates: Vec<(EdgeId, End)>,
    /// Over the solid ends, from a root that holds one part of each zone.
    inner: Dominators,
}

impl<'a> Zones<'a> {
    fn new(network: &'a Network, is_due: &dyn Fn(EdgeId, End) -> bool) -> Self {
        let stops = |edge: EdgeId, end| {
            network[edge]
                .device(end)
                .is_some_and(|own| own != Device::Disconnector || is_due(edge, end))
        };
        let zones = Segments::bounded_by(network, stops);
        let ends = network.edges().flat_map(|(edge, _)| End::BOTH.map(|end| (edge, end)));
        let (mut gates, solid): (Vec<_>, Vec<_>) = ends.partition(|&(edge, end)| stops(edge, end));
        gates.retain(|&(edge, end)| {
            zones.of(edge) != zones.of(network[edge].vertex(end))
                && (network[edge].device(end) != Some(Device::Tie) || is_due(edge, end))
        });
        let root = VertexId::new(network.vertex_count() + network.edge_count());
        let joints =
            solid.iter().map(|&(edge, end)| [node(network, edge), network[edge].vertex(end)]);
        let tops = zones.ids().map(|zone| [root, node(network, zones.members(zone)[0])]);
        let arcs = joints.chain(tops).map(|[a, b]| Ends::new(a, b, false)).collect();
        let inner = Dominators::new(&Graph::new(root.index() + 1, arcs), root);
        Self { network, all: zones, solid, gates, inner }
    }

    /// The gain at each solid end that splits a zone, if each node is `down` for this share of the time.
    fn splits(&self, spared: &Spared<'_>, down: &[f64]) -> Vec<(EdgeId, End, f64)> {
        let mut sides: Vec<_> =
            down.iter().chain([&0.0]).map(|&down| Side { down, ..Side::default() }).collect();
        sides.iter_mut().zip(spared.demands).for_each(|(side, &demand)| side.demand = demand);
        self.add_surroundings(spared, &mut sides);
        for [parent, child] in self.inner.outwards().rev() {
            let (below, above) = (sides[child.index()], &mut sides[parent.index()]);
            above.down += below.down;
            above.demand += below.demand;
            above.feeds += below.feeds;
            above.held += below.held;
            above.touched += below.touched;
        }
        let loss = |demand: f64| if spared.needs_all { demand.min(1.0) } else { demand };
        let split = |at: VertexId| {
            let &(edge, end) = self.solid.get(self.inner.only_feed(at)?.index())?;
            let top = node(self.network, self.all.members(self.all.of(edge))[0]);
            let (own, all) = (sides[at.index()], sides[top.index()]);
            let whole = all.demand + all.held;
            let if_own = if own.feeds == all.feeds { whole } else { own.demand + own.held };
            let if_rest = if own.feeds == 0 { whole } else { whole - own.demand - own.touched };
            let saved = |lost: f64| (loss(whole) - loss(lost)).max(0.0);
            Some((edge, end, own.down * saved(if_own) + (all.down - own.down) * saved(if_rest)))
        };
        self.inner.reached().filter_map(split).collect()
    }

    /// Marks the nodes at which each zone is fed, and those at which a district hangs on it. A
    /// district is what lies beyond one block of the graph of zones, and any one gate supplies it all.
    fn add_surroundings(&self, spared: &Spared<'_>, sides: &mut [Side]) {
        let Self { network, all: zones, inner, .. } = self;
        let zone = |part: Component| VertexId::new(zones.of(part).index());
        let root = VertexId::new(zones.count());
        // The parts at the two ends of each arc. The root has none.
        let gates = self
            .gates
            .iter()
            .map(|&(edge, end)| [Some(edge.into()), Some(network[edge].vertex(end).into())]);
        let parts: Vec<[Option<Component>; 2]> =
            gates.chain(spared.sources.iter().map(|&own| [None, Some(own.into())])).collect();
        let arcs = parts
            .iter()
            .map(|own| own.map(|part| part.map_or(root, zone)))
            .map(|[a, b]| Ends::new(a, b, false));
        let graph = Graph::new(root.index() + 1, arcs.collect());
        let (tree, mut loads) = (Dominators::new(&graph, root), vec![0.0; graph.vertex_count()]);
        network
            .vertices()
            .zip(spared.demands)
            .for_each(|((id, _), demand)| loads[zone(id.into()).index()] += demand);
        tree.outwards()
            .rev()
            .for_each(|[parent, child]| loads[parent.index()] += loads[child.index()]);
        for block in Blocks::new(&graph).iter() {
            let [a, b] = graph.ends(block[0]).both();
            let Some(head) = tree.common(a, b) else { continue };
            let (mut ports, mut demand) = (Vec::new(), 0.0);
            for part in block.iter().flat_map(|arc| parts[arc.index()]).flatten() {
                if zone(part) == head {
                    ports.push(node(network, part));
                } else {
                    sides[node(network, part).index()].feeds += 1;
                    demand += std::mem::take(&mut loads[zone(part).index()]);
                }
            }
            // Taking it off where the paths of two neighbours meet counts it once above any port.
            ports.sort_unstable_by_key(|&port| inner.preorder(port));
            for (place, &port) in ports.iter().enumerate() {
                sides[port.index()].touched += demand;
                if let Some(meeting) =
                    place.checked_sub(1).and_then(|before| inner.common(port, ports[before]))
                {
                    sides[meeting.index()].touched -= demand;
                }
            }
            if let Some(above_all) =
                ports.first().zip(ports.last()).and_then(|(&a, &b)| inner.common(a, b))
            {
                sides[above_all.index()].held += demand;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use netrel_graph::Probability;
    use proptest::prelude::*;

    use super::*;
    use crate::support::seeded;

    /// The demand that each part's fault cuts off, times its chance, by a search for each.
    fn single_faults(network: &Network, demands: &[f64]) -> f64 {
        let (zones, graph) = (
            Segments::bounded_by(network, |edge, end| network[edge].device(end).is_some()),
            network.graph(),
        );
        let supplied = |is_live: &dyn Fn(Component) -> bool| -> f64 {
            let sources: Vec<_> =
                [0, 1].map(VertexId::new).into_iter().filter(|&own| is_live(own.into())).collect();
            let all = graph.breadth_first(&sources, |_, step| {
                is_live(step.edge.into()) && is_live(step.neighbour.into())
            });
            all.iter().map(|own| demands[own.index()]).sum()
        };
        let lost = |(edge, own): (EdgeId, &netrel_graph::Edge)| {
            own.probability().map_or(0.0, Probability::q)
                * (supplied(&|_| true) - supplied(&|part| zones.of(part) != zones.of(edge)))
        };
        network.edges().map(lost).sum()
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn each_gain_is_that_of_a_search_for_every_fault(
            edges in prop::collection::vec((0..9usize, 0..9usize, 0.0..0.1f64, [prop::bool::weighted(0.3), prop::bool::weighted(0.3)]), 1..14),
            demands in prop::collection::vec(0.0..9.0f64, 9),
        ) {
            let mut network = Network::from_indices(9, edges.iter().map(|own| (own.0, own.1)))?;
            for (edge, (.., q, valves)) in (0..).map(EdgeId::new).zip(&edges) {
                network.set_probability(edge, Probability::from_q(*q)?)?;
                for end in End::BOTH.into_iter().filter(|&end| valves[end as usize]) {
                    network.set_device(edge, end, Device::Valve)?;
                }
            }
            let spared = Spared { sources: &[0, 1].map(VertexId::new), demands: &demands, needs_all: false };
            let (gains, before) = (device_gains(&network, &spared, |_, _| 0.0)?, single_faults(&network, &demands));
            for (edge, end) in network.edges().flat_map(|(edge, _)| End::BOTH.map(|end| (edge, end))) {
                let mut with = network.clone();
                with.set_device(edge, end, Device::Valve)?;
                prop_assert!((before - single_faults(&with, &demands) - gains[edge.index()][end as usize]).abs() < 1e-9);
            }
        }
    }
}
