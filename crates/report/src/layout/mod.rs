//! Where each vertex goes on the page.

mod point;
mod stress;

use std::{collections::HashMap, ops::Add};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Graph, Network, VertexId};

pub(crate) use point::Point;
pub(crate) use stress::VERTEX_BYTES;

pub(crate) const WIDTH: f64 = 1000.0;
const MAX_HEIGHT: f64 = 760.0;
const MARGIN: Point = Point { x: 60.0, y: 32.0 };

#[derive(Clone, Copy, Debug)]
pub(crate) enum Basis {
    Coordinates { missing: usize },
    Computed,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// By vertex, in the page's units, with `y` growing downwards.
    pub(crate) points: Vec<Point>,
    pub(crate) height: f64,
    pub(crate) basis: Basis,
    /// The limit that left the points rough.
    pub(crate) stopped: Option<LimitError>,
}

impl Layout {
    /// The caller sees to it that there are [`VERTEX_BYTES`] for each vertex.
    pub(crate) fn new(network: &Network, budget: &Budget) -> Self {
        let graph = &network.graph();
        let given: Vec<_> = network
            .vertices()
            .map(|(_, v)| v.position().map(|at| Point { x: at.x(), y: at.y() }))
            .collect();
        let missing = given.iter().filter(|point| point.is_none()).count();
        let extent = bounds(given.iter().flatten().copied());
        let usable =
            2 * missing < given.len() && (1e-12..1e150).contains(&(extent.1 - extent.0).length());
        let (mut points, stopped, basis) = if usable {
            let (points, stopped) = completed(graph, &given, budget);
            (projected(points, extent), stopped, Basis::Coordinates { missing })
        } else {
            let (points, stopped) = stress::layout(graph, budget);
            (points, stopped, Basis::Computed)
        };
        let (low, high) = bounds(points.iter().copied());
        let (size, room) = (high - low, Point { x: WIDTH, y: MAX_HEIGHT } - MARGIN * 2.0);
        let scale = (room.x / size.x.max(1e-12)).min(room.y / size.y.max(1e-12));
        let corner = Point { x: (WIDTH - size.x * scale) / 2.0, y: MARGIN.y };
        for point in &mut points {
            *point = corner + (*point - low) * scale;
        }
        spread_coincident(&mut points);
        Self { points, height: size.y * scale + 2.0 * MARGIN.y, basis, stopped }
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
fn completed(
    graph: &Graph,
    given: &[Option<Point>],
    budget: &Budget,
) -> (Vec<Point>, Option<LimitError>) {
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
    let placed = &outwards[known.len()..];
    let stopped = (0..if placed.is_empty() { 0 } else { 30 }).find_map(|_| {
        for &vertex in placed {
            points[vertex.index()] = middle(&points, vertex);
        }
        budget.check().err()
    });
    for (index, point) in points.iter_mut().enumerate().filter(|&(index, _)| given[index].is_none())
    {
        *point = *point + Point::direction(index) * nudge;
    }
    (points, stopped)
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

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use netrel_bdd::{Limit, Limits};

    use super::*;

    #[test]
    fn with_no_time_every_vertex_still_gets_a_place() -> Result<(), netrel_graph::NetworkError> {
        let budget = Budget::start(&Limits::new().time(Duration::ZERO));
        let path = Network::from_edges((0..80).map(|v| (v.to_string(), (v + 1).to_string())))?;
        let Layout { points, stopped, .. } = Layout::new(&path, &budget);
        assert_eq!(stopped.map(|stop| stop.limit()), Some(Limit::Time(Duration::ZERO)));
        assert_eq!(points.iter().filter(|point| (0.0..WIDTH).contains(&point.x)).count(), 81);
        Ok(())
    }
}
