//! A layout in which distances on the page follow distances in hops.
//!
//! Each vertex is held by its nearest vertices and by a few far-flung pivots, so that the work
//! is linear, and moves by stress majorisation.

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Graph, VertexId};

use super::point::Point;

const PIVOTS: usize = 48;
const FEWEST_PIVOTS: usize = 8;
const NEAREST: usize = 24;
const ROUNDS: usize = 120;

/// A vertex that another should be `distance` from.
struct Spring {
    to: usize,
    distance: f64,
    weight: f64,
}

/// The points, and the limit that kept them from settling.
pub(super) fn layout(graph: &Graph, budget: &Budget) -> (Vec<Point>, Option<LimitError>) {
    let pivots = pivots(graph, budget);
    let mut points = first_guess(graph, &pivots);
    let stopped = settle(graph, &pivots, &mut points, budget).err();
    (points, stopped)
}

fn settle(
    graph: &Graph,
    pivots: &[(VertexId, Vec<f64>)],
    points: &mut [Point],
    budget: &Budget,
) -> Result<(), LimitError> {
    let mut lease = budget.lease();
    lease.resize(graph.vertex_count() * (pivots.len() + NEAREST) * size_of::<Spring>())?;
    let stands_for = graph.vertex_count() as f64 / pivots.len().max(1) as f64;
    let springs_of = |vertex: VertexId| -> Vec<Spring> {
        let far = pivots.iter().map(|(pivot, distances)| {
            (pivot.index(), distances[vertex.index()], stands_for.sqrt())
        });
        let near = nearest(graph, vertex)
            .into_iter()
            .map(|(other, distance)| (other.index(), distance, 1.0));
        let all = near.chain(far).filter(|&(to, ..)| to != vertex.index());
        all.map(|(to, distance, count)| Spring {
            to,
            distance,
            weight: count / (distance * distance),
        })
        .collect()
    };
    let springs = graph.vertices().map(|vertex| budget.check().map(|()| springs_of(vertex)));
    let springs = springs.collect::<Result<Vec<_>, _>>()?;
    for _ in 0..ROUNDS {
        budget.check()?;
        for (index, springs) in
            springs.iter().enumerate().filter(|(_, springs)| !springs.is_empty())
        {
            let (sum, weight) =
                springs.iter().fold((Point::default(), 0.0), |(sum, weight), spring| {
                    let anchor = points[spring.to];
                    let wanted = anchor + (points[index] - anchor).unit() * spring.distance;
                    (sum + wanted * spring.weight, weight + spring.weight)
                });
            points[index] = sum * weight.recip();
        }
    }
    Ok(())
}

/// Each pivot is the vertex furthest from those before it. It comes with its distances to all.
fn pivots(graph: &Graph, budget: &Budget) -> Vec<(VertexId, Vec<f64>)> {
    let mut from_pivots = distances(graph, VertexId::new(0));
    let mut pivots = Vec::new();
    while pivots.len() < PIVOTS.min(graph.vertex_count())
        && (pivots.len() < FEWEST_PIVOTS || budget.check().is_ok())
    {
        let furthest = graph
            .vertices()
            .max_by(|a, b| from_pivots[a.index()].total_cmp(&from_pivots[b.index()]));
        let pivot = furthest.unwrap_or(VertexId::new(0));
        let own = distances(graph, pivot);
        for (least, &distance) in from_pivots.iter_mut().zip(&own) {
            *least = if pivots.is_empty() { distance } else { least.min(distance) };
        }
        pivots.push((pivot, own));
    }
    pivots
}

/// Other components count as just beyond the far side of the largest that a lattice would be.
fn distances(graph: &Graph, start: VertexId) -> Vec<f64> {
    let mut distances = vec![f64::NAN; graph.vertex_count()];
    distances[start.index()] = 0.0;
    graph.breadth_first(&[start], |from, step| {
        distances[step.neighbour.index()] = distances[from.index()] + 1.0;
        true
    });
    let beyond =
        distances.iter().copied().fold((graph.vertex_count() as f64).sqrt(), f64::max) + 1.0;
    distances
        .into_iter()
        .map(|distance| if distance.is_nan() { beyond } else { distance })
        .collect()
}

fn nearest(graph: &Graph, start: VertexId) -> Vec<(VertexId, f64)> {
    let (mut found, mut next) = (vec![(start, 0.0)], 0);
    while let Some(&(vertex, distance)) = found.get(next) {
        for step in graph.incident(vertex).iter().take(NEAREST) {
            if found.len() <= NEAREST && found.iter().all(|&(other, _)| other != step.neighbour) {
                found.push((step.neighbour, distance + 1.0));
            }
        }
        next += 1;
    }
    found
}

/// The two main axes of the squared distances to the pivots, found by power iteration.
fn first_guess(graph: &Graph, pivots: &[(VertexId, Vec<f64>)]) -> Vec<Point> {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let centred = |mut values: Vec<f64>| {
        let mean = mean(&values);
        for value in &mut values {
            *value -= mean;
        }
        values
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let columns: Vec<_> =
        pivots.iter().map(|(_, far)| centred(far.iter().map(|d| d * d).collect())).collect();
    let mut axes = [const { Vec::new() }; 2];
    for axis in 0..2 {
        let mut values: Vec<_> =
            (0..graph.vertex_count()).map(|index| Point::direction(index * (axis + 1)).x).collect();
        for _ in 0..20 {
            let weights = centred(columns.iter().map(|column| dot(column, &values)).collect());
            let combined = |index: usize| {
                columns.iter().zip(&weights).map(|(column, weight)| column[index] * weight).sum()
            };
            values = (0..values.len()).map(combined).collect();
            let overlap = if axis == 0 { 0.0 } else { dot(&values, &axes[0]) };
            values.iter_mut().zip(&axes[0]).for_each(|(value, first)| *value -= overlap * first);
            let length = dot(&values, &values).sqrt().max(1e-9);
            values = values.into_iter().map(|value| value / length).collect();
        }
        axes[axis] = values;
    }
    let size = pivots.first().map_or(1.0, |(_, far)| mean(far))
        * (graph.vertex_count() as f64).sqrt()
        / 2.0;
    let point = |index: usize| {
        Point { x: axes[0][index], y: axes[1][index] } * size + Point::direction(index) * 0.1
    };
    (0..graph.vertex_count()).map(point).collect()
}
