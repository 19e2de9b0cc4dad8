//! A network together with where it came from.

use std::path::PathBuf;

use netrel_graph::{Component, EdgeId, Network, VertexId};

use crate::{
    Format, Location, Map, Note, ReadError, ReadErrorKind, Topic, map::Drawing, text::listed,
};

/// Where the edges, or the vertices, were read from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) file: Option<PathBuf>,
    pub(crate) lines: Vec<usize>,
    pub(crate) probability_columns: Vec<String>,
    pub(crate) lifetime_columns: Vec<String>,
}

/// A network that was read, with what the reader found out on the way.
///
/// An edge whose probability is blank or absent is read without one, to be filled in or reported:
///
/// ```
/// use netrel_io::{ReadOptions, read_bytes};
///
/// let options = ReadOptions::new().file_name("links.csv");
/// let loaded = read_bytes(b"source,target,p\na,b,0.9\nb,c,\n", &options)?;
/// let (blank, _) = loaded.network().edges().find(|(_, e)| e.probability().is_none()).unwrap();
/// assert_eq!(loaded.location(blank).to_string(), "links.csv:3");
/// # Ok::<(), netrel_io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(crate) network: Network,
    /// The edges that have a cost, by increasing index.
    pub(crate) costs: Vec<(usize, f64)>,
    pub(crate) format: Format,
    pub(crate) notes: Vec<Note>,
    pub(crate) topical_notes: Vec<(Topic, Note)>,
    pub(crate) edges: Origin,
    pub(crate) vertices: Origin,
    pub(crate) drawing: Drawing,
}

impl Loaded {
    /// Leaves out some vertices, listed in order, with their edges.
    pub(crate) fn without(mut self, vertices: &[VertexId]) -> Result<Self, ReadError> {
        if vertices.is_empty() {
            return Ok(self);
        }
        let column = listed(vertices.iter().take(3).map(|&vertex| self.network[vertex].name()));
        let column = if vertices.len() > 3 {
            format!("{column} and {} more", vertices.len() - 3)
        } else {
            column
        };
        let doubt = "left the network as out of service, with any demand and edges there";
        self.notes.push(Note::DoubtfulValues { column, doubt });
        let (network, ids) = self.network.filtered(|own| match own {
            Component::Vertex(vertex) => vertices.binary_search(&vertex).is_err(),
            Component::Edge(_) => true,
        });
        let renumber = |edge: &mut usize| {
            ids.local_edge(EdgeId::new(*edge)).map(|own| *edge = own.index()).is_some()
        };
        self.costs.retain_mut(|(edge, _)| renumber(edge));
        self.drawing.lines.retain_mut(|(edge, _)| renumber(edge));
        self.edges.lines = ids.edges().iter().map(|own| self.edges.lines[own.index()]).collect();
        self.vertices.lines =
            ids.vertices().iter().map(|own| self.vertices.lines[own.index()]).collect();
        self.network = network;
        if self.network.vertex_count() == 0 { Err(ReadErrorKind::Empty.into()) } else { Ok(self) }
    }

    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The network, to fill in what the file leaves out while keeping the locations.
    pub fn network_mut(&mut self) -> &mut Network {
        &mut self.network
    }

    /// The network alone.
    pub fn into_network(self) -> Network {
        self.network
    }

    /// The network as a map, with its lines as they were drawn in GeoJSON or in an EPANET model.
    pub fn map(&self) -> Map<'_> {
        Map::drawn(&self.network, &self.drawing)
    }

    /// The format that was read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What was assumed or left out. A program should show these to its user.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What was assumed about a part of the file that has had no effect so far. A program should
    /// show these too, if it goes on to use that part. None of them is among the [`notes`](Self::notes).
    ///
    /// ```
    /// use netrel_io::{ReadOptions, Topic, read_bytes};
    ///
    /// let loaded = read_bytes(b"source,target,length\na,b,250\n", &ReadOptions::new())?;
    /// assert!(loaded.notes().is_empty());
    /// assert!(loaded.notes_on(Topic::Lengths).any(|note| note.to_string().contains("250 km")));
    /// # Ok::<(), netrel_io::ReadError>(())
    /// ```
    pub fn notes_on(&self, topic: Topic) -> impl Iterator<Item = &Note> {
        self.topical_notes.iter().filter(move |(about, _)| *about == topic).map(|(_, note)| note)
    }

    /// Where an edge or a vertex is declared. It has no line if the file does not hold it.
    pub fn location(&self, component: impl Into<Component>) -> Location {
        let (origin, index) = match component.into() {
            Component::Edge(edge) => (&self.edges, edge.index()),
            Component::Vertex(vertex) => (&self.vertices, vertex.index()),
        };
        Location::new(origin.file.as_deref(), origin.lines.get(index).copied())
    }

    /// What an edge costs, by a `cost` or `price` column. A faulty cost reads as none, with a note
    /// on [`Topic::Costs`].
    ///
    /// ```
    /// use netrel_graph::EdgeId;
    /// use netrel_io::{ReadOptions, read_bytes};
    ///
    /// let offers = read_bytes(b"from,to,price (EUR)\na,b,900\n", &ReadOptions::new())?;
    /// assert_eq!(offers.cost(EdgeId::new(0)), Some(900.0));
    /// # Ok::<(), netrel_io::ReadError>(())
    /// ```
    pub fn cost(&self, edge: EdgeId) -> Option<f64> {
        let place = self.costs.binary_search_by_key(&edge.index(), |&(index, _)| index).ok()?;
        Some(self.costs[place].1)
    }

    /// The columns or attributes that gave edges their probabilities, as the file spells them.
    /// In a table with no header, that is `column 3`.
    pub fn edge_probability_columns(&self) -> &[String] {
        &self.edges.probability_columns
    }

    /// The columns or attributes that gave vertices their probabilities.
    pub fn vertex_probability_columns(&self) -> &[String] {
        &self.vertices.probability_columns
    }

    /// The columns or attributes that gave edges their lifetimes.
    pub fn edge_lifetime_columns(&self) -> &[String] {
        &self.edges.lifetime_columns
    }

    /// The columns or attributes that gave vertices their lifetimes.
    pub fn vertex_lifetime_columns(&self) -> &[String] {
        &self.vertices.lifetime_columns
    }
}
