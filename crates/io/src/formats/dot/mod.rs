//! Graphviz's language.

mod graph;
mod lexer;
mod look;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;
