//! The comments above a table, one of which may name its columns.

use super::{
    headings::{commented_ends, is_column_name, named_ends},
    rows::{Row, Rows, SPACE},
};
use crate::{
    Note,
    columns::{Column, Role, ends::Claim},
    number::is_value,
    text::{folded, shown},
};

/// The most comments that are searched, and the most words of each.
pub(super) const SEARCHED: usize = 256;

/// The comments above the first row, as words.
fn preamble(text: &str, delimiter: u8) -> impl Iterator<Item = Row<'static>> {
    let (mut rows, mut row) = (Rows::new(text, delimiter), Row::default());
    let next = move || (rows.read(&mut row) && row.commented).then(|| words(&row, delimiter));
    std::iter::from_fn(next).take(SEARCHED)
}

/// The words of a comment, without a lead such as `columns:`.
fn words(comment: &Row<'_>, delimiter: u8) -> Row<'static> {
    let parts = |c: char| matches!(c, ',' | ';' | '|') || (delimiter != SPACE && c.is_whitespace());
    let words = comment.cells.iter().flat_map(|cell| cell.trim_start_matches('#').split(parts));
    let mut words: Vec<_> = words.filter(|word| !word.is_empty()).take(SEARCHED).collect();
    if let Some(lead) = words.iter().take(2).position(|word| word.ends_with(':')) {
        words.drain(..=lead);
    }
    let cells = words.into_iter().map(|word| word.to_owned().into()).collect();
    Row { cells, line: comment.line, commented: true, ..Row::default() }
}

/// The comment that best names the columns of the `first` row: of equals, the nearest.
fn header(text: &str, delimiter: u8, first: Option<&Row<'_>>) -> Option<Row<'static>> {
    // Between delimiters, a first row that has no number may be the header itself.
    if delimiter != SPACE && !first.is_some_and(|row| is_value(row.cell(2))) {
        return None;
    }
    let width = first.map_or(0, |row| row.cells.len());
    let ranked = preamble(text, delimiter).filter_map(|comment| {
        let ends = commented_ends(&comment, &[])?;
        let all_known =
            comment.filled().all(|(at, word)| ends.contains(&at) || is_column_name(word));
        let exact = comment.cells.len() == width;
        let fits = comment.cells.len() >= width && (ends == [0, 1] || (all_known && exact));
        fits.then_some(((all_known, exact), comment))
    });
    ranked.max_by_key(|(rank, _)| *rank).map(|(_, comment)| comment)
}

/// A warning, if a comment speaks of weights or of chances of failing, and not of reliabilities.
pub(super) fn unheeded(text: &str, delimiter: u8) -> Option<Note> {
    let role = |name: &str| Column::known(name).map(|column| column.role);
    preamble(text, delimiter).find_map(|Row { cells, line, .. }| {
        let pairs = cells.windows(2).map(|pair| pair.join(" "));
        let name =
            cells.iter().map(ToString::to_string).chain(pairs).find(|name| {
                role(name) == Some(Role::Failing) || folded(name).starts_with("weight")
            })?;
        let reassures = |word: &str| matches!(&*folded(word), "p" | "reliability" | "availability");
        let reassured = cells.iter().any(|word| reassures(word));
        (!reassured).then(|| Note::UnusedComment { line, name: shown(&name) })
    })
}

/// The first rows of a text, from which its layout is told, below any comment that heads them.
///
/// A comment with the delimiter in it counts as a row if it `heads` the columns.
pub(super) fn sample(text: &str, delimiter: u8, heads: impl Fn(&Row<'_>) -> bool) -> Vec<Row<'_>> {
    const SAMPLED_ROWS: usize = 100;
    let (mut rows, mut row) = (Rows::new(text, delimiter), Row::default());
    let (mut sample, mut heading) = (Vec::<Row<'_>>::new(), None);
    while sample.len() < SAMPLED_ROWS && rows.read(&mut row) {
        if !row.commented {
            sample.push(row.clone());
        } else if delimiter != SPACE && sample.is_empty() && row.filled().count() > 1 && heads(&row)
        {
            heading = Some(Row { commented: false, ..row.clone() });
        }
    }
    // With no space after it, `#` begins a comment if that is wider than the table below.
    if let Some(first) = sample.iter().position(|row| !row.cell(0).starts_with('#')) {
        let (line, width) = (sample[first].line, sample[first].cells.len());
        sample.retain(|row| row.line >= line || row.cells.len() <= width || heads(row));
    }
    let is_overruled = |heading: &Row<'_>| {
        sample
            .first()
            .is_some_and(|first| first.cells.len() > heading.cells.len() || is_surely_header(first))
    };
    let heading = heading.filter(|heading| !is_overruled(heading));
    let header = heading.or_else(|| header(text, delimiter, sample.first()));
    header.into_iter().chain(sample).collect()
}

fn is_surely_header(row: &Row<'_>) -> bool {
    named_ends(row, &[]).is_some_and(|ends| match ends.claim {
        Claim::Usual => true,
        Claim::Letters => false,
        _ => row.cells.iter().any(|cell| is_column_name(cell)),
    })
}
