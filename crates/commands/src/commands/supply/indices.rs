//! The figures of a whole network's supply, for people, and what they rest on.

use netrel::{Basis, HOURS_A_YEAR, Indices, Network, Probability, Remark, Supply, VertexId};

use crate::{
    host::Session,
    message::{Flag, say},
    output::{Summary, brief, count, kind, known, rounded, vertex_names},
    question::remark_text,
};

/// The unit of demand, and how the indices are weighted.
pub(crate) fn weighting(network: &Network) -> (&str, &'static str) {
    match network.demand_unit() {
        _ if network.vertices().all(|(_, vertex)| vertex.demand().is_none()) => {
            ("vertices", "by count of vertices")
        }
        Some("customers") => ("customers", "by count of customers"),
        unit => (unit.unwrap_or_default(), "by load"),
    }
}

pub(crate) fn indices(
    session: &Session<'_>,
    summary: Summary,
    network: &Network,
    supply: &Supply,
) -> Summary {
    let (unit, weighted) = weighting(network);
    let amount = |number: String| format!("{number} {unit}").trim_end().to_owned();
    let (by_customers, by_demand) = (supply.by_customers(), supply.by_demand());
    let hours = |indices: Indices| format!("{} hours", known(indices.saidi_figure(), 1.0));
    let without = match (by_customers, by_demand) {
        (Some(own), _) => {
            format!("{} a year (SAIDI, over {} customers)", hours(own), rounded(own.total()))
        }
        (_, Some(own)) => format!("{} a year (SAIDI, weighted {weighted})", hours(own)),
        _ => "no mean, since no vertex has any demand".to_owned(),
    };
    let by_load = by_customers.and(by_demand).filter(|_| weighted == "by load").map(|own| {
        let often = own.saifi().map(|saifi| format!(" and {} interruptions", brief(saifi)));
        format!("{}{} a year", hours(own), often.unwrap_or_default())
    });
    let (loss, total) = (supply.expected_loss_figure(), supply.total_demand());
    let kind = match loss.basis() {
        Basis::Estimate => format!("estimate, and certainly {}", loss.bounds()),
        basis => kind(basis).to_owned(),
    };
    let switching = (supply.switching_loss() > 0.0).then(|| {
        format!(
            ", {}% of it during switching",
            brief(100.0 * supply.switching_loss() / supply.expected_loss())
        )
    });
    let energy =
        unit.ends_with('W').then(|| format!("{} {unit}h a year", known(loss, HOURS_A_YEAR)));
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
        .sources(network, supply.sources())
        .estimated(supply.samples())
        .row("Without supply", without)
        .row_if(
            "Interruptions",
            by_customers.or(by_demand).map(|own| interruptions(session, network, supply, own)),
        )
        .row_if("By load", by_load)
        .row(
            "Expected loss",
            format!(
                "{loss} of {} ({kind}){}",
                amount(rounded(total)),
                switching.unwrap_or_default()
            ),
        )
        .row_if("Not supplied", energy)
        .row_if("Never supplied", never)
        .assumed(assumptions(session, network, supply.sources()).chain(caveats(supply)))
}

fn interruptions(
    session: &Session<'_>,
    network: &Network,
    supply: &Supply,
    indices: Indices,
) -> String {
    let about = if supply.is_exact() { "" } else { "about " };
    let often = |saifi: f64| match indices.saifi_estimate() {
        Some(figure) => figure.to_string(),
        None => format!("{about}{}", brief(saifi)),
    };
    match (indices.saifi(), indices.caidi().filter(|hours| hours.is_finite())) {
        (Some(saifi), Some(caidi)) => {
            format!("{} a year (SAIFI), of {} hours each (CAIDI)", often(saifi), brief(caidi))
        }
        (Some(saifi), None) => format!("{} a year (SAIFI)", often(saifi)),
        (None, _) if has_rates(network) => session.text(&say![
            "unknown, until a smaller ",
            Flag("--tolerance"),
            " or ",
            Flag("--precision"),
            " is met"
        ]),
        (None, _) => "unknown: that needs a failure rate for everything that can fail".to_owned(),
    }
}

/// What makes the figures differ from those that a utility would report.
pub(crate) fn assumptions(
    session: &Session<'_>,
    network: &Network,
    sources: &[VertexId],
) -> impl Iterator<Item = String> {
    Remark::on_supply(network, sources).into_iter().map(|own| session.text(&remark_text(&own)))
}

pub(super) const MOMENTARY: &str =
    "interruptions under five minutes count, which IEEE 1366 calls momentary and leaves out";

/// The same, of switching and of short interruptions.
fn caveats(supply: &Supply) -> impl Iterator<Item = String> {
    let instant = "switching is instant, for want of failure rates, so the real figures are higher";
    [
        supply.omits_switching().then(|| instant.to_owned()),
        supply.counts_momentary().then(|| MOMENTARY.to_owned()),
    ]
    .into_iter()
    .flatten()
}

fn has_rates(network: &Network) -> bool {
    network.causes().all(|cause| {
        network.failures_per_year(cause).is_some()
            || network.probability(cause).is_none_or(Probability::is_one)
    })
}
