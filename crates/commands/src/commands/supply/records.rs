//! The supply for spreadsheets.

use netrel::{Cause, Measure, Network, Ranked, VertexSupply};
use serde_json::{Value, json};

use super::{
    super::importance::{INTERVAL_COLUMNS, MEASURE_COLUMNS, record},
    Findings,
};
use crate::output::sheet::{self, COMPONENT_COLUMNS};

const SUPPLY_COLUMNS: [&str; 7] = [
    "demand",
    "hours_per_year",
    "frequency",
    "unreliability",
    "unreliability_low",
    "unreliability_high",
    "reachable",
];

fn figures(vertex: &VertexSupply) -> Value {
    json!({
        "demand": vertex.demand(),
        "customers": vertex.customers(),
        "unreliability": vertex.unreliability(),
        "hours_per_year": vertex.hours_per_year(),
        "frequency": vertex.frequency(),
        "reachable": vertex.is_reachable(),
    })
}

/// The columns that only some networks have come last, so that the others keep their places.
pub(super) fn columns(findings: &Findings<'_>) -> Vec<&'static str> {
    let mut columns = if findings.importance.is_some() {
        [&COMPONENT_COLUMNS[..], &SUPPLY_COLUMNS, &MEASURE_COLUMNS].concat()
    } else {
        [&["index", "id", "label", "kind"][..], &SUPPLY_COLUMNS].concat()
    };
    columns.extend(findings.supply.by_customers().map(|_| "customers"));
    columns.extend(findings.isolation.columns());
    columns.extend(["basis", "unreliability_interval_low", "unreliability_interval_high"]);
    columns.extend(findings.importance.iter().flat_map(|_| INTERVAL_COLUMNS));
    columns
}

/// The vertices and, with their importance, the edges and the risks, each in file order.
pub(super) fn rows(
    network: &Network,
    Findings { isolation, supply, importance, .. }: &Findings<'_>,
) -> impl Iterator<Item = Value> {
    let mut places =
        importance.as_ref().map(|answer| answer.ranking(Measure::Criticality)).unwrap_or_default();
    places.sort_by_key(Ranked::item);
    let names_and_measures = move |component: Cause| {
        let place = places.binary_search_by_key(&component, Ranked::item).ok();
        match importance.as_ref().zip(place) {
            Some((answer, place)) => record(network, answer, &places[place]),
            None => sheet::component(network, component),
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
        let of_measures =
            || importance.as_ref().map(|answer| json!({ "basis": answer.basis().name() }));
        let bounds = vertex
            .map(|own| sheet::cells("unreliability", own.unreliability_figure()))
            .or_else(of_measures);
        sheet::merged([
            names_and_measures(component),
            vertex.map(figures).unwrap_or_default(),
            bounds.unwrap_or_default(),
            isolation.cells(component),
        ])
    })
}
