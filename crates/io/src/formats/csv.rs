//! Writing CSV and TSV, and keeping names as text in a spreadsheet.
//!
//! Where the edges alone do not describe the vertices, the table has a `vertex` column, and
//! begins with a row for each vertex.

use std::io::{self, Write};

use netrel_graph::{Component, Network};

use crate::{
    export::{Schema, Value, end_names},
    number::evident_decimal,
    spreadsheet::protect,
};

pub(super) fn write(network: &Network, delimiter: u8, out: &mut dyn Write) -> io::Result<()> {
    let vertices = network.vertices().map(|(id, _)| Component::from(id));
    let edges = network.edges().map(|(id, _)| Component::from(id));
    let schema = Schema::new(network, &vertices.chain(edges)).with_direction(network.is_directed());
    let lists_vertices = needs_vertex_rows(network);
    let skipped = usize::from(!lists_vertices);
    let mut out = csv::WriterBuilder::new().delimiter(delimiter).from_writer(out);
    let keys = schema.keys.iter().map(|key| key.name());
    out.write_record(["vertex", "source", "target"].into_iter().chain(keys).skip(skipped))?;
    let mut write_row = |names: [Option<&str>; 3], component| {
        let names = names.into_iter().map(|name| name.map(Value::Text));
        let values = names.chain(schema.values(component));
        out.write_record(values.skip(skipped).map(cell))
    };
    for (id, vertex) in network.vertices().filter(|_| lists_vertices) {
        write_row([Some(vertex.name()), None, None], id.into())?;
    }
    for (id, edge) in network.edges() {
        let [source, target] = end_names(network, edge);
        write_row([None, Some(source), Some(target)], id.into())?;
    }
    out.flush()
}

fn needs_vertex_rows(network: &Network) -> bool {
    let mut seen = 0;
    let mut ends = network.edges().flat_map(|(_, edge)| [edge.source(), edge.target()]);
    let in_order = ends.all(|end| {
        seen += usize::from(end.index() == seen);
        end.index() < seen
    });
    let is_heading =
        |name: &str| ["source", "target"].iter().any(|end| end.eq_ignore_ascii_case(name));
    // With a vertex named `source` or `target`, the plain header could pass for an edge.
    !(in_order && seen == network.vertex_count())
        || network.vertices().any(|(_, vertex)| is_heading(vertex.name()))
        || !Schema::of_vertices(network).keys.is_empty()
}

fn cell(value: Option<Value<'_>>) -> String {
    match value {
        None => String::new(),
        Some(Value::Flag(flag)) => flag.to_string(),
        Some(Value::Number(number)) => {
            let text = format!("{number:?}");
            // Beside a name such as `7,5`, the point in `1.234` would seem to group thousands.
            if text.contains('.') && evident_decimal(&text).is_none() { text + "0" } else { text }
        }
        Some(Value::Text(text)) => protect(text),
    }
}
