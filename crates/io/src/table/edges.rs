//! A table with a row for each edge.

use std::collections::HashMap;

use super::{
    Layout, check_shape, dialect,
    header::{self, Header},
    misfit,
    rows::{Row, Rows, SPACE, sample},
    text,
};
use crate::{
    Format, Note, ReadError, ReadErrorKind, builder::Builder, formats::edge_list, text::shown,
};

/// Names are compared for slips of typing in tables up to this size, as people keep by hand.
const MOST_TYPED_VERTICES: usize = 10_000;

/// Reads the edges, and returns the format that the delimiter makes of the table.
pub(crate) fn read(
    source: &str,
    format: Format,
    builder: &mut Builder<'_>,
) -> Result<Format, ReadError> {
    let options = builder.options;
    let (announced, source) = dialect::announced(source);
    let delimiter = match options.delimiter.or(announced) {
        Some(delimiter) => delimiter,
        None => dialect::delimiter(source, format, options)?,
    };
    let sample = sample(source, delimiter);
    let header = header::find(&sample, options)?;
    let table = match &header {
        Some(header) => Table::headed(header, delimiter, builder)?,
        None => Table::bare(&sample, delimiter, builder)?,
    };
    if options.decimal.is_none() {
        builder.edge_reader.mark = dialect::mark(&sample, delimiter, &table.ends);
        if table.vertices.is_some() {
            builder.vertex_reader.mark = builder.edge_reader.mark;
        }
    }
    builder.implicit_vertices = options.vertex_table.is_none() && table.vertices.is_none();
    let (mut rows, mut row) = (Rows::new(source, delimiter), Row::default());
    while rows.read(&mut row) {
        match &header {
            _ if row.commented => {}
            Some(Header { row: names, .. }) if row.line < names.line => {
                builder.note(Note::SkippedTitle { line: names.line });
            }
            // Files that were joined repeat their header.
            Some(Header { row: names, .. }) if !names.commented && row.cells == names.cells => {}
            _ => table.read_row(&row, builder)?,
        }
    }
    if options.header.is_none() {
        doubt_first_row(header.as_ref(), &sample, delimiter, builder)?;
    }
    note_similar_names(builder);
    Ok(match delimiter {
        SPACE => Format::EdgeList,
        b'\t' => Format::Tsv,
        _ => Format::Csv,
    })
}

struct Table {
    delimiter: u8,
    width: usize,
    ends: [usize; 2],
    edges: Layout,
    /// The `vertex` column of a table that also has rows for vertices, and their layout.
    vertices: Option<(usize, Layout)>,
}

impl Table {
    fn headed(
        header: &Header<'_, '_>,
        delimiter: u8,
        builder: &mut Builder<'_>,
    ) -> Result<Self, ReadError> {
        let &Header { row, ends, guessed } = header;
        if guessed {
            let [from, to] = ends.map(|end| shown(row.cell(end)));
            builder.note(Note::GuessedEnds { from, to });
        }
        let edges = Layout::new(row, &ends, &mut builder.edge_reader.columns)?;
        let vertices = if row.cell(0) == "vertex" && !ends.contains(&0) {
            Some((0, Layout::new(row, &ends, &mut builder.vertex_reader.columns)?))
        } else {
            None
        };
        Ok(Self { delimiter, width: row.cells.len(), ends, edges, vertices })
    }

    /// A table with no header has the two ends and a probability, unless the options say more.
    fn bare(
        sample: &[Row<'_>],
        delimiter: u8,
        builder: &mut Builder<'_>,
    ) -> Result<Self, ReadError> {
        let options = builder.options;
        let explained = !(options.edge_columns.is_empty() && options.ignored_columns.is_empty());
        let widest = sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let width = if explained { widest.max(3) } else { 3 };
        let mut edges = Vec::new();
        for position in 2..width {
            let column = builder.edge_reader.columns.numbered(position + 1)?;
            edges.extend(column.map(|column| (position, column)));
        }
        Ok(Self { delimiter, width, ends: [0, 1], edges: Layout(edges), vertices: None })
    }

    fn read_row(&self, row: &Row<'_>, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        check_shape(row, self.width)?;
        let name = |position| text(row, position, self.delimiter);
        let blank = self.ends.map(|end| row.cell(end).is_empty());
        if let (Some((column, layout)), [true, true]) = (&self.vertices, blank)
            && !row.cell(*column).is_empty()
        {
            return builder.vertex(&name(*column), &layout.fields(row, self.delimiter), row.line);
        }
        if blank != [false, false] {
            return Err(misfit(row, "does not name the two ends of an edge"));
        }
        if self.delimiter != SPACE && row.cell(0).starts_with('#') {
            builder.note(Note::HashRow { line: row.line });
        }
        let mut fields = self.edges.fields(row, self.delimiter);
        if let Some(dictionary) = row.dictionary {
            for (key, text) in edge_list::dictionary(dictionary, row.line)? {
                fields.extend(builder.edge_reader.columns.field(&key, text, row.line)?);
            }
        }
        builder.edge([&name(self.ends[0]), &name(self.ends[1])], None, &fields, row.line)
    }
}

/// Holds what the first rows suggested about the header against the whole table.
fn doubt_first_row(
    header: Option<&Header<'_, '_>>,
    sample: &[Row<'_>],
    delimiter: u8,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    if let Some(Header { row, ends, .. }) = header {
        let is_vertex = |&end: &usize| builder.network().vertex_named(row.cell(end)).is_some();
        let settled = row.commented || builder.options.end_columns.is_some();
        if row.cells.len() == 2 && !settled && ends.iter().any(is_vertex) {
            return Err(ReadErrorKind::AmbiguousHeader { row: row.shown() }.at(row.line));
        }
    } else if let ([first, others @ ..], Some(row)) = (builder.edges(), sample.first()) {
        let meets = |ends: &[_; 2]| ends.iter().any(|end| first.ends.contains(end));
        let enough = if delimiter == SPACE { 2 } else { 1 };
        let apart = others.len() >= enough && !others.iter().any(|other| meets(&other.ends));
        if apart && first.values.probability.is_none() {
            builder.note(Note::PossibleHeader { row: row.shown() });
        }
    }
    Ok(())
}

/// Where naming a vertex declares it, a slip of typing makes a new one.
fn note_similar_names(builder: &mut Builder<'_>) {
    let network = builder.network();
    if !builder.implicit_vertices || network.vertex_count() > MOST_TYPED_VERTICES {
        return;
    }
    let mut seen = HashMap::new();
    // `a` and `A` are a mathematician's two vertices, and numbers have no case.
    let names = network.vertices().map(|(_, vertex)| vertex.name());
    let note = names.filter(|name| name.len() > 1 && name.contains(char::is_alphabetic)).find_map(
        |name| {
            let first = seen.insert(name.to_lowercase().replace(char::is_whitespace, ""), name)?;
            Some(Note::SimilarNames { first: shown(first), second: shown(name) })
        },
    );
    if let Some(note) = note {
        builder.note(note);
    }
}
