//! The supply for people.

use netrel::{
    Cause, HOURS_A_YEAR, Importance, Measure, Measures, Network, Probability, Supply, io::Loaded,
};

use super::{
    super::importance::{cell, describe},
    Findings,
};
use crate::host::host;
use crate::output::{
    Summary, Table, brief, count, known, rank, rounded, ties_left_out, vertex_names,
};

pub(super) fn summarise(loaded: &Loaded, findings: &Findings, top: usize) -> Summary {
    let (network, Findings { sources, supply, importance }) = (loaded.network(), findings);
    let summary = Summary::of(loaded).sources(network, sources);
    let summary = worst_served(indices(summary, network, supply), network, supply, top);
    match importance {
        Some(answer) => causes(summary, network, answer, top),
        None => summary,
    }
}

/// The unit of demand, and how the indices are weighted.
fn weighting(network: &Network) -> (&str, &'static str) {
    match network.demand_unit() {
        _ if network.vertices().all(|(_, vertex)| vertex.demand().is_none()) => {
            ("vertices", "by count of vertices")
        }
        Some("customers") => ("customers", "by count of customers"),
        unit => (unit.unwrap_or_default(), "by load"),
    }
}

pub(crate) fn indices(summary: Summary, network: &Network, supply: &Supply) -> Summary {
    let (unit, weighted) = weighting(network);
    let amount = |number: String| format!("{number} {unit}").trim_end().to_owned();
    let (loss, total) = (supply.expected_loss_bounds(), supply.total_demand());
    let hours = match supply.saidi() {
        Some(_) => format!(
            "{} hours a year (SAIDI, weighted {weighted})",
            known(loss, HOURS_A_YEAR / total)
        ),
        None => "no mean, since no vertex has any demand".to_owned(),
    };
    let about = if supply.is_exact() { "" } else { "about " };
    let interruptions = match (supply.saifi(), supply.caidi().filter(|hours| hours.is_finite())) {
        (Some(saifi), Some(caidi)) => {
            format!(
                "{about}{} a year (SAIFI), of {} hours each (CAIDI)",
                brief(saifi),
                brief(caidi)
            )
        }
        (Some(saifi), None) => format!("{about}{} a year (SAIFI)", brief(saifi)),
        (None, _) if has_rates(network) => {
            host().reword("unknown, until a smaller --tolerance is met".to_owned())
        }
        (None, _) => "unknown: that needs a failure rate for everything that can fail".to_owned(),
    };
    let kind = if supply.is_exact() { "exact" } else { "certified bounds" };
    let unreachable = supply.unreachable();
    let never = (!unreachable.is_empty()).then(|| {
        let demand: f64 =
            unreachable.iter().map(|vertex| supply.vertices()[vertex.index()].demand()).sum();
        let share = match unit {
            _ if demand == 0.0 => ", with no demand".to_owned(),
            "vertices" => ", counted above".to_owned(),
            _ => format!(", with {} that is counted above", amount(rounded(demand))),
        };
        format!(
            "{}{share}: {}",
            count(unreachable.len(), "vertex", "vertices"),
            vertex_names(network, &unreachable)
        )
    });
    summary
        .row("Without supply", hours)
        .row_if("Interruptions", (total > 0.0).then_some(interruptions))
        .row("Expected loss", format!("{loss} of {} ({kind})", amount(rounded(total))))
        .row_if("Never supplied", never)
}

fn has_rates(network: &Network) -> bool {
    let edges = network.edges().map(|(_, edge)| (edge.probability(), edge.failures_per_year()));
    let vertices =
        network.vertices().map(|(_, vertex)| (vertex.probability(), vertex.failures_per_year()));
    let risks = network.risks().map(|(_, risk)| (risk.probability(), risk.failures_per_year()));
    edges
        .chain(vertices)
        .chain(risks)
        .all(|(chance, rate)| rate.is_some() || chance.is_none_or(Probability::is_one))
}

fn worst_served(summary: Summary, network: &Network, supply: &Supply, top: usize) -> Summary {
    let ranking = supply.worst_served();
    if ranking.is_empty() || top == 0 {
        return summary;
    }
    let (unit, _) = weighting(network);
    let rows = ranking.iter().take(top).map(|place| {
        let vertex = &supply.vertices()[place.item().index()];
        [
            rank(place),
            network.describe(place.item()),
            known(vertex.unreliability_bounds(), HOURS_A_YEAR),
            vertex.frequency().map(brief).unwrap_or_default(),
            if unit == "vertices" { String::new() } else { rounded(vertex.demand()) },
            known(vertex.unreliability_bounds(), 1.0),
        ]
    });
    let header = [
        "Rank",
        "Worst served",
        "Hours a year",
        "Interruptions a year",
        &heading("Demand", unit),
        "Unreliability",
    ];
    summary
        .table(&Table::new(header, rows).without_blank_columns())
        .line_if(ties_left_out(&ranking, top))
}

/// The components that can fail, by the share of the loss that would go if they did not.
fn causes(summary: Summary, network: &Network, answer: &Importance, top: usize) -> Summary {
    let failing = |cause: Cause| answer.of(cause).map_or(0.0, Measures::failure_probability);
    let share = |cause: Cause| answer.of(cause)?.criticality().filter(|&share| share > 0.0);
    let mut ranking = answer.ranking(Measure::Criticality);
    ranking.retain(|place| share(place.item()).is_some());
    if !answer.is_supported() {
        return summary.line_if(Some("\nNo ranking of the components is supported.".to_owned()));
    }
    if ranking.is_empty() {
        return summary
            .line_if(Some("\nNo one component's failures cause any of the loss.".to_owned()));
    }
    let rows = ranking.iter().take(top).map(|place| {
        [
            rank(place),
            describe(network, place.item()),
            format!("{}%", brief(100.0 * answer.round(share(place.item()).unwrap_or(0.0)))),
            cell(answer, place.item(), Measure::Birnbaum),
            brief(HOURS_A_YEAR * failing(place.item())),
        ]
    });
    let depends = heading("Cut off while down", weighting(network).0);
    let table = Table::new(
        ["Rank", "Mend first", "Share of the loss", &depends, "Hours down a year"],
        rows,
    );
    let digits = answer.significant_digits();
    let caveat =
        format!("The largest of these are good to about {}.", count(digits, "digit", "digits"));
    summary
        .table(&table)
        .line_if(ties_left_out(&ranking, top))
        .line_if((!answer.is_exact()).then_some(caveat))
}

fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}
