//! All that could be done, and how each changes a network.

use std::{
    collections::{BinaryHeap, HashSet},
    sync::Arc,
};

use netrel_graph::{
    Component, Device, Edge, EdgeId, End, Ends, Network, NetworkError, Probability, RiskId,
    VertexId,
};

use super::{
    query::{Aim, Allowance, Offer, UpgradeQuery},
    renewal::Failing,
};
use crate::{
    AnalysisError,
    engine::{
        customers::rates,
        problem::{end_names, ends, missing_probability},
    },
};

/// Tells candidates apart: a listed one's index twice, or a pair's ends.
pub(super) type Key = [usize; 2];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Link {
    pub(super) ends: Ends,
    pub(super) chance: Probability,
    risks: Vec<RiskId>,
    /// The only edge that joins its ends today, if the link would simply double that.
    pub(super) beside: Option<EdgeId>,
    /// Its id in the list of candidates, and what that says of it.
    pub(super) listed: Option<(EdgeId, Arc<Edge>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Link(Link),
    Renewal { edge: EdgeId, today: Failing, renewed: Failing },
    Device { edge: EdgeId, end: End, device: Device, hours: Option<f64> },
    Source(VertexId),
}

impl Action {
    pub(super) fn apply(&self, network: &mut Network) -> Result<(), NetworkError> {
        match *self {
            Self::Link(ref link) => link.build(network),
            Self::Renewal { edge, renewed, .. } => renewed.assign(network, edge),
            Self::Device { edge, end, device, hours } => {
                network.set_device(edge, end, device)?;
                hours.map_or(Ok(()), |hours| network.set_switching_hours(edge, end, hours))
            }
            Self::Source(vertex) => network.set_source(vertex, true),
        }
    }

    pub(super) fn source(&self) -> Option<VertexId> {
        if let Self::Source(vertex) = *self { Some(vertex) } else { None }
    }

    /// What it takes up, if another candidate may want that too.
    pub(super) fn place(&self) -> Option<(EdgeId, Option<End>)> {
        match *self {
            Self::Renewal { edge, .. } => Some((edge, None)),
            Self::Device { edge, end, .. } => Some((edge, Some(end))),
            _ => None,
        }
    }
}

impl Link {
    fn build(&self, network: &mut Network) -> Result<(), NetworkError> {
        let add =
            if self.ends.is_directed() { Network::add_directed_edge } else { Network::add_edge };
        let edge = add(network, self.ends.source(), self.ends.target())?;
        network.set_probability(edge, self.chance)?;
        self.risks.iter().try_for_each(|&risk| network.add_to_risk(risk, edge))?;
        let Some((_, listed)) = &self.listed else { return Ok(()) };
        for end in End::BOTH {
            listed.device(end).map_or(Ok(()), |device| network.set_device(edge, end, device))?;
            listed
                .switching_hours(end)
                .map_or(Ok(()), |time| network.set_switching_hours(edge, end, time))?;
        }
        listed.name().map_or(Ok(()), |name| network.set_edge_name(edge, name))?;
        listed.length_km().map_or(Ok(()), |km| network.set_length_km(edge, km))?;
        listed
            .failures_per_year()
            .map_or(Ok(()), |rate| network.set_failures_per_year(edge, rate))?;
        listed.repair_hours().map_or(Ok(()), |hours| network.set_repair_hours(edge, hours))
    }

    /// Whether it keeps the segments at its ends apart.
    pub(super) fn has_device(&self) -> bool {
        self.listed
            .as_ref()
            .is_some_and(|(_, own)| End::BOTH.iter().any(|&end| own.device(end).is_some()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Candidate {
    pub(super) key: Key,
    pub(super) action: Action,
    /// What it takes of the allowance: 1 unless there is a budget.
    pub(super) weight: f64,
    pub(super) cost: Option<f64>,
}

/// Links between any two vertices, which are too many to list on a large network.
pub(super) struct AnyPair {
    chance: Probability,
    vertex_count: usize,
    linked: HashSet<Key>,
}

pub(super) struct Candidates {
    pub(super) listed: Vec<Candidate>,
    pub(super) pairs: Option<AnyPair>,
}

impl Candidates {
    /// Adds to `network` the risks that only candidates have.
    pub(super) fn new(network: &mut Network, query: &UpgradeQuery) -> Result<Self, AnalysisError> {
        let has_budget = matches!(query.allowance, Allowance::Budget(_));
        let faulty_cost = |value: String| {
            AnalysisError::invalid(
                "with a budget, a candidate's cost",
                value,
                "every candidate one above 0",
            )
        };
        let (mut all, mut pairs) = (Vec::new(), None);
        match &query.offer {
            Offer::AnyPair(_) if has_budget && !query.has_other_kinds() => {
                return Err(faulty_cost("missing".into()));
            }
            &Offer::AnyPair(chance) => {
                let linked = ends(network)
                    .filter(|ends| !ends.is_loop())
                    .map(|ends| key(ends.both()))
                    .collect();
                pairs = Some(AnyPair { chance, vertex_count: network.vertex_count(), linked });
            }
            Offer::Listed(offered) => {
                for (index, link) in links(network, offered)?.into_iter().enumerate() {
                    let cost = query.costs.get(index).copied().flatten();
                    if has_budget && cost.is_none() {
                        return Err(faulty_cost("missing".into()));
                    }
                    all.push((Action::Link(link), cost));
                }
            }
        }
        for renewal in &query.renewals {
            let [today, renewed] = renewal.states(network)?;
            all.push((Action::Renewal { edge: renewal.edge, today, renewed }, renewal.cost));
        }
        for &(device, cost) in &query.devices {
            all.extend(devices(network, device, query)?.into_iter().map(|own| (own, cost)));
        }
        if query.offers_sources {
            if query.aim.sources().is_empty() && matches!(query.aim, Aim::Connection(_)) {
                return Err(AnalysisError::Unsupported {
                    what: "a new source cannot help terminals that have to reach one another",
                    instead: "name today's sources too",
                });
            }
            let sources: HashSet<_> = query.aim.sources().iter().collect();
            let others = network.all_vertices().into_iter().filter(|own| !sources.contains(own));
            all.extend(others.map(|own| (Action::Source(own), query.source_cost)));
        }
        let candidate = |(index, (action, cost)): (usize, (Action, Option<f64>))| {
            let weight = cost.filter(|_| has_budget).unwrap_or(1.0);
            let is_valid = weight > 0.0 && weight.is_finite();
            is_valid
                .then_some(Candidate { key: [index; 2], action, weight, cost })
                .ok_or_else(|| faulty_cost(weight.to_string()))
        };
        Ok(Self {
            listed: all.into_iter().enumerate().map(candidate).collect::<Result<_, _>>()?,
            pairs,
        })
    }

    pub(super) fn count(&self) -> usize {
        let pairs = |own: &AnyPair| {
            own.vertex_count * own.vertex_count.saturating_sub(1) / 2 - own.linked.len()
        };
        self.listed.len() + self.pairs.as_ref().map_or(0, pairs)
    }

    /// The most that can be taken together.
    pub(super) fn most(&self) -> usize {
        let mut places = HashSet::new();
        self.count()
            - self
                .listed
                .iter()
                .filter_map(|own| own.action.place())
                .filter(|&own| !places.insert(own))
                .count()
    }

    pub(super) fn least_weight(&self) -> f64 {
        let weights =
            self.listed.iter().map(|own| own.weight).chain(self.pairs.as_ref().map(|_| 1.0));
        weights.fold(f64::INFINITY, f64::min)
    }

    pub(super) fn has(&self, is_meant: impl Fn(&Action) -> bool) -> bool {
        self.listed.iter().any(|own| is_meant(&own.action))
    }
}

fn links(network: &mut Network, offered: &Network) -> Result<Vec<Link>, AnalysisError> {
    if offered.has_devices() && !network.has_devices() {
        return Err(AnalysisError::Unsupported {
            what: "the candidates have devices and the network has none, so building one would join all the rest into one segment",
            instead: "give the network its devices too, or give the candidates none",
        });
    }
    let vertices = network.find_all(offered.vertices().map(|(_, vertex)| vertex.name()))?;
    let (graph, is_plain) = (network.graph(), !(network.has_devices() || network.is_directed()));
    let link = |((id, edge), ends): ((EdgeId, &Edge), Ends)| {
        let chance = edge.probability().ok_or_else(|| missing_probability(offered, id))?;
        let (ends, listed) =
            (ends.map(|end| vertices[end.index()]), Some((id, Arc::new(edge.clone()))));
        let mut alike =
            graph.incident(ends.source()).iter().filter(|step| step.neighbour == ends.target());
        let beside = alike
            .next()
            .filter(|_| is_plain && !ends.is_directed() && alike.next().is_none())
            .map(|step| step.edge);
        Ok(Link { ends, chance, risks: Vec::new(), beside, listed })
    };
    let mut links =
        offered.edges().zip(ends(offered)).map(link).collect::<Result<Vec<_>, AnalysisError>>()?;
    for (_, risk) in offered.risks() {
        let own = network.ensure_risk(risk.name())?;
        if let (None, Some(chance)) = (network[own].probability(), risk.probability()) {
            network.set_risk_probability(own, chance)?;
        }
        for member in risk.members() {
            if let Component::Edge(edge) = member {
                links[edge.index()].risks.push(own);
            }
        }
    }
    Ok(links)
}

fn devices(
    network: &Network,
    device: Device,
    query: &UpgradeQuery,
) -> Result<Vec<Action>, AnalysisError> {
    let needs_time =
        device.is_switched() && matches!(query.aim, Aim::Supply(_)) && rates(network).is_some();
    let ends = network.edges().flat_map(|(edge, _)| End::BOTH.map(|end| (edge, end)));
    let action = |(edge, end): (EdgeId, End)| {
        let hours = network[edge]
            .switching_hours(end)
            .or(query.switching_hours)
            .filter(|_| device.is_switched());
        if needs_time && hours.is_none() {
            return Err(AnalysisError::MissingSwitchingTime {
                edge,
                ends: end_names(network, edge),
            });
        }
        Ok(Action::Device { edge, end, device, hours })
    };
    ends.filter(|&(edge, end)| network[edge].device(end).is_none()).map(action).collect()
}

fn key([a, b]: [VertexId; 2]) -> Key {
    [a.min(b).index(), a.max(b).index()]
}

impl AnyPair {
    /// All pairs with no link, by the falling sum of their ends' `gains`, made only as they are asked for.
    pub(super) fn by_sum<'a>(&'a self, gains: &[f64]) -> impl Iterator<Item = Candidate> + use<'a> {
        let mut order: Vec<_> = (0..gains.len()).collect();
        order.sort_by(|&a, &b| gains[b].total_cmp(&gains[a]));
        let sorted: Vec<_> = order.iter().map(|&vertex| gains[vertex]).collect();
        // The bits of sums are in the order of their values.
        let entry = move |a: usize, b: usize| {
            Some(((sorted[a] + sorted.get(b)?).to_bits(), std::cmp::Reverse((a, b))))
        };
        let mut queue: BinaryHeap<_> = (0..order.len()).filter_map(|a| entry(a, a + 1)).collect();
        let ends = std::iter::from_fn(move || {
            let (_, std::cmp::Reverse((a, b))) = queue.pop()?;
            queue.extend(entry(a, b + 1));
            Some([order[a], order[b]].map(VertexId::new))
        });
        ends.filter_map(|ends| self.between(ends))
    }

    pub(super) fn between(&self, ends: [VertexId; 2]) -> Option<Candidate> {
        let key = Some(key(ends)).filter(|key| key[0] != key[1] && !self.linked.contains(key))?;
        let ends = Ends::new(VertexId::new(key[0]), VertexId::new(key[1]), false);
        let link =
            Link { ends, chance: self.chance, risks: Vec::new(), beside: None, listed: None };
        Some(Candidate { key, action: Action::Link(link), weight: 1.0, cost: None })
    }
}
