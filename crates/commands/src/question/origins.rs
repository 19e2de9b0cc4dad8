//! Telling a report's reader where each probability came from.

use std::collections::BTreeMap;

use netrel::{Cause, Component, Network, ReportInputs, VertexId, io::Loaded};

use crate::{host::host, output::rounded};

/// What a component has that bears on its probability.
struct Given {
    has_probability: bool,
    per_year: Option<f64>,
    per_km_year: Option<f64>,
    repair_hours: Option<f64>,
    has_whole_rate: bool,
}

impl Given {
    fn of(network: &Network, component: Component) -> Self {
        let (per_year, per_km_year, repair_hours, whole) = match component {
            Component::Edge(id) => {
                let e = &network[id];
                (
                    e.fixed_failures_per_year(),
                    e.failures_per_km_year(),
                    e.repair_hours(),
                    e.failures_per_year(),
                )
            }
            Component::Vertex(id) => {
                let v = &network[id];
                (v.fixed_failures_per_year(), None, v.repair_hours(), v.failures_per_year())
            }
        };
        let has_probability = network.probability(component).is_some();
        Self {
            has_probability,
            per_year,
            per_km_year,
            repair_hours,
            has_whole_rate: whole.is_some(),
        }
    }
}

/// Compares the network `as_read` with what the flags made of it. The flags made `perfect` so.
pub(crate) fn state_origins(
    inputs: ReportInputs,
    as_read: &Network,
    loaded: &Loaded,
    perfect: &[VertexId],
) -> ReportInputs {
    let network = loaded.network();
    let vertices = network.vertices().map(|(id, _)| Component::from(id));
    let mut origins = BTreeMap::<String, Vec<Cause>>::new();
    let mut are_availabilities = true;
    for component in vertices.chain(network.edges().map(|(id, _)| id.into())) {
        let (before, after) = (Given::of(as_read, component), Given::of(network, component));
        let (columns, flags) = match component {
            Component::Edge(_) => (loaded.edge_probability_columns(), "--edge-p or --edge-q"),
            Component::Vertex(_) => {
                (loaded.vertex_probability_columns(), "--vertex-p or --vertex-q")
            }
        };
        let is_from_rates = after.has_whole_rate && after.repair_hours.is_some();
        let origin = if !after.has_probability {
            continue;
        } else if before.has_probability {
            format!("“{}” in the file", columns.join("”, “"))
        } else if is_from_rates {
            of_rates(&before, &after)
        } else {
            format!("assumed, with {flags}")
        };
        let is_called_so =
            before.has_probability && columns.iter().any(|name| names_availability(name));
        let is_perfect = network.probability(component).is_some_and(netrel::Probability::is_one);
        are_availabilities &= is_from_rates || is_called_so || is_perfect;
        origins.entry(origin).or_default().push(component.into());
    }
    for (id, risk) in network.risks().filter(|(_, risk)| risk.probability().is_some()) {
        let is_tabled = as_read.risk(id).is_some_and(|risk| risk.probability().is_some());
        let origin = if is_tabled { "the table of risks" } else { "assumed, with --risk-q" };
        are_availabilities &= risk.repair_hours().is_some();
        origins.entry(origin.to_owned()).or_default().push(id.into());
    }
    let inputs = origins
        .into_iter()
        .fold(inputs, |inputs, (text, causes)| inputs.origin(host().reword(text), causes));
    inputs
        .origin(
            host().reword("assumed, with --perfect-terminals".to_owned()),
            perfect.iter().copied(),
        )
        .availabilities(are_availabilities)
}

fn names_availability(column: &str) -> bool {
    ["avail", "uptime", "downtime"].iter().any(|word| column.to_lowercase().contains(word))
}

fn of_rates(before: &Given, after: &Given) -> String {
    let rate = match (before.per_year.or(before.per_km_year), after.per_year, after.per_km_year) {
        (None, Some(fixed), Some(per_km)) => {
            format!("an assumed {per_km} failures a year for each km plus {fixed} for each link")
        }
        (None, None, Some(per_km)) => format!("an assumed {per_km} failures a year for each km"),
        (None, Some(fixed), None) => format!("an assumed {fixed} failures a year"),
        _ => "the file’s failure rates".to_owned(),
    };
    match (before.repair_hours, after.repair_hours) {
        (None, Some(hours)) => format!("{rate}, and an assumed {} h to repair", rounded(hours)),
        _ => format!("{rate}, and the file’s repair times"),
    }
}
