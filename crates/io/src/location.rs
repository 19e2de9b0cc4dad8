//! A file and a line.

use std::{
    fmt,
    path::{Path, PathBuf},
};

/// A place in the input, shown as `file:line`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: Option<PathBuf>,
    line: Option<usize>,
}

impl Location {
    pub(crate) fn new(file: Option<&Path>, line: Option<usize>) -> Self {
        Self { file: file.map(Path::to_owned), line }
    }

    /// The file, if the input has a name.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The line, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.file().unwrap_or("input".as_ref()).display().fmt(f)?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

/// How a message points to a line of a file.
pub(crate) fn on_line(line: usize) -> String {
    format!("on line {line}")
}
