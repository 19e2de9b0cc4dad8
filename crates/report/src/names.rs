//! What the page calls each vertex, link and risk.

use std::{collections::HashMap, hash::Hash};

use netrel_graph::{Cause, Component, Edge, EdgeId, Network, VertexId};

use crate::words::{list, whole};

/// The most vertices that are listed by name.
const ROLL: usize = 12;

pub(crate) struct Names<'a> {
    network: &'a Network,
    namesakes: HashMap<&'a str, usize>,
    parallels: HashMap<[VertexId; 2], usize>,
}

fn tally<T: Eq + Hash>(items: impl Iterator<Item = T>) -> HashMap<T, usize> {
    let mut counts = HashMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

fn pair(edge: &Edge) -> [VertexId; 2] {
    [edge.source().min(edge.target()), edge.source().max(edge.target())]
}

impl<'a> Names<'a> {
    pub(crate) fn new(network: &'a Network) -> Self {
        let namesakes = tally(network.vertices().map(|(_, vertex)| vertex.short_name()));
        Self { network, namesakes, parallels: tally(network.edges().map(|(_, edge)| pair(edge))) }
    }

    /// By its label alone, if that tells it from all others.
    fn briefly(&self, vertex: VertexId) -> String {
        match self.network[vertex].short_name() {
            short if self.namesakes[short] == 1 => short.to_owned(),
            _ => self.network.describe(vertex),
        }
    }

    /// A bare number would not read as a name there.
    pub(crate) fn in_sentence(&self, vertex: VertexId) -> String {
        match self.briefly(vertex) {
            name if name.chars().any(char::is_alphabetic) => name,
            name => format!("{} {name}", self.kind(vertex)),
        }
    }

    fn kind(&self, vertex: VertexId) -> &str {
        self.network[vertex].kind().unwrap_or("node")
    }

    /// With what it is, and with its own id if it has one.
    pub(crate) fn in_full(&self, cause: Cause) -> String {
        match cause {
            Cause::Risk(id) => format!("shared risk {}", self.network[id].name()),
            Cause::Component(Component::Vertex(id)) => {
                format!("{} {}", self.kind(id), self.network.describe(id))
            }
            Cause::Component(Component::Edge(id)) => self.link(id),
        }
    }

    fn link(&self, id: EdgeId) -> String {
        let edge = &self.network[id];
        let [from, to] = [edge.source(), edge.target()].map(|end| self.briefly(end));
        let ends = format!("{from} {} {to}", if edge.is_directed() { '→' } else { '–' });
        let kind = edge.kind().unwrap_or("link");
        match edge.title() {
            // An id such as `branch 17` says what it is.
            Some(title) if edge.name().is_some_and(|id| id.contains(' ')) => {
                format!("{title}: {ends}")
            }
            Some(title) => format!("{kind} {title}: {ends}"),
            None if self.parallels[&pair(edge)] > 1 => format!("{kind} {ends} (edge {id})"),
            None => format!("{kind} {ends}"),
        }
    }

    /// The first few of some vertices, and how many more there are.
    pub(crate) fn roll(&self, vertices: &[VertexId]) -> String {
        if vertices.len() == self.network.vertex_count() && vertices.len() > 2 {
            return "All nodes".to_owned();
        }
        let (named, rest) = vertices.split_at(vertices.len().min(ROLL));
        let names = named.iter().map(|&vertex| self.network.describe(vertex));
        let others = (!rest.is_empty()).then(|| format!("{} more", whole(rest.len())));
        list(&names.chain(others).collect::<Vec<_>>())
    }
}
