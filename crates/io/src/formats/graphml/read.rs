//! Reading GraphML: keys with their scopes and defaults, nested graphs, and yEd's labels and arrows.
//!
//! Ports are passed over, since an edge names its nodes as well. Nothing is fetched, and
//! entities that a document defines for itself are not expanded.

use std::collections::HashMap;

use crate::{
    ReadError,
    builder::Builder,
    columns::{ColumnId, Columns, Field},
    direction::Arrows,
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

/// What lies inside a node or an edge.
#[derive(Default)]
struct Content {
    fields: Vec<Field<'static>>,
    holds_graph: bool,
    /// Whether yEd draws an arrowhead at each end of an edge.
    heads: Option<[bool; 2]>,
}

const MISPLACED_KEY: &str = "a `<key>` lies inside or after the graph: move it above `<graph>`";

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
                "key" if seen => return Err(self.xml.error(MISPLACED_KEY)),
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
        let scopes: &[_] = match tag.get("for")?.map(|text| text.to_lowercase()).as_deref() {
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
                "key" => return Err(self.xml.error(MISPLACED_KEY)),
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
        let Content { fields, holds_graph, .. } = self.content(Scope::Node, directed)?;
        if holds_graph {
            self.builder.group(&id, &fields, tag.line)
        } else {
            self.builder.vertex(&id, &fields, tag.line)
        }
    }

    fn edge(&mut self, tag: &Tag<'_>, default: bool) -> Result<(), ReadError> {
        let (source, target) = (tag.require("source")?, tag.require("target")?);
        let stated = tag.get("directed")?.map(|text| {
            truth(&text).ok_or_else(|| self.xml.error("`directed` must be true or false"))
        });
        let stated = stated.transpose()?;
        let Content { mut fields, heads, .. } = self.content(Scope::Edge, default)?;
        let arrows = match (stated, heads) {
            (None, Some(heads)) if default => self.builder.drawn(heads),
            _ => Arrows::stated(stated.unwrap_or(default)),
        };
        if let Some(id) = tag.get("id")? {
            fields.extend(self.columns(Scope::Edge).field("id", id, tag.line)?);
        }
        self.builder.edge([&source, &target], Some(arrows), &fields, tag.line)
    }

    fn content(&mut self, scope: Scope, directed: bool) -> Result<Content, ReadError> {
        let mut content = Content::default();
        while let Some(tag) = self.xml.child()? {
            match tag.name() {
                "data" => self.data(&tag, scope, &mut content)?,
                "graph" => {
                    content.holds_graph = true;
                    self.graph(&tag, directed)?;
                }
                "key" => return Err(self.xml.error(MISPLACED_KEY)),
                "node" | "edge" => {
                    return Err(self.xml.error("a node or edge lies inside another"));
                }
                _ => self.xml.skip()?,
            }
        }
        for default in &self.keys[scope as usize].defaults {
            if content.fields.iter().all(|field| field.column != default.column) {
                self.builder.expand(default.text.len(), default.line)?;
                content.fields.push(default.clone());
            }
        }
        Ok(content)
    }

    fn data(
        &mut self,
        tag: &Tag<'_>,
        scope: Scope,
        content: &mut Content,
    ) -> Result<(), ReadError> {
        let key = tag.require("key")?;
        // Files written by hand use a name as its own key, and declare none.
        let column = match self.keys[scope as usize].by_id.get(&key) {
            Some(&column) => column,
            None => self.columns(scope).find(&key)?,
        };
        match column {
            Some(column) => {
                content.fields.push(Field {
                    column,
                    text: self.xml.text()?.into(),
                    line: tag.line,
                });
            }
            None => self.drawing(scope, content)?,
        }
        Ok(())
    }

    /// Passes over some data, keeping the label, the place and the arrows that yEd nests in it.
    fn drawing(&mut self, scope: Scope, content: &mut Content) -> Result<(), ReadError> {
        let (depth, fields) = (self.xml.depth, &mut content.fields);
        while self.xml.depth >= depth {
            let Some(tag) = self.xml.child()? else { continue };
            if matches!(tag.name(), "NodeLabel" | "EdgeLabel") {
                let label = self.xml.text()?.trim().to_owned();
                fields.extend(self.columns(scope).field("name", label, tag.line)?);
            } else if tag.name() == "Arrows" {
                let shapes = [tag.get("source")?, tag.get("target")?];
                content.heads =
                    Some(shapes.map(|shape| shape.is_some_and(|shape| shape != "none")));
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
