//! A network, or a table about its parts, as points and lines in GeoJSON.

use std::io::{self, Write};

use netrel_graph::{Cause, Component, EdgeId, Network, Position, VertexId};
use serde_json::{Value, json};

use crate::export::{Schema, end_names, write_attributes};

/// The member that marks a map as written here, with its version. The properties of such a map say
/// all, so that it reads back as the same network even where nothing has a place.
pub(crate) const MARK: (&str, &str) = ("netrel_version", "1");

/// A run of two or more positions.
pub(crate) type Part = Vec<Position>;

/// What a file says of the look of its network, beyond the places of the vertices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    /// The name of the coordinate reference system.
    pub(crate) crs: Option<String>,
    /// By the increasing index of their edge.
    pub(crate) lines: Vec<(usize, Vec<Part>)>,
}

/// What a row of a table is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subject {
    /// A vertex is a point, an edge a line, and a shared risk the lines of its edges.
    Part(Cause),
    /// A pair, or a link that is not built yet, is a straight line.
    Between(VertexId, VertexId),
}

/// A network for a GIS. Coordinates are written as they were read, and what has none has no geometry.
///
/// ```
/// use netrel_io::{ReadOptions, read_bytes};
///
/// let options = ReadOptions::new().vertex_table_bytes("id,lon,lat\na,8,50\nb,9,51\n");
/// let mut text = Vec::new();
/// read_bytes(b"from,to\na,b\n", &options)?.map().write(&mut text)?;
/// assert!(String::from_utf8(text)?.contains("[[8.0,50.0],[9.0,51.0]]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Map<'a> {
    network: &'a Network,
    drawing: &'a Drawing,
}

impl<'a> Map<'a> {
    /// With a straight line for each edge. [`Loaded::map`](crate::Loaded::map) has the lines as drawn.
    pub fn new(network: &'a Network) -> Self {
        static STRAIGHT: Drawing = Drawing { crs: None, lines: Vec::new() };
        Self::drawn(network, &STRAIGHT)
    }

    pub(crate) fn drawn(network: &'a Network, drawing: &'a Drawing) -> Self {
        Self { network, drawing }
    }

    /// Whether a GIS can tell where on earth the places are: they are degrees, or their file names
    /// their coordinate system.
    pub fn is_georeferenced(&self) -> bool {
        let mut placed = self.network.vertices().filter(|(_, own)| own.position().is_some());
        self.drawing.crs.is_some() || placed.all(|(_, own)| own.is_geographic())
    }

    /// Writes every vertex and edge, with the attributes that [`write`](fn@crate::write) gives them.
    ///
    /// # Errors
    /// If the stream fails.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let network = self.network;
        let schemas = [
            Schema::of_vertices(network),
            Schema::of_edges(network).with_direction(network.is_directed()),
        ];
        let vertices = network.vertices().map(|(id, _)| Component::from(id));
        let all = vertices.chain(network.edges().map(|(id, _)| id.into()));
        let features = all.map(|own| (Some(Subject::Part(own.into())), own));
        self.collection(&mut out, &format!("\"{}\": {}, ", MARK.0, MARK.1), features, |own, out| {
            match own {
                Component::Vertex(id) => {
                    write!(out, "{{\"vertex\": {}", json!(network[id].name()))?;
                }
                Component::Edge(id) => {
                    let [source, target] = end_names(network, &network[id]).map(Value::from);
                    write!(out, "{{\"source\": {source}, \"target\": {target}")?;
                }
            }
            write_attributes(
                schemas[usize::from(matches!(own, Component::Edge(_)))].attributes(own),
                out,
            )
        })
    }

    /// Writes a feature for each row, whose properties are the row's fields.
    ///
    /// # Errors
    /// If the stream fails, or a row does not serialise.
    #[cfg(feature = "serde")]
    pub fn write_table(
        &self,
        mut out: impl Write,
        rows: impl IntoIterator<Item = (Option<Subject>, impl serde::Serialize)>,
    ) -> io::Result<()> {
        self.collection(&mut out, "", rows, |row, out| Ok(serde_json::to_writer(out, &row)?))
    }

    fn collection<T>(
        &self,
        out: &mut dyn Write,
        members: &str,
        features: impl IntoIterator<Item = (Option<Subject>, T)>,
        properties: impl Fn(T, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        write!(out, "{{\"type\": \"FeatureCollection\", {members}")?;
        if let Some(name) = &self.drawing.crs {
            write!(
                out,
                "\"crs\": {}, ",
                json!({ "type": "name", "properties": { "name": name } })
            )?;
        }
        write!(out, "\"features\": [")?;
        for (index, (subject, row)) in features.into_iter().enumerate() {
            let geometry = json!(subject.and_then(|own| self.geometry(own)));
            let comma = if index == 0 { "" } else { "," };
            write!(
                out,
                "{comma}\n{{\"type\": \"Feature\", \"geometry\": {geometry}, \"properties\": "
            )?;
            properties(row, out)?;
            write!(out, "}}")?;
        }
        writeln!(out, "\n]}}")
    }

    fn geometry(&self, subject: Subject) -> Option<Value> {
        let numbers = |at: &Position| [at.x(), at.y()];
        let shape = |kind: &str, at: Value| Some(json!({ "type": kind, "coordinates": at }));
        let members: Vec<Component> = match subject {
            Subject::Between(a, b) => {
                return shape("LineString", self.straight(a, b)?.iter().map(numbers).collect());
            }
            Subject::Part(Cause::Component(own)) => vec![own],
            Subject::Part(Cause::Risk(id)) => {
                self.network.risks().nth(id.index())?.1.members().collect()
            }
        };
        let (mut lines, mut points) = (Vec::new(), Vec::new());
        for member in members.into_iter().filter(|&own| self.network.check(own).is_ok()) {
            match member {
                Component::Vertex(id) => {
                    points.extend(self.network[id].position().as_ref().map(numbers));
                }
                Component::Edge(id) => {
                    lines.extend(
                        self.parts(id)
                            .iter()
                            .map(|part| part.iter().map(numbers).collect::<Value>()),
                    );
                }
            }
        }
        match (&lines[..], &points[..]) {
            ([], []) => None,
            ([], [point]) => shape("Point", json!(point)),
            ([], _) => shape("MultiPoint", json!(points)),
            ([line], _) => shape("LineString", line.clone()),
            _ => shape("MultiLineString", lines.into()),
        }
    }

    fn parts(&self, id: EdgeId) -> Vec<Part> {
        match self.drawing.lines.binary_search_by_key(&id.index(), |line| line.0) {
            Ok(at) => self.drawing.lines[at].1.clone(),
            Err(_) => {
                Vec::from_iter(self.straight(self.network[id].source(), self.network[id].target()))
            }
        }
    }

    fn straight(&self, a: VertexId, b: VertexId) -> Option<Part> {
        let place =
            |id: VertexId| self.network.check(id).ok().and_then(|()| self.network[id].position());
        Some(vec![place(a)?, place(b)?])
    }
}
