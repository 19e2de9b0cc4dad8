//! The network that users build, read and ask about.

use std::ops::Index;

use crate::{
    Cause, Component, Edge, EdgeId, Ends, Graph, IdMap, Lifetime, NetworkError, Position,
    Probability, Vertex, VertexId, names::NameIndex, parts::Attributes, record::Asset, risk::Risks,
};

/// The most vertices, and the most edges. Both ends of every edge can then be numbered in a `u32`.
pub(crate) const CAPACITY: usize = 1 << 30;

/// A multigraph with named vertices, whose edges and vertices fail independently, apart from any
/// [risks](crate::Risk) that they share.
///
/// Parallel edges, self-loops and a mix of directed and undirected edges are all allowed.
/// Nothing is ever removed, so an id stays valid for as long as its network lives.
///
/// Indexing with an id of another network panics, as it does for a slice;
/// [`vertex`](Self::vertex) and [`edge`](Self::edge) do not.
///
/// Its `Debug` form is the Rust that rebuilds it, so a failing test's network can be pasted into another.
#[derive(Clone, Default)]
pub struct Network {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    by_name: NameIndex,
    demand_unit: Option<Box<str>>,
    pub(crate) risks: Risks,
}

impl Network {
    /// A network with no vertices.
    pub fn new() -> Self {
        Self::default()
    }

    /// A network of undirected edges between named vertices, which are added as they appear.
    ///
    /// ```
    /// let network = netrel_graph::Network::from_edges([("a", "b"), ("b", "c")])?;
    /// assert_eq!((network.vertex_count(), network.edge_count()), (3, 2));
    /// # Ok::<(), netrel_graph::NetworkError>(())
    /// ```
    ///
    /// # Errors
    /// If there are more edges or vertices than a network holds.
    pub fn from_edges<S: AsRef<str>>(
        edges: impl IntoIterator<Item = (S, S)>,
    ) -> Result<Self, NetworkError> {
        let mut network = Self::new();
        for (source, target) in edges {
            let source = network.ensure_vertex(source.as_ref())?;
            let target = network.ensure_vertex(target.as_ref())?;
            network.add_edge(source, target)?;
        }
        Ok(network)
    }

    /// A network of undirected edges between `vertex_count` vertices, whose ids and names are the
    /// numbers from 0.
    ///
    /// ```
    /// use netrel_graph::{Network, VertexId};
    ///
    /// let network = Network::from_indices(4, [(2, 0), (0, 1)])?;
    /// assert_eq!(network.find("2")?, VertexId::new(2));
    /// assert!(Network::from_indices(2, [(0, 2)]).is_err());
    /// # Ok::<(), netrel_graph::NetworkError>(())
    /// ```
    ///
    /// # Errors
    /// If an end is not below `vertex_count`, or there are more edges or vertices than a network holds.
    pub fn from_indices(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, NetworkError> {
        if vertex_count > CAPACITY {
            return Err(NetworkError::TooLarge);
        }
        let mut network = Self::new();
        for index in 0..vertex_count {
            network.add_vertex(&index.to_string())?;
        }
        for (a, b) in edges {
            network.add_edge(VertexId::new(a), VertexId::new(b))?;
        }
        Ok(network)
    }

    /// Gives back the memory that was set aside for more vertices and edges.
    pub fn shrink_to_fit(&mut self) {
        self.vertices.shrink_to_fit();
        self.edges.shrink_to_fit();
    }

    /// Adds a vertex.
    ///
    /// # Errors
    /// If the name is taken, or the network is full.
    pub fn add_vertex(&mut self, name: &str) -> Result<VertexId, NetworkError> {
        let next = self.vertex_count();
        let id = self.ensure_vertex(name)?;
        if id.index() == next {
            Ok(id)
        } else {
            Err(NetworkError::DuplicateVertex { name: name.to_owned() })
        }
    }

    /// The vertex of this name, which is added if there is none.
    ///
    /// # Errors
    /// If the network is full.
    pub fn ensure_vertex(&mut self, name: &str) -> Result<VertexId, NetworkError> {
        let hash = self.by_name.hash(name);
        if let Some(id) = self.by_name.find(hash, |id| self[id].name() == name) {
            return Ok(id);
        }
        if self.vertices.len() == CAPACITY {
            return Err(NetworkError::TooLarge);
        }
        let id = VertexId::new(self.vertices.len());
        let attributes = Attributes::default();
        self.vertices.push(Vertex { name: name.into(), position: None, attributes });
        self.by_name.insert(hash, id);
        Ok(id)
    }

    /// Adds an edge that works in both directions.
    ///
    /// # Errors
    /// If an end is not a vertex of this network, or the network is full.
    pub fn add_edge(&mut self, a: VertexId, b: VertexId) -> Result<EdgeId, NetworkError> {
        self.add_ends(Ends::new(a, b, false))
    }

    /// Adds an edge that leads from `source` to `target` only.
    ///
    /// # Errors
    /// If an end is not a vertex of this network, or the network is full.
    pub fn add_directed_edge(
        &mut self,
        source: VertexId,
        target: VertexId,
    ) -> Result<EdgeId, NetworkError> {
        self.add_ends(Ends::new(source, target, true))
    }

    fn add_ends(&mut self, ends: Ends) -> Result<EdgeId, NetworkError> {
        self.check(ends.source())?;
        self.check(ends.target())?;
        if self.edges.len() == CAPACITY {
            return Err(NetworkError::TooLarge);
        }
        self.edges.push(Edge { ends, attributes: Attributes::default() });
        Ok(EdgeId::new(self.edges.len() - 1))
    }

    /// Sets the chance that an edge or a vertex works, or that a risk has
    /// [not struck](Self::set_risk_probability).
    ///
    /// # Errors
    /// If the id is not of this network.
    pub fn set_probability(
        &mut self,
        cause: impl Into<Cause>,
        probability: Probability,
    ) -> Result<(), NetworkError> {
        match cause.into() {
            Cause::Component(own) => self.attributes_mut(own)?.probability = Some(probability),
            Cause::Risk(risk) => self.set_risk_probability(risk, probability)?,
        }
        Ok(())
    }

    /// Has an edge or a vertex never fail by itself, whatever probability and lifetime it had.
    /// Its shared risks and its segment can still take it down.
    ///
    /// # Errors
    /// If the component is not of this network.
    pub fn set_perfect(&mut self, component: impl Into<Component>) -> Result<(), NetworkError> {
        let (attributes, endless) =
            (self.attributes_mut(component.into())?, Lifetime::exponential(0.0)?);
        attributes.probability = Some(Probability::ONE);
        attributes.lifetime = attributes.lifetime.and(Some(endless));
        Ok(())
    }

    /// Sets how long an edge or a vertex lasts.
    ///
    /// # Errors
    /// If the component is not of this network.
    pub fn set_lifetime(
        &mut self,
        component: impl Into<Component>,
        lifetime: Lifetime,
    ) -> Result<(), NetworkError> {
        self.attributes_mut(component.into())?.lifetime = Some(lifetime);
        Ok(())
    }

    /// Sets the label of an edge or a vertex.
    ///
    /// # Errors
    /// If the component is not of this network.
    pub fn set_label(
        &mut self,
        component: impl Into<Component>,
        label: &str,
    ) -> Result<(), NetworkError> {
        self.attributes_mut(component.into())?.label = Some(label.into());
        Ok(())
    }

    /// Sets where a vertex is drawn.
    ///
    /// # Errors
    /// If the vertex is not of this network.
    pub fn set_position(
        &mut self,
        vertex: VertexId,
        position: Position,
    ) -> Result<(), NetworkError> {
        self.check(vertex)?;
        self.vertices[vertex.index()].position = Some(position);
        self.update_asset(vertex.into(), |asset| asset.is_geographic = false)
    }

    /// Sets what demands are measured in, such as `MW`, or `customers` if they are counts.
    pub fn set_demand_unit(&mut self, unit: &str) {
        self.demand_unit = Some(unit.into());
    }

    /// What the vertices' demands are measured in: a unit such as `MW` or `LPS`, or `customers`.
    pub fn demand_unit(&self) -> Option<&str> {
        self.demand_unit.as_deref()
    }

    /// Gives `probability` to every edge that has none, and returns how many those were.
    pub fn fill_edge_probabilities(&mut self, probability: Probability) -> usize {
        fill(self.edges.iter_mut().map(|edge| &mut edge.attributes.probability), probability)
    }

    /// Gives `probability` to every vertex that has none, and returns how many those were.
    pub fn fill_vertex_probabilities(&mut self, probability: Probability) -> usize {
        fill(self.vertices.iter_mut().map(|vertex| &mut vertex.attributes.probability), probability)
    }

    /// Gives `lifetime` to every edge that has none, and returns how many those were.
    pub fn fill_edge_lifetimes(&mut self, lifetime: Lifetime) -> usize {
        fill(self.edges.iter_mut().map(|edge| &mut edge.attributes.lifetime), lifetime)
    }

    /// Gives `lifetime` to every vertex that has none, and returns how many those were.
    pub fn fill_vertex_lifetimes(&mut self, lifetime: Lifetime) -> usize {
        fill(self.vertices.iter_mut().map(|vertex| &mut vertex.attributes.lifetime), lifetime)
    }

    pub(crate) fn update_asset(
        &mut self,
        component: Component,
        change: impl FnOnce(&mut Asset),
    ) -> Result<(), NetworkError> {
        self.attributes_mut(component).map(|attributes| attributes.update_asset(change))
    }

    pub(crate) fn attributes_mut(
        &mut self,
        component: Component,
    ) -> Result<&mut Attributes, NetworkError> {
        self.check(component)?;
        Ok(match component {
            Component::Edge(edge) => &mut self.edges[edge.index()].attributes,
            Component::Vertex(vertex) => &mut self.vertices[vertex.index()].attributes,
        })
    }

    /// Confirms that an id is one of this network's.
    ///
    /// # Errors
    /// If it is not.
    pub fn check(&self, cause: impl Into<Cause>) -> Result<(), NetworkError> {
        match cause.into() {
            Cause::Component(Component::Edge(id)) if self.edge(id).is_some() => Ok(()),
            Cause::Component(Component::Vertex(id)) if self.vertex(id).is_some() => Ok(()),
            Cause::Component(unknown) => Err(NetworkError::UnknownComponent(unknown)),
            Cause::Risk(id) => self.risk(id).map(drop).ok_or(NetworkError::UnknownRisk(id)),
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number of edges, self-loops and parallel edges included.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Whether any edge is directed.
    pub fn is_directed(&self) -> bool {
        self.edges.iter().any(Edge::is_directed)
    }

    /// The vertex with this id.
    pub fn vertex(&self, id: VertexId) -> Option<&Vertex> {
        self.vertices.get(id.index())
    }

    /// The edge with this id.
    pub fn edge(&self, id: EdgeId) -> Option<&Edge> {
        self.edges.get(id.index())
    }

    /// The chance that an edge or a vertex works, or that a risk has not struck, if it is of this
    /// network and has one.
    pub fn probability(&self, cause: impl Into<Cause>) -> Option<Probability> {
        match cause.into() {
            Cause::Component(Component::Edge(edge)) => self.edge(edge)?.probability(),
            Cause::Component(Component::Vertex(vertex)) => self.vertex(vertex)?.probability(),
            Cause::Risk(risk) => self.risk(risk)?.probability(),
        }
    }

    /// The vertex with exactly this name. [`find`](Self::find) also tries labels.
    pub fn vertex_named(&self, name: &str) -> Option<VertexId> {
        self.by_name.find(self.by_name.hash(name), |id| self[id].name() == name)
    }

    /// The vertices, in the order they were added.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = (VertexId, &Vertex)> + Clone {
        self.vertices.iter().enumerate().map(|(index, vertex)| (VertexId::new(index), vertex))
    }

    /// The edges, in the order they were added.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (EdgeId, &Edge)> + Clone {
        self.edges.iter().enumerate().map(|(index, edge)| (EdgeId::new(index), edge))
    }

    /// The id of every vertex: the terminals of an all-terminal question.
    pub fn all_vertices(&self) -> Vec<VertexId> {
        (0..self.vertex_count()).map(VertexId::new).collect()
    }

    /// The bare structure with the same ids, built in linear time.
    pub fn graph(&self) -> Graph {
        Graph::new(self.vertex_count(), self.edges.iter().map(|edge| edge.ends).collect())
    }

    /// A copy of some vertices and edges with all they carry, numbered in the order given.
    /// The edges' ends must be among the vertices.
    pub(crate) fn extract(
        &self,
        vertices: &[VertexId],
        edges: &[EdgeId],
    ) -> Result<Self, NetworkError> {
        let mut part = Self { demand_unit: self.demand_unit.clone(), ..Self::new() };
        for &vertex in vertices {
            self.check(vertex)?;
            let copy = part.add_vertex(self[vertex].name())?;
            part.vertices[copy.index()].clone_from(&self[vertex]);
        }
        for &edge in edges {
            self.check(edge)?;
            let edge = &self[edge];
            let source = part.ensure_vertex(self[edge.source()].name())?;
            let target = part.ensure_vertex(self[edge.target()].name())?;
            let ends = Ends::new(source, target, edge.is_directed());
            part.edges.push(Edge { ends, attributes: edge.attributes.clone() });
        }
        if self.risks().len() > 0 {
            let places: IdMap<_, _> =
                edges.iter().enumerate().map(|(place, &edge)| (edge, EdgeId::new(place))).collect();
            part.risks = self.risks.renumbered(|member| match member {
                Component::Edge(edge) => places.get(&edge).copied().map(Into::into),
                Component::Vertex(vertex) => part.vertex_named(self[vertex].name()).map(Into::into),
            });
        }
        Ok(part)
    }
}

pub(crate) fn fill<'a, T: Copy + 'a>(
    places: impl Iterator<Item = &'a mut Option<T>>,
    value: T,
) -> usize {
    let mut filled = 0;
    for place in places.filter(|place| place.is_none()) {
        *place = Some(value);
        filled += 1;
    }
    filled
}

impl PartialEq for Network {
    fn eq(&self, other: &Self) -> bool {
        self.vertices == other.vertices
            && self.edges == other.edges
            && self.risks == other.risks
            && self.demand_unit == other.demand_unit
    }
}

impl Index<VertexId> for Network {
    type Output = Vertex;

    fn index(&self, id: VertexId) -> &Vertex {
        &self.vertices[id.index()]
    }
}

impl Index<EdgeId> for Network {
    type Output = Edge;

    fn index(&self, id: EdgeId) -> &Edge {
        &self.edges[id.index()]
    }
}
