//! Where naming a vertex declares it, a slip of typing or a stray row makes a new one.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::{Note, blank::is_missing, builder::Builder, number::coordinate, text::shown};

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

/// What is left of a name without the differences that are seldom meant.
pub(crate) fn essence(name: &str) -> String {
    let is_invisible =
        |c| matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}');
    let name: String = name.chars().filter(|&c| !is_invisible(c)).nfc().collect();
    let name = name.trim_end_matches([';', ':', ',']);
    let quotes = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];
    let inner =
        quotes.iter().find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close));
    let name = inner.unwrap_or(name);
    let (whole, fraction) = name.split_once('.').unwrap_or((name, ""));
    if is_digits(whole) && fraction.bytes().all(|digit| digit == b'0') {
        format!("0{}", whole.trim_start_matches('0'))
    } else if name.len() > 1 && name.contains(char::is_alphabetic) {
        name.to_lowercase().replace(char::is_whitespace, "")
    } else {
        // `a` and `A` are a mathematician's two vertices.
        name.to_owned()
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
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
