//! A plan of investments: what it gains, what it costs, and the one against the other.

use maud::{Markup, html};
use netrel_analysis::{Change, Figure, Investment, Upgrade};
use netrel_graph::Cause;

use super::context::Context;
use crate::words::{capitalised, count, known, number, percent, whole};

const LEFT: f64 = 72.0;
const RIGHT: f64 = 400.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 250.0;
/// The most steps that the table lists.
const LISTED: usize = 500;

/// The page's lead, ahead of what it says of the network once the plan is carried out.
pub(super) fn lead(context: &Context<'_>, plan: &Upgrade) -> Markup {
    let (before, after) = (plan.before_figure(), plan.after_figure());
    let share = 1.0 - after.value() / before.value();
    let is_known = [before, after].iter().all(|own| own.interval().relative_width() < share / 10.0);
    html! {
        p.lead {
            "The plan has " (count(plan.plan().len(), "step", "steps"))
            @if let Some(spent) = plan.plan().last().and_then(Investment::spent) { " and costs " (money(spent)) }
            ". It takes the " (measure(context, plan).to_lowercase()) " from " strong { (shown(context, plan, before)) }
            " to " strong { (shown(context, plan, after)) }
            @if is_known { ", which is " (percent(share)) " less" } "."
        }
        p {
            @if plan.is_proven_optimal() { "No other choice is better." } @else { "It is the best that was found, and is not proven best." }
            " All that follows is about the network once the plan is carried out."
        }
    }
}

pub(super) fn section(context: &Context<'_>, plan: &Upgrade) -> Markup {
    let (steps, has_costs) = (plan.plan(), plan.plan().iter().all(|own| own.spent().is_some()));
    html! { section #plan {
        h2 { "The plan" }
        (curve(context, plan, has_costs))
        div.scroll { table {
            thead { tr {
                th { "Step" } th { "What" }
                @if has_costs { th.number { "Cost" } th.number { "Spent" } }
                th.number { "Gain" } th.number { (measure(context, plan).trim_end_matches(',')) }
            } }
            tbody { @for (place, step) in (1..).zip(steps).take(LISTED) { tr {
                td { (place) }
                td { (context.locator([part(step.change())], &capitalised(&describe(context, step.change())))) }
                @if has_costs { td.number { (money(step.cost().unwrap_or(1.0))) } td.number { (money(step.spent().unwrap_or(0.0))) } }
                td.number { (shown(context, plan, step.gain())) } td.number { (shown(context, plan, step.after())) }
            } } }
        } }
        p.quiet {
            "Each gain is that of the step once those above it are taken."
            @if steps.len() > LISTED { " The table has the first " (LISTED) " steps." }
        }
    } }
}

fn money(amount: f64) -> String {
    if (100.0..1e15).contains(&amount) { whole(amount.round() as usize) } else { number(amount) }
}

fn factor(context: &Context<'_>, plan: &Upgrade) -> Option<f64> {
    plan.hours_factor().filter(|_| context.shows_times)
}

fn measure(context: &Context<'_>, plan: &Upgrade) -> &'static str {
    match (factor(context, plan), plan.is_about_supply()) {
        (Some(_), true) if plan.is_by_customers() => "Hours a year without supply, by customers,",
        (Some(_), true) if context.network.vertices().any(|(_, own)| own.customers().is_some()) => {
            "Hours a year without supply, by load,"
        }
        (Some(_), true) => "Hours a year without supply",
        (Some(_), false) => "Hours a year apart",
        (None, true) => "Expected loss",
        (None, false) => "Chance of being apart",
    }
}

fn shown(context: &Context<'_>, plan: &Upgrade, figure: Figure) -> String {
    known(figure.interval(), factor(context, plan).unwrap_or(1.0))
}

fn part(change: Change) -> Cause {
    match change {
        Change::Link { edge, .. } | Change::Renewal { edge, .. } | Change::Device { edge, .. } => {
            edge.into()
        }
        Change::Source { vertex, .. } => vertex.into(),
        _ => netrel_graph::VertexId::new(0).into(),
    }
}

fn describe(context: &Context<'_>, change: Change) -> String {
    let name = context.names.in_full(part(change));
    match change {
        Change::Link { .. } => format!("build {name}"),
        Change::Device { edge, end, device, .. } => {
            format!(
                "new {device} at {} on {name}",
                context.network.describe(context.network[edge].vertex(end))
            )
        }
        Change::Source { .. } => format!("make {name} a source"),
        _ => format!("renew {name}"),
    }
}

/// The loss against the money, on plain axes from 0. Where the loss is not known closely it is a band.
fn curve(context: &Context<'_>, plan: &Upgrade, has_costs: bool) -> Markup {
    let scale = factor(context, plan).unwrap_or(1.0);
    let steps = (1..).zip(plan.plan()).map(|(place, own)| {
        (own.spent().filter(|_| has_costs).unwrap_or(f64::from(place)), own.after())
    });
    let points: Vec<_> = [(0.0, plan.before_figure())].into_iter().chain(steps).collect();
    let xs = ticks(points.iter().map(|own| own.0).fold(0.0, f64::max), !has_costs);
    let ys =
        ticks(points.iter().map(|own| scale * own.1.interval().high()).fold(0.0, f64::max), false);
    let along = |value: f64, ticks: &[f64], from: f64, to: f64| {
        (10.0 * (from + (to - from) * value / ticks[ticks.len() - 1])).round() / 10.0
    };
    let (x, y) = (|value| along(value, &xs, LEFT, RIGHT), |value| along(value, &ys, BOTTOM, TOP));
    let line = |end: fn(Figure) -> f64| {
        points
            .iter()
            .map(|&(spent, own)| format!("{},{}", x(spent), y(scale * end(own))))
            .collect::<Vec<_>>()
    };
    let (lower, upper) = (line(|own| own.interval().low()), line(|own| own.interval().high()));
    let band: Vec<_> = upper.iter().chain(lower.iter().rev()).map(String::as_str).collect();
    let (side, foot) = (
        measure(context, plan).trim_end_matches(','),
        if has_costs { "Money spent" } else { "Steps taken" },
    );
    html! {
        svg.chart viewBox="0 0 440 296" role="img" aria-label={ (side) ", against " (foot.to_lowercase()) } {
            @for &tick in &xs {
                line.grid x1=(x(tick)) x2=(x(tick)) y1=(TOP) y2=(BOTTOM) {}
                text x=(x(tick)) y=(BOTTOM + 18.0) text-anchor="middle" { (number(tick)) }
            }
            @for &tick in &ys {
                line.grid x1=(LEFT) x2=(RIGHT) y1=(y(tick)) y2=(y(tick)) {}
                text x=(LEFT - 7.0) y=(y(tick) + 4.0) text-anchor="end" { (number(tick)) }
            }
            text x=(LEFT.midpoint(RIGHT)) y="290" text-anchor="middle" { (foot) }
            text transform=(format!("translate(12 {}) rotate(-90)", TOP.midpoint(BOTTOM))) text-anchor="middle" { (side) }
            polygon.band points=(band.join(" ")) {}
            polyline.trace points=(upper.join(" ")) {}
            polyline.trace points=(lower.join(" ")) {}
        }
    }
}

/// Three to five round values from 0 to at least `most`.
fn ticks(most: f64, are_whole: bool) -> Vec<f64> {
    let most = if most.is_normal() { most } else { 1.0 };
    let power = 10f64.powf((most / 4.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|own| own * power)
        .into_iter()
        .find(|own| 4.0 * own >= most)
        .unwrap_or(10.0 * power);
    let step = if are_whole { step.max(1.0) } else { step };
    (0..=(most / step).ceil() as u32).map(|count| f64::from(count) * step).collect()
}
