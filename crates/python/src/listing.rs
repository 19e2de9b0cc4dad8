//! What was read, so that Python can match it with what it gave.

use netrel::{Network, VertexId, io::Loaded};
use pyo3::prelude::*;

/// An edge's line or record, its ends' names, its own id, and whether it is directed.
type EdgeEntry<'a> = (Option<usize>, &'a str, &'a str, Option<&'a str>, bool);

#[derive(Clone)]
#[pyclass(frozen, module = "netrel._native")]
pub(crate) struct Listing {
    network: Network,
    lines: Vec<Option<usize>>,
}

impl Listing {
    pub(crate) fn of(loaded: &Loaded) -> Self {
        let network = loaded.network().clone();
        Self { lines: network.edges().map(|(id, _)| loaded.location(id).line()).collect(), network }
    }
}

#[pymethods]
impl Listing {
    fn vertices(&self) -> Vec<&str> {
        self.network.vertices().map(|(_, vertex)| vertex.name()).collect()
    }

    fn edges(&self) -> Vec<EdgeEntry<'_>> {
        let name = |vertex: VertexId| self.network[vertex].name();
        let edges = self.network.edges().zip(&self.lines);
        edges
            .map(|((_, edge), &line)| {
                (line, name(edge.source()), name(edge.target()), edge.name(), edge.is_directed())
            })
            .collect()
    }
}
