//! The table of vertices that goes with a table of edges.

use super::{
    Layout, check_shape,
    comments::sample,
    dialect,
    ditto::Above,
    headings::is_column_name,
    is_remark, misfit,
    rows::{Row, Rows, SPACE},
    text,
};
use crate::{ReadError, ReadErrorKind, builder::Builder, columns::same_name, text::folded};

/// What the column of names may be called, best first.
pub(crate) const NAME_COLUMNS: [&str; 10] =
    ["id", "vertex", "node", "nodeid", "vertexid", "bus", "site", "name", "nodename", "label"];

pub(crate) fn read_vertices(
    source: &str,
    delimiter: Option<u8>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let (announced, source) = dialect::announced(source);
    let options = builder.options;
    let is_known = |cell: &str| {
        is_column_name(cell)
            || NAME_COLUMNS.contains(&&*folded(cell))
            || options.vertex_columns.iter().any(|(_, name)| same_name(name, cell))
    };
    let known = |row: &Row<'_>| row.filled().filter(|(_, cell)| is_known(cell)).count();
    let sample = |delimiter| sample(source, delimiter, |row| known(row) > 1);
    let delimiters = match delimiter.or(announced).or(options.delimiter) {
        Some(delimiter) => vec![delimiter],
        // The comma is tried even where there is none, for one column of names with spaces.
        None => dialect::candidates(source).chain([b',', SPACE]).collect(),
    };
    let headers = delimiters.into_iter().filter_map(|delimiter| {
        // Split at white space, a title has words that name columns.
        let enough = if delimiter == SPACE { 2 } else { 1 };
        let header = sample(delimiter).into_iter().find(|row| known(row) >= enough)?;
        Some((header, delimiter))
    });
    let (header, delimiter) = headers
        .min_by_key(|(header, delimiter)| (*delimiter == SPACE, header.line))
        .ok_or_else(|| ReadErrorKind::Syntax {
            problem: "a table of vertices needs a header, such as `id,p`: add one".into(),
        })?;
    let position = |wanted: &&str| {
        // An attribute `ID` yields to the `id` beside it.
        let spelled = header.cells.iter().position(|cell| cell == wanted);
        spelled.or_else(|| header.cells.iter().position(|cell| folded(cell) == *wanted))
    };
    let first_is_unknown = !header.cell(0).is_empty() && !is_known(header.cell(0));
    let candidates = if first_is_unknown { &NAME_COLUMNS[..7] } else { &NAME_COLUMNS[..] };
    let name = candidates.iter().find_map(position).unwrap_or(0);
    if options.decimal.is_none() {
        builder.vertex_reader.mark = dialect::mark(&sample(delimiter), delimiter, &[name]);
    }
    let layout = Layout::new(&header, &[name], &mut builder.vertex_reader.columns)?;
    let (mut rows, mut row) = (Rows::new(source, delimiter), Row::default());
    let mut above = Above::default();
    while rows.read(&mut row) {
        if row.line <= header.line || is_remark(&row, header.cells.len()) {
            continue;
        }
        above.fill(&mut row, builder)?;
        check_shape(&row, header.cells.len(), delimiter)?;
        if row.cell(name).is_empty() {
            return Err(misfit(&row, "names no vertex"));
        }
        builder.vertex(&text(&row, name, delimiter), &layout.fields(&row, delimiter), row.line)?;
        above.keep(&mut row);
    }
    Ok(())
}
