//! Standard networks. Vertices are named by their index, and nothing has a probability yet.
//!
//! ```
//! let grid = netrel_graph::generate::grid(3, 4)?;
//! assert_eq!((grid.vertex_count(), grid.edge_count()), (12, 17));
//! # Ok::<(), netrel_graph::NetworkError>(())
//! ```

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

use crate::{IdMap, Network, NetworkError, Position, VertexId, network::CAPACITY};

/// A lattice, numbered along the rows. Each vertex's edge to the right precedes its edge down.
///
/// # Errors
/// If it would have more vertices or edges than a network holds.
pub fn grid(rows: usize, columns: usize) -> Result<Network, NetworkError> {
    let count = rows.saturating_mul(columns);
    let edges = (0..count).flat_map(|v| {
        let right = (v % columns + 1 < columns).then_some((v, v + 1));
        right.into_iter().chain((v + columns < count).then_some((v, v + columns)))
    });
    let mut network = numbered(count, count.saturating_mul(2), edges)?;
    place(&mut network, |v| ((v % columns) as f64, (rows - 1 - v / columns) as f64))?;
    Ok(network)
}

/// A cycle. With two vertices it has two parallel edges, and with one a self-loop.
///
/// # Errors
/// If it would have more vertices than a network holds.
pub fn ring(vertices: usize) -> Result<Network, NetworkError> {
    numbered(vertices, vertices, (0..vertices).map(|v| (v, (v + 1) % vertices)))
}

/// An edge between every two vertices.
///
/// # Errors
/// If it would have more edges than a network holds.
pub fn complete(vertices: usize) -> Result<Network, NetworkError> {
    let edges = (0..vertices).flat_map(|u| (u + 1..vertices).map(move |v| (u, v)));
    numbered(vertices, vertices.saturating_mul(vertices) / 2, edges)
}

/// An edge between every two numbers below `2^dimensions` that differ in one bit.
///
/// # Errors
/// If it would have more vertices or edges than a network holds.
pub fn hypercube(dimensions: u32) -> Result<Network, NetworkError> {
    let count = 2usize.saturating_pow(dimensions);
    let edges = (0..count).flat_map(|u| (0..dimensions).map(move |bit| (u, u | 1 << bit)));
    numbered(count, (count / 2).saturating_mul(dimensions as usize), edges.filter(|(u, v)| u != v))
}

/// Points drawn uniformly from the unit square, joined where at most `radius` apart.
///
/// The same seed gives the same network on every platform.
///
/// # Errors
/// If `radius` is negative or not a number, or the network would be too large.
pub fn random_geometric(vertices: usize, radius: f64, seed: u64) -> Result<Network, NetworkError> {
    NetworkError::require(radius >= 0.0, "radius", radius, "a number, 0 or more")?;
    let mut network = numbered(vertices, 0, [])?;
    let mut random = Pcg64::seed_from_u64(seed);
    let mut coordinate = || (random.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
    let points: Vec<_> = (0..vertices).map(|_| (coordinate(), coordinate())).collect();
    place(&mut network, |v| points[v])?;

    // Neighbours lie in adjoining cells, so the work follows the number of edges.
    let side = radius.max(1e-6);
    let mut cells: IdMap<(i32, i32), Vec<usize>> = IdMap::default();
    for (v, &(x, y)) in points.iter().enumerate() {
        let (column, row) = ((x / side) as i32, (y / side) as i32);
        let around =
            (column - 1..=column + 1).flat_map(|c| (row - 1..=row + 1).map(move |r| (c, r)));
        for &u in around.filter_map(|cell| cells.get(&cell)).flatten() {
            let (dx, dy) = (points[u].0 - x, points[u].1 - y);
            if dx * dx + dy * dy <= radius * radius {
                network.add_edge(VertexId::new(u), VertexId::new(v))?;
            }
        }
        cells.entry((column, row)).or_default().push(v);
    }
    Ok(network)
}

fn numbered(
    vertices: usize,
    most_edges: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Result<Network, NetworkError> {
    if vertices.max(most_edges) > CAPACITY {
        return Err(NetworkError::TooLarge);
    }
    let mut network = Network::new();
    for v in 0..vertices {
        network.add_vertex(&v.to_string())?;
    }
    for (u, v) in edges {
        network.add_edge(VertexId::new(u), VertexId::new(v))?;
    }
    Ok(network)
}

fn place(network: &mut Network, at: impl Fn(usize) -> (f64, f64)) -> Result<(), NetworkError> {
    (0..network.vertex_count()).try_for_each(|v| {
        let (x, y) = at(v);
        network.set_position(VertexId::new(v), Position::new(x, y)?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_follow_the_formulas() -> Result<(), NetworkError> {
        let size = |network: Network| (network.vertex_count(), network.edge_count());
        assert_eq!(size(grid(0, 5)?), (0, 0));
        assert_eq!(size(ring(7)?), (7, 7));
        assert_eq!(size(complete(6)?), (6, 15));
        assert_eq!(size(hypercube(4)?), (16, 32));
        assert_eq!(hypercube(200), Err(NetworkError::TooLarge));
        Ok(())
    }

    #[test]
    fn geometric_edges_are_exactly_the_close_pairs() -> Result<(), NetworkError> {
        let network = random_geometric(80, 0.2, 7)?;
        let points: Vec<_> = network.vertices().filter_map(|(_, v)| v.position()).collect();
        let pairs = (0..80).flat_map(|u| (0..u).map(move |v| (u, v)));
        let close = pairs.filter(|&(u, v)| {
            (points[u].x() - points[v].x()).hypot(points[u].y() - points[v].y()) <= 0.2
        });
        assert_eq!(network.edge_count(), close.count());
        assert_eq!(network, random_geometric(80, 0.2, 7)?);
        assert_ne!(network, random_geometric(80, 0.2, 8)?);
        Ok(())
    }
}
