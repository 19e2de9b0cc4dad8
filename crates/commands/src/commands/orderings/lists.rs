//! The small lists that a study reads: edge orders and terminal sets.

use std::path::Path;

use netrel::EdgeId;

use crate::failure::{Failure, Result};

fn read(file: &Path) -> Result<String> {
    let text = std::fs::read_to_string(file);
    let text = text
        .map_err(|error| Failure::input(format!("{}: cannot be read: {error}", file.display())))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Edge numbers between spaces, commas or brackets, so that a JSON array reads too.
pub(super) fn edge_order(file: &Path) -> Result<Vec<EdgeId>> {
    let mut edges = Vec::new();
    for (line, text) in (1..).zip(read(file)?.lines()) {
        let code = text.split_once('#').map_or(text, |(code, _comment)| code);
        for word in code.split([' ', '\t', ',', '[', ']']).filter(|word| !word.is_empty()) {
            edges.push(EdgeId::new(word.parse().map_err(|_| {
                let file = file.display();
                Failure::input(format!("{file}:{line}: `{word}` is not an edge's number: edges count from 0 in file order"))
            })?));
        }
    }
    Ok(edges)
}

pub(super) fn terminal_sets(file: &Path) -> Result<Vec<Vec<String>>> {
    let text = read(file)?;
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let mut sets = Vec::new();
    for row in reader.records() {
        let row = row.map_err(|error| Failure::input(format!("{}: {error}", file.display())))?;
        let names: Vec<_> = row.iter().filter(|name| !name.is_empty()).map(str::to_owned).collect();
        sets.extend((!names.is_empty()).then_some(names));
    }
    Ok(sets)
}
