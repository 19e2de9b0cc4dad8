//! The parts of a network that go down together.

use crate::{Component, EdgeId, End, Network, SegmentId, VertexId};

/// A network's segments: the sets of edges and vertices that are joined through ends with no
/// [`Device`](crate::Device). A fault in any member takes down the whole segment.
///
/// Segments are numbered by their first vertex, and those that are one edge alone come last.
/// The methods panic on an id that is out of range, as indexing a slice does.
///
/// ```
/// use netrel_graph::{Device, EdgeId, End, Network, Segments};
///
/// let mut street = Network::from_edges([("tank", "a"), ("a", "b"), ("b", "c")])?;
/// street.set_device(EdgeId::new(0), End::Source, Device::Valve)?;
/// street.set_device(EdgeId::new(2), End::Source, Device::Valve)?;
/// let segments = Segments::new(&street);
/// let middle = segments.of(street.find("a")?);
/// assert_eq!((segments.count(), segments.members(middle).len()), (3, 4));
/// assert_eq!(segments.boundary(middle), [0, 2].map(|edge| (EdgeId::new(edge), End::Source)));
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segments {
    of_vertices: Vec<SegmentId>,
    of_edges: Vec<SegmentId>,
    members: Lists<Component>,
    boundaries: Lists<(EdgeId, End)>,
}

impl Segments {
    /// Finds them in about linear time. With no device anywhere, each component is a segment.
    pub fn new(network: &Network) -> Self {
        let is_bare = !network.has_devices();
        Self::bounded_by(network, |edge, end| is_bare || network[edge].device(end).is_some())
    }

    /// The segments if just some ends stopped a fault. Counting only breakers and fuses, for
    /// example, gives the zones of protection.
    pub fn bounded_by(network: &Network, stops: impl Fn(EdgeId, End) -> bool) -> Self {
        let solid_ends = |edge| End::BOTH.into_iter().filter(|&end| !stops(edge, end)).count();
        let links = network.edges().filter(|&(id, _)| solid_ends(id) == 2);
        let (of_vertices, mut count) =
            connected(network.vertex_count(), links.map(|(_, edge)| edge.ends.both()));
        let segment_of_edge = |(id, edge): (EdgeId, &crate::Edge)| {
            let solid = End::BOTH.into_iter().find(|&end| !stops(id, end));
            count += usize::from(solid.is_none());
            solid.map_or(SegmentId::new(count - 1), |end| of_vertices[edge.vertex(end).index()])
        };
        let of_edges: Vec<_> = network.edges().map(segment_of_edge).collect();

        let edges = network.edges().map(|(id, _)| (of_edges[id.index()], id.into()));
        let vertices = network.vertices().map(|(id, _)| (of_vertices[id.index()], id.into()));
        let sides = network.edges().flat_map(|(id, edge)| {
            let (own, of_vertices) = (of_edges[id.index()], &of_vertices);
            End::BOTH.into_iter().flat_map(move |end| {
                let other = of_vertices[edge.vertex(end).index()];
                [own, other].into_iter().filter(move |_| own != other).map(move |s| (s, (id, end)))
            })
        });
        let (members, boundaries) =
            (Lists::new(count, &edges.chain(vertices)), Lists::new(count, &sides));
        Self { of_vertices, of_edges, members, boundaries }
    }

    /// The number of segments.
    pub fn count(&self) -> usize {
        self.members.starts.len() - 1
    }

    /// The segments, by increasing id.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = SegmentId> + Clone + use<> {
        (0..self.count()).map(SegmentId::new)
    }

    /// The segment that an edge or a vertex lies in.
    pub fn of(&self, component: impl Into<Component>) -> SegmentId {
        match component.into() {
            Component::Edge(edge) => self.of_edges[edge.index()],
            Component::Vertex(vertex) => self.of_vertices[vertex.index()],
        }
    }

    /// A segment's edges and then its vertices, each by increasing id.
    pub fn members(&self, segment: SegmentId) -> &[Component] {
        self.members.get(segment)
    }

    /// The places of the devices that isolate a segment. One with the segment on both sides is
    /// not among them.
    pub fn boundary(&self, segment: SegmentId) -> &[(EdgeId, End)] {
        self.boundaries.get(segment)
    }
}

/// Numbers the sets of vertices that `links` join, by their first vertex, and counts them.
fn connected(count: usize, links: impl Iterator<Item = [VertexId; 2]>) -> (Vec<SegmentId>, usize) {
    // Each vertex points to an earlier one of its set, or to itself if it is the first.
    let mut earlier: Vec<_> = (0..count).collect();
    for ends in links {
        let [a, b] = ends.map(|end| {
            let mut at = end.index();
            while earlier[at] != at {
                earlier[at] = earlier[earlier[at]];
                at = earlier[at];
            }
            at
        });
        earlier[a.max(b)] = a.min(b);
    }
    let (mut numbers, mut sets) = (Vec::with_capacity(count), 0);
    for (vertex, &before) in earlier.iter().enumerate() {
        numbers.push(if before == vertex { SegmentId::new(sets) } else { numbers[before] });
        sets += usize::from(before == vertex);
    }
    (numbers, sets)
}

/// A list for each segment, all in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Lists<T> {
    /// Where each list begins, and at last where they all end.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    fn new(count: usize, entries: &(impl Iterator<Item = (SegmentId, T)> + Clone)) -> Self {
        let mut starts = vec![0; count + 1];
        entries.clone().for_each(|(segment, _)| starts[segment.index() + 1] += 1);
        for index in 0..count {
            starts[index + 1] += starts[index];
        }
        let mut items: Vec<_> = entries.clone().map(|(_, item)| item).collect();
        let mut next = starts.clone();
        for (segment, item) in entries.clone() {
            items[next[segment.index()]] = item;
            next[segment.index()] += 1;
        }
        Self { starts, items }
    }

    fn get(&self, segment: SegmentId) -> &[T] {
        &self.items[self.starts[segment.index()]..self.starts[segment.index() + 1]]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Device, NetworkError};

    #[test]
    fn a_valve_in_a_loop_isolates_nothing_by_itself() -> Result<(), NetworkError> {
        let mut ring = Network::from_edges([("a", "b"), ("b", "c"), ("c", "a")])?;
        assert_eq!(Segments::new(&ring).count(), 6);
        let edge = EdgeId::new(1);
        ring.set_device(edge, End::Source, Device::Valve)?;
        let whole = Segments::new(&ring);
        assert_eq!((whole.count(), whole.boundary(whole.of(edge))), (1, &[][..]));
        ring.set_device(edge, End::Target, Device::Valve)?;
        let parted = Segments::new(&ring);
        assert_eq!(parted.members(SegmentId::new(1)), [edge.into()]);
        assert!(parted.ids().all(|id| parted.boundary(id) == End::BOTH.map(|end| (edge, end))));
        Ok(())
    }
}
