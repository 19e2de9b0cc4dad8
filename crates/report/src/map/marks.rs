//! How vertices and links look. Those that look alike and lie close together share one path: a
//! browser is slow with a shape for each, and slow with shapes that it cannot skip when out of sight.

use std::collections::BTreeMap;

use maud::{Markup, html};
use netrel_analysis::{Change, Upgrade};
use netrel_graph::{Device, Network};

use super::geometry::Line;
use crate::layout::Point;

/// The side of a tile, in the page's units.
const TILE: f64 = 40.0;
/// The largest [`Dot::size`].
pub(crate) const LARGEST: usize = 4;

/// What a vertex is to the question. Later ones are drawn over earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Idle,
    Plain,
    Source,
    Customer,
    Unsupplied,
    Terminal,
}

impl Role {
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Plain => "plain",
            Self::Source => "source",
            Self::Customer => "customer",
            Self::Unsupplied => "unsupplied",
            Self::Terminal => "terminal",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Dot {
    /// Dots that the eye should find at any zoom keep their size on a crowded map.
    pub(crate) stands_out: bool,
    pub(crate) colour: usize,
    pub(crate) role: Role,
    pub(crate) size: usize,
}

impl Dot {
    /// In pixels, where a plain dot has the diameter `usual`.
    pub(super) fn diameter(self, usual: f64) -> f64 {
        let own = usual * (1.0 + 0.4 * self.size as f64);
        match (self.stands_out, self.role) {
            (false, _) => own,
            (true, Role::Source) => 11.0,
            (true, _) => own.max(11.0),
        }
    }
}

pub(super) fn dots(dots: &[Dot], points: &[Point], usual: f64) -> Markup {
    let shapes = dots.iter().zip(points).map(|(&dot, &point)| (dot, point, format!("M{point}h0")));
    html! {
        @for (dot, paths) in merged(shapes) {
            g .{ "dot " (dot.role.class()) " c" (dot.colour) } .fixed[dot.stands_out]
                style=(format!("--size:{:.2}", dot.diameter(usual))) {
                (outlined(&paths))
            }
        }
    }
}

/// A link without a colour cannot matter. The most critical are drawn last.
pub(super) fn links(colours: &[Option<usize>], lines: &[Line]) -> Markup {
    let shapes =
        colours.iter().zip(lines).map(|(&colour, line)| (colour, line.middle(), line.path()));
    html! {
        @for (colour, paths) in merged(shapes) {
            g .{ "link c" (colour.unwrap_or(0)) } .idle[colour.is_none()] { @for path in paths.values() { path d=(path) {} } }
        }
    }
}

/// A small square for each device, which is hollow for an open tie.
pub(super) fn devices(network: &Network, lines: &[Line], usual: f64) -> Markup {
    let shapes = network.devices().map(|(edge, end, device)| {
        let at = lines[edge.index()].near(end);
        (device == Device::Tie, at, format!("M{at}h0"))
    });
    html! {
        @for (is_tie, paths) in merged(shapes) {
            g.device.tie[is_tie] style=(format!("--size:{:.2}", 0.7 * usual)) { (outlined(&paths)) }
        }
    }
}

/// A halo under each link of a plan, and a ring at each new device and source.
pub(super) fn plan(plan: &Upgrade, lines: &[Line], points: &[Point]) -> Markup {
    let shapes = plan.plan().iter().filter_map(|step| {
        let at = match step.change() {
            Change::Link { edge, .. } | Change::Renewal { edge, .. } => {
                return Some((false, lines[edge.index()].middle(), lines[edge.index()].path()));
            }
            Change::Device { edge, end, .. } => lines[edge.index()].near(end),
            Change::Source { vertex, .. } => points[vertex.index()],
            _ => return None,
        };
        Some((true, at, format!("M{at}h0")))
    });
    html! { @for (is_point, paths) in merged(shapes) { g.planned.at[is_point] { @for path in paths.values() { path d=(path) {} } } } }
}

fn outlined(paths: &BTreeMap<[usize; 2], String>) -> Markup {
    html! { @for class in ["rim", "face"] { g class=(class) { @for path in paths.values() { path d=(path) {} } } } }
}

/// The paths of each look, by tile.
fn merged<K: Ord>(
    shapes: impl Iterator<Item = (K, Point, String)>,
) -> BTreeMap<K, BTreeMap<[usize; 2], String>> {
    let mut looks = BTreeMap::<K, BTreeMap<_, String>>::new();
    for (look, Point { x, y }, path) in shapes {
        let tile = [x, y].map(|along| (along / TILE) as usize);
        looks.entry(look).or_default().entry(tile).or_default().push_str(&path);
    }
    looks
}
