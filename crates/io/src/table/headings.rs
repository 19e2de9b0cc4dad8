//! What shows a row to be a header: names for the two ends, and for other columns.

use super::rows::Row;
use crate::{
    Note,
    columns::{
        Column, Owner,
        ends::{self, Claim, Ends},
    },
    number::is_numeric,
    text::folded,
};

/// Columns that show a row to be a header, beside the [known](Column::known) ones.
const OTHER_COLUMNS: [&str; 12] = [
    "weight",
    "capacity",
    "cost",
    "length",
    "distance",
    "bandwidth",
    "id",
    "key",
    "vertex",
    "srlg",
    "fromdevice",
    "todevice",
];

/// The pairs of columns whose names are words for two ends, best first, given the rows of a `sample`.
fn worded_ends(row: &Row<'_>, sample: &[Row<'_>]) -> impl Iterator<Item = Ends> + use<> {
    let below = || sample.iter().filter(|other| other.line > row.line);
    let pairs = ends::without_devices(&row.cells, |at| below().map(move |other| other.cell(at)));
    pairs.into_iter().filter(|ends| ends.claim != Claim::Letters)
}

/// A warning, if two other columns have a fair claim to hold the ends.
pub(super) fn rival_ends(row: &Row<'_>, sample: &[Row<'_>]) -> Option<Note> {
    let mut pairs = worded_ends(row, sample);
    pairs.next()?.rivalry(pairs, &row.cells)
}

/// The columns of the two ends, if the row names them in a well-known way.
pub(super) fn named_ends(row: &Row<'_>, sample: &[Row<'_>]) -> Option<Ends> {
    worded_ends(row, sample).next().or_else(|| {
        // Letters are vertices too, unless they stand beside a column's name.
        let letters = lettered_ends(row)?;
        let [first, _] = letters.positions;
        let mut others = row.filled().filter(|(at, _)| !letters.positions.contains(at));
        // After `a` and `b`, a word such as `pipe` is more likely a value.
        let is_asset = |at, cell| {
            (at < first || letters.words[0] != "a") && Column::of(cell, Owner::Edges).is_some()
        };
        let is_headed = others.clone().any(|(at, cell)| is_column_name(cell) || is_asset(at, cell));
        (is_headed && others.all(|(_, cell)| !is_numeric(cell))).then_some(letters)
    })
}

/// Two columns side by side such as `u` and `v`, unless the alphabet goes on as above a matrix.
pub(super) fn lettered_ends(row: &Row<'_>) -> Option<Ends> {
    ends::candidates(&row.cells).into_iter().find(
        |&Ends { positions: [first, second], claim, .. }| {
            claim == Claim::Letters
                && second == first + 1
                && !row.cell(second + 1).eq_ignore_ascii_case("c")
        },
    )
}

/// Whether a cell is a word for a vertex, such as `node` or `site`.
pub(super) fn is_noun(cell: &str) -> bool {
    ends::is_noun(&folded(cell))
}

pub(super) fn is_column_name(cell: &str) -> bool {
    Column::known(cell).is_some() || OTHER_COLUMNS.contains(&&*folded(cell))
}

/// The columns of the ends in a comment, which may call them alike: `node node q`.
pub(super) fn commented_ends(comment: &Row<'_>, sample: &[Row<'_>]) -> Option<[usize; 2]> {
    let alike = comment.cell(0) == comment.cell(1) && is_noun(comment.cell(0));
    if alike { Some([0, 1]) } else { named_ends(comment, sample).map(|ends| ends.positions) }
}
