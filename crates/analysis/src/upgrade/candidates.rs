//! The links that could be built, the most promising first.

use std::{
    collections::{BinaryHeap, HashSet},
    rc::Rc,
};

use netrel_graph::{Component, Edge, EdgeId, Ends, Network, Probability, RiskId, VertexId};

use super::query::{Allowance, Offer, UpgradeQuery};
use crate::{
    AnalysisError,
    engine::problem::{distinct, ends, missing_probability},
};

/// Tells links apart: a listed one's index twice, or a pair's ends.
pub(super) type Key = [usize; 2];

#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) key: Key,
    pub(super) ends: Ends,
    pub(super) chance: Probability,
    /// 1 unless there is a budget.
    pub(super) cost: f64,
    pub(super) risks: Vec<RiskId>,
    pub(super) candidate: Option<EdgeId>,
    /// What the list of candidates says of it.
    pub(super) listed: Option<Rc<Edge>>,
}

/// Limits on what new links can gain.
pub(super) struct Gains {
    /// What making each vertex a source would gain, switching aside.
    pub(super) by_vertex: Vec<f64>,
    /// The loss that switching adds today, all of which one tie might end.
    pub(super) by_switching: f64,
}

pub(super) enum Candidates {
    Listed(Vec<Link>),
    /// Too many to list on a large network.
    AnyPair {
        chance: Probability,
        vertex_count: usize,
        linked: HashSet<Key>,
    },
}

impl Candidates {
    /// Adds to `network` the risks that only candidates have.
    pub(super) fn new(network: &mut Network, query: &UpgradeQuery) -> Result<Self, AnalysisError> {
        let has_budget = matches!(query.allowance, Allowance::Budget(_));
        let needs_costs = |value| {
            AnalysisError::invalid(
                "with a budget, a candidate's cost",
                value,
                "every candidate one above 0",
            )
        };
        let offered = match &query.offer {
            Offer::AnyPair(_) if has_budget => return Err(needs_costs("missing".to_owned())),
            &Offer::AnyPair(chance) => {
                let linked = ends(network)
                    .filter(|ends| !ends.is_loop())
                    .map(|ends| key(ends.both()))
                    .collect();
                return Ok(Self::AnyPair { chance, vertex_count: network.vertex_count(), linked });
            }
            Offer::Listed(offered) => offered,
        };
        if offered.has_devices() && !network.has_devices() {
            return Err(AnalysisError::Unsupported {
                what: "the candidates have devices and the network has none, so building one would join all the rest into one segment",
                instead: "give the network its devices too, or give the candidates none",
            });
        }
        let vertices = network.find_all(offered.vertices().map(|(_, vertex)| vertex.name()))?;
        let link = |((id, edge), ends): ((EdgeId, &Edge), Ends)| {
            let cost = match query.costs.get(id.index()).and_then(Option::as_ref) {
                _ if !has_budget => 1.0,
                Some(&cost) if cost > 0.0 && cost.is_finite() => cost,
                cost => return Err(needs_costs(cost.map_or("missing".into(), f64::to_string))),
            };
            let chance = edge.probability().ok_or_else(|| missing_probability(offered, id))?;
            let ends = ends.map(|end| vertices[end.index()]);
            Ok(Link {
                key: [id.index(); 2],
                ends,
                chance,
                cost,
                risks: Vec::new(),
                candidate: Some(id),
                listed: Some(Rc::new(edge.clone())),
            })
        };
        let mut links =
            offered.edges().zip(ends(offered)).map(link).collect::<Result<Vec<_>, _>>()?;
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
        Ok(Self::Listed(links))
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Listed(links) => links.len(),
            Self::AnyPair { vertex_count, linked, .. } => {
                vertex_count * vertex_count.saturating_sub(1) / 2 - linked.len()
            }
        }
    }

    pub(super) fn least_cost(&self) -> f64 {
        match self {
            Self::Listed(links) => links.iter().map(|link| link.cost).fold(f64::INFINITY, f64::min),
            Self::AnyPair { .. } => 1.0,
        }
    }

    /// The vertices at which some candidate ends, out of `count`.
    pub(super) fn ends(&self, count: usize) -> Vec<VertexId> {
        match self {
            Self::Listed(links) => distinct(links.iter().flat_map(|link| link.ends.both()), count),
            Self::AnyPair { .. } => (0..count).map(VertexId::new).collect(),
        }
    }

    /// Every link with the most that it can gain, in falling order of that.
    ///
    /// A link helps only by supplying one of its ends. So it gains no more than making either a
    /// source would, which `gains` has for each vertex.
    pub(super) fn by_promise<'a>(
        &'a self,
        Gains { by_vertex: gains, by_switching }: &'a Gains,
    ) -> Box<dyn Iterator<Item = (f64, Link)> + 'a> {
        match self {
            Self::Listed(links) => {
                let promise = |Link { ends, chance, .. }: &Link| {
                    let back = if ends.is_directed() { 0.0 } else { gains[ends.source().index()] };
                    chance.p() * (gains[ends.target().index()] + back) + by_switching
                };
                let mut all: Vec<_> = links.iter().map(|link| (promise(link), link)).collect();
                all.sort_by(|a, b| b.0.total_cmp(&a.0));
                Box::new(all.into_iter().map(|(promise, link)| (promise, link.clone())))
            }
            &Self::AnyPair { chance, ref linked, .. } => {
                let unlinked =
                    pairs_by_sum(gains).filter(|(_, pair)| !linked.contains(&key(*pair)));
                Box::new(unlinked.map(move |(sum, pair)| {
                    let [a, b] = key(pair).map(VertexId::new);
                    let (key, ends) = (key(pair), Ends::new(a, b, false));
                    (
                        chance.p() * sum + by_switching,
                        Link {
                            key,
                            ends,
                            chance,
                            cost: 1.0,
                            risks: Vec::new(),
                            candidate: None,
                            listed: None,
                        },
                    )
                }))
            }
        }
    }
}

fn key([a, b]: [VertexId; 2]) -> Key {
    [a.min(b).index(), a.max(b).index()]
}

/// All pairs of vertices by the falling sum of their gains, made only as they are asked for.
fn pairs_by_sum(gains: &[f64]) -> impl Iterator<Item = (f64, [VertexId; 2])> {
    let mut order: Vec<_> = (0..gains.len()).collect();
    order.sort_by(|&a, &b| gains[b].total_cmp(&gains[a]));
    let sorted: Vec<_> = order.iter().map(|&vertex| gains[vertex]).collect();
    // The bits of sums are in the order of their values.
    let entry = move |a: usize, b: usize| {
        Some(((sorted[a] + sorted.get(b)?).to_bits(), std::cmp::Reverse((a, b))))
    };
    let mut queue: BinaryHeap<_> = (0..order.len()).filter_map(|a| entry(a, a + 1)).collect();
    std::iter::from_fn(move || {
        let (sum, std::cmp::Reverse((a, b))) = queue.pop()?;
        queue.extend(entry(a, b + 1));
        Some((f64::from_bits(sum), [order[a], order[b]].map(VertexId::new)))
    })
}
