//! Reading node-link JSON as NetworkX and D3 write it, and its near kin from Cytoscape,
//! Graphology and the JSON Graph Format.

use std::{borrow::Cow, collections::HashSet};

use super::element::{self, data, entries};
use crate::{
    Note, ReadError, ReadErrorKind,
    blank::is_blank,
    builder::Builder,
    columns::{Columns, Field},
    formats::json_value::{Json, Object, prepare},
    text::{Lines, listed},
    values::truth,
};

pub(crate) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let text = prepare(text)?;
    let mut parser = Parser {
        lines: Lines::new(&text),
        builder,
        is_listed: false,
        numeric_ids: false,
        groups: HashSet::new(),
    };
    let root = Json::parse(&text)?;
    let graph = root.object().map(|root| parser.only_graph(root)).transpose()?;
    let flat = graph.as_ref().map_or(Some(root), |graph| {
        graph.get("elements").filter(|_| graph.get("links").or(graph.get("edges")).is_none())
    });
    let edges = match (flat.and_then(Json::array), graph) {
        (Some(elements), _) => parser.elements(elements)?,
        (None, Some(root)) => {
            let (nodes, edges) = parser.lists(root)?;
            parser.builder.implicit_vertices = nodes.is_none();
            nodes.map_or(Ok(()), |nodes| parser.nodes(nodes))?;
            edges.array().ok_or_else(|| parser.error(edges, "the edges must be a list"))?
        }
        (None, None) => return Err(parser.error(root, "the edges must be a list")),
    };
    if has_keys(&edges) {
        let doubt = "is a whole number, and was read as its probability: remove it if it is a multigraph's key";
        parser
            .builder
            .note(Note::DoubtfulValues { column: "the third item of each edge".into(), doubt });
    }
    let has_positions = !parser.builder.implicit_vertices && parser.groups.is_empty();
    let by_position = has_positions && parser.are_positions(&edges)?;
    edges.iter().try_for_each(|&edge| parser.edge(edge, by_position))
}

struct Parser<'a, 'b, 'o> {
    lines: Lines<'a>,
    builder: &'b mut Builder<'o>,
    /// The graph stands in the JSON Graph Format's list of `graphs`.
    is_listed: bool,
    numeric_ids: bool,
    /// The nodes that others name as their parent in Cytoscape.
    groups: HashSet<Cow<'a, str>>,
}

impl<'a> Parser<'a, '_, '_> {
    fn error(&mut self, place: Json<'_>, problem: &str) -> ReadError {
        ReadError::syntax(self.lines.of(place.0), problem)
    }

    /// The graph in the JSON Graph Format's list of `graphs`, or else the root.
    fn only_graph(&mut self, root: Object<'a>) -> Result<Object<'a>, ReadError> {
        match root.get("graphs").and_then(Json::array).as_deref() {
            Some(&[graph]) => {
                self.is_listed = graph.object().is_some();
                Ok(graph.object().unwrap_or(root))
            }
            Some(&[_, second, ..]) => {
                Err(self.error(second, "a second graph begins: keep one to a file"))
            }
            _ => Ok(root),
        }
    }

    /// Declares the nodes in a bare list, where Cytoscape mixes them with the edges it returns.
    fn elements(&mut self, elements: Vec<Json<'a>>) -> Result<Vec<Json<'a>>, ReadError> {
        let is_mixed = self.builder.options.end_columns.is_none()
            && elements.first().is_some_and(|&first| data(first).is_some());
        let (nodes, edges): (Vec<_>, _) =
            elements.into_iter().partition(|&item| is_mixed && element::is_node(item));
        self.builder.implicit_vertices = nodes.is_empty();
        self.listed_nodes(nodes)?;
        Ok(edges)
    }

    /// The nodes and the edges.
    fn lists(&mut self, root: Object<'a>) -> Result<(Option<Json<'a>>, Json<'a>), ReadError> {
        let edge_lists = |graph: &Object<'a>| -> Vec<_> {
            let lists = graph.all("links").chain(graph.all("edges"));
            lists.filter(|list| list.0.starts_with('[')).collect()
        };
        let inner = |key| root.get(key).and_then(Json::object).unwrap_or_default();
        let (options, outer_direction) = (inner("options"), root.get("directed"));
        let described = options.get("directed").or(inner("graph").get("directed"));
        let mut wrappers = ["elements", "graph"].into_iter().map(|key| (key, inner(key)));
        let wrapped = wrappers.find(|(_, graph)| !edge_lists(graph).is_empty());
        let (wrapper, graph) =
            wrapped.filter(|_| edge_lists(&root).is_empty()).unwrap_or(("", root));
        let is_graph_format = (self.is_listed || wrapper == "graph") && graph.has("edges");
        let mut flags = [graph.get("directed"), outer_direction, described].into_iter().flatten();
        self.builder.directed =
            match (flags.find(|flag| !is_blank(&flag.text())), options.get("type")) {
                (Some(flag), _) => truth(&flag.text())
                    .ok_or_else(|| self.error(flag, "`directed` must be true or false"))?,
                // In Graphology's mixed graphs, the edges that are undirected say so.
                (None, Some(kind)) => matches!(&*kind.text(), "directed" | "mixed"),
                // The JSON Graph Format is directed unless it says otherwise.
                (None, None) => is_graph_format,
            };
        let lists = edge_lists(&graph);
        let mut filled = lists.iter().filter(|list| !list.0[1..].trim_start().starts_with(']'));
        let edges = filled.next().or(lists.first()).ok_or_else(|| {
            let keys = listed(graph.0.iter().map(|(key, _)| key));
            let problem = format!("no list is named `links` or `edges` among [{keys}]: add one");
            ReadErrorKind::Syntax { problem }
        })?;
        let mut nodes = graph.all("nodes").chain(graph.all("vertices"));
        let first = nodes.next();
        match filled.next().copied().or(nodes.next()) {
            Some(second) => Err(self.error(second, "a second list of nodes or edges: keep one")),
            None => Ok((first, *edges)),
        }
    }

    fn nodes(&mut self, nodes: Json<'a>) -> Result<(), ReadError> {
        if let Some(by_id) = nodes.object() {
            return by_id
                .0
                .into_iter()
                .try_for_each(|(id, node)| self.node(&id, node, &entries(node)));
        }
        let nodes = nodes.array().ok_or_else(|| self.error(nodes, "the nodes must be a list"))?;
        self.listed_nodes(nodes)
    }

    fn listed_nodes(&mut self, nodes: Vec<Json<'a>>) -> Result<(), ReadError> {
        let children = nodes.iter().filter(|node| node.0.contains("\"parent\""));
        self.groups = children.filter_map(|&node| data(node)?.get("parent")?.name()).collect();
        for (position, node) in nodes.into_iter().enumerate() {
            let entries = entries(node);
            let id = element::id(node, &entries).or((!node.0.starts_with('{')).then_some(node));
            self.numeric_ids |= id.is_none_or(Json::is_number);
            let name = id.map_or_else(|| Some(position.to_string().into()), Json::name);
            let name =
                name.ok_or_else(|| self.error(node, "an id must be a string or a number"))?;
            self.node(&name, node, &entries)?;
        }
        Ok(())
    }

    fn node(&mut self, name: &str, node: Json<'a>, entries: &Object<'a>) -> Result<(), ReadError> {
        let line = self.lines.of(node.0);
        let fields = fields(entries, &mut self.builder.vertex_reader.columns, &mut self.lines)?;
        if self.groups.contains(name) {
            self.builder.group(name, &fields, line)
        } else {
            self.builder.vertex(name, &fields, line)
        }
    }

    /// The two ends of an edge, which is an object or a list such as `["a", "b", 0.9]`.
    fn split(&mut self, edge: Json<'a>) -> Result<([Json<'a>; 2], Object<'a>), ReadError> {
        match edge.array().as_deref() {
            Some(&[a, b]) => return Ok(([a, b], Object::default())),
            Some(&[a, b, rest]) => {
                return Ok(([a, b], rest.object().unwrap_or(Object(vec![("p".into(), rest)]))));
            }
            _ => {}
        }
        let entries = entries(edge);
        let ends = match &self.builder.options.end_columns {
            Some([a, b]) => entries.get(a).zip(entries.get(b)).map(Into::into),
            None => element::ends(&entries),
        };
        let Some(ends) = ends else {
            let columns = format!("[{}]", listed(entries.0.iter().map(|(key, _)| key)));
            return Err(ReadErrorKind::NoEndColumns { columns }.at(self.lines.of(edge.0)));
        };
        for (key, value) in &entries.0 {
            if ends.iter().any(|end| std::ptr::eq(end.0, value.0)) {
                self.builder.edge_reader.columns.reserve(key);
            }
        }
        // D3 replaces each end by its node.
        let id = |end: Json<'a>| {
            let node = end.object()?;
            element::id(end, &node).or_else(|| node.get("index"))
        };
        Ok((ends.map(|end| id(end).unwrap_or(end)), entries))
    }

    /// Whether the ends are positions in the list of nodes. Ids win where both would do.
    fn are_positions(&mut self, edges: &[Json<'a>]) -> Result<bool, ReadError> {
        if let Some(by_position) = self.builder.options.ends_by_position {
            return Ok(by_position);
        }
        let (mut all_ids, mut any_id, mut differ) = (true, false, false);
        for &edge in edges {
            for end in self.split(edge)?.0 {
                let Some(position) = self.position(end) else { return Ok(false) };
                let id = end.name().and_then(|name| self.builder.network().vertex_named(&name));
                all_ids &= id.is_some();
                any_id |= id.is_some();
                differ |= id.is_some_and(|id| id.index() != position);
            }
        }
        if !all_ids {
            self.builder.note(Note::EndsByPosition { doubtful: any_id });
        } else if differ && !self.numeric_ids {
            self.builder.note(Note::EndsById);
        }
        Ok(!all_ids)
    }

    fn position(&self, end: Json<'_>) -> Option<usize> {
        let position = end.name().filter(|_| end.is_number())?.parse().ok()?;
        (position < self.builder.network().vertex_count()).then_some(position)
    }

    fn end(&mut self, end: Json<'a>, by_position: bool) -> Result<Cow<'a, str>, ReadError> {
        if !by_position {
            return end.name().ok_or_else(|| self.error(end, "an end must be the id of a node"));
        }
        let vertex = self.position(end).map(netrel_graph::VertexId::new);
        let vertex =
            vertex.ok_or_else(|| self.error(end, "an end is not the position of a node"))?;
        Ok(self.builder.network()[vertex].name().to_owned().into())
    }

    fn edge(&mut self, edge: Json<'a>, by_position: bool) -> Result<(), ReadError> {
        let line = self.lines.of(edge.0);
        let ([a, b], entries) = self.split(edge)?;
        let (a, b) = (self.end(a, by_position)?, self.end(b, by_position)?);
        let fields = fields(&entries, &mut self.builder.edge_reader.columns, &mut self.lines)?;
        self.builder.edge([&a, &b], element::arrows(&entries), &fields, line)
    }
}

/// Whether the edges may be NetworkX's triples, in which whole numbers from 0 tell parallels apart.
fn has_keys(edges: &[Json<'_>]) -> bool {
    let key = |edge: &Json<'_>| edge.array()?.get(2)?.0.parse::<usize>().ok();
    edges.first().and_then(key) == Some(0) && edges.iter().all(|edge| key(edge).is_some())
}

pub(in crate::formats) fn fields<'a>(
    entries: &Object<'a>,
    columns: &mut Columns<'_>,
    lines: &mut Lines<'_>,
) -> Result<Vec<Field<'a>>, ReadError> {
    let mut fields = Vec::new();
    for (key, value) in &entries.0 {
        if let Some(column) = columns.find(key)? {
            fields.push(Field { column, text: value.text(), line: lines.of(value.0) });
        }
    }
    Ok(fields)
}
