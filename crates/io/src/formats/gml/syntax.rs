//! GML's keys, values and lists.

use std::borrow::Cow;

use crate::{
    ReadError, ReadErrorKind,
    columns::Column,
    error::MAX_DEPTH,
    number::is_numeric,
    text::{shown, unescape_entities},
};

/// Marks a label that only repeats the id, written because NetworkX wants one on every node.
pub(super) const STAND_IN: &str = "labelIsId";
/// Marks a graph whose ids only number the nodes, as igraph demands, and whose nodes have a `name`.
pub(super) const NUMBERED: &str = "idsAreNumbers";
/// The keys whose values name a node.
const NAMING_KEYS: [&str; 4] = ["id", "source", "target", "label"];

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
    End,
}

/// A key, and its value unless that is a list.
pub(super) struct Entry<'a> {
    pub(super) key: &'a str,
    pub(super) value: Option<Cow<'a, str>>,
    pub(super) line: usize,
}

impl Entry<'_> {
    pub(super) fn is(&self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }
}

pub(super) struct Parser<'a> {
    rest: &'a str,
    line: usize,
    pub(super) depth: usize,
    /// Each entry has a line to itself, as in all that Gephi writes.
    pub(super) is_by_lines: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1, depth: 0, is_by_lines: false }
    }

    fn token(&mut self) -> Result<Token<'a>, ReadError> {
        loop {
            let (token, length) = match self.rest.as_bytes() {
                [] => return Ok(Token::End),
                [b'[', ..] => (Some(Token::Open), 1),
                [b']', ..] => (Some(Token::Close), 1),
                [b'#', ..] => (None, self.rest.find('\n').unwrap_or(self.rest.len())),
                [b'"', ..] => return self.quoted(),
                [b'\n', ..] => {
                    self.line += 1;
                    (None, 1)
                }
                _ => match self.rest.find(ends_word).unwrap_or(self.rest.len()) {
                    0 => (None, self.rest.len() - self.rest.trim_start_matches(is_space).len()),
                    length => (Some(Token::Word(&self.rest[..length])), length),
                },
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
    pub(super) fn entry(&mut self) -> Result<Option<Entry<'a>>, ReadError> {
        let key = match self.token()? {
            Token::Word(key) if is_key(key) => key,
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
            Token::Word(word) if NAMING_KEYS.contains(&key) => Some(self.bare_name(word)),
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

    /// A name that begins with the word just read, and may go on: Gephi puts no quotes around ids.
    fn bare_name(&mut self, first: &'a str) -> Cow<'a, str> {
        let words = words_before_key(self.rest);
        let Some(last) = words.last() else { return first.into() };
        let is_capital = |word: &&str| word.starts_with(char::is_uppercase);
        let are_entries = !self.is_by_lines
            && words.iter().step_by(2).all(|word| is_key(word))
            && words.len().is_multiple_of(2)
            && (is_numeric(first) || !words.iter().any(is_capital));
        if are_entries {
            return first.into();
        }
        let length = last.as_ptr().addr() + last.len() - self.rest.as_ptr().addr();
        let (more, rest) = self.rest.split_at(length);
        self.rest = rest;
        [first, more].concat().into()
    }

    pub(super) fn error(&self, problem: impl Into<String>) -> ReadError {
        ReadError::syntax(self.line, problem)
    }

    pub(super) fn skip_list(&mut self) -> Result<(), ReadError> {
        let depth = self.depth;
        while self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }
}

fn is_key(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// The words up to the end of the line or list, or to one that is surely a key.
fn words_before_key(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start_matches(is_space);
        let length = text.find(ends_word).unwrap_or(text.len());
        let (word, rest) = text.split_at(length);
        let is_known = || word.starts_with(char::is_lowercase) && Column::known(word).is_some();
        let is_last = word.is_empty() || word.starts_with('#') || NAMING_KEYS.contains(&word);
        if is_last || rest.trim_start().starts_with(['[', '"']) || is_known() {
            return words;
        }
        words.push(word);
        text = rest;
    }
}

fn ends_word(character: char) -> bool {
    character.is_whitespace() || matches!(character, '[' | ']' | '"')
}

/// White space within a line, with the no-break spaces of text that was pasted from a page.
fn is_space(character: char) -> bool {
    character.is_whitespace() && character != '\n'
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
