//! Reading GraphML: keys with their scopes and defaults, nested graphs, and yEd's labels.
//!
//! Ports are passed over, since an edge names its nodes as well. Nothing is fetched, and
//! entities that a document defines for itself are not expanded.

use std::collections::HashMap;

use crate::{
    ReadError,
    builder::Builder,
    columns::Field,
    columns::{ColumnId, Columns},
    formats::xml::{Tag, Xml},
    text::shown,
    values::truth,
};

pub(crate) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let mut parser = Parser { xml: Xml::new(text), builder, keys: Default::default() };
    match parser.xml.child()? {
        Some(root) if root.name() == "graphml" => parser.document()?,
        _ => return Err(parser.xml.error("this is not GraphML: it must begin with `<graphml>`")),
    }
    match parser.xml.child()? {
        Some(_) => Err(parser.xml.error("more follows `</graphml>`: keep one graph to a file")),
        None => Ok(()),
    }
}

#[derive(Clone, Copy)]
enum Scope {
    Node,
    Edge,
}

/// The keys that apply to nodes, or to edges.
#[derive(Default)]
struct Keys {
    by_id: HashMap<String, Option<ColumnId>>,
    defaults: Vec<Field<'static>>,
}

struct Parser<'a, 'b, 'o> {
    xml: Xml<'a>,
    builder: &'b mut Builder<'o>,
    keys: [Keys; 2],
}

impl<'o> Parser<'_, '_, 'o> {
    fn columns(&mut self, scope: Scope) -> &mut Columns<'o> {
        match scope {
            Scope::Node => &mut self.builder.vertex_reader.columns,
            Scope::Edge => &mut self.builder.edge_reader.columns,
        }
    }

    fn document(&mut self) -> Result<(), ReadError> {
        let mut seen = false;
        while let Some(tag) = self.xml.child()? {
            match tag.name() {
                "key" if seen => {
                    return Err(self.xml.error("a `<key>` follows the graph: move it up"));
                }
                "graph" if seen => {
                    return Err(self.xml.error("a second graph begins: keep one to a file"));
                }
                "node" | "edge" => {
                    return Err(self
                        .xml
                        .error("a node or edge lies outside `<graph>`: move it in"));
                }
                "key" => self.key(&tag)?,
                "graph" => {
                    seen = true;
                    self.graph(&tag, false)?;
                }
                _ => self.xml.skip()?,
            }
        }
        Ok(())
    }

    fn key(&mut self, tag: &Tag<'_>) -> Result<(), ReadError> {
        let id = tag.require("id")?;
        let name = tag.get("attr.name")?.or(tag.get("yfiles.type")?).unwrap_or_else(|| id.clone());
        let mut default = None;
        while let Some(child) = self.xml.child()? {
            let text = self.xml.text()?;
            default = default.or((child.name() == "default").then_some(text));
        }
        let scopes: &[_] = match tag.get("for")?.as_deref() {
            None | Some("all") => &[Scope::Node, Scope::Edge],
            Some("node") => &[Scope::Node],
            Some("edge") => &[Scope::Edge],
            Some(_) => &[],
        };
        for &scope in scopes {
            let column = self.columns(scope).find(&name)?;
            let keys = &mut self.keys[scope as usize];
            if keys.by_id.insert(id.clone(), column).is_some_and(|earlier| earlier != column) {
                return Err(self.xml.error(format!("two keys have the id `{}`", shown(&id))));
            }
            if let Some((column, text)) = column.zip(default.clone()) {
                keys.defaults.retain(|field| field.column != column);
                keys.defaults.push(Field { column, text: text.into(), line: tag.line });
            }
        }
        Ok(())
    }

    fn graph(&mut self, tag: &Tag<'_>, inherited: bool) -> Result<(), ReadError> {
        let directed = match tag.get("edgedefault")?.map(|text| text.to_lowercase()).as_deref() {
            None => inherited,
            Some("directed") => true,
            Some("undirected") => false,
            Some(_) => return Err(self.xml.error("`edgedefault` must be directed or undirected")),
        };
        while let Some(tag) = self.xml.child()? {
            match tag.name() {
                "node" => self.node(&tag, directed)?,
                "edge" => self.edge(&tag, directed)?,
                "hyperedge" => {
                    return Err(self
                        .xml
                        .error("a hyperedge is not read: make it a node and edges"));
                }
                "locator" => {
                    return Err(self
                        .xml
                        .error("a graph is kept in another file: put it in this one"));
                }
                _ => self.xml.skip()?,
            }
        }
        Ok(())
    }

    fn node(&mut self, tag: &Tag<'_>, directed: bool) -> Result<(), ReadError> {
        let id = tag.require("id")?;
        let (fields, holds_graph) = self.content(Scope::Node, directed)?;
        if holds_graph {
            self.builder.group(&id, &fields, tag.line)
        } else {
            self.builder.vertex(&id, &fields, tag.line)
        }
    }

    fn edge(&mut self, tag: &Tag<'_>, default: bool) -> Result<(), ReadError> {
        let (source, target) = (tag.require("source")?, tag.require("target")?);
        let directed = tag.get("directed")?.map_or(Some(default), |text| truth(&text));
        let directed =
            directed.ok_or_else(|| self.xml.error("`directed` must be true or false"))?;
        let (mut fields, _) = self.content(Scope::Edge, default)?;
        if let Some(id) = tag.get("id")? {
            fields.extend(self.columns(Scope::Edge).field("id", id, tag.line)?);
        }
        self.builder.edge([&source, &target], Some(directed), &fields, tag.line)
    }

    /// The fields of a node or an edge, and whether it holds a graph.
    fn content(
        &mut self,
        scope: Scope,
        directed: bool,
    ) -> Result<(Vec<Field<'static>>, bool), ReadError> {
        let (mut fields, mut holds_graph) = (Vec::new(), false);
        while let Some(tag) = self.xml.child()? {
            match tag.name() {
                "data" => self.data(&tag, scope, &mut fields)?,
                "graph" => {
                    holds_graph = true;
                    self.graph(&tag, directed)?;
                }
                "node" | "edge" => {
                    return Err(self.xml.error("a node or edge lies inside another"));
                }
                _ => self.xml.skip()?,
            }
        }
        for default in &self.keys[scope as usize].defaults {
            if fields.iter().all(|field| field.column != default.column) {
                self.builder.expand(default.text.len(), default.line)?;
                fields.push(default.clone());
            }
        }
        Ok((fields, holds_graph))
    }

    fn data(
        &mut self,
        tag: &Tag<'_>,
        scope: Scope,
        fields: &mut Vec<Field<'static>>,
    ) -> Result<(), ReadError> {
        let key = tag.require("key")?;
        // Files written by hand use a name as its own key, and declare none.
        let column = match self.keys[scope as usize].by_id.get(&key) {
            Some(&column) => column,
            None => self.columns(scope).find(&key)?,
        };
        match column {
            Some(column) => {
                fields.push(Field { column, text: self.xml.text()?.into(), line: tag.line });
            }
            None => self.drawing(scope, fields)?,
        }
        Ok(())
    }

    /// Passes over some data, keeping the label and the place that yEd nests in it.
    fn drawing(&mut self, scope: Scope, fields: &mut Vec<Field<'static>>) -> Result<(), ReadError> {
        let depth = self.xml.depth;
        while self.xml.depth >= depth {
            let Some(tag) = self.xml.child()? else { continue };
            if matches!(tag.name(), "NodeLabel" | "EdgeLabel") {
                let label = self.xml.text()?.trim().to_owned();
                fields.extend(self.columns(scope).field("name", label, tag.line)?);
            } else if let ("Geometry", Some(x), Some(y)) =
                (tag.name(), tag.get("x")?, tag.get("y")?)
            {
                // On a screen, y grows downwards.
                let y = y.strip_prefix('-').map_or_else(|| format!("-{y}"), str::to_owned);
                fields.extend(self.columns(scope).field("pos", format!("{x},{y}"), tag.line)?);
            }
        }
        Ok(())
    }
}
