//! Making one variable of each segment.
//!
//! While a segment is up, the vertices that its two-way edges join are as good as one. They are
//! merged into the first of them, which then fails for the whole segment. The others are left without
//! edges, the edges between them become self-loops, and the edges that lead out become perfect.
//!
//! One-way edges can leave a segment with several such vertices. It then fails by a stand-in that
//! takes them all down, as a shared risk does.

use netrel_graph::{Component, Network, SegmentId, Segments, VertexId};

use crate::engine::{by_component::ByComponent, risks::Risks};

pub(super) struct Merging {
    segments: Segments,
    /// What each of the caller's vertices is merged into.
    images: Vec<VertexId>,
    /// The segment that each variable fails for.
    carried: ByComponent<Option<SegmentId>>,
    first_stand_in: usize,
}

impl Merging {
    /// Stand-ins are numbered from `first_stand_in`.
    pub(super) fn new(network: &Network, first_stand_in: usize) -> Self {
        let segments = Segments::new(network);
        let two_way = network.is_directed().then(|| {
            Segments::bounded_by(network, |edge, end| {
                network[edge].is_directed() || network[edge].device(end).is_some()
            })
        });
        let two_way = two_way.as_ref().unwrap_or(&segments);
        let mut firsts = vec![None; two_way.count()];
        let image = |(id, _)| *firsts[two_way.of(id).index()].get_or_insert(id);
        let images = network.vertices().map(image).collect();

        let mut carried = ByComponent::default();
        carried.reset([first_stand_in, network.edge_count()], None);
        let mut this = Self { segments, images, carried, first_stand_in };
        for segment in this.segments.ids() {
            let parts: Vec<_> = this.parts(segment).take(2).collect();
            match parts[..] {
                [only] => this.carried[only] = Some(segment),
                _ => this.carried.vertices.push(Some(segment)),
            }
        }
        this
    }

    /// What is left of a segment: its merged vertices or, if it has none, its one edge.
    fn parts(&self, segment: SegmentId) -> impl Iterator<Item = Component> {
        let members = self.segments.members(segment);
        members.iter().copied().filter(|&member| match member {
            Component::Vertex(vertex) => self.image(vertex) == vertex,
            Component::Edge(_) => members.len() == 1,
        })
    }

    pub(super) fn image(&self, vertex: VertexId) -> VertexId {
        self.images[vertex.index()]
    }

    pub(super) fn stand_ins(&self) -> usize {
        self.carried.vertices.len() - self.first_stand_in
    }

    /// Those of the segment that `variable` fails for, if there is one.
    pub(super) fn members(&self, variable: Component) -> &[Component] {
        self.carried.get(variable).flatten().map_or(&[], |segment| self.segments.members(segment))
    }

    /// What the segments' stand-ins take down.
    pub(super) fn risks(&self) -> Risks {
        let mut risks = Risks::default();
        for (index, &segment) in self.carried.vertices.iter().enumerate().skip(self.first_stand_in)
        {
            let parts = segment.into_iter().flat_map(|segment| self.parts(segment));
            parts.for_each(|part| risks.add(part, VertexId::new(index)));
        }
        risks
    }

    /// What goes down with some of the caller's components, without repeats.
    pub(super) fn struck(
        &self,
        members: impl Iterator<Item = Component>,
    ) -> impl Iterator<Item = Component> {
        let mut segments: Vec<_> = members.map(|member| self.segments.of(member)).collect();
        segments.sort_unstable();
        segments.dedup();
        segments.into_iter().flat_map(|segment| self.parts(segment))
    }
}
