//! A layout in which distances on the page follow distances in hops.
//!
//! Each vertex is held by its nearest vertices and by a few far-flung pivots, so that the work
//! is linear, and moves by stress majorisation.

use std::array;

use netrel_bdd::{Budget, LimitError};
use netrel_graph::{Graph, VertexId};

use super::point::Point;

const PIVOTS: usize = 48;
const FEWEST_PIVOTS: usize = 8;
const NEAREST: usize = 24;
const ROUNDS: usize = 120;

/// What the work holds for each vertex: its distances, and a few coordinates besides.
pub(crate) const VERTEX_BYTES: usize =
    PIVOTS * size_of::<f32>() + size_of::<Neighbourhood>() + 4 * size_of::<Point>();

struct Pivot {
    vertex: VertexId,
    /// By vertex.
    distances: Vec<f32>,
}

/// The vertices nearest to one, with their distances. It fills spare places itself.
type Neighbourhood = [(VertexId, f32); NEAREST];

/// The points, and the limit that kept them from settling.
pub(super) fn layout(graph: &Graph, budget: &Budget) -> (Vec<Point>, Option<LimitError>) {
    let pivots = pivots(graph, budget);
    let mut points = first_guess(graph, &pivots);
    let stopped = settle(graph, &pivots, &mut points, budget).err();
    (points, stopped)
}

fn settle(
    graph: &Graph,
    pivots: &[Pivot],
    points: &mut [Point],
    budget: &Budget,
) -> Result<(), LimitError> {
    let pivot_pull = (graph.vertex_count() as f64 / pivots.len().max(1) as f64).sqrt();
    let mut neighbourhoods = Vec::with_capacity(graph.vertex_count());
    for vertex in graph.vertices() {
        budget.check()?;
        neighbourhoods.push(nearest(graph, vertex));
    }
    for _ in 0..ROUNDS {
        budget.check()?;
        for (index, neighbourhood) in neighbourhoods.iter().enumerate() {
            let near = neighbourhood.iter().map(|&(other, distance)| (other, distance, 1.0));
            let far = pivots.iter().map(|pivot| (pivot.vertex, pivot.distances[index], pivot_pull));
            let springs = near.chain(far).filter(|&(other, ..)| other.index() != index);
            let (sum, total) =
                springs.fold((Point::default(), 0.0), |(sum, total), (other, distance, pull)| {
                    let (anchor, distance) = (points[other.index()], f64::from(distance));
                    let wanted = anchor + (points[index] - anchor).unit() * distance;
                    let weight = pull / (distance * distance);
                    (sum + wanted * weight, total + weight)
                });
            if total > 0.0 {
                points[index] = sum * total.recip();
            }
        }
    }
    Ok(())
}

/// Each pivot is the vertex furthest from those before it.
fn pivots(graph: &Graph, budget: &Budget) -> Vec<Pivot> {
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
        pivots.push(Pivot { vertex: pivot, distances: own });
    }
    pivots
}

/// Other components count as just beyond the far side of the largest that a lattice would be.
fn distances(graph: &Graph, start: VertexId) -> Vec<f32> {
    let mut distances = vec![f32::NAN; graph.vertex_count()];
    distances[start.index()] = 0.0;
    graph.breadth_first(&[start], |from, step| {
        distances[step.neighbour.index()] = distances[from.index()] + 1.0;
        true
    });
    let beyond =
        distances.iter().copied().fold((graph.vertex_count() as f32).sqrt(), f32::max) + 1.0;
    distances
        .into_iter()
        .map(|distance| if distance.is_nan() { beyond } else { distance })
        .collect()
}

fn nearest(graph: &Graph, start: VertexId) -> Neighbourhood {
    let (mut found, mut next) = (vec![(start, 0.0)], 0);
    while let Some(&(vertex, distance)) = found.get(next) {
        for step in graph.incident(vertex).iter().take(NEAREST) {
            if found.len() <= NEAREST && found.iter().all(|&(other, _)| other != step.neighbour) {
                found.push((step.neighbour, distance + 1.0));
            }
        }
        next += 1;
    }
    array::from_fn(|place| found.get(place + 1).copied().unwrap_or((start, 0.0)))
}

/// The two main axes of the squared distances to the pivots, found by power iteration.
fn first_guess(graph: &Graph, pivots: &[Pivot]) -> Vec<Point> {
    let count = graph.vertex_count() as f64;
    let centred = |mut values: Vec<f64>| {
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        for value in &mut values {
            *value -= mean;
        }
        values
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    // The centred squares are worked out at each use, as keeping them would treble the memory.
    let square = |distance: &f32| f64::from(*distance).powi(2);
    let means: Vec<_> = pivots
        .iter()
        .map(|pivot| pivot.distances.iter().map(square).sum::<f64>() / count)
        .collect();
    let columns = || {
        let columns = pivots.iter().zip(&means);
        columns.map(|(pivot, mean)| pivot.distances.iter().map(move |far| square(far) - mean))
    };
    let mut axes = [const { Vec::new() }; 2];
    for axis in 0..2 {
        let mut values: Vec<_> =
            (0..graph.vertex_count()).map(|index| Point::direction(index * (axis + 1)).x).collect();
        for _ in 0..20 {
            let weights = columns().map(|column| column.zip(&values).map(|(a, b)| a * b).sum());
            let weights = centred(weights.collect());
            values.fill(0.0);
            for (column, weight) in columns().zip(weights) {
                values.iter_mut().zip(column).for_each(|(value, own)| *value += own * weight);
            }
            let overlap = if axis == 0 { 0.0 } else { dot(&values, &axes[0]) };
            values.iter_mut().zip(&axes[0]).for_each(|(value, first)| *value -= overlap * first);
            let length = dot(&values, &values).sqrt().max(1e-9);
            values = values.into_iter().map(|value| value / length).collect();
        }
        axes[axis] = values;
    }
    let mean_distance =
        |pivot: &Pivot| pivot.distances.iter().copied().map(f64::from).sum::<f64>() / count;
    let size = pivots.first().map_or(1.0, mean_distance) * count.sqrt() / 2.0;
    let point = |index: usize| {
        Point { x: axes[0][index], y: axes[1][index] } * size + Point::direction(index) * 0.1
    };
    (0..graph.vertex_count()).map(point).collect()
}
