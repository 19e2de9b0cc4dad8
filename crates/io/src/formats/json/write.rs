//! Writing node-link JSON, a node or an edge to a line.

use std::io::{self, Write};

use netrel_graph::Network;

use crate::export::{Schema, end_names, is_mixed, write_attributes};

pub(crate) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let vertices = Schema::of_vertices(network);
    let edges = Schema::of_edges(network).with_direction(is_mixed(network));
    let comma = |index| if index == 0 { "" } else { "," };
    write!(out, "{{\n  \"directed\": {},\n  \"multigraph\": true,\n", network.is_directed())?;
    write!(out, "  \"graph\": {{}},\n  \"nodes\": [")?;
    for (id, vertex) in network.vertices() {
        write!(out, "{}\n    {{\"id\": {}", comma(id.index()), string(vertex.name()))?;
        write_attributes(vertices.attributes(id), out)?;
    }
    write!(out, "\n  ],\n  \"edges\": [")?;
    for (id, edge) in network.edges() {
        let [source, target] = end_names(network, edge).map(string);
        write!(out, "{}\n    {{\"source\": {source}, \"target\": {target}", comma(id.index()))?;
        write_attributes(edges.attributes(id), out)?;
    }
    writeln!(out, "\n  ]\n}}")
}

fn string(text: &str) -> serde_json::Value {
    text.into()
}
