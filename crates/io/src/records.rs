//! A network that a program holds in its own form, as names with attributes.

use std::ops::Range;

use crate::{ReadError, builder::Builder};

/// Vertices and edges with attributes as text, for [`read_records`](crate::read_records).
///
/// Attributes have the names and the values that they have in files. An edge's end need not be
/// added as a vertex, but if it is, that comes first. Records count from 1 in the order that they
/// were added, and a record's number stands for the line in locations and messages.
#[derive(Clone, Debug, Default)]
pub struct Records {
    /// Every name and value, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
    all: Vec<Record>,
    is_directed: bool,
}

#[derive(Clone, Debug)]
struct Record {
    is_edge: bool,
    /// Its one or two names, and then each attribute's name and value.
    texts: Range<usize>,
}

impl Records {
    /// No records yet, for a network whose edges lead both ways.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the edges that do not say otherwise are directed.
    #[must_use]
    pub fn directed(self, is_directed: bool) -> Self {
        Self { is_directed, ..self }
    }

    /// Adds a vertex with its attributes' names and values.
    pub fn add_vertex(
        &mut self,
        name: &str,
        attributes: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) {
        self.add(&[name], attributes);
    }

    /// Adds an edge with its attributes' names and values.
    pub fn add_edge(
        &mut self,
        source: &str,
        target: &str,
        attributes: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) {
        self.add(&[source, target], attributes);
    }

    /// The name of the vertex, or those of the edge's ends, in the record with this number.
    pub fn names(&self, number: usize) -> Option<Vec<&str>> {
        let Record { is_edge, texts } = self.all.get(number.checked_sub(1)?)?;
        Some(texts.clone().take(1 + usize::from(*is_edge)).map(|at| self.text(at)).collect())
    }

    fn add(
        &mut self,
        names: &[&str],
        attributes: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) {
        let first = self.ends.len();
        let mut push = |text: &str| {
            self.text.push_str(text);
            self.ends.push(self.text.len());
        };
        names.iter().copied().for_each(&mut push);
        for (name, value) in attributes {
            push(name.as_ref());
            push(value.as_ref());
        }
        self.all.push(Record { is_edge: names.len() == 2, texts: first..self.ends.len() });
    }

    fn text(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub(crate) fn feed(&self, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        (builder.directed, builder.implicit_vertices) = (self.is_directed, true);
        for (line, Record { is_edge, texts }) in (1..).zip(&self.all) {
            let (name, next) = (self.text(texts.start), texts.start + 1);
            if *is_edge {
                let fields = builder
                    .edge_reader
                    .columns
                    .fields(self.attributes(next + 1..texts.end), line)?;
                builder.edge([name, self.text(next)], None, &fields, line)?;
            } else {
                let fields =
                    builder.vertex_reader.columns.fields(self.attributes(next..texts.end), line)?;
                builder.vertex(name, &fields, line)?;
            }
        }
        Ok(())
    }

    fn attributes(&self, texts: Range<usize>) -> impl Iterator<Item = (&str, &str)> {
        texts.step_by(2).map(|at| (self.text(at), self.text(at + 1)))
    }
}
