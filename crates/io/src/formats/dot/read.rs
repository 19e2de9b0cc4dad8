//! Reading DOT: defaults, chains, groups, subgraphs and strict graphs.
//!
//! An edge is directed as it is drawn: `dir` and the arrows' shapes overrule the kind of graph.

use std::borrow::Cow;

use super::{
    graph::{Attributes, Element, Graph, ITEM_BYTES, Kind, Subgraph},
    lexer::{Lexer, Token},
};
use crate::{ReadError, ReadErrorKind, builder::Builder, error::MAX_DEPTH};

pub(crate) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let mut lexer = Lexer::new(text)?;
    let strict = lexer.eat_keyword("strict")?;
    builder.directed = lexer.eat_keyword("digraph")?;
    if !builder.directed && !lexer.eat_keyword("graph")? {
        return Err(lexer.expected("`graph` or `digraph`"));
    }
    lexer.optional_id()?;
    let graph = Graph { subgraphs: vec![Subgraph::default()], ..Graph::default() };
    let mut parser = Parser { lexer, builder, strict, graph, open: Vec::new() };
    parser.body(0)?;
    parser.lexer.eat(';')?;
    if parser.lexer.next != Token::End {
        return Err(parser.lexer.expected("the end of the file, after its one graph"));
    }
    parser.graph.build(builder)
}

/// One side of an edge operator.
enum Operand {
    Nodes(Vec<usize>),
    Subgraph(usize),
}

struct Parser<'a, 'b, 'o> {
    lexer: Lexer<'a>,
    builder: &'b mut Builder<'o>,
    strict: bool,
    graph: Graph<'a>,
    /// The subgraphs around the current statement, outermost first.
    open: Vec<usize>,
}

impl<'a> Parser<'a, '_, '_> {
    fn body(&mut self, subgraph: usize) -> Result<(), ReadError> {
        if self.open.len() == MAX_DEPTH {
            return Err(ReadErrorKind::TooDeep.at(self.lexer.line));
        }
        self.lexer.require('{')?;
        self.open.push(subgraph);
        while !self.lexer.eat('}')? {
            if self.lexer.next == Token::End {
                return Err(self.lexer.expected("`}`"));
            } else if !self.lexer.eat(';')? {
                self.statement(subgraph)?;
            }
        }
        self.open.pop();
        Ok(())
    }

    fn statement(&mut self, subgraph: usize) -> Result<(), ReadError> {
        for (keyword, kind) in
            [("node", Some(Kind::Node)), ("edge", Some(Kind::Edge)), ("graph", None)]
        {
            if self.lexer.eat_keyword(keyword)? {
                let attributes = self.attributes(kind)?;
                if let Some(kind) = kind {
                    self.graph.subgraphs[subgraph].defaults[kind as usize].update(&attributes);
                }
                return Ok(());
            }
        }
        let line = self.lexer.line;
        let Some(first) = self.operand()? else { return Ok(()) };
        let mut chain = vec![first];
        while let Token::Operator(directed) = self.lexer.next {
            if directed != self.builder.directed {
                return Err(self.lexer.expected("`--` in a graph and `->` in a digraph"));
            }
            self.lexer.advance()?;
            chain.push(self.operand()?.ok_or_else(|| self.lexer.expected("a node"))?);
        }
        let kind = if chain.len() == 1 { Kind::Node } else { Kind::Edge };
        let attributes = self.attributes(Some(kind))?;
        if let [Operand::Nodes(nodes)] = chain.as_slice() {
            self.builder.expand(attributes.bytes().saturating_mul(nodes.len()), line)?;
            for &node in nodes {
                self.graph.nodes[node].attributes.update(&attributes);
            }
        }
        chain.windows(2).try_for_each(|pair| self.join(&pair[0], &pair[1], &attributes, line))
    }

    /// Nodes or a subgraph; or nothing, for an attribute of the graph such as `rankdir=LR`.
    fn operand(&mut self) -> Result<Option<Operand>, ReadError> {
        if self.lexer.eat_keyword("subgraph")? || self.lexer.next == Token::Mark('{') {
            return self.subgraph().map(|subgraph| Some(Operand::Subgraph(subgraph)));
        }
        let mut nodes = Vec::new();
        loop {
            let line = self.lexer.line;
            let name = self.lexer.id()?.text();
            if self.lexer.eat('=')? {
                return self.lexer.id().map(|_| None);
            }
            nodes.push(self.node(name, line)?);
            while self.lexer.eat(':')? {
                self.lexer.id()?;
            }
            if !self.lexer.eat(',')? {
                return Ok(Some(Operand::Nodes(nodes)));
            }
        }
    }

    fn subgraph(&mut self) -> Result<usize, ReadError> {
        let Graph { subgraphs, subgraph_by_name, .. } = &mut self.graph;
        let (fresh, parent) = (subgraphs.len(), self.open.last().copied());
        let name = self.lexer.optional_id()?;
        let index =
            name.map_or(fresh, |id| *subgraph_by_name.entry((parent, id.text())).or_insert(fresh));
        if index == fresh {
            subgraphs.push(Subgraph::default());
            self.builder.check_count(fresh, self.lexer.line)?;
        }
        if self.lexer.next == Token::Mark('{') {
            self.body(index)?;
        }
        Ok(index)
    }

    /// The defaults in force, which apply only to what is made from here on.
    fn defaults(&mut self, kind: Kind) -> Result<Attributes<'a>, ReadError> {
        let mut defaults = Attributes::default();
        for &subgraph in &self.open {
            let own = &self.graph.subgraphs[subgraph].defaults[kind as usize];
            self.builder.expand(own.bytes() - ITEM_BYTES, self.lexer.line)?;
            defaults.update(own);
        }
        Ok(defaults)
    }

    fn node(&mut self, name: Cow<'a, str>, line: usize) -> Result<usize, ReadError> {
        let fresh = self.graph.nodes.len();
        let node = *self.graph.node_by_name.entry(name.clone()).or_insert(fresh);
        if node == fresh {
            self.builder.check_count(fresh + 1, line)?;
            let attributes = self.defaults(Kind::Node)?;
            self.graph.nodes.push(Element { identity: name, attributes, line });
        }
        for &subgraph in self.open[1..].iter().rev() {
            // The subgraphs around one that holds the node hold it too.
            if !self.graph.subgraphs[subgraph].members.insert(node) {
                break;
            }
            self.builder.expand(ITEM_BYTES, line)?;
        }
        Ok(node)
    }

    fn count(&self, operand: &Operand) -> usize {
        match operand {
            Operand::Nodes(nodes) => nodes.len(),
            Operand::Subgraph(index) => self.graph.subgraphs[*index].members.len(),
        }
    }

    fn members<'n>(&self, operand: &'n Operand) -> Cow<'n, [usize]> {
        match operand {
            Operand::Nodes(nodes) => nodes.into(),
            Operand::Subgraph(index) => {
                self.graph.subgraphs[*index].members.iter().copied().collect()
            }
        }
    }

    /// Makes an edge from every tail to every head.
    fn join(
        &mut self,
        tails: &Operand,
        heads: &Operand,
        stated: &Attributes<'a>,
        line: usize,
    ) -> Result<(), ReadError> {
        let count = self.count(tails).saturating_mul(self.count(heads));
        if count == 0 {
            return Ok(());
        }
        let mut attributes = self.defaults(Kind::Edge)?;
        self.builder.expand(count.saturating_mul(attributes.bytes() + stated.bytes()), line)?;
        attributes.update(stated);
        let key = if self.strict { Some(Cow::Borrowed("")) } else { stated.key.clone() };
        let heads = self.members(heads);
        for &tail in self.members(tails).iter() {
            for &head in heads.iter() {
                let (identity, fresh) = ([tail, head], self.graph.edges.len());
                let ends =
                    if self.builder.directed || tail < head { identity } else { [head, tail] };
                let known = |key| *self.graph.edge_by_key.entry((ends, key)).or_insert(fresh);
                match self.graph.edges.get_mut(key.clone().map_or(fresh, known)) {
                    Some(edge) => edge.attributes.update(stated),
                    None => self.graph.edges.push(Element {
                        identity,
                        attributes: attributes.clone(),
                        line,
                    }),
                }
            }
        }
        self.builder.check_count(self.graph.edges.len(), line)
    }

    /// Any number of lists in brackets. With no `kind` they are passed over.
    fn attributes(&mut self, kind: Option<Kind>) -> Result<Attributes<'a>, ReadError> {
        let mut attributes = Attributes::default();
        while self.lexer.eat('[')? {
            while !self.lexer.eat(']')? {
                let (line, name) = (self.lexer.line, self.lexer.id()?.text());
                self.lexer.require('=')?;
                let value = self.lexer.id()?;
                let text = if name == "label" { value.label() } else { value.text() };
                let field = match (kind, &*name) {
                    (Some(Kind::Edge), _) | (Some(Kind::Node), "style")
                        if attributes.look.set(&name, &text, line)? =>
                    {
                        None
                    }
                    (Some(Kind::Edge), "key") => {
                        attributes.key = Some(text.clone());
                        self.builder.edge_reader.columns.field(&name, text, line)?
                    }
                    // An edge's `pos` is its curve.
                    (None, _) | (Some(Kind::Edge), "pos") => None,
                    (Some(Kind::Edge), _) => {
                        self.builder.edge_reader.columns.field(&name, text, line)?
                    }
                    (Some(Kind::Node), _) => {
                        self.builder.vertex_reader.columns.field(&name, text, line)?
                    }
                };
                if let Some(field) = field {
                    attributes.set(field);
                }
                let _ = self.lexer.eat(',')? || self.lexer.eat(';')?;
            }
        }
        Ok(attributes)
    }
}
