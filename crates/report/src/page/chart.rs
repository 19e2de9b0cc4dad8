//! The answer against how often links fail, on logarithmic axes.

use maud::{Markup, html};
use netrel_analysis::Interval;
use netrel_graph::HOURS_A_YEAR;

use super::{
    context::{Context, notice},
    plot::{Plot, TOP, VISIBLE_WIDTH},
};
use crate::words::{capitalised, chance, known, time_unit, yearly};

/// `outcome` says what the time or the chance is of, such as `without supply`.
pub(super) fn section(context: &Context<'_>, outcome: &str) -> Markup {
    let curve = &context.common.curve;
    let varied = if curve.varies_links { "links" } else { "nodes" };
    let points: Vec<_> =
        curve.points.iter().copied().filter(|(_, at)| at.high() > 1e-290).collect();
    let at = |factor: f64| points.iter().find(|point| point.0 == factor).map(|point| point.1);
    let amount =
        |bounds| if context.shows_times { yearly(bounds) + " a year" } else { chance(bounds) };
    html! {
        section #curve {
            h2 { "If " (varied) " failed more or less often" }
            @if let (Some(today), 2..) = (at(1.0), points.len()) {
                @if let Some((half, double)) = at(0.5).zip(at(2.0)) {
                    p { "With half as many failures of " (varied) ": " (amount(half)) ". With twice as many: " (amount(double)) "." }
                }
                (chart(context, &points, today, varied, outcome))
                p.quiet {
                    "All else stays as it is today" @if context.network.risks().len() > 0 { ", shared risks too" } ". "
                    @if points.iter().any(|(_, bounds)| bounds.relative_width() > VISIBLE_WIDTH) {
                        "Where the line widens into a band, the true value is somewhere inside it, or with 95% confidence where it was sampled."
                    }
                }
                @if let Some(shortage) = curve.shortage { (notice("Some points are left out", shortage)) }
            } @else if let Some(shortage) = curve.shortage {
                (notice("The curve is left out", shortage))
            } @else {
                p { "There is nothing to draw: no link or node fails often enough to show." }
            }
        }
    }
}

fn chart(
    context: &Context<'_>,
    points: &[(f64, Interval)],
    today: Interval,
    varied: &str,
    outcome: &str,
) -> Markup {
    let (per_hour, unit) = time_unit(HOURS_A_YEAR * today.high());
    let (scale, measure) = if context.shows_times {
        (HOURS_A_YEAR * per_hour, format!("{} a year {outcome}", capitalised(unit)))
    } else {
        (1.0, format!("Chance of being {outcome}"))
    };
    let plot = Plot::new(points, [0.11, 9.0], scale);
    let label =
        |factor: f64| if factor == 1.0 { "today".to_owned() } else { format!("{factor}×") };
    let ticks: Vec<_> = points.iter().map(|&(factor, _)| (factor, label(factor))).collect();
    let (x, y) = plot.at(1.0, today.middle());
    let marks = html! {
        circle.today cx=(x) cy=(y) r="6" {}
        text.today x=(x - 9.0) y=(if y < TOP + 24.0 { y + 22.0 } else { y - 9.0 }) text-anchor="end" { "Today: " (known(today, scale)) }
    };
    plot.draw([&measure, &format!("How often {varied} fail")], &ticks, &marks)
}
