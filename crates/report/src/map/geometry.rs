//! The line of each link.

use std::collections::HashMap;

use netrel_graph::{End, Network};

use crate::layout::Point;

/// The most that parallel links bow apart, and the length of an arrowhead, in the page's units.
const BOW: f64 = 7.0;
const ARROW: f64 = 8.0;
/// The furthest that a device is drawn from its node.
const DEVICE_INSET: f64 = 18.0;

#[derive(Clone, Copy)]
pub(super) struct Line {
    from: Point,
    to: Point,
    /// How far its middle is from the straight line.
    bow: f64,
    is_directed: bool,
}

impl Line {
    /// The line of every edge. Parallel ones bow to alternate sides.
    pub(super) fn all(network: &Network, points: &[Point]) -> Vec<Self> {
        let mut earlier = HashMap::new();
        let lines = network.edges().map(|(_, edge)| {
            let (u, v) = (edge.source(), edge.target());
            let twins =
                *earlier.entry((u.min(v), u.max(v))).and_modify(|n| *n += 1).or_insert(0u32);
            let side = if (twins % 2 == 0) == (u < v) { 1.0 } else { -1.0 };
            let (from, to) = (points[u.index()], points[v.index()]);
            let bow = f64::from(twins.div_ceil(2).min(6)) * BOW.min((to - from).length() / 7.0);
            Self { from, to, bow: side * bow, is_directed: edge.is_directed() }
        });
        lines.collect()
    }

    fn across(self) -> Point {
        let along = (self.to - self.from).unit();
        Point { x: -along.y, y: along.x }
    }

    pub(super) fn middle(self) -> Point {
        (self.from + self.to) * 0.5 + self.across() * self.bow
    }

    /// Where a device at one end is drawn: near enough to its node to belong to it.
    pub(super) fn near(self, end: End) -> Point {
        let inset = (DEVICE_INSET / (self.to - self.from).length()).min(0.25);
        let along = if end == End::Source { inset } else { 1.0 - inset };
        let bulge = 4.0 * along * (1.0 - along) * self.bow;
        self.from + (self.to - self.from) * along + self.across() * bulge
    }

    /// As SVG path data.
    pub(super) fn path(self) -> String {
        let Self { from, to, .. } = self;
        let line = if self.bow == 0.0 {
            format!("M{from} {to}")
        } else {
            format!("M{from}Q{} {to}", self.middle() + self.across() * self.bow)
        };
        if !self.is_directed {
            return line;
        }
        let size = ARROW.min((to - from).length() / 5.0);
        let (tip, side) = (self.middle(), self.across() * (size / 2.0));
        let base = tip - (to - from).unit() * size;
        format!("{line}M{} {tip} {}", base + side, base - side)
    }
}
