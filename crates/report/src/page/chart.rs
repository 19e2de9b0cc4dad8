//! Unreliability against link failure probability, on logarithmic axes.

use std::ops::RangeInclusive;

use maud::{Markup, html};
use netrel_analysis::Interval;

use crate::{
    findings::Findings,
    words::{left_out, number},
};

const LEFT: f64 = 62.0;
const RIGHT: f64 = 470.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 300.0;
/// Bounds further apart than this are drawn as a band.
const VISIBLE_WIDTH: f64 = 0.05;

/// Powers of ten, laid along a line.
struct Axis {
    decades: RangeInclusive<i32>,
    from: f64,
    to: f64,
}

impl Axis {
    fn spanning(values: impl Iterator<Item = f64> + Clone, from: f64, to: f64) -> Self {
        let logs = values.filter(|&value| value > 0.0).map(f64::log10);
        let low = logs.clone().fold(0.0, f64::min).floor() as i32;
        let high = logs.fold(f64::from(low) + 1.0, f64::max).ceil() as i32;
        Self { decades: low.min(-1)..=high.min(0), from, to }
    }

    fn at_power(&self, power: f64) -> f64 {
        let (low, high) = (f64::from(*self.decades.start()), f64::from(*self.decades.end()));
        let place =
            self.from + (self.to - self.from) * ((power - low) / (high - low)).clamp(0.0, 1.0);
        (place * 10.0).round() / 10.0
    }

    fn at(&self, value: f64) -> f64 {
        self.at_power(value.log10())
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, Markup)> {
        let every = self.decades.clone().count().div_ceil(8);
        self.decades.clone().rev().step_by(every).map(|power| {
            let text = html! { @if power == 0 { "1" } @else { "10" tspan.power dy="-5" { "−" (-power) } } };
            (self.at_power(power.into()), text)
        })
    }
}

pub(crate) fn chart(findings: &Findings<'_>) -> Markup {
    let solved: Vec<_> =
        findings.curve.iter().filter_map(|&(q, bounds)| Some((q, bounds?))).collect();
    let points: Vec<_> =
        solved.iter().copied().filter(|(_, bounds)| bounds.high() > 1e-300).collect();
    if solved.is_empty() {
        return left_out("The curve is");
    } else if points.is_empty() {
        return html! { p { "There is nothing to draw: failure is impossible, or too rare to show." } };
    }
    let x = Axis::spanning(findings.curve.iter().map(|point| point.0), LEFT, RIGHT);
    let y = Axis::spanning(
        points.iter().flat_map(|(_, bounds)| [bounds.low(), bounds.high()]),
        BOTTOM,
        TOP,
    );
    let line = |end: fn(Interval) -> f64| -> Vec<_> {
        points.iter().map(|&(q, bounds)| format!("{},{}", x.at(q), y.at(end(bounds)))).collect()
    };
    let (lower, mut band) = (line(Interval::low), line(Interval::high));
    let upper = band.join(" ");
    band.extend(lower.iter().rev().cloned());
    html! {
        svg.chart viewBox="0 0 484 346" role="img" aria-label="Unreliability against link failure probability" {
            @for (at, text) in x.ticks() {
                line.grid x1=(at) x2=(at) y1=(TOP) y2=(BOTTOM) {}
                text x=(at) y=(BOTTOM + 20.0) text-anchor="middle" { (text) }
            }
            @for (at, text) in y.ticks() {
                line.grid x1=(LEFT) x2=(RIGHT) y1=(at) y2=(at) {}
                text x=(LEFT - 7.0) y=(at + 4.0) text-anchor="end" { (text) }
            }
            text x=(LEFT.midpoint(RIGHT)) y="341" text-anchor="middle" { "Failure probability of every link" }
            text transform=(format!("translate(12 {}) rotate(-90)", TOP.midpoint(BOTTOM))) text-anchor="middle" { "Unreliability" }
            polygon.band points=(band.join(" ")) {}
            polyline.trace points=(upper) {}
            polyline.trace points=(lower.join(" ")) {}
            @for &(q, bounds) in &points {
                circle.point cx=(x.at(q)) cy=(y.at(bounds.high())) r="3" { title { "Links " (number(q)) ": unreliability " (bounds) } }
            }
        }
        p.quiet {
            "Every link is given the same probability, and the vertices keep theirs. "
            @if points.iter().any(|(_, bounds)| bounds.relative_width() > VISIBLE_WIDTH) {
                "Where the line widens into a band, only bounds are known. "
            }
            @if solved.len() < findings.curve.len() { "Some points are left out for size." }
        }
    }
}
