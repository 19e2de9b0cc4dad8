//! Writing GraphML.

use std::io::{self, Write};

use netrel_graph::Network;

use crate::{
    export::{Key, Schema, Value, end_names},
    text::escape_entities,
};

/// Whether XML 1.0 cannot hold a character, even as an entity.
pub(crate) fn is_forbidden(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

pub(crate) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let (vertices, edges) = (Schema::of_vertices(network), Schema::of_edges(network));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (scope, schema) in [("node", &vertices), ("edge", &edges)] {
        for &key in &schema.keys {
            let name = key.name();
            let kind = match key {
                Key::Id
                | Key::Kind
                | Key::Label
                | Key::DemandUnit
                | Key::Risks
                | Key::FromDevice
                | Key::ToDevice => "string",
                Key::Directed | Key::IsSource => "boolean",
                _ => "double",
            };
            let id = format!(r#"id="{scope}_{name}" for="{scope}""#);
            writeln!(out, r#"  <key {id} attr.name="{name}" attr.type="{kind}"/>"#)?;
        }
    }
    let directed = network.is_directed();
    writeln!(out, r#"  <graph edgedefault="{}directed">"#, if directed { "" } else { "un" })?;
    for (id, vertex) in network.vertices() {
        write!(out, r#"    <node id="{}">"#, escaped(vertex.name()))?;
        write_data("node", vertices.attributes(id), out)?;
    }
    for (id, edge) in network.edges() {
        let [source, target] = end_names(network, edge).map(escaped);
        let exception = if edge.is_directed() == directed { "" } else { r#" directed="false""# };
        write!(out, r#"    <edge source="{source}" target="{target}"{exception}>"#)?;
        write_data("edge", edges.attributes(id), out)?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn write_data<'a>(
    scope: &str,
    attributes: impl Iterator<Item = (Key, Value<'a>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (key, value) in attributes {
        write!(out, r#"<data key="{scope}_{}">"#, key.name())?;
        match value {
            Value::Text(text) => write!(out, "{}", escaped(text)),
            Value::Flag(flag) => write!(out, "{flag}"),
            // The one spelling that both Java and Python read.
            Value::Number(f64::INFINITY) => write!(out, "Infinity"),
            Value::Number(number) => write!(out, "{number:?}"),
        }?;
        write!(out, "</data>")?;
    }
    writeln!(out, "</{scope}>")
}

fn escaped(text: &str) -> impl std::fmt::Display {
    escape_entities(text, |_| false)
}
