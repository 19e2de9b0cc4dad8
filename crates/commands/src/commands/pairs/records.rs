//! The pairs, or the components' shares of their loss, for spreadsheets and maps.

use netrel::{HOURS_A_YEAR, Measure, Network, io::Loaded};
use serde_json::{Value, json};

use super::{
    super::importance::{INTERVAL_COLUMNS, MEASURE_COLUMNS, record},
    Findings,
};
use crate::{
    failure::Result,
    host::Session,
    output::{
        layer::LayerFlags,
        sheet::{self, COMPONENT_COLUMNS},
    },
};

#[rustfmt::skip]
const COLUMNS: [&str; 13] = [
    "rank", "source", "target", "source_label", "target_label", "availability", "hours_per_year", "unreliability",
    "unreliability_low", "unreliability_high", "basis", "unreliability_interval_low", "unreliability_interval_high",
];

/// Says whether it was to standard output.
pub(super) fn write(
    layer: &LayerFlags,
    session: &Session<'_>,
    loaded: &Loaded,
    findings: &Findings,
) -> Result<bool> {
    let (network, Findings { pairs, importance, target, unit }) = (loaded.network(), findings);
    if let Some(answer) = importance {
        let columns =
            [&COMPONENT_COLUMNS[..], &MEASURE_COLUMNS, &["basis"], &INTERVAL_COLUMNS].concat();
        let basis = json!({ "basis": answer.basis().name() });
        let ranking = answer.ranking(Measure::Criticality);
        let rows = ranking
            .iter()
            .map(|place| sheet::merged([record(network, answer, place), basis.clone()]));
        return layer.write(session, loaded, &columns, rows);
    }
    let mut columns = COLUMNS.to_vec();
    columns.extend(unit.iter().flat_map(|_| ["demand", "expected_loss"]));
    columns.extend(target.map(|_| "missed"));
    columns.extend(
        pairs
            .routings()
            .first()
            .iter()
            .flat_map(|_| ["route", "backup", "overlaps", "shared_risks"]),
    );
    // Ranking waits until a row is asked for.
    let ranking = std::iter::once_with(|| pairs.worst_first()).flatten();
    layer.write(
        session,
        loaded,
        &columns,
        ranking.map(|own| row(network, findings, own.rank(), own.item())),
    )
}

fn row(network: &Network, findings: &Findings, rank: usize, place: usize) -> Value {
    let pair = findings.pairs.all()[place];
    let (source, target) = (&network[pair.source()], &network[pair.target()]);
    let own = json!({
        "rank": rank,
        "source": source.name(),
        "target": target.name(),
        "source_label": source.label(),
        "target_label": target.label(),
        "availability": 1.0 - pair.unreliability(),
        "hours_per_year": HOURS_A_YEAR * pair.unreliability(),
        "unreliability": pair.unreliability(),
        "demand": pair.demand(),
        "expected_loss": pair.demand() * pair.unreliability(),
        "missed": findings.target.map(|own| pair.misses(own)),
    });
    let routing = findings.pairs.routings().get(place).map(|own| {
        let risks: Vec<_> = own.shared_risks().iter().map(|&risk| network[risk].name()).collect();
        json!({
            "route": own.routes().next(),
            "backup": own.routes().nth(1),
            "overlaps": own.overlaps(),
            "shared_risks": risks.join(";"),
        })
    });
    sheet::merged([own, sheet::cells("unreliability", pair.unreliability_figure()), routing.into()])
}
