//! The supply for people.

use netrel::{Cause, HOURS_A_YEAR, Importance, Measure, Measures, Network, Ranked, Supply};

use super::{
    super::importance::{cell, describe},
    Findings,
    indices::{indices, weighting},
};
use crate::{
    host::Session,
    output::{
        Isolation, Summary, Table, brief, count, known, rank, rounded, ties_left_out, to_digits,
    },
};

pub(super) fn summarise(
    session: &Session<'_>,
    summary: Summary,
    network: &Network,
    findings: &Findings<'_>,
    top: usize,
) -> Summary {
    let Findings { isolation, supply, importance } = findings;
    let mut tables = Tables { network, isolation, top, listed: Vec::new() };
    let mut summary = tables.worst_served(indices(session, summary, network, supply), supply);
    if let Some(answer) = importance {
        summary = tables.causes(summary, answer);
    }
    summary.table_if(isolation.table(tables.listed.into_iter()))
}

/// The rankings, and the parts that they have listed so far.
struct Tables<'a> {
    network: &'a Network,
    isolation: &'a Isolation<'a>,
    top: usize,
    listed: Vec<Cause>,
}

impl Tables<'_> {
    fn worst_served(&mut self, summary: Summary, supply: &Supply) -> Summary {
        let Self { network, isolation, top, .. } = *self;
        let ranking = supply.worst_served();
        if ranking.is_empty() || top == 0 {
            return summary;
        }
        let (unit, _) = weighting(network);
        let is_sampled = supply.by_demand().is_some_and(|own| own.saifi_estimate().is_some());
        let often = |frequency: f64| {
            if is_sampled { format!("about {}", to_digits(frequency, 2)) } else { brief(frequency) }
        };
        self.listed.extend(ranking.iter().take(top).map(|place| Cause::from(place.item())));
        let rows = ranking.iter().take(top).map(|place| {
            let vertex = &supply.vertices()[place.item().index()];
            [
                rank(place),
                network.describe(place.item()),
                known(vertex.unreliability_figure(), HOURS_A_YEAR),
                vertex.frequency().map(often).unwrap_or_default(),
                if unit == "vertices" { String::new() } else { rounded(vertex.demand()) },
                vertex.customers().filter(|_| unit != "customers").map(rounded).unwrap_or_default(),
                known(vertex.unreliability_figure(), 1.0),
                isolation.number(place.item().into()),
            ]
        });
        let header = [
            "Rank",
            "Worst served",
            "Hours a year",
            "Interruptions a year",
            &heading("Demand", unit),
            "Customers",
            "Unreliability",
            "Segment",
        ];
        summary
            .table(&Table::new(header, rows).without_blank_columns())
            .line_if(ties_left_out(&ranking, top))
    }

    /// The components that can fail, by the share of the loss that would go if they did not.
    fn causes(&mut self, summary: Summary, answer: &Importance) -> Summary {
        let Self { network, isolation, top, .. } = *self;
        let failing = |cause: Cause| answer.of(cause).map_or(0.0, Measures::failure_probability);
        let share = |cause: Cause| answer.of(cause)?.criticality().filter(|&share| share > 0.0);
        let mut ranking = answer.ranking(Measure::Criticality);
        ranking.retain(|place| share(place.item()).is_some());
        if !answer.is_supported() {
            return summary
                .line_if(Some("\nNo ranking of the components is supported.".to_owned()));
        }
        if ranking.is_empty() {
            return summary
                .line_if(Some("\nNo one component's failures cause any of the loss.".to_owned()));
        }
        self.listed.extend(ranking.iter().take(top).map(Ranked::item));
        let rows = ranking.iter().take(top).map(|place| {
            [
                rank(place),
                describe(network, place.item()),
                match answer.estimate(place.item(), Measure::Criticality) {
                    Some(figure) => figure.scaled(100.0).to_string().replace(" (", "% ("),
                    None => format!(
                        "{}%",
                        brief(100.0 * answer.round(share(place.item()).unwrap_or(0.0)))
                    ),
                },
                cell(answer, place.item(), Measure::Birnbaum),
                brief(HOURS_A_YEAR * failing(place.item())),
                isolation.number(place.item()),
            ]
        });
        let depends = heading("Cut off while down", weighting(network).0);
        let table = Table::new(
            ["Rank", "Mend first", "Share of the loss", &depends, "Hours down a year", "Segment"],
            rows,
        )
        .without_blank_columns();
        let digits = answer.significant_digits();
        let caveat = match answer.samples() {
            Some(samples) => format!(
                "These are estimates from {samples} scenarios, with 95% intervals in brackets."
            ),
            None => format!(
                "The largest of these are good to about {}.",
                count(digits, "digit", "digits")
            ),
        };
        summary
            .table(&table)
            .line_if(ties_left_out(&ranking, top))
            .line_if((!answer.is_exact()).then_some(caveat))
    }
}

fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}
