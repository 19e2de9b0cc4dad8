//! A table with a row for each edge.

use super::{
    Layout, check_shape, dialect,
    ditto::Above,
    doubts::Review,
    header::{self, Header},
    headings::rival_ends,
    is_remark, misfit,
    rows::{Row, Rows, SPACE},
    text,
};
use crate::{
    Format, Note, ReadError, blank::is_blank, builder::Builder, number::is_fraction, python,
    text::shown,
};

const ARROWS: [&str; 7] = ["->", "<-", "<->", "-->", "--", "=>", "→"];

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
    read_delimited(source, delimiter, builder)
}

/// The same, once the delimiter is known.
pub(crate) fn read_delimited(
    source: &str,
    delimiter: u8,
    builder: &mut Builder<'_>,
) -> Result<Format, ReadError> {
    let options = builder.options;
    let sample = header::sample(source, delimiter, options);
    let header = header::find(&sample, options)?;
    let table = match &header {
        Some(header) => Table::headed(header, &sample, delimiter, builder)?,
        None => Table::bare(&sample, delimiter, builder)?,
    };
    if options.decimal.is_none() {
        builder.edge_reader.mark = dialect::mark(&sample, delimiter, &table.ends);
        if table.vertices.is_some() {
            builder.vertex_reader.mark = builder.edge_reader.mark;
        }
    }
    builder.implicit_vertices = !builder.lists_vertices && table.vertices.is_none();
    let (mut rows, mut row) = (Rows::new(source, delimiter), Row::default());
    let (first_line, mut above) = (sample.first().map_or(0, |row| row.line), Above::default());
    while rows.read(&mut row) {
        match &header {
            _ if row.line < first_line || is_remark(&row, table.width) => {}
            _ if table.edges.units_line == Some(row.line) => {}
            Some(Header { row: names, .. }) if row.line < names.line => {
                builder.note(Note::SkippedTitle { line: names.line });
                if is_fraction(row.cell(row.cells.len() - 1)) {
                    builder.note(Note::SkippedValues { line: row.line });
                }
            }
            // Files that were joined repeat their header.
            Some(Header { row: names, .. }) if !names.commented && repeats(&row, names) => {}
            None if row.cells.len() > 2 && ARROWS.contains(&row.cell(1)) => {
                let problem = format!(
                    "`{}` has an arrow between its ends: leave the arrows out, or write DOT",
                    row.shown()
                );
                return Err(ReadError::syntax(row.line, problem));
            }
            _ => {
                above.fill(&mut row, builder)?;
                table.read_row(&row, builder)?;
                above.keep(&mut row);
            }
        }
    }
    Review { text: source, delimiter, sample: &sample, header: header.as_ref() }.run(builder)?;
    Ok(match delimiter {
        SPACE => Format::EdgeList,
        b'\t' => Format::Tsv,
        _ => Format::Csv,
    })
}

pub(super) fn repeats(row: &Row<'_>, header: &Row<'_>) -> bool {
    // Single letters that differ in case are different vertices.
    let same =
        |(a, b): (&str, &str)| a == b || (a.eq_ignore_ascii_case(b) && header.cell(0).len() > 1);
    row.cells.len() == header.cells.len()
        && (0..row.cells.len()).map(|at| (row.cell(at), header.cell(at))).all(same)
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
        sample: &[Row<'_>],
        delimiter: u8,
        builder: &mut Builder<'_>,
    ) -> Result<Self, ReadError> {
        let &Header { row, ends, guessed } = header;
        if guessed {
            let [from, to] = ends.map(|end| shown(row.cell(end)));
            builder.note(Note::GuessedEnds { from, to });
        } else if let (None, Some(note)) = (&builder.options.end_columns, rival_ends(row, sample)) {
            builder.note(note);
        }
        let edges = Layout::new(row, &ends, &mut builder.edge_reader.columns)?;
        let vertices = if row.cell(0).eq_ignore_ascii_case("vertex") && !ends.contains(&0) {
            builder.edge_reader.columns.reserve(row.cell(0));
            Some((0, Layout::new(row, &[0, ends[0], ends[1]], &mut builder.vertex_reader.columns)?))
        } else {
            None
        };
        let units = header::units(row, &ends, sample).filter(|_| vertices.is_none());
        let edges = edges.with_units(units, &mut builder.edge_reader.columns)?;
        Ok(Self { delimiter, width: row.cells.len(), ends, edges, vertices })
    }

    /// A table with no header has the two ends and then a probability, unless the options say more.
    fn bare(
        sample: &[Row<'_>],
        delimiter: u8,
        builder: &mut Builder<'_>,
    ) -> Result<Self, ReadError> {
        let options = builder.options;
        let explained = !(options.edge_columns.is_empty()
            && options.ignored_columns.is_empty()
            && options.meanings.is_empty());
        let widest = sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let ends = header::numbered_ends(options).unwrap_or([0, 1]);
        let after_ends = ends[0].max(ends[1]) + 1;
        let width = if explained { widest.max(after_ends + 1) } else { after_ends + 1 };
        let mut edges = Vec::new();
        for position in (0..width).filter(|position| !ends.contains(position)) {
            let column =
                builder.edge_reader.columns.numbered(position + 1, position == after_ends)?;
            edges.extend(column.map(|column| (position, column)));
        }
        Ok(Self {
            delimiter,
            width,
            ends,
            edges: Layout { columns: edges, units_line: None },
            vertices: None,
        })
    }

    fn read_row(&self, row: &Row<'_>, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        check_shape(row, self.width, self.delimiter)?;
        let name = |position| text(row, position, self.delimiter);
        if let Some((column, layout)) = &self.vertices
            && self.ends.iter().all(|&end| is_blank(row.cell(end)))
            && !row.cell(*column).is_empty()
        {
            return builder.vertex(&name(*column), &layout.fields(row, self.delimiter), row.line);
        }
        if self.ends.iter().any(|&end| row.cell(end).is_empty()) {
            return Err(misfit(row, "does not name the two ends of an edge"));
        }
        if self.delimiter != SPACE && row.cell(0).starts_with('#') {
            builder.note(Note::HashRow { line: row.line });
        }
        let mut fields = self.edges.fields(row, self.delimiter);
        if let Some(dictionary) = row.dictionary {
            for (key, text) in python::dictionary(dictionary, row.line)? {
                fields.extend(builder.edge_reader.columns.field(&key, text, row.line)?);
            }
        }
        builder.edge([&name(self.ends[0]), &name(self.ends[1])], None, &fields, row.line)
    }
}
