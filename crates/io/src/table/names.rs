//! Where naming a vertex declares it, a slip of typing or a stray row makes a new one.

use std::collections::HashMap;

use crate::{
    Note,
    blank::is_missing,
    builder::Builder,
    number::coordinate,
    text::{essence, shown},
};

/// Names are compared for slips of typing in tables up to this size, as people keep by hand.
const MOST_TYPED_VERTICES: usize = 10_000;
/// What spreadsheets write where a formula fails.
const FAILED_FORMULAS: [&str; 5] = ["#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"];

/// Two names that may be meant for one vertex.
pub(super) fn similar(builder: &Builder<'_>) -> Option<Note> {
    let network = builder.network();
    if network.vertex_count() > MOST_TYPED_VERTICES {
        return None;
    }
    let mut seen = HashMap::new();
    network.vertices().find_map(|(_, vertex)| {
        let first = seen.insert(essence(vertex.name()), vertex.name())?;
        Some(Note::SimilarNames { first: shown(first), second: shown(vertex.name()) })
    })
}

/// Whether a cell is a number between 0 and 1, such as `0.9`.
pub(super) fn is_fraction(text: &str) -> bool {
    text.starts_with(['0', '.'])
        && coordinate(text).is_some_and(|number| number > 0.0 && number < 1.0)
}

/// The first name that looks like something other than a vertex.
pub(super) fn odd(builder: &Builder<'_>) -> Option<Note> {
    let names = || builder.network().vertices().map(|(id, vertex)| (id, vertex.name()));
    let decimal = |name: &str| name.contains('.').then(|| coordinate(name))?;
    // Beside `1.1` or `2.5`, the name `0.1` is one of a scheme.
    let has_scheme = names().any(|(_, name)| decimal(name).is_some_and(|number| number > 1.0));
    names().find_map(|(id, name)| {
        let resembles = if is_missing(name) || FAILED_FORMULAS.contains(&name) {
            "a missing value"
        } else if name.len() > 1 && name.bytes().all(|byte| b"-=_+:".contains(&byte)) {
            "a ruled line"
        } else if name.contains("->") || name.contains('→') {
            "two names with an arrow between them"
        } else if !has_scheme && is_fraction(name) {
            "a probability, as in a matrix or a table of vertices"
        } else {
            return None;
        };
        let line = builder.edges().iter().find(|edge| edge.ends.contains(&id))?.line;
        Some(Note::OddName { line, name: shown(name), resembles })
    })
}
