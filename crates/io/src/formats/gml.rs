//! GML: nested lists of keys and values.
//!
//! Beyond the specification, ids may be strings, numbers may be `inf` or `nan`, keys may have
//! any letter case, a backslash may escape a quotation mark, and parallel edges need no
//! `multigraph` flag.

use std::{
    borrow::Cow,
    collections::HashMap,
    io::{self, Write},
};

use netrel_graph::{Network, VertexId};

use crate::{
    ReadError, ReadErrorKind,
    builder::Builder,
    columns::Field,
    columns::{Columns, Role},
    error::MAX_DEPTH,
    export::{Key, Schema, Value, is_mixed},
    text::{escape_entities, shown, unescape_entities},
    values::truth,
};

/// Marks a label that only repeats the id, written because NetworkX wants one on every node.
const STAND_IN: &str = "labelIsId";
/// Marks a graph whose ids only number the nodes, as igraph demands, and whose nodes have a `name`.
const NUMBERED: &str = "idsAreNumbers";

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
    End,
}

/// A key, and its value unless that is a list.
struct Entry<'a> {
    key: &'a str,
    value: Option<Cow<'a, str>>,
    line: usize,
}

impl Entry<'_> {
    fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn token(&mut self) -> Result<Token<'a>, ReadError> {
        loop {
            let (token, length) = match self.rest.as_bytes() {
                [] => return Ok(Token::End),
                [b'[', ..] => (Some(Token::Open), 1),
                [b']', ..] => (Some(Token::Close), 1),
                [b'#', ..] => (None, self.rest.find('\n').unwrap_or(self.rest.len())),
                [b'"', ..] => return self.quoted(),
                [byte, ..] if byte.is_ascii_whitespace() => {
                    self.line += usize::from(*byte == b'\n');
                    (None, 1)
                }
                bytes => {
                    let ends = |b: &u8| b.is_ascii_whitespace() || matches!(b, b'[' | b']' | b'"');
                    let length = bytes.iter().position(ends).unwrap_or(bytes.len());
                    (Some(Token::Word(&self.rest[..length])), length)
                }
            };
            self.rest = &self.rest[length..];
            if let Some(token) = token {
                return Ok(token);
            }
        }
    }

    fn quoted(&mut self) -> Result<Token<'a>, ReadError> {
        let (text, rest) = split_string(&self.rest[1..])
            .ok_or_else(|| ReadError::syntax(self.line, "a string is never closed: add a `\"`"))?;
        self.line += text.matches('\n').count();
        self.rest = rest;
        Ok(Token::Quoted(text))
    }

    /// The next entry of the current list, stepping into its value if that is a list.
    fn entry(&mut self) -> Result<Option<Entry<'a>>, ReadError> {
        let key = match self.token()? {
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::End if self.depth == 0 => return Ok(None),
            Token::Close if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            Token::End => return Err(self.error("the file ends inside a list: add a `]`")),
            Token::Word(found) | Token::Quoted(found) => {
                return Err(self.error(format!("expected a GML key, found `{}`", shown(found))));
            }
            Token::Open | Token::Close => return Err(self.error("expected a key, found a bracket")),
        };
        let line = self.line;
        let value = match self.token()? {
            Token::Word(word) => Some(word.into()),
            Token::Quoted(text) if text.contains('"') => {
                Some(unescape_entities(&text.replace("\\\"", "\"")).into_owned().into())
            }
            Token::Quoted(text) => Some(unescape_entities(text)),
            Token::Open if self.depth == MAX_DEPTH => return Err(ReadErrorKind::TooDeep.at(line)),
            Token::Open => {
                self.depth += 1;
                None
            }
            Token::Close | Token::End => {
                return Err(ReadError::syntax(line, format!("`{}` needs a value", shown(key))));
            }
        };
        Ok(Some(Entry { key, value, line }))
    }

    fn error(&self, problem: impl Into<String>) -> ReadError {
        ReadError::syntax(self.line, problem)
    }

    fn skip_list(&mut self) -> Result<(), ReadError> {
        let depth = self.depth;
        while self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }

    /// Reads a node or an edge: the values of `keys` are returned, and the rest go into `fields`.
    fn element<const N: usize>(
        &mut self,
        keys: [&str; N],
        columns: &mut Columns<'_>,
        fields: &mut Vec<Field<'a>>,
    ) -> Result<[Option<Cow<'a, str>>; N], ReadError> {
        let mut found = [const { None }; N];
        let depth = self.depth;
        fields.clear();
        while self.depth >= depth {
            let nested = self.depth > depth;
            let Some(entry) = self.entry()? else { continue };
            let (slot, line) = (keys.iter().position(|key| entry.is(key)), entry.line);
            let in_graphics = entry.is("x") || entry.is("y");
            match (entry.value, slot) {
                (None, _) if entry.key == "graphics" || entry.key == "center" => {}
                (None, _) if entry.key == "node" || entry.key == "edge" => {
                    return Err(self.error("a node or edge begins inside another: add a `]`"));
                }
                (None, _) => self.skip_list()?,
                _ if nested && !in_graphics => {}
                (Some(_), Some(slot)) if found[slot].is_some() => {
                    return Err(self.error(format!("`{}` is given twice: keep one", entry.key)));
                }
                (Some(text), Some(slot)) => found[slot] = Some(text),
                (Some(text), None) => {
                    fields.extend(columns.field(entry.key, text, line)?);
                }
            }
        }
        Ok(found)
    }

    fn graph(&mut self, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        let (mut fields, mut names) = (Vec::new(), None::<HashMap<Cow<'a, str>, Cow<'a, str>>>);
        while let Some(entry) = self.entry()? {
            let lacks = |what| ReadError::syntax(entry.line, format!("this {what}: add it"));
            match &entry.value {
                None if entry.is("node") => {
                    let columns = &mut builder.vertex_reader.columns;
                    let name_key = if names.is_some() { "name" } else { "" };
                    let [id, group, stand_in, name] =
                        self.element(["id", "isGroup", STAND_IN, name_key], columns, &mut fields)?;
                    let mut id = id.ok_or_else(|| lacks("node has no `id`"))?;
                    if let Some((names, name)) = names.as_mut().zip(name) {
                        names.insert(std::mem::replace(&mut id, name.clone()), name);
                    }
                    if stand_in.is_some() {
                        fields.retain(|field| {
                            columns.get(field.column).role != Role::Label || field.text != id
                        });
                    }
                    if group.is_some_and(|group| truth(&group) == Some(true)) {
                        builder.group(&id, &fields, entry.line)?;
                    } else {
                        builder.vertex(&id, &fields, entry.line)?;
                    }
                }
                None if entry.is("edge") => {
                    let columns = &mut builder.edge_reader.columns;
                    let [a, b] = self.element(["source", "target"], columns, &mut fields)?;
                    let a = a.ok_or_else(|| lacks("edge has no `source`"))?;
                    let b = b.ok_or_else(|| lacks("edge has no `target`"))?;
                    builder.edge(
                        [&a, &b].map(|id| {
                            &**names.as_ref().and_then(|names| names.get(id)).unwrap_or(id)
                        }),
                        None,
                        &fields,
                        entry.line,
                    )?;
                }
                None => self.skip_list()?,
                Some(value) if entry.is("directed") => {
                    builder.directed =
                        truth(value).ok_or_else(|| self.error("`directed` must be 0 or 1"))?;
                }
                Some(_) if entry.is(NUMBERED) => names = Some(HashMap::new()),
                Some(_) => {}
            }
        }
        Ok(())
    }
}

/// Splits at the quotation mark that closes a string.
///
/// GML has no escapes, so `"C:\"` is whole. But some tools write `\"`, which shows in that text
/// follows it at once, or that the next bare mark closes a string instead of opening one.
fn split_string(text: &str) -> Option<(&str, &str)> {
    let plain @ (string, rest) = text.split_once('"')?;
    if !string.ends_with('\\') {
        return Some(plain);
    }
    let is_break = |after: &str| after.chars().next().is_none_or(|c| c.is_whitespace() || c == ']');
    let bare = text.match_indices('"').map(|(at, _)| at).find(|&at| !text[..at].ends_with('\\'));
    let escaped = bare.map(|at| (&text[..at], &text[at + 1..])).filter(|(longer, after)| {
        is_break(after) && !(is_break(rest) && longer.ends_with(char::is_whitespace))
    });
    escaped.or(Some(plain))
}

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let mut parser = Parser { rest: text, line: 1, depth: 0 };
    let mut seen = false;
    while let Some(entry) = parser.entry()? {
        match entry.value {
            None if entry.is("graph") && seen => {
                return Err(parser.error("a second graph begins: keep one to a file"));
            }
            None if entry.is("graph") => {
                seen = true;
                parser.graph(builder)?;
            }
            None if entry.is("node") || entry.is("edge") => {
                return Err(parser.error("a node or edge lies outside `graph [ ]`: move it in"));
            }
            None => parser.skip_list()?,
            Some(_) => {}
        }
    }
    if seen { Ok(()) } else { Err(parser.error("there is no `graph [ ]`, which GML needs")) }
}

pub(super) fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let vertices = Schema::of_vertices(network);
    let edges = Schema::of_edges(network).with_direction(is_mixed(network));
    writeln!(out, "graph [\n  directed {}\n  multigraph 1", u8::from(network.is_directed()))?;
    let is_numbered = !network.vertices().all(|(_, vertex)| is_integer(vertex.name()));
    let id = |vertex: VertexId| {
        if is_numbered { vertex.index().to_string() } else { network[vertex].name().to_owned() }
    };
    if is_numbered {
        writeln!(out, "  {NUMBERED} 1")?;
    }
    for (number, vertex) in network.vertices() {
        write!(out, "  node [ id {}", id(number))?;
        if is_numbered {
            write!(out, " name {}", quoted(vertex.name()))?;
        }
        if vertex.label().is_none() {
            write!(out, " label {} {STAND_IN} 1", quoted(vertex.name()))?;
        }
        write_attributes(vertices.attributes(vertex), out)?;
    }
    for (_, edge) in network.edges() {
        let [source, target] = [edge.source(), edge.target()].map(id);
        write!(out, "  edge [ source {source} target {target}")?;
        write_attributes(edges.attributes(edge), out)?;
    }
    writeln!(out, "]")
}

fn write_attributes<'a>(
    attributes: impl Iterator<Item = (Key, Value<'a>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (key, value) in attributes {
        let text = match value {
            Value::Text(text) => quoted(text),
            Value::Flag(flag) => u8::from(flag).to_string(),
            Value::Number(number) => real(number),
        };
        write!(out, " {} {text}", key.name())?;
    }
    writeln!(out, " ]")
}

fn is_integer(name: &str) -> bool {
    name.parse::<i32>().is_ok_and(|number| number.to_string() == name)
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escape_entities(text, |character| !character.is_ascii()))
}

/// A real in GML must have a point.
fn real(number: f64) -> String {
    let text = format!("{number:?}").to_uppercase();
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}
