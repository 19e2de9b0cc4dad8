//! Messages whose flags and places are values, so that each host can put them in its own words.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use netrel::io::{Location, Note, ReadError};

/// What a host calls the things that a message speaks of. The defaults are the command line's.
pub trait Words {
    /// A flag such as `--edge-p`, `-t` or `--header no`, or a command such as `netrel supply`.
    fn flag(&self, flag: &str) -> String {
        flag.to_owned()
    }

    /// Whether an input is in memory. Its name then stands for `the file`.
    fn is_in_memory(&self, _input: &Path) -> bool {
        false
    }

    /// What a line of such an input stands for, such as `in row 3`.
    fn record(&self, _input: &Path, _line: usize) -> Option<String> {
        None
    }
}

/// A message for the user.
#[derive(Clone, Debug, Default)]
pub struct Message(Vec<Piece>);

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    Flag(String),
    /// It begins a message. One whose subject `is_named` needs no record.
    Place {
        input: PathBuf,
        line: Option<usize>,
        is_named: bool,
    },
    /// With the input that it is on.
    Note(Box<Note>, PathBuf),
    Fault(Arc<ReadError>),
}

/// A flag, with its dashes.
pub(crate) struct Flag<'a>(pub(crate) &'a str);

/// A message from texts, flags and other messages.
macro_rules! say {
    ($($part:expr),* $(,)?) => { crate::message::Message::default()$(.and($part))* };
}

pub(crate) use say;

impl Message {
    pub(crate) fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// Such as `links.csv:3: `, before a message that names its subject or not.
    pub(crate) fn at(location: &Location, is_named: bool) -> Self {
        let input = location.file().unwrap_or(Path::new("input")).to_owned();
        Self(vec![Piece::Place { input, line: location.line(), is_named }])
    }

    pub(crate) fn of_note(note: &Note, input: &Path) -> Self {
        Self(vec![Piece::Note(Box::new(note.clone()), input.to_owned())])
    }

    /// Adds, in brackets, the flags that settle what was said. Two in a row are alternatives, and
    /// what has no dash is a word between them. There may be none.
    pub(crate) fn settled_by(mut self, parts: &[&str]) -> Self {
        let is_flag = |part: &str| part.starts_with('-');
        for (place, &part) in parts.iter().enumerate() {
            let gap = match parts[..place].last() {
                Some(before) if is_flag(before) && is_flag(part) => " or ",
                Some(_) => " ",
                None => " (",
            };
            self =
                self.and(gap).and(if is_flag(part) { Flag(part).into() } else { Self::from(part) });
        }
        self.and(if parts.is_empty() { "" } else { ")" })
    }

    /// The flags that it names.
    pub fn flags(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter_map(|piece| if let Piece::Flag(flag) = piece { Some(&**flag) } else { None })
    }

    /// The input that it is about, and the line.
    pub fn place(&self) -> Option<(&Path, Option<usize>)> {
        match self.0.first()? {
            Piece::Place { input, line, .. } => Some((input, *line)),
            Piece::Fault(error) => Some((error.file()?, error.line())),
            _ => None,
        }
    }

    /// Its text in a host's words.
    pub fn text(&self, words: &dyn Words) -> String {
        let record = |input: &Path, line| {
            words.record(input, line).unwrap_or_else(|| format!("on line {line}"))
        };
        let place = |input: &Path, line: Option<usize>, is_named: bool| match line {
            Some(line) if !words.is_in_memory(input) => format!("{}:{line}: ", input.display()),
            Some(line) if !is_named => format!("{}, {}: ", input.display(), record(input, line)),
            _ => format!("{}: ", input.display()),
        };
        let texts = self.0.iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Flag(flag) => words.flag(flag),
            Piece::Place { input, line, is_named } => place(input, *line, *is_named),
            Piece::Note(note, input) if words.is_in_memory(input) => {
                note.worded(&input.to_string_lossy(), &|line| record(input, line))
            }
            Piece::Note(note, _) => note.to_string(),
            Piece::Fault(error) => {
                let input = error.file().unwrap_or(Path::new("input"));
                place(input, error.line(), false)
                    + &error.kind().worded(&|line| record(input, line))
            }
        });
        texts.collect()
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Piece::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Flag<'_>> for Message {
    fn from(Flag(flag): Flag<'_>) -> Self {
        Self(vec![Piece::Flag(flag.to_owned())])
    }
}

impl From<ReadError> for Message {
    fn from(error: ReadError) -> Self {
        Self(vec![Piece::Fault(Arc::new(error))])
    }
}
