//! The supply for programs and spreadsheets.

use netrel::{Cause, Measure, Network, Ranked, Supply, VertexId, VertexSupply, io::Loaded};
use serde_json::{Value, json};

use super::{
    super::importance::{MEASURE_COLUMNS, record},
    Findings,
};
use crate::output::{json, sheet::COMPONENT_COLUMNS};

const SUPPLY_COLUMNS: [&str; 7] = [
    "demand",
    "hours_per_year",
    "frequency",
    "unreliability",
    "unreliability_low",
    "unreliability_high",
    "reachable",
];

pub(super) fn to_json(
    loaded: &Loaded,
    Findings { sources, supply, importance }: &Findings,
) -> Value {
    let network = loaded.network();
    let measures = |component: Cause| importance.as_ref()?.of(component).map(json::measures);
    let vertices = network.vertices().zip(supply.vertices()).map(|((id, _), vertex)| {
        let bounds =
            json!({ "unreliability_bounds": json::interval(vertex.unreliability_bounds()) });
        json::merged([
            json::ids(network, id.into()),
            figures(vertex),
            bounds,
            measures(id.into()).unwrap_or_default(),
        ])
    });
    let vertices = json!({ "vertices": vertices.collect::<Value>() });
    let of_importance = importance.as_ref().map(|importance| {
        let edges = network.edges().map(|(id, _)| {
            json::merged([json::ids(network, id.into()), measures(id.into()).unwrap_or_default()])
        });
        json!({
            "importance": {
                "exact": importance.is_exact(),
                "significant_digits": importance.significant_digits(),
                "undecided": importance.undecided().unwrap_or(0.0),
            },
            "edges": edges.collect::<Value>(),
            "risks": json::risks(network, importance),
        })
    });
    json::merged([totals(loaded, sources, supply), vertices, of_importance.unwrap_or_default()])
}

/// The answer for the network as a whole.
pub(crate) fn totals(loaded: &Loaded, sources: &[VertexId], supply: &Supply) -> Value {
    let network = loaded.network();
    json!({
        "exact": supply.is_exact(),
        "total_demand": supply.total_demand(),
        "demand_unit": network.demand_unit(),
        "expected_loss": supply.expected_loss(),
        "expected_loss_bounds": json::interval(supply.expected_loss_bounds()),
        "saidi": supply.saidi(),
        "saifi": supply.saifi(),
        "caidi": json::number(supply.caidi()),
        "sources": json::vertices(network, sources),
        "unreachable": json::vertices(network, &supply.unreachable()),
        "underflow": supply.underflowed(),
        "stopped": supply.stopped().map(|stop| json::limit(stop.limit())),
        "approach": json::approach(supply.approach()),
        "network": json::network(loaded),
    })
}

fn figures(vertex: &VertexSupply) -> Value {
    json!({
        "demand": vertex.demand(),
        "unreliability": vertex.unreliability(),
        "hours_per_year": vertex.hours_per_year(),
        "frequency": vertex.frequency(),
        "reachable": vertex.is_reachable(),
    })
}

pub(super) fn columns(findings: &Findings) -> Vec<&'static str> {
    if findings.importance.is_some() {
        [&COMPONENT_COLUMNS[..], &SUPPLY_COLUMNS, &MEASURE_COLUMNS].concat()
    } else {
        [&["index", "id", "label", "kind"][..], &SUPPLY_COLUMNS].concat()
    }
}

/// The vertices and, with their importance, the edges and the risks, each in file order.
pub(super) fn rows(
    network: &Network,
    Findings { supply, importance, .. }: &Findings,
) -> impl Iterator<Item = Value> {
    let mut places =
        importance.as_ref().map(|answer| answer.ranking(Measure::Criticality)).unwrap_or_default();
    places.sort_by_key(Ranked::item);
    let names_and_measures = move |component: Cause| {
        let place = places.binary_search_by_key(&component, Ranked::item).ok();
        match importance.as_ref().zip(place) {
            Some((answer, place)) => record(network, answer, &places[place]),
            None => json::component(network, component),
        }
    };
    let vertices = network
        .vertices()
        .zip(supply.vertices())
        .map(|((id, _), vertex)| (id.into(), Some(vertex)));
    let edges = network.edges().filter(|_| importance.is_some()).map(|(id, _)| (id.into(), None));
    let counted = importance.as_ref().map_or(0, |answer| answer.risks().len());
    let risks = network.risks().take(counted).map(|(id, _)| (id.into(), None));
    vertices.chain(edges).chain(risks).map(move |(component, vertex)| {
        let bounds = vertex.map(VertexSupply::unreliability_bounds);
        let bounds = bounds.map(
            |ends| json!({ "unreliability_low": ends.low(), "unreliability_high": ends.high() }),
        );
        json::merged([
            names_and_measures(component),
            vertex.map(figures).unwrap_or_default(),
            bounds.unwrap_or_default(),
        ])
    })
}
