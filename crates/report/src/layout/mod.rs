//! Where each vertex goes on the page.

use std::{collections::HashMap, ops::Add};

use netrel_bdd::Budget;
use netrel_graph::{Graph, Network, VertexId};

use super::{point::Point, stress};

pub(super) const WIDTH: f64 = 1000.0;
const MAX_HEIGHT: f64 = 760.0;
const MARGIN: Point = Point { x: 90.0, y: 28.0 };

#[derive(Clone, Copy)]
pub(super) enum Source {
    Coordinates { missing: usize },
    Computed { is_finished: bool },
}

pub(super) struct Layout {
    /// By vertex, in the page's units, with `y` growing downwards.
    pub(super) points: Vec<Point>,
    pub(super) height: f64,
    pub(super) source: Source,
}

impl Layout {
    pub(super) fn new(network: &Network, graph: &Graph, budget: &Budget) -> Self {
        let given: Vec<_> = network
            .vertices()
            .map(|(_, v)| v.position().map(|at| Point { x: at.x(), y: at.y() }))
            .collect();
        let missing = given.iter().filter(|point| point.is_none()).count();
        let extent = bounds(given.iter().flatten().copied());
        let usable =
            2 * missing < given.len() && (1e-12..1e150).contains(&(extent.1 - extent.0).length());
        let (mut points, source) = if usable {
            (projected(completed(graph, &given), extent), Source::Coordinates { missing })
        } else {
            let (points, is_finished) = stress::layout(graph, budget);
            (points, Source::Computed { is_finished })
        };
        let (low, high) = bounds(points.iter().copied());
        let (size, room) = (high - low, Point { x: WIDTH, y: MAX_HEIGHT } - MARGIN * 2.0);
        let scale = (room.x / size.x.max(1e-12)).min(room.y / size.y.max(1e-12));
        let corner = Point { x: (WIDTH - size.x * scale) / 2.0, y: MARGIN.y };
        for point in &mut points {
            *point = corner + (*point - low) * scale;
        }
        spread_coincident(&mut points);
        Self { points, height: size.y * scale + 2.0 * MARGIN.y, source }
    }
}

fn bounds(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let corners = points.map(|point| (point, point)).reduce(|(low, high), (point, _)| {
        (
            Point { x: low.x.min(point.x), y: low.y.min(point.y) },
            Point { x: high.x.max(point.x), y: high.y.max(point.y) },
        )
    });
    corners.unwrap_or_default()
}

/// Puts each vertex that has no coordinates near the middle of its neighbours.
fn completed(graph: &Graph, given: &[Option<Point>]) -> Vec<Point> {
    let (low, high) = bounds(given.iter().flatten().copied());
    let nudge = (high - low).length() / 70.0;
    let mut points: Vec<_> = given.iter().map(|point| point.unwrap_or(low)).collect();
    let known: Vec<_> = graph.vertices().filter(|vertex| given[vertex.index()].is_some()).collect();
    let outwards = graph.breadth_first(&known, |from, step| {
        points[step.neighbour.index()] = points[from.index()];
        true
    });
    let middle = |points: &[Point], vertex: VertexId| {
        let around = graph.incident(vertex).iter().map(|step| points[step.neighbour.index()]);
        around.fold(Point::default(), Add::add) * (graph.degree(vertex) as f64).recip()
    };
    for _ in 0..30 {
        for &vertex in &outwards[known.len()..] {
            points[vertex.index()] = middle(&points, vertex);
        }
    }
    for (index, point) in points.iter_mut().enumerate().filter(|&(index, _)| given[index].is_none())
    {
        *point = *point + Point::direction(index) * nudge;
    }
    points
}

/// Turns `y` downwards, and narrows what look like degrees of longitude as a map does.
fn projected(points: Vec<Point>, (low, high): (Point, Point)) -> Vec<Point> {
    let in_degrees = low.x >= -180.0 && high.x <= 180.0 && low.y >= -90.0 && high.y <= 90.0;
    let on_a_lattice = points.iter().all(|point| point.x.fract() == 0.0 && point.y.fract() == 0.0);
    let narrowing = if in_degrees && !on_a_lattice {
        low.y.midpoint(high.y).to_radians().cos().max(0.3)
    } else {
        1.0
    };
    points.into_iter().map(|point| Point { x: point.x * narrowing, y: -point.y }).collect()
}

/// Several sites in one city would otherwise hide one another and the links between them.
fn spread_coincident(points: &mut [Point]) {
    let step = (200.0 / (points.len() as f64).sqrt()).min(16.0);
    let mut earlier = HashMap::new();
    for point in points {
        let count = earlier.entry((point.x.to_bits(), point.y.to_bits())).or_insert(0);
        *point =
            *point + Point::direction(*count) * (step * (*count as f64).sqrt()).min(MARGIN.y - 6.0);
        *count += 1;
    }
}
