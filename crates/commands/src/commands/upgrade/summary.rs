//! A plan, for people.

use netrel::{Change, Figure, Investment, Network, Upgrade};

use crate::output::{Summary, Table, brief, known, rounded};

/// The rows of the table that sets the loss against the money, where not all steps are listed.
const STAGES: usize = 10;

/// `upgraded` is the network with the plan carried out.
pub(super) fn summarise(
    summary: Summary,
    upgraded: &Network,
    answer: &Upgrade,
    top: usize,
) -> Summary {
    let (what, unit) = match answer.is_about_supply() {
        true if answer.is_by_customers() => ("expected loss", Some("customers")),
        true => ("expected loss", upgraded.demand_unit()),
        false => ("unreliability", None),
    };
    let hours = |own: Figure| answer.hours_factor().map(|factor| known(own, factor));
    let state = |own: Figure| {
        let yearly = hours(own).map(|hours| format!(", or {hours} hours a year"));
        format!(
            "{what} {own}{}{}",
            unit.map(|unit| format!(" {unit}")).unwrap_or_default(),
            yearly.unwrap_or_default()
        )
    };
    let (plan, before) = (answer.plan(), answer.before_figure());
    let summary = summary
        .row("Before", state(before))
        .row("After", state(answer.after_figure()))
        .row_if("Cost", plan.last().and_then(Investment::spent).map(money))
        .estimated(answer.samples())
        .search(answer.is_proven_optimal(), answer.evaluations());
    if plan.is_empty() {
        let why = if answer.stopped().is_some() {
            "a limit came before any plan"
        } else {
            "nothing within the budget helps"
        };
        return summary.row("Add", format!("nothing: {why}"));
    }
    let spent = |step: &Investment| step.spent().map(money).unwrap_or_default();
    let rows = (1..).zip(plan).take(top).map(|(place, step): (usize, _)| {
        [
            place.to_string(),
            describe(upgraded, step.change()),
            step.cost().map(money).unwrap_or_default(),
            gain(step.gain()),
            share(step.gain(), before),
            spent(step),
            known(step.after(), 1.0),
            hours(step.after()).unwrap_or_default(),
        ]
    });
    let headings = ["Step", "What", "Cost", "Gain", "Share", "Spent", "Leaves", "Hours a year"];
    let summary = summary.table(&Table::new(headings, rows).without_blank_columns());
    if plan.len() <= top {
        return summary;
    }
    let reach = |place: usize| plan[place].spent().unwrap_or(place as f64 + 1.0);
    let mut places: Vec<_> = (1..=STAGES)
        .filter_map(|stage| {
            (0..plan.len()).rfind(|&place| {
                reach(place) <= reach(plan.len() - 1) * (stage as f64 / STAGES as f64)
            })
        })
        .collect();
    places.dedup();
    let stages = places.into_iter().map(|place| {
        let after = plan[place].after();
        [
            (place + 1).to_string(),
            spent(&plan[place]),
            known(after, 1.0),
            hours(after).unwrap_or_default(),
        ]
    });
    summary.line_if(Some(format!("and {} more", plan.len() - top))).table(
        &Table::new(["Steps", "Spent", "Leaves", "Hours a year"], stages).without_blank_columns(),
    )
}

fn money(amount: f64) -> String {
    if (1e5..1e15).contains(&amount) { format!("{amount:.0}") } else { rounded(amount) }
}

/// With its range, unless two digits hold.
fn gain(figure: Figure) -> String {
    let around = figure.interval();
    match (around.high() - around.low()) / around.high().abs().max(around.low().abs()) {
        width if width > 0.02 && around.low() < 0.0 => {
            format!("{} to {}", brief(around.low()), brief(around.high()))
        }
        width if width > 0.02 => figure.to_string(),
        _ => brief(figure.value()),
    }
}

fn share(gain: Figure, before: Figure) -> String {
    let (gain, before) = (gain.interval(), before.interval());
    let [low, high] =
        [gain.low() / before.high(), (gain.high() / before.low()).min(1.0)].map(|own| 100.0 * own);
    match high - low {
        _ if before.high() == 0.0 => "0%".into(),
        width if width > 0.02 * high.abs() => format!("{}% to {}%", brief(low), brief(high)),
        _ => format!("{}%", brief(low.midpoint(high))),
    }
}

fn describe(network: &Network, change: Change) -> String {
    match change {
        Change::Link { edge, .. } => format!("build {}", network.describe(edge)),
        Change::Renewal { edge, .. } => format!("renew {}", network.describe(edge)),
        Change::Device { edge, end, device, .. } => {
            format!(
                "{device} at {} on {}",
                network.describe(network[edge].vertex(end)),
                network.describe(edge)
            )
        }
        Change::Source { vertex, .. } => format!("source at {}", network.describe(vertex)),
        _ => change.kind().into(),
    }
}
