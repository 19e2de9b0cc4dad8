//! The supply for people.

use netrel::{Cause, HOURS_A_YEAR, Importance, Network, Supply};

use super::{
    super::importance::shares,
    Findings,
    indices::{indices, weighting},
};
use crate::{
    host::Session,
    output::{
        Isolation, Summary, Table, brief, heading, known, rank, rounded, ties_left_out, to_digits,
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

    fn causes(&mut self, summary: Summary, answer: &Importance) -> Summary {
        let Self { network, isolation, top, .. } = *self;
        let depends = heading("Cut off while down", weighting(network).0);
        let (summary, listed) = shares(summary, network, isolation, answer, &depends, top);
        self.listed.extend(listed);
        summary
    }
}
