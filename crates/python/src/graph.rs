//! A graph's nodes, edges and attributes, as text for the reader.

use std::sync::Arc;

use netrel::{Device, io::Records};
use pyo3::{
    prelude::*,
    pybacked::PyBackedStr,
    types::{PyDict, PyMapping},
};

use crate::attribute::{id, text};

type Pair<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>);

/// A copy of a graph that the workers can read without the interpreter.
#[derive(Clone)]
#[pyclass(frozen, from_py_object, module = "netrel._native")]
pub(crate) struct Graph {
    pub(crate) records: Arc<Records>,
    #[pyo3(get)]
    edge_count: usize,
    /// Whether some edge has unlike devices at two ends that the graph does not tell apart.
    #[pyo3(get)]
    has_loose_ends: bool,
}

#[pymethods]
#[expect(clippy::needless_pass_by_value, reason = "Python's arguments are converted by value")]
impl Graph {
    /// From NetworkX's `nodes.items()` and `adjacency()`, with the edges in the order of `edges`.
    /// `names` are in the order of the nodes, and `places` has each node's number in that order.
    #[staticmethod]
    fn of_adjacency(
        names: Vec<PyBackedStr>,
        places: &Bound<'_, PyAny>,
        nodes: &Bound<'_, PyAny>,
        adjacency: &Bound<'_, PyAny>,
        directed: bool,
        multigraph: bool,
        numbers_are_ids: bool,
    ) -> PyResult<Self> {
        let mut transcript = Transcript::new(directed);
        for (name, node) in names.iter().zip(nodes.try_iter()?) {
            transcript.read(&node?.get_item(1)?)?;
            transcript.records.add_vertex(name, transcript.attributes.drain(..));
        }
        let place_of = |node| places.get_item(node)?.extract::<usize>();
        let mut is_done = vec![false; names.len()];
        for entry in adjacency.try_iter()? {
            let (node, neighbours): Pair<'_> = entry?.extract()?;
            let from = place_of(node)?;
            for (neighbour, data) in items(&neighbours)? {
                let to = place_of(neighbour)?;
                match (is_done[to], multigraph) {
                    (true, _) => {}
                    (false, false) => {
                        transcript.add_edge([&names[from], &names[to]], None, &data)?;
                    }
                    (false, true) => items(&data)?.iter().try_for_each(|(key, data)| {
                        let id = id(key, numbers_are_ids)?;
                        transcript.add_edge([&names[from], &names[to]], id.as_deref(), data)
                    })?,
                }
            }
            // An undirected graph lists each edge at both ends.
            is_done[from] = !directed;
        }
        Ok(Self { has_loose_ends: transcript.has_unlike_ends && !directed, ..transcript.into() })
    }

    /// From `(u, v, attributes)` for each edge.
    #[staticmethod]
    fn of_edges(
        names: Vec<PyBackedStr>,
        places: &Bound<'_, PyAny>,
        edges: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let mut transcript = Transcript::new(false);
        for edge in edges.try_iter()? {
            let edge = edge?;
            let place = |side| places.get_item(edge.get_item(side)?)?.extract::<usize>();
            transcript.add_edge(
                [&names[place(0)?], &names[place(1)?]],
                None,
                &edge.get_item(2)?,
            )?;
        }
        Ok(transcript.into())
    }
}

struct Transcript {
    records: Records,
    edge_count: usize,
    has_unlike_ends: bool,
    /// Those of the node or edge at hand.
    attributes: Vec<(PyBackedStr, String)>,
}

impl Transcript {
    fn new(directed: bool) -> Self {
        Self {
            records: Records::new().directed(directed),
            edge_count: 0,
            has_unlike_ends: false,
            attributes: Vec::new(),
        }
    }

    fn read(&mut self, data: &Bound<'_, PyAny>) -> PyResult<()> {
        for (name, value) in items(data)? {
            self.attributes.push((name.str()?.try_into()?, text(&value)?));
        }
        Ok(())
    }

    /// What the edge at hand has under a name such as `from device` or `to_device`.
    fn device_at(&self, end: &str) -> Option<&str> {
        let is_meant = |name: &str| {
            name.split_at_checked(end.len()).is_some_and(|(start, rest)| {
                start.eq_ignore_ascii_case(end)
                    && rest.trim_start_matches([' ', '_', '-']).eq_ignore_ascii_case("device")
            })
        };
        let (_, device) = self.attributes.iter().find(|(name, _)| is_meant(name))?;
        Some(device.as_str()).filter(|device| device.parse::<Device>().is_ok())
    }

    fn add_edge(
        &mut self,
        ends: [&str; 2],
        id: Option<&str>,
        data: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        self.read(data)?;
        self.has_unlike_ends |= self.device_at("from") != self.device_at("to");
        let own = self.attributes.iter().map(|(name, value)| (&**name, value.as_str()));
        self.records.add_edge(ends[0], ends[1], own.chain(id.map(|id| ("id", id))));
        self.attributes.clear();
        self.edge_count += 1;
        Ok(())
    }
}

impl From<Transcript> for Graph {
    fn from(transcript: Transcript) -> Self {
        Self {
            records: Arc::new(transcript.records),
            edge_count: transcript.edge_count,
            has_loose_ends: false,
        }
    }
}

/// A mapping's items. They are copied, since a value's `__str__` could change the mapping.
fn items<'py>(mapping: &Bound<'py, PyAny>) -> PyResult<Vec<Pair<'py>>> {
    match mapping.cast_exact::<PyDict>() {
        Ok(dict) => Ok(dict.iter().collect()),
        Err(_) => mapping.cast::<PyMapping>()?.items()?.iter().map(|item| item.extract()).collect(),
    }
}
