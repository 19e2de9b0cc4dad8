//! A value for every edge and vertex.

use std::ops::{Index, IndexMut};

use netrel_graph::{Component, EdgeId, VertexId};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ByComponent<T> {
    pub(crate) edges: Vec<T>,
    pub(crate) vertices: Vec<T>,
}

impl<T: Copy> ByComponent<T> {
    /// Gives `value` to this many vertices and edges, in the memory that is already held.
    pub(crate) fn reset(&mut self, [vertices, edges]: [usize; 2], value: T) {
        for (values, len) in [(&mut self.vertices, vertices), (&mut self.edges, edges)] {
            values.clear();
            values.resize(len, value);
        }
    }

    /// Drops the values beyond this many vertices and edges.
    pub(crate) fn truncate(&mut self, [vertices, edges]: [usize; 2]) {
        self.vertices.truncate(vertices);
        self.edges.truncate(edges);
    }

    /// The numbers of vertices and of edges.
    pub(crate) fn shape(&self) -> [usize; 2] {
        [self.vertices.len(), self.edges.len()]
    }

    pub(crate) fn get(&self, component: Component) -> Option<T> {
        match component {
            Component::Edge(edge) => self.edges.get(edge.index()).copied(),
            Component::Vertex(vertex) => self.vertices.get(vertex.index()).copied(),
        }
    }

    /// The edges, then the vertices.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (Component, T)> {
        let edges = (0..self.edges.len()).map(|index| EdgeId::new(index).into());
        let vertices = (0..self.vertices.len()).map(|index| VertexId::new(index).into());
        edges.chain(vertices).map(|component| (component, self[component]))
    }

    pub(crate) fn map<U>(&self, mut change: impl FnMut(Component, T) -> U) -> ByComponent<U> {
        let mut values = self.iter().map(|(component, value)| change(component, value));
        let edges = values.by_ref().take(self.edges.len()).collect();
        ByComponent { edges, vertices: values.collect() }
    }
}

impl<T> Index<Component> for ByComponent<T> {
    type Output = T;

    #[inline]
    fn index(&self, component: Component) -> &T {
        match component {
            Component::Edge(edge) => &self.edges[edge.index()],
            Component::Vertex(vertex) => &self.vertices[vertex.index()],
        }
    }
}

impl<T> IndexMut<Component> for ByComponent<T> {
    #[inline]
    fn index_mut(&mut self, component: Component) -> &mut T {
        match component {
            Component::Edge(edge) => &mut self.edges[edge.index()],
            Component::Vertex(vertex) => &mut self.vertices[vertex.index()],
        }
    }
}
