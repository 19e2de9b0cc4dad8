//! The table of vertices that goes with a table of edges.

use super::{headings::is_column_name, roster::Roster};
use crate::{ReadError, ReadErrorKind, builder::Builder, columns::same_name, text::folded};

/// What the column of names may be called, best first.
pub(crate) const NAME_COLUMNS: [&str; 10] =
    ["id", "vertex", "node", "nodeid", "vertexid", "bus", "site", "name", "nodename", "label"];

pub(crate) fn read_vertices(
    source: &str,
    delimiter: Option<u8>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let options = builder.options;
    let is_known = |cell: &str| {
        is_column_name(cell)
            || NAME_COLUMNS.contains(&&*folded(cell))
            || options.vertex_columns.iter().any(|(_, name)| same_name(name, cell))
    };
    let roster = Roster::find(source, delimiter, options, is_known).ok_or_else(|| {
        ReadErrorKind::Syntax {
            problem: "a table of vertices needs a header, such as `id,p`: add one".into(),
        }
    })?;
    let first = roster.header.cell(0);
    let first_is_unknown = !first.is_empty() && !is_known(first);
    let candidates = if first_is_unknown { &NAME_COLUMNS[..7] } else { &NAME_COLUMNS[..] };
    let names = roster.position(candidates).unwrap_or(0);
    let layout = roster.layout(names, &mut builder.vertex_reader, options)?;
    roster.read(names, &layout, "vertex", builder, Builder::vertex)
}
