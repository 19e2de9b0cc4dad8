//! A network together with where it came from.

use std::path::PathBuf;

use netrel_graph::{Component, EdgeId, Network};

use crate::{Format, Location, Note, Topic};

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
}

impl Loaded {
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
