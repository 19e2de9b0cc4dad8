//! The small lists that a study reads: edge orders and terminal sets.

use std::path::{Path, PathBuf};

use netrel::{
    EdgeId, Network,
    ordering::{FrontierProfile, TreeDecomposition},
};

use crate::failure::{Failure, Result};

/// What a network's order may end in, in a folder of them.
pub(super) const ENDINGS: [&str; 4] = ["td", "order", "txt", "json"];

fn read(file: &Path) -> Result<String> {
    let text = std::fs::read_to_string(file);
    let text = text
        .map_err(|error| Failure::input(format!("{}: cannot be read: {error}", file.display())))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// The name of a network's file without its endings, as its order has it in a folder.
pub(super) fn stem(network: &Path) -> PathBuf {
    let is_packed = network.extension().is_some_and(|ending| ending == "gz");
    let name = if is_packed { network.with_extension("") } else { network.to_owned() };
    name.file_stem().unwrap_or_default().into()
}

/// The file in `folder` that has the order of the network with this `stem`.
pub(super) fn find_order(folder: &Path, stem: &Path) -> Result<Option<PathBuf>> {
    let files = ENDINGS.iter().map(|ending| folder.join(stem).with_added_extension(ending));
    match &files.filter(|file| file.is_file()).collect::<Vec<_>>()[..] {
        [first, second, ..] => Err(Failure::input(format!(
            "{} and {} are orders of one network: give each contender a folder of its own",
            first.display(),
            second.display(),
        ))),
        found => Ok(found.first().cloned()),
    }
}

/// The order that a list of edges or a PACE decomposition gives to the network called `name`.
pub(super) fn edge_order(file: &Path, name: &str, network: &Network) -> Result<Vec<EdgeId>> {
    let (text, graph) = (read(file)?, network.graph());
    let fault = |error: &dyn std::error::Error| {
        Failure::input(format!("{}, for {name}: {error}", file.display()))
    };
    if file.extension().is_some_and(|ending| ending == "td")
        || text.lines().any(|line| line.starts_with("s td"))
    {
        return text
            .parse::<TreeDecomposition>()
            .and_then(|own| own.edge_order(&graph))
            .map_err(|error| fault(&error));
    }
    let edges = numbers(file, &text)?;
    FrontierProfile::new(&graph, &edges).map_err(|error| fault(&error))?;
    Ok(edges)
}

/// Edge numbers between spaces, commas or brackets, so that a JSON array reads too.
fn numbers(file: &Path, text: &str) -> Result<Vec<EdgeId>> {
    let mut edges = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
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
