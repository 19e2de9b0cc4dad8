//! Reading the nodes and edges of a GML graph, with the places and arrows of their drawings.

use std::{borrow::Cow, collections::HashMap};

use super::syntax::{NUMBERED, Parser, STAND_IN};
use crate::{
    ReadError,
    builder::Builder,
    columns::{Columns, Field, Role},
    values::truth,
};

pub(crate) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let mut reader = Reader {
        parser: Parser::new(text),
        fields: Vec::new(),
        heads: None,
        names: None,
        is_from_yed: false,
    };
    let mut seen = false;
    while let Some(entry) = reader.parser.entry()? {
        let error = |problem| Err(reader.parser.error(problem));
        match &entry.value {
            None if entry.is("graph") && seen => {
                return error("a second graph begins: keep one to a file");
            }
            None if entry.is("graph") => {
                seen = true;
                reader.graph(builder)?;
            }
            None if entry.is("node") || entry.is("edge") => {
                return error("a node or edge lies outside `graph [ ]`: move it in");
            }
            None => reader.parser.skip_list()?,
            Some(creator) if entry.is("creator") => reader.expect_habits_of(creator),
            Some(_) => {}
        }
    }
    if seen { Ok(()) } else { Err(reader.parser.error("there is no `graph [ ]`, which GML needs")) }
}

struct Reader<'a> {
    parser: Parser<'a>,
    /// The fields of the last node or edge.
    fields: Vec<Field<'a>>,
    /// Whether the last edge is drawn with an arrowhead at each end, if its drawing tells.
    heads: Option<[bool; 2]>,
    /// The name of each node by its id, in a graph whose ids only number them.
    names: Option<HashMap<Cow<'a, str>, Cow<'a, str>>>,
    /// yEd names every arrowhead, so a drawing that names none has none.
    is_from_yed: bool,
}

impl<'a> Reader<'a> {
    fn expect_habits_of(&mut self, creator: &str) {
        self.parser.is_by_lines = creator.starts_with("Gephi");
        self.is_from_yed = creator.starts_with("yFiles");
    }

    fn graph(&mut self, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        while let Some(entry) = self.parser.entry()? {
            match &entry.value {
                None if entry.is("node") => self.node(builder, entry.line)?,
                None if entry.is("edge") => self.edge(builder, entry.line)?,
                None => self.parser.skip_list()?,
                Some(value) if entry.is("directed") => {
                    builder.directed = truth(value)
                        .ok_or_else(|| self.parser.error("`directed` must be 0 or 1"))?;
                }
                Some(creator) if entry.is("creator") => self.expect_habits_of(creator),
                Some(_) if entry.is(NUMBERED) => self.names = Some(HashMap::new()),
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn node(&mut self, builder: &mut Builder<'_>, line: usize) -> Result<(), ReadError> {
        let columns = &mut builder.vertex_reader.columns;
        let name_key = if self.names.is_some() { "name" } else { "" };
        let [id, group, stand_in, name] =
            self.element(["id", "isGroup", STAND_IN, name_key], columns)?;
        let mut id = id.ok_or_else(|| ReadError::syntax(line, "this node has no `id`: add it"))?;
        if let Some((names, name)) = self.names.as_mut().zip(name) {
            names.insert(std::mem::replace(&mut id, name.clone()), name);
        }
        if stand_in.is_some() {
            self.fields
                .retain(|field| columns.get(field.column).role != Role::Label || field.text != id);
        }
        if group.is_some_and(|group| truth(&group) == Some(true)) {
            builder.group(&id, &self.fields, line)
        } else {
            builder.vertex(&id, &self.fields, line)
        }
    }

    fn edge(&mut self, builder: &mut Builder<'_>, line: usize) -> Result<(), ReadError> {
        let lacks = |key| ReadError::syntax(line, format!("this edge has no `{key}`: add it"));
        let [a, b] = self.element(["source", "target"], &mut builder.edge_reader.columns)?;
        let ids = [a.ok_or_else(|| lacks("source"))?, b.ok_or_else(|| lacks("target"))?];
        let name = |id| &**self.names.as_ref().and_then(|names| names.get(id)).unwrap_or(id);
        let arrows = self.heads.filter(|_| builder.directed).map(|heads| builder.drawn(heads));
        builder.edge(ids.each_ref().map(name), arrows, &self.fields, line)
    }

    /// Reads a node or an edge: the values of `keys` are returned, and the rest become its fields.
    ///
    /// A key may have any letter case, but an attribute `ID` yields to the `id` beside it.
    fn element<const N: usize>(
        &mut self,
        keys: [&str; N],
        columns: &mut Columns<'_>,
    ) -> Result<[Option<Cow<'a, str>>; N], ReadError> {
        let mut found = [const { None::<(&str, Cow<'a, str>)> }; N];
        let depth = self.parser.depth;
        self.fields.clear();
        self.heads = None;
        while self.parser.depth >= depth {
            let nested = self.parser.depth > depth;
            let Some(entry) = self.parser.entry()? else { continue };
            let (key, slot) = (entry.key, keys.iter().position(|key| entry.is(key)));
            let is_place = entry.is("x") || entry.is("y");
            match (entry.value, slot) {
                (None, _) if key == "graphics" || key == "center" => {
                    self.heads = self.heads.or(self.is_from_yed.then_some([false; 2]));
                }
                (None, _) if key == "node" || key == "edge" => {
                    return Err(self
                        .parser
                        .error("a node or edge begins inside another: add a `]`"));
                }
                (None, _) => self.parser.skip_list()?,
                (Some(text), _) if nested && !is_place => self.draw(key, &text),
                (Some(text), Some(slot)) => match found[slot] {
                    Some((earlier, _)) if earlier == key => {
                        return Err(self.parser.error(format!("`{key}` is given twice: keep one")));
                    }
                    Some(_) if key != keys[slot] => {}
                    _ => found[slot] = Some((key, text)),
                },
                (Some(text), None) => self.fields.extend(columns.field(key, text, entry.line)?),
            }
        }
        Ok(found.map(|entry| entry.map(|(_, text)| text)))
    }

    /// Takes up an entry of `graphics`, if it is about arrowheads.
    fn draw(&mut self, key: &str, value: &str) {
        let [at_source, at_target] = self.heads.unwrap_or_default();
        self.heads = Some(match (key, value) {
            ("sourceArrow", shape) => [shape != "none", at_target],
            ("targetArrow", shape) => [at_source, shape != "none"],
            ("arrow", "none") => [false, false],
            ("arrow", "first") => [true, false],
            ("arrow", "last") => [false, true],
            ("arrow", "both") => [true, true],
            _ => return,
        });
    }
}
