//! DOT's words, strings, operators and comments.

use std::borrow::Cow;

use crate::{
    ReadError,
    text::{Lines, shown, unescape_entities},
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Id(Id<'a>),
    /// One of `{}[];,=:`.
    Mark(char),
    /// `->` if true, and `--` if false.
    Operator(bool),
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Id<'a> {
    /// Bare, and so perhaps a keyword.
    Word(&'a str),
    /// With its escapes still in it.
    Quoted(Cow<'a, str>),
    Html(&'a str),
}

impl<'a> Id<'a> {
    /// As a name or a value, with a doubled backslash read as the one that Graphviz draws.
    pub(super) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Word(text) | Self::Html(text) => text.into(),
            Self::Quoted(text) if text.contains('\\') => unescape(&text, |_| None).into(),
            Self::Quoted(text) => text,
        }
    }

    /// As Graphviz draws it. `\N`, the default, stands for no label.
    pub(super) fn label(self) -> Cow<'a, str> {
        let text = match self {
            Self::Word(text) => return text.into(),
            Self::Quoted(text) if text.contains("\\N") && !text.contains("\\\\N") => String::new(),
            Self::Quoted(text) => unescape(&text, |c| matches!(c, 'n' | 'l' | 'r').then_some('\n')),
            Self::Html(markup) => {
                let parts = markup.split('<').map(|part| part.rsplit('>').next().unwrap_or(part));
                parts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
            }
        };
        unescape_entities(&text).into_owned().into()
    }
}

fn unescape(text: &str, more: fn(char) -> Option<char>) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => plain.push(character),
            Some('\n') => {}
            Some(escaped @ ('"' | '\\')) => plain.push(escaped),
            Some(other) => match more(other) {
                Some(meant) => plain.push(meant),
                None => plain.extend(['\\', other]),
            },
        }
    }
    plain
}

/// Tokens, with one of look-ahead.
pub(super) struct Lexer<'a> {
    rest: &'a str,
    lines: Lines<'a>,
    pub(super) next: Token<'a>,
    /// The line of `next`.
    pub(super) line: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, ReadError> {
        let mut lexer = Self { rest: text, lines: Lines::new(text), next: Token::End, line: 1 };
        lexer.advance()?;
        Ok(lexer)
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>, ReadError> {
        self.skip_blanks()?;
        self.line = self.lines.of(self.rest);
        let token = self.scan()?;
        Ok(std::mem::replace(&mut self.next, token))
    }

    /// Takes `mark` if it comes next.
    pub(super) fn eat(&mut self, mark: char) -> Result<bool, ReadError> {
        if self.next == Token::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self.next, Token::Id(Id::Word(word)) if word.eq_ignore_ascii_case(keyword))
    }

    pub(super) fn eat_keyword(&mut self, keyword: &str) -> Result<bool, ReadError> {
        if self.is_keyword(keyword) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn require(&mut self, mark: char) -> Result<(), ReadError> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub(super) fn optional_id(&mut self) -> Result<Option<Id<'a>>, ReadError> {
        let Token::Id(id) = self.next.clone() else { return Ok(None) };
        self.advance().map(|_| Some(id))
    }

    pub(super) fn id(&mut self) -> Result<Id<'a>, ReadError> {
        self.optional_id()?.ok_or_else(|| self.expected("a name or a value"))
    }

    pub(super) fn expected(&self, what: &str) -> ReadError {
        let found = match self.next.clone() {
            Token::Id(id) => format!("`{}`", shown(&id.text())),
            Token::Mark(mark) => format!("`{mark}`"),
            Token::Operator(directed) => if directed { "`->`" } else { "`--`" }.to_owned(),
            Token::End => "the end of the file".to_owned(),
        };
        ReadError::syntax(self.line, format!("expected {what}, found {found}"))
    }

    fn unclosed(&mut self, what: &str) -> ReadError {
        ReadError::syntax(self.lines.of(self.rest), format!("{what} is never closed: close it"))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn skip_blanks(&mut self) -> Result<(), ReadError> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => self.rest.find('\n').unwrap_or(self.rest.len()),
                [b'/', b'*', ..] => {
                    self.rest[2..].find("*/").ok_or_else(|| self.unclosed("a comment"))? + 4
                }
                _ => return Ok(()),
            };
            self.take(length);
        }
    }

    fn scan(&mut self) -> Result<Token<'a>, ReadError> {
        Ok(match *self.rest.as_bytes() {
            [] => Token::End,
            [b'-', b'-' | b'>', ..] => Token::Operator(self.take(2) == "->"),
            [b'"', ..] => Token::Id(self.quoted()?),
            [b'<', ..] => Token::Id(self.html()?),
            [mark, ..] if b"{}[];,=:".contains(&mark) => {
                self.take(1);
                Token::Mark(mark.into())
            }
            _ => Token::Id(self.word()?),
        })
    }

    /// One string, or several joined by `+`.
    fn quoted(&mut self) -> Result<Id<'a>, ReadError> {
        let mut text = Cow::Borrowed("");
        loop {
            let mut escaped = false;
            let closes = |byte| {
                let closes = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            };
            let length = self.rest.bytes().skip(1).position(closes);
            let length = length.ok_or_else(|| self.unclosed("a string"))?;
            text += &self.take(length + 2)[1..=length];
            match self.rest.trim_start().strip_prefix('+').map(str::trim_start) {
                Some(rest) if rest.starts_with('"') => self.rest = rest,
                _ => return Ok(Id::Quoted(text)),
            }
        }
    }

    fn html(&mut self) -> Result<Id<'a>, ReadError> {
        let mut depth = 0_usize;
        let end = self.rest.bytes().position(|byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        });
        let end = end.ok_or_else(|| self.unclosed("a `<`"))?;
        Ok(Id::Html(&self.take(end + 1)[1..end]))
    }

    /// A name or a number. Graphviz would split `1e-9` in three, which nobody means.
    fn word(&mut self) -> Result<Id<'a>, ReadError> {
        let bytes = self.rest.as_bytes();
        let numeric = matches!(bytes[0], b'-' | b'.' | b'0'..=b'9');
        let ends = |&(at, character): &(usize, char)| match character {
            '-' | '+' if numeric => {
                let signs = at == 0 || matches!(bytes[at - 1], b'e' | b'E');
                !(signs && matches!(bytes.get(at + 1), Some(b'.' | b'0'..=b'9')))
            }
            '_' | '.' => false,
            '%' => !numeric,
            c => c.is_whitespace() || (c.is_ascii() && !c.is_ascii_alphanumeric()),
        };
        // `sw-1` would otherwise be two nodes, `sw` and `-1`.
        let is_hyphen =
            |at: usize| bytes[at] == b'-' && !matches!(bytes.get(at + 1), Some(b'-' | b'>'));
        match self.rest.char_indices().find(ends) {
            Some((at, character)) if at == 0 || is_hyphen(at) => {
                let character = character.escape_default();
                let problem = format!("`{character}` cannot stand here: put the name in quotes");
                Err(ReadError::syntax(self.line, problem))
            }
            end => Ok(Id::Word(self.take(end.map_or(bytes.len(), |(at, _)| at)))),
        }
    }
}
