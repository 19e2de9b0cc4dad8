//! The supply for programs and spreadsheets.

use netrel::{
    Cause, HOURS_A_YEAR, Indices, Measure, Network, Ranked, Supply, VertexId, VertexSupply,
    io::Loaded,
};
use serde_json::{Value, json};

use super::{
    super::importance::{INTERVAL_COLUMNS, MEASURE_COLUMNS, accuracy, record},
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
    Findings { isolation, sources, supply, importance }: &Findings<'_>,
) -> Value {
    let network = loaded.network();
    let measures =
        |component: Cause| importance.as_ref().map(|answer| json::measures(answer, component));
    let vertices = network.vertices().zip(supply.vertices()).map(|((id, _), vertex)| {
        let bounds = json::figure("unreliability", vertex.unreliability_figure(), supply.basis());
        json::merged([
            json::ids(network, id.into()),
            figures(vertex),
            bounds,
            isolation.key(id.into()),
            measures(id.into()).unwrap_or_default(),
        ])
    });
    let vertices = json::list("vertices", vertices);
    let of_importance = importance.as_ref().map(|importance| {
        let edges = network.edges().map(|(id, _)| {
            json::merged([
                json::ids(network, id.into()),
                isolation.key(id.into()),
                measures(id.into()).unwrap_or_default(),
            ])
        });
        json::merged([
            json!({ "importance": accuracy(importance) }),
            json::list("edges", edges),
            json!({ "risks": json::risks(network, importance) }),
        ])
    });
    json::merged([
        totals(loaded, sources, supply),
        vertices,
        isolation.to_json(),
        of_importance.unwrap_or_default(),
    ])
}

/// The answer for the network as a whole.
pub(crate) fn totals(loaded: &Loaded, sources: &[VertexId], supply: &Supply) -> Value {
    let network = loaded.network();
    let figures = json!({
        "total_demand": supply.total_demand(),
        "demand_unit": network.demand_unit(),
        "expected_loss": supply.expected_loss(),
        "expected_loss_bounds": json::interval(supply.expected_loss_bounds()),
        "saidi": supply.saidi(),
        "saidi_bounds": supply.by_demand().map(|indices| json::interval(indices.saidi_bounds())),
        "saifi": supply.saifi(),
        "caidi": json::number(supply.caidi()),
        "caidi_supplied": json::number(supply.by_demand().and_then(|indices| indices.caidi())),
        "by_customers": supply.by_customers().map(|indices| json!({
            "customers": indices.total(),
            "saidi": indices.saidi(),
            "saidi_bounds": json::interval(indices.saidi_bounds()),
            "saifi": indices.saifi(),
            "caidi": json::number(indices.caidi()),
        })),
        "switching_loss": supply.switching_loss(),
        "energy_not_supplied": supply.energy_not_supplied(),
        "omits_switching": supply.omits_switching(),
        "counts_momentary": supply.counts_momentary(),
        "fed_only_by_ties": json::vertices(network, supply.fed_only_by_ties()),
        "sources": json::vertices(network, sources),
        "unreachable": json::vertices(network, &supply.unreachable()),
        "underflow": supply.underflowed(),
        "network": json::network(loaded),
    });
    let hours = |indices: Option<Indices>| indices.map(|own| own.saidi_figure().interval());
    let often = |indices: Option<Indices>| Some(indices?.saifi_estimate()?.interval());
    let intervals = [
        ("expected_loss", Some(supply.expected_loss_figure().interval())),
        (
            "energy_not_supplied",
            Some(supply.expected_loss_figure().scaled(HOURS_A_YEAR).interval()),
        ),
        ("saidi", hours(supply.by_demand())),
        ("saifi", often(supply.by_demand())),
        ("saidi_by_customers", hours(supply.by_customers())),
        ("saifi_by_customers", often(supply.by_customers())),
    ];
    json::merged([
        figures,
        json::basis(supply.basis(), supply.samples(), &intervals),
        json::course(supply.approach(), supply.ended()),
    ])
}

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
        let of_measures =
            || importance.as_ref().map(|answer| json!({ "basis": answer.basis().name() }));
        let bounds = vertex
            .map(|own| json::cells("unreliability", own.unreliability_figure()))
            .or_else(of_measures);
        json::merged([
            names_and_measures(component),
            vertex.map(figures).unwrap_or_default(),
            bounds.unwrap_or_default(),
            isolation.cells(component),
        ])
    })
}
