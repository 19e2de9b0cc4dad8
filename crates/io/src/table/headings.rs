//! The words that head columns, and those that name the two ends.

use std::ops::Range;

use super::rows::Row;
use crate::{
    Note,
    columns::Column,
    number::is_numeric,
    text::{folded, shown},
};

/// Words that tell the two ends apart, alone or with a noun: `from`, `from_bus`, `SourceId`.
pub(super) const END_WORDS: [[&str; 2]; 18] = [
    ["source", "target"],
    ["from", "to"],
    ["source", "destination"],
    ["source", "dest"],
    ["source", "sink"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["origin", "destination"],
    ["tail", "head"],
    ["von", "nach"],
    ["origen", "destino"],
    ["origem", "destino"],
    ["1", "2"],
    ["a", "b"],
    ["a", "z"],
    ["f", "t"],
    ["start", "end"],
];
/// These pairs mean something only with a noun: `node1`, `Site A`, `fbus`.
const BOUND_PAIRS: Range<usize> = 13..17;
/// The pairs `source` and `target`, and `from` and `to`.
pub(super) const USUAL_PAIRS: Range<usize> = 0..2;
/// `start` and `end`, which are as often times.
const WEAKEST_PAIR: usize = END_WORDS.len() - 1;
const NOUNS: [&str; 17] = [
    "", "node", "nodeid", "id", "vertex", "bus", "site", "name", "end", "endpoint", "city",
    "router", "station", "junction", "device", "host", "location",
];
/// Columns that show a row to be a header, beside the [known](Column::known) ones.
const OTHER_COLUMNS: [&str; 9] =
    ["weight", "capacity", "cost", "length", "distance", "bandwidth", "id", "key", "vertex"];

/// Each pair of columns with well-known names for two ends, with its rank, strongest first.
fn end_pairs(row: &Row<'_>) -> Vec<(usize, [usize; 2])> {
    const WIDEST: usize = 256;
    let names: Vec<_> = row.cells.iter().take(WIDEST).map(|cell| folded(cell)).collect();
    let pairs = END_WORDS.iter().enumerate().filter_map(|(rank, [first, second])| {
        names.iter().enumerate().find_map(|(source, name)| {
            let is_noun = |noun: &&str| {
                NOUNS.contains(noun) && !(BOUND_PAIRS.contains(&rank) && noun.is_empty())
            };
            let prefixed = name.strip_prefix(first).filter(is_noun).map(|n| format!("{second}{n}"));
            let suffixed = name.strip_suffix(first).filter(is_noun).map(|n| format!("{n}{second}"));
            let partner = prefixed.or(suffixed)?;
            Some((rank, [source, names.iter().position(|name| *name == partner)?]))
        })
    });
    pairs.collect()
}

/// A warning, if two other columns have a fair claim to hold the ends.
pub(super) fn rival_ends(row: &Row<'_>) -> Option<Note> {
    let pairs = end_pairs(row);
    let (&(best, ends), others) = pairs.split_first()?;
    let &(_, rivals) = others.iter().find(|(rank, rivals)| {
        let outclassed = USUAL_PAIRS.contains(&best) && *rank == WEAKEST_PAIR;
        !outclassed && rivals.iter().all(|rival| !ends.contains(rival))
    })?;
    let names = |pair: [usize; 2]| pair.map(|column| shown(row.cell(column)));
    Some(Note::RivalEnds { taken: names(ends), rivals: names(rivals) })
}

/// The columns of the two ends, if the row names them in a well-known way.
pub(super) fn named_ends(row: &Row<'_>) -> Option<[usize; 2]> {
    let ends = end_pairs(row).first().map(|&(_, ends)| ends);
    ends.or_else(|| {
        // Letters are vertices too, unless they head a comment or stand beside a column's name.
        let letters = matches!([row.cell(0), row.cell(1)], ["u", "v"] | ["i", "j"]);
        let others = || row.cells.iter().skip(2);
        let headed = others().any(|cell| is_column_name(cell)) && others().all(|c| !is_numeric(c));
        (letters && headed).then_some([0, 1])
    })
}

/// Whether a cell is a word for a vertex, such as `node` or `site`.
pub(super) fn is_noun(cell: &str) -> bool {
    NOUNS[1..].contains(&&*folded(cell))
}

pub(super) fn is_column_name(cell: &str) -> bool {
    Column::known(cell).is_some() || OTHER_COLUMNS.contains(&&*folded(cell))
}

/// The columns of the ends in a comment, which may call them alike: `node node q`.
pub(super) fn commented_ends(comment: &Row<'_>) -> Option<[usize; 2]> {
    let alike = comment.cell(0) == comment.cell(1) && is_noun(comment.cell(0));
    if alike { Some([0, 1]) } else { named_ends(comment) }
}
