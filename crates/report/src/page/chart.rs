//! The answer against how often links fail, on logarithmic axes.

use std::ops::RangeInclusive;

use maud::{Markup, html};
use netrel_analysis::Interval;
use netrel_graph::HOURS_A_YEAR;

use super::context::{Context, notice};
use crate::words::{capitalised, chance, known, number, time_unit, yearly};

const LEFT: f64 = 72.0;
const RIGHT: f64 = 420.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 250.0;
/// Bounds further apart than this are seen as a band.
const VISIBLE_WIDTH: f64 = 0.05;
/// A lower bound this far below the lowest upper bound runs off the chart.
const DEEPEST: f64 = 1e-3;

/// Powers of ten, laid along a line.
struct Axis {
    decades: RangeInclusive<i32>,
    from: f64,
    to: f64,
}

impl Axis {
    fn spanning(low: f64, high: f64, from: f64, to: f64) -> Self {
        let low = low.log10().floor() as i32;
        Self { decades: low..=(high.log10().ceil() as i32).max(low + 1), from, to }
    }

    fn at(&self, value: f64) -> f64 {
        let (low, high) = (f64::from(*self.decades.start()), f64::from(*self.decades.end()));
        let along = ((value.log10() - low) / (high - low)).clamp(0.0, 1.0);
        ((self.from + (self.to - self.from) * along) * 10.0).round() / 10.0
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let every = self.decades.clone().count().div_ceil(8);
        self.decades.clone().rev().step_by(every).map(|power| 10f64.powi(power))
    }
}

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
                        "Where the line widens into a band, the true value is somewhere inside it."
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
    let least = |end: fn(Interval) -> f64| points.iter().map(|p| end(p.1)).fold(1.0, f64::min);
    let highest = points.iter().map(|point| point.1.high()).fold(0.0, f64::max);
    let lowest = least(Interval::low).max(least(Interval::high) * DEEPEST);
    let x = Axis::spanning(0.11, 9.0, LEFT, RIGHT);
    let y = Axis::spanning(lowest * scale, highest * scale, BOTTOM, TOP);
    let line = |end: fn(Interval) -> f64| -> Vec<_> {
        points
            .iter()
            .map(|&(factor, at)| format!("{},{}", x.at(factor), y.at(end(at) * scale)))
            .collect()
    };
    let (lower, upper) = (line(Interval::low), line(Interval::high));
    let band: Vec<_> = upper.iter().chain(lower.iter().rev()).map(String::as_str).collect();
    let (today_x, today_y) = (x.at(1.0), y.at(today.middle() * scale));
    let text_y = if today_y < TOP + 24.0 { today_y + 22.0 } else { today_y - 9.0 };
    html! {
        svg.chart viewBox="0 0 440 296" role="img" aria-label={ (measure) ", against how often " (varied) " fail" } {
            @for &(factor, _) in points {
                line.grid x1=(x.at(factor)) x2=(x.at(factor)) y1=(TOP) y2=(BOTTOM) {}
                text x=(x.at(factor)) y=(BOTTOM + 18.0) text-anchor="middle" { @if factor == 1.0 { "today" } @else { (factor) "×" } }
            }
            @for value in y.ticks() {
                line.grid x1=(LEFT) x2=(RIGHT) y1=(y.at(value)) y2=(y.at(value)) {}
                text x=(LEFT - 7.0) y=(y.at(value) + 4.0) text-anchor="end" { (number(value)) }
            }
            text x=(LEFT.midpoint(RIGHT)) y="290" text-anchor="middle" { "How often " (varied) " fail" }
            text transform=(format!("translate(12 {}) rotate(-90)", TOP.midpoint(BOTTOM))) text-anchor="middle" { (measure) }
            polygon.band points=(band.join(" ")) {}
            polyline.trace points=(upper.join(" ")) {}
            polyline.trace points=(lower.join(" ")) {}
            @for &(factor, bounds) in points.iter().filter(|(_, bounds)| bounds.relative_width() <= VISIBLE_WIDTH) {
                circle.point cx=(x.at(factor)) cy=(y.at(bounds.middle() * scale)) r="3" { title { (known(bounds, scale)) } }
            }
            circle.today cx=(today_x) cy=(today_y) r="6" {}
            text.today x=(today_x - 9.0) y=(text_y) text-anchor="end" { "Today: " (known(today, scale)) }
        }
    }
}
