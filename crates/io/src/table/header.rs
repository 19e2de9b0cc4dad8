//! Finding the row that names a table's columns, and the columns that hold the ends.

use super::{
    comments,
    headings::{commented_ends, is_column_name, lettered_ends, named_ends},
    rows::Row,
};
use crate::{
    ReadError, ReadErrorKind, ReadOptions,
    columns::{
        Column, Owner, Role,
        ends::{Claim, Ends},
    },
    number::{is_numeric, is_value},
    text::{listed, same_name},
};

/// The first rows of a table of edges, with a comment that may be its header.
pub(super) fn sample<'a>(text: &'a str, delimiter: u8, options: &ReadOptions) -> Vec<Row<'a>> {
    let is_end =
        |cell: &str| options.end_columns.iter().flatten().any(|name| same_name(name, cell));
    comments::sample(text, delimiter, |row| {
        options.header == Some(true)
            || named_ends(row, &[]).is_some()
            || row.filled().any(|(at, cell)| is_end(cell) || (at > 1 && is_named(cell, options)))
    })
}

/// Whether a cell is the name of a column that is well known, or chosen in the options.
fn is_named(cell: &str, options: &ReadOptions) -> bool {
    is_column_name(cell) || (!is_numeric(cell) && options.explains(cell, Owner::Edges))
}

/// The columns of the ends, if the options give them by number.
pub(super) fn numbered_ends(options: &ReadOptions) -> Option<[usize; 2]> {
    let position = |name: &String| usize::from(name.parse::<u16>().ok()?).checked_sub(1);
    let [source, target] = options.end_columns.as_ref()?;
    Some([position(source)?, position(target)?])
}

/// A table's header.
pub(super) struct Header<'s, 'a> {
    pub(super) row: &'s Row<'a>,
    pub(super) ends: [usize; 2],
    /// The ends are only the columns that mean nothing else, or have bare letters for names.
    pub(super) guessed: bool,
}

/// The row below a `header`, if it gives units: it has no numbers, and nothing in the columns of `names`.
pub(super) fn units<'s, 'a>(
    header: &Row<'_>,
    names: &[usize],
    sample: &'s [Row<'a>],
) -> Option<&'s Row<'a>> {
    let row = sample.iter().find(|row| row.line > header.line)?;
    let has_names = names.iter().any(|&at| !matches!(row.cell(at), "" | "-" | "[-]"));
    let has_numbers = row.filled().any(|(_, cell)| is_numeric(cell));
    (!has_names && !has_numbers).then_some(row)
}

/// The header whose ends have well-known names, or the names in the options.
pub(super) fn named<'s, 'a>(
    sample: &'s [Row<'a>],
    options: &ReadOptions,
) -> Option<Header<'s, 'a>> {
    if let Some(ends) = numbered_ends(options) {
        return numbered(sample, ends, options);
    }
    sample.iter().enumerate().find_map(|(index, row)| {
        let ends = match &options.end_columns {
            Some(names) => {
                let find = |name| row.cells.iter().position(|cell| same_name(name, cell));
                [find(&names[0])?, find(&names[1])?]
            }
            None if row.commented => commented_ends(row, sample)?,
            None => {
                let ends = named_ends(row, sample)
                    .filter(|&ends| is_header(sample, index, ends, options))?;
                let guessed = ends.claim == Claim::Letters && ends.words[0] == "a";
                return Some(Header { row, ends: ends.positions, guessed });
            }
        };
        Some(Header { row, ends, guessed: false })
    })
}

/// The header of a table whose ends go by number, unless it has those very numbers for names.
fn numbered<'s, 'a>(
    sample: &'s [Row<'a>],
    ends: [usize; 2],
    options: &ReadOptions,
) -> Option<Header<'s, 'a>> {
    let row = sample.iter().find(|row| row.cells.len() > ends[0].max(ends[1]))?;
    let has_names = row.filled().any(|(at, cell)| !ends.contains(&at) && is_column_name(cell))
        || (named_ends(row, sample).is_some() && !row.filled().any(|(_, cell)| is_numeric(cell)));
    let [source, target] =
        ends.map(|end| row.cells.iter().position(|cell| cell.parse() == Ok(end + 1)));
    let ends = source.zip(target).map_or(ends, Into::into);
    options.header.unwrap_or(has_names).then_some(Header { row, ends, guessed: false })
}

/// Tells a header from an edge between vertices with names such as `source` or `node1`.
fn is_header(sample: &[Row<'_>], index: usize, named: Ends, options: &ReadOptions) -> bool {
    let (row, ends) = (&sample[index], named.positions);
    // Letters below a row that is as wide are an edge, whatever stands beside them.
    let is_as_wide = |above: &Row<'_>| above.cells.len() >= row.cells.len();
    if named.claim == Claim::Letters && sample[..index].iter().any(is_as_wide) {
        return false;
    }
    // A title such as "Links from north to south" has no ends below its words.
    let below = &sample[index + 1..];
    if !below.is_empty()
        && below.iter().all(|other| other.cells.len() <= ends[0].max(ends[1]))
        && ends[0].abs_diff(ends[1]) > 1
    {
        return false;
    }
    let names = ends.map(|end| row.cell(end));
    let mut others = row.filled().filter(|(column, _)| !ends.contains(column));
    if options.header == Some(true) || others.clone().any(|(_, cell)| is_column_name(cell)) {
        return true;
    }
    // The usual header is never quietly taken for an edge, even if a vertex shares a name with it.
    let has_usual_names = named.claim == Claim::Usual && !named.has_noun;
    let is_usual = index == 0 && has_usual_names;
    let recurs = !is_usual
        && sample.iter().any(|other| {
            other.cells != row.cells && ends.iter().any(|&end| names.contains(&other.cell(end)))
        });
    let is_edge = |above: &Row<'_>| {
        above.cells.len() == row.cells.len() || (above.cells.len() == 3 && is_value(above.cell(2)))
    };
    // One row above the usual header is its title.
    let follows_edges = index > usize::from(has_usual_names) && sample[..index].iter().all(is_edge);
    let has_number = row.cells.len() == 3 && others.any(|(_, cell)| is_value(cell));
    !(recurs || follows_edges || has_number || row.dictionary.is_some())
}

/// The header of a table of edges, if it has one.
pub(super) fn find<'s, 'a>(
    sample: &'s [Row<'a>],
    options: &ReadOptions,
) -> Result<Option<Header<'s, 'a>>, ReadError> {
    let header = named(sample, options).filter(|_| options.header != Some(false));
    if header.is_some() || numbered_ends(options).is_some() {
        return Ok(header);
    }
    if options.header == Some(false) {
        let Some([name, _]) = options.end_columns.clone() else { return Ok(None) };
        let columns = "the numbers from 1, as there is no header".into();
        return Err(ReadErrorKind::NoSuchColumn { name, columns }.into());
    }
    let mut rows = sample.iter().filter(|row| !row.commented && row.filled().count() > 1);
    let Some(row) = rows.next() else { return Ok(None) };
    let columns = || listed(&row.cells);
    if let Some(names) = &options.end_columns {
        let absent = |name: &&String| !row.cells.iter().any(|cell| same_name(name, cell));
        let name = names.iter().find(absent).unwrap_or(&names[0]).clone();
        return Err(ReadErrorKind::NoSuchColumn { name, columns: columns() }.at(row.line));
    }
    let is_named = |cell: &str| is_named(cell, options);
    // R and pandas leave a blank above the names of the rows.
    let has_corner =
        row.cell(0).is_empty() && rows.clone().next().is_some_and(|next| !next.cell(0).is_empty());
    if options.header.is_none()
        && !has_corner
        && !row.filled().skip(2).any(|(_, cell)| is_named(cell))
    {
        let below: Vec<_> = rows.collect();
        let is_over_numbers = |ends: &Ends| {
            below.iter().all(|other| ends.positions.iter().all(|&end| is_numeric(other.cell(end))))
        };
        return match lettered_ends(row).filter(is_over_numbers) {
            _ if !heads_numbers(row, &below) => Ok(None),
            Some(ends) => Ok(Some(Header { row, ends: ends.positions, guessed: true })),
            None => Err(ReadErrorKind::AmbiguousHeader { row: row.shown() }.at(row.line)),
        };
    }
    // `x` and `y` are the ends where they come first.
    let is_axis = |cell| Column::known(cell).is_some_and(|c| matches!(c.role, Role::X | Role::Y));
    let unnamed = row.filled().filter(|&(_, cell)| !is_named(cell) || is_axis(cell));
    let mut unnamed: Vec<_> = unnamed.collect();
    if unnamed.len() > 2 {
        unnamed.retain(|(_, cell)| Column::of(cell, Owner::Edges).is_none());
    }
    match unnamed[..] {
        [(source, _), (target, _)] => {
            Ok(Some(Header { row, ends: [source, target], guessed: true }))
        }
        _ => Err(ReadErrorKind::NoEndColumns { columns: columns() }.at(row.line)),
    }
}

/// Whether a row has words where all the rows below have numbers, and names of its own.
fn heads_numbers(row: &Row<'_>, below: &[&Row<'_>]) -> bool {
    let over_numbers = |column| {
        !is_numeric(row.cell(column)) && below.iter().all(|other| is_numeric(other.cell(column)))
    };
    let names = [row.cell(0), row.cell(1)];
    let recurs = below.iter().any(|other| (0..2).any(|end| names.contains(&other.cell(end))));
    let has_value = row.filled().skip(2).any(|(_, cell)| is_value(cell));
    let heads = (0..2).all(over_numbers) || row.filled().skip(2).any(|(at, _)| over_numbers(at));
    !below.is_empty() && !recurs && !has_value && heads
}
