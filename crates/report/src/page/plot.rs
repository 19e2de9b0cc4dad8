//! A line, or a band where it is not known closely, on logarithmic axes.

use std::ops::RangeInclusive;

use maud::{Markup, html};
use netrel_analysis::Interval;

use crate::words::{known, number};

const LEFT: f64 = 72.0;
const RIGHT: f64 = 420.0;
pub(super) const TOP: f64 = 12.0;
const BOTTOM: f64 = 250.0;
/// Bounds further apart than this are seen as a band.
pub(super) const VISIBLE_WIDTH: f64 = 0.05;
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

/// Some probabilities, each at a place above 0 along the foot.
pub(super) struct Plot<'a> {
    points: &'a [(f64, Interval)],
    /// What turns a probability into the unit that is shown.
    scale: f64,
    x: Axis,
    y: Axis,
}

impl<'a> Plot<'a> {
    pub(super) fn new(points: &'a [(f64, Interval)], [first, last]: [f64; 2], scale: f64) -> Self {
        let least = |end: fn(Interval) -> f64| points.iter().map(|p| end(p.1)).fold(1.0, f64::min);
        let highest = points.iter().map(|point| point.1.high()).fold(0.0, f64::max);
        let lowest = least(Interval::low).max(least(Interval::high) * DEEPEST);
        let y = Axis::spanning(lowest * scale, highest * scale, BOTTOM, TOP);
        Self { points, scale, x: Axis::spanning(first, last, LEFT, RIGHT), y }
    }

    /// Where a probability at some place is drawn.
    pub(super) fn at(&self, place: f64, probability: f64) -> (f64, f64) {
        (self.x.at(place), self.y.at(probability * self.scale))
    }

    /// The powers of ten along the foot, each with its label.
    pub(super) fn decades(&self) -> Vec<(f64, String)> {
        self.x.ticks().map(|place| (place, number(place))).collect()
    }

    /// The names are of the side and of the foot. `marks` are drawn on top.
    pub(super) fn draw(
        &self,
        [side, foot]: [&str; 2],
        ticks: &[(f64, String)],
        marks: &Markup,
    ) -> Markup {
        let Self { points, scale, x, y } = self;
        let line = |end: fn(Interval) -> f64| -> Vec<_> {
            let corners = points.iter().map(|&(place, at)| self.at(place, end(at)));
            corners.map(|(x, y)| format!("{x},{y}")).collect()
        };
        let (lower, upper) = (line(Interval::low), line(Interval::high));
        let band: Vec<_> = upper.iter().chain(lower.iter().rev()).map(String::as_str).collect();
        html! {
            svg.chart viewBox="0 0 440 296" role="img" aria-label={ (side) ", against " (foot.to_lowercase()) } {
                @for (place, label) in ticks {
                    line.grid x1=(x.at(*place)) x2=(x.at(*place)) y1=(TOP) y2=(BOTTOM) {}
                    text x=(x.at(*place)) y=(BOTTOM + 18.0) text-anchor="middle" { (label) }
                }
                @for value in y.ticks() {
                    line.grid x1=(LEFT) x2=(RIGHT) y1=(y.at(value)) y2=(y.at(value)) {}
                    text x=(LEFT - 7.0) y=(y.at(value) + 4.0) text-anchor="end" { (number(value)) }
                }
                text x=(LEFT.midpoint(RIGHT)) y="290" text-anchor="middle" { (foot) }
                text transform=(format!("translate(12 {}) rotate(-90)", TOP.midpoint(BOTTOM))) text-anchor="middle" { (side) }
                polygon.band points=(band.join(" ")) {}
                polyline.trace points=(upper.join(" ")) {}
                polyline.trace points=(lower.join(" ")) {}
                @for &(place, bounds) in points.iter().filter(|(_, bounds)| bounds.relative_width() <= VISIBLE_WIDTH) {
                    circle.point cx=(x.at(place)) cy=(y.at(bounds.middle() * scale)) r="3" { title { (known(bounds, *scale)) } }
                }
                (marks)
            }
        }
    }
}
