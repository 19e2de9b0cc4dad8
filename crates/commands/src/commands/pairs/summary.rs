//! The pairs for a reader.

use std::{cmp::Reverse, collections::BTreeMap};

use netrel::{HOURS_A_YEAR, Network, Pair, Pairs, Protection, RiskId};

use super::{super::importance::shares, Findings};
use crate::output::{
    self, Isolation, Summary, Table, count, heading, known, rank, rounded, ties_left_out,
};

pub(super) fn summarise(
    summary: Summary,
    network: &Network,
    findings: &Findings,
    top: usize,
) -> Summary {
    let Findings { pairs, importance, target, unit } = findings;
    let amount = |text: String| {
        format!("{text} {}", unit.as_deref().unwrap_or_default()).trim_end().to_owned()
    };
    let loss = unit.as_ref().map(|_| {
        format!(
            "{} of {}",
            known(pairs.expected_loss(), 1.0),
            amount(rounded(pairs.total_demand()))
        )
    });
    let missed = target.map(|own| {
        let ([least, most], all) = (pairs.missed_bounds(own), pairs.all().len());
        let doubt = if least < most {
            format!(", and for certain between {least} and {most}")
        } else {
            String::new()
        };
        format!("{} of {all} are below {}{doubt}", pairs.missed(own), own.p())
    });
    let (label, routes) = match pairs.protection() {
        Protection::Unprotected => ("Routes", "only the shortest"),
        Protection::OnePlusOne => ("Routes", "1+1, with switching that is instant and never fails"),
        _ => ("Assumed", "traffic finds any route that works; on fixed routes it fails more often"),
    };
    let ranking = pairs.worst_first();
    let rows = ranking.iter().take(top).map(|place| {
        let pair = &pairs.all()[place.item()];
        let risks =
            pairs.routings().get(place.item()).into_iter().flat_map(netrel::Routing::shared_risks);
        let [from, to] = ends(network, pair);
        [
            rank(place),
            from,
            to,
            unit.as_ref().map(|_| rounded(pair.demand())).unwrap_or_default(),
            known(pair.unreliability_figure(), HOURS_A_YEAR),
            known(pair.unreliability_figure(), 1.0),
            target.map_or("", |own| if pair.misses(own) { "missed" } else { "met" }).to_owned(),
            risks.map(|&own| network[own].name()).collect::<Vec<_>>().join(", "),
        ]
    });
    let headings = [
        "Rank",
        "From",
        "To",
        "Demand",
        "Hours apart a year",
        "Unreliability",
        "Target",
        "Both routes share",
    ];
    let summary = summary
        .row(
            if unit.is_some() { "Demands" } else { "Pairs" },
            format!("{} ({})", pairs.all().len(), output::kind(pairs.basis())),
        )
        .estimated(pairs.samples())
        .row(label, routes)
        .row_if("Traffic lost", loss)
        .row_if("Missed", missed)
        .table(&Table::new(headings, rows).without_blank_columns())
        .line_if(ties_left_out(&ranking, top));
    let summary = shared_risks(summary, network, pairs, top);
    let Some(answer) = importance else { return summary };
    let lost = heading("Lost while down", unit.as_deref().unwrap_or("pairs"));
    shares(summary, network, &Isolation::new(network), answer, &lost, top).0
}

fn ends(network: &Network, pair: &Pair) -> [String; 2] {
    [pair.source(), pair.target()].map(|end| network.describe(end))
}

/// The risks that take down both routes of some demands, those with the most traffic first.
fn shared_risks(summary: Summary, network: &Network, pairs: &Pairs, top: usize) -> Summary {
    let mut by_risk = BTreeMap::<RiskId, Vec<&Pair>>::new();
    for (pair, routing) in pairs.all().iter().zip(pairs.routings()) {
        routing.shared_risks().iter().for_each(|&risk| by_risk.entry(risk).or_default().push(pair));
    }
    if by_risk.is_empty() {
        return summary;
    }
    let traffic = |all: &[&Pair]| all.iter().map(|own| own.demand()).sum::<f64>();
    let mut by_risk = by_risk.into_iter().collect::<Vec<_>>();
    // The bits of amounts are in the order of their values.
    by_risk.sort_by_cached_key(|(_, all)| Reverse(traffic(all).to_bits()));
    let rows = by_risk.iter().take(top).map(|(risk, all)| {
        let largest = all.iter().min_by_key(|own| Reverse(own.demand().to_bits()));
        let largest = largest.map(|own| ends(network, own).join(" to ")).unwrap_or_default();
        [network[*risk].name().to_owned(), all.len().to_string(), rounded(traffic(all)), largest]
    });
    let exposed = pairs.routings().iter().filter(|own| !own.shared_risks().is_empty()).count();
    let (demands, rest) = (count(exposed, "demand", "demands"), by_risk.len().saturating_sub(top));
    summary
        .line_if(Some(format!("\nOne risk can take down both routes of {demands}:")))
        .table(&Table::new(["Risk", "Demands", "Traffic", "The largest"], rows))
        .line_if((rest > 0).then(|| format!("and {}", count(rest, "more risk", "more risks"))))
}
