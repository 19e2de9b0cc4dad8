//! The native form: sections such as `LINKS ( L1 ( a b ) 0 0 0 0 ( 40 3 ) )`.

use std::iter::Peekable;

use super::parts::{Node, add_link, add_nodes};
use crate::{
    Decimal, ReadError,
    builder::Builder,
    demands::Traffic,
    number::{Mark, is_numeric},
    text::{Lines, folded, shown},
};

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    check_kind(text)?;
    let mut parser = Parser { tokens: tokens(text).peekable(), line: 1 };
    while let Some(section) = parser.next() {
        parser.expect("(", "after the name of a section")?;
        match &*section.to_ascii_uppercase() {
            "NODES" => add_nodes(&parser.nodes(builder)?, true, builder)?,
            "LINKS" => parser.links(builder)?,
            "META" | "DEMANDS" | "ADMISSIBLE_PATHS" => parser.skip_group()?,
            _ => {
                let name = shown(section);
                return Err(parser.error(format!("`{name}` is no section of a network: remove it")));
            }
        }
    }
    Ok(())
}

/// A demand is `D1 ( a b ) 1 5.00 UNLIMITED`: its routing unit, its value, and its longest path.
pub(super) fn read_traffic(text: &str) -> Result<Traffic, ReadError> {
    let (mut parser, mut traffic) =
        (Parser { tokens: tokens(text).peekable(), line: 1 }, Traffic::default());
    while let Some(section) = parser.next() {
        parser.expect("(", "after the name of a section")?;
        if !section.eq_ignore_ascii_case("DEMANDS") {
            parser.skip_group()?;
            continue;
        }
        while !parser.takes(")") {
            parser.word("the id of a demand")?;
            parser.expect("(", "before the ends of a demand")?;
            let ends = parser.pair("an end of a demand")?;
            let mut word = || parser.word("a demand's routing unit, value or longest path");
            let [_, amount, _] = [word()?, word()?, word()?];
            traffic.add(ends, amount, Mark::Known(Decimal::Point), parser.line)?;
        }
    }
    Ok(traffic)
}

/// Models and solutions have the same first line, but for their type.
fn check_kind(text: &str) -> Result<(), ReadError> {
    let Some(header) = text.lines().map(str::trim).find(|line| line.starts_with('?')) else {
        return Ok(());
    };
    match header.split(';').map(folded).find(|part| part.starts_with("type")) {
        Some(kind) if kind != "typenetwork" => Err(ReadError::syntax(
            Lines::new(text).of(header),
            "this SNDlib file is not of the type `network`: give the network's own file",
        )),
        _ => Ok(()),
    }
}

/// Words and parentheses, each after the number of its line.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().starts_with('?'));
    lines.flat_map(|(number, line)| {
        let words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
        let parts = words.flat_map(|word| word.split_inclusive(['(', ')'])).flat_map(|part| {
            let word = part.trim_end_matches(['(', ')']);
            [word, &part[word.len()..]]
        });
        parts.filter(|token| !token.is_empty()).map(move |token| (number, token))
    })
}

struct Parser<T: Iterator> {
    tokens: Peekable<T>,
    /// The line of the last token.
    line: usize,
}

impl<'a, T: Iterator<Item = (usize, &'a str)>> Parser<T> {
    fn error(&self, problem: impl Into<String>) -> ReadError {
        ReadError::syntax(self.line, problem)
    }

    fn next(&mut self) -> Option<&'a str> {
        let token;
        (self.line, token) = self.tokens.next()?;
        Some(token)
    }

    /// Takes the next token if it is `wanted`.
    fn takes(&mut self, wanted: &str) -> bool {
        self.tokens.peek().is_some_and(|&(_, token)| token == wanted) && self.next().is_some()
    }

    fn required(&mut self) -> Result<&'a str, ReadError> {
        self.next().ok_or_else(|| self.error("the file ends inside a section: is it cut short?"))
    }

    fn expect(&mut self, wanted: &str, place: &str) -> Result<(), ReadError> {
        match self.required()? {
            token if token == wanted => Ok(()),
            token => Err(self.error(format!("`{wanted}` belongs {place}, not `{}`", shown(token)))),
        }
    }

    fn word(&mut self, what: &str) -> Result<&'a str, ReadError> {
        match self.required()? {
            token @ ("(" | ")") => Err(self.error(format!("`{token}` stands where {what} should"))),
            word => Ok(word),
        }
    }

    /// Two words, and the parenthesis that closes them.
    fn pair(&mut self, what: &str) -> Result<[&'a str; 2], ReadError> {
        let pair = [self.word(what)?, self.word(what)?];
        self.expect(")", "after two coordinates or ends")?;
        Ok(pair)
    }

    /// Passes the parenthesis that closes the last one opened.
    fn skip_group(&mut self) -> Result<(), ReadError> {
        let mut depth = 1_usize;
        while depth > 0 {
            match self.required()? {
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
        }
        Ok(())
    }

    fn nodes(&mut self, builder: &Builder<'_>) -> Result<Vec<Node<'a>>, ReadError> {
        let mut nodes: Vec<Node<'a>> = Vec::new();
        while !self.takes(")") {
            let (id, line) = (self.word("the id of a node")?, self.line);
            if nodes.last().is_some_and(|last| last.line == line && last.place.is_none()) {
                return Err(self.error("a node is an id with no spaces, then `( x y )` or nothing"));
            }
            let place = self.takes("(").then(|| self.pair("a coordinate")).transpose()?;
            nodes.push(Node { id: id.into(), place: place.map(|pair| pair.map(Into::into)), line });
            builder.check_count(nodes.len(), line)?;
        }
        Ok(nodes)
    }

    fn links(&mut self, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        while !self.takes(")") {
            let (id, line) = (self.word("the id of a link")?, self.line);
            self.expect("(", "before the ends of a link")?;
            let ends = self.pair("an end of a link")?;
            let is_cost = |&(at, token): &(usize, &str)| at == line && is_amount(token);
            while self.tokens.next_if(is_cost).is_some() {}
            if self.takes("(") {
                while self.tokens.next_if(|&(_, token)| is_amount(token)).is_some() {}
                self.expect(")", "after the modules of a link")?;
            }
            add_link(id, ends, line, builder)?;
        }
        Ok(())
    }
}

fn is_amount(token: &str) -> bool {
    is_numeric(token) || token.eq_ignore_ascii_case("UNLIMITED")
}
