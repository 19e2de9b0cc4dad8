//! Telling a report's reader where each probability came from.

use std::collections::BTreeMap;

use super::values::Assumptions;
use crate::{Cause, Component, Interval, Network, Probability, ReportInputs, io::Loaded};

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

impl Assumptions {
    /// Where a report is to say that each probability came from: a column of the file, its rates, or an
    /// assumption. `loaded` is as it was read, and `network` is what [`apply`](Self::apply) made of a copy.
    ///
    /// ```
    /// use netrel::{Assumptions, Options, io, report};
    ///
    /// let loaded = io::read_bytes(b"from,to,availability\na,b,0.99\nb,c,\n", &io::ReadOptions::new())?;
    /// let (assumed, mut network) = (Assumptions::new().edge_probability("0.9".parse().ok()), loaded.network().clone());
    /// let remarks = assumed.apply(&mut network)?;
    /// let mut inputs = assumed.report_inputs(&loaded, &network).file("links.csv");
    /// inputs.extend(remarks);
    /// let page = report(&network, &network.all_vertices(), &Options::new())?.with_inputs(inputs).to_html("Links");
    /// assert!(page.contains("“availability” in the file") && page.contains("1 of 2 edges"));
    /// # Ok::<(), netrel::Error>(())
    /// ```
    pub fn report_inputs(&self, loaded: &Loaded, network: &Network) -> ReportInputs {
        let as_read = loaded.network();
        let vertices = network.vertices().map(|(id, _)| Component::from(id));
        let mut origins = BTreeMap::<String, Vec<Cause>>::new();
        let mut are_availabilities = true;
        let all = vertices.chain(network.edges().map(|(id, _)| id.into()));
        for component in all.filter(|&own| as_read.check(own).is_ok()) {
            let (before, after) = (Given::of(as_read, component), Given::of(network, component));
            let columns = match component {
                Component::Edge(_) => loaded.edge_probability_columns(),
                Component::Vertex(_) => loaded.vertex_probability_columns(),
            };
            let is_from_rates = after.has_whole_rate && after.repair_hours.is_some();
            let origin = if !after.has_probability {
                continue;
            } else if before.has_probability {
                format!("“{}” in the file", columns.join("”, “"))
            } else if is_from_rates {
                of_rates(&before, &after)
            } else {
                "assumed".to_owned()
            };
            let is_called_so =
                before.has_probability && columns.iter().any(|name| names_availability(name));
            let is_perfect = network.probability(component).is_some_and(Probability::is_one);
            are_availabilities &= is_from_rates || is_called_so || is_perfect;
            origins.entry(origin).or_default().push(component.into());
        }
        for (id, risk) in network.risks().filter(|(_, risk)| risk.probability().is_some()) {
            let is_tabled = as_read.risk(id).is_some_and(|risk| risk.probability().is_some());
            let origin = if is_tabled { "the table of risks" } else { "assumed" };
            are_availabilities &= risk.repair_hours().is_some();
            origins.entry(origin.to_owned()).or_default().push(id.into());
        }
        let inputs = origins
            .into_iter()
            .fold(ReportInputs::new(), |inputs, (text, causes)| inputs.origin(text, causes));
        inputs
            .origin("assumed perfect", self.perfect.iter().copied())
            .availabilities(are_availabilities)
    }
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
        (None, Some(hours)) => {
            format!("{rate}, and an assumed {} h to repair", Interval::from(hours))
        }
        _ => format!("{rate}, and the file’s repair times"),
    }
}
