//! What the first rows suggested about a table, held against the whole of it.

use std::collections::HashSet;

use super::{
    comments,
    header::Header,
    headings::{is_column_name, is_noun, named_ends},
    rows::{Row, SPACE},
};
use crate::{
    Note, ReadError, ReadErrorKind,
    blank::is_blank,
    builder::Builder,
    columns::{Column, Role},
    direction::mention_of_directed,
    draft::Draft,
    text::{folded, is_digits, shown},
    unit::Unit,
};

/// A table whose rows have all been read.
pub(super) struct Review<'r> {
    pub(super) text: &'r str,
    pub(super) delimiter: u8,
    pub(super) sample: &'r [Row<'r>],
    pub(super) header: Option<&'r Header<'r, 'r>>,
}

impl Review<'_> {
    /// Warns of all that may have been misread.
    pub(super) fn run(&self, builder: &mut Builder<'_>) -> Result<(), ReadError> {
        let notes = match self.header {
            Some(header) => vec![
                self.edge_as_header(header, builder)?,
                second_header(header, builder),
                self.split_decimals(header),
            ],
            None => vec![
                count_line(builder).or_else(|| self.header_as_edge(builder)),
                self.unheeded_comment(builder),
            ],
        };
        notes.into_iter().flatten().for_each(|note| builder.note(note));
        if let Some((clue, line)) = self.directed_in_prose().or_else(|| self.unknown_type()) {
            builder.doubt_direction(clue, line);
        }
        Ok(())
    }

    /// A word in the comments or the title that calls the graph directed. It is not heeded, since
    /// collections also say so of undirected graphs that they list both ways.
    fn directed_in_prose(&self) -> Option<(&str, usize)> {
        let header = self.header.map(|header| header.row).filter(|row| !row.commented);
        let first = header.or_else(|| self.sample.iter().find(|row| !row.commented))?;
        let named = self.header.map(|header| header.row.line);
        let above = self.text.lines().zip(1..first.line).filter(|&(_, line)| Some(line) != named);
        above
            .take(comments::SEARCHED)
            .find_map(|(prose, line)| Some((mention_of_directed(prose)?, line)))
    }

    /// The first type in a table that Gephi wrote, where it is a direction in the user's language.
    fn unknown_type(&self) -> Option<(&str, usize)> {
        let header = self.header.filter(|header| header.ends == [0, 1])?;
        let has_type = Column::known(header.row.cell(2)).is_some_and(|c| c.role == Role::Type);
        let is_from_gephi = has_type && [3, 4].iter().any(|&at| header.row.cell(at) == "Id");
        let typed = self.below(header).find(|row| !is_blank(row.cell(2)));
        typed.filter(|_| is_from_gephi).map(|row| (row.cell(2), row.line))
    }

    fn below(&self, header: &Header<'_, '_>) -> impl Iterator<Item = &Row<'_>> + Clone {
        let line = header.row.line;
        self.sample.iter().filter(move |row| row.line > line)
    }

    fn edge_as_header(
        &self,
        header: &Header<'_, '_>,
        builder: &Builder<'_>,
    ) -> Result<Option<Note>, ReadError> {
        let (row, options) = (header.row, builder.options);
        let settled = row.commented || options.header.is_some() || options.end_columns.is_some();
        if settled || row.cells.len() != 2 {
            return Ok(None);
        }
        if row.cells.iter().any(|name| builder.network().vertex_named(name).is_some()) {
            return Err(ReadErrorKind::AmbiguousHeader { row: row.shown() }.at(row.line));
        }
        let alike = self.below(header).next().is_some_and(|next| has_form_of(row, next));
        Ok(alike.then(|| Note::PossibleEdge { row: row.shown() }))
    }

    fn header_as_edge(&self, builder: &Builder<'_>) -> Option<Note> {
        let (first, others) = builder.edges().split_first()?;
        let meets = |other: &Draft| other.ends.iter().any(|end| first.ends.contains(end));
        let enough = if self.delimiter == SPACE { 2 } else { 1 };
        let apart = others.len() >= enough && !others.iter().any(meets);
        let doubtful = builder.options.header.is_none() && first.values.probability.is_none();
        self.sample
            .first()
            .filter(|_| apart && doubtful)
            .map(|row| Note::PossibleHeader { row: row.shown() })
    }

    fn unheeded_comment(&self, builder: &Builder<'_>) -> Option<Note> {
        let assumed = builder.options.edge_columns.is_empty()
            && builder
                .edge_reader
                .probability_columns()
                .iter()
                .any(|name| name.starts_with("column "));
        assumed.then(|| comments::unheeded(self.text, self.delimiter))?
    }

    /// Finds `0,99` between commas, whose decimals have slipped into the next column.
    fn split_decimals(&self, header: &Header<'_, '_>) -> Option<Note> {
        header.row.filled().filter(|_| self.delimiter == b',').find_map(|(at, name)| {
            let column = Column::known(name).filter(|c| matches!(c.role, Role::Working | Role::Failing))?;
            let next = folded(header.row.cell(at + 1));
            let is_prose = ["comment", "note", "remark", "desc"].iter().any(|word| next.starts_with(word));
            let is_split = |row: &Row<'_>| {
                is_digits(row.cell(at + 1))
                    && (row.cell(at) == "0" || (column.unit == Unit::Percent && is_prose))
            };
            let mut rows = self.below(header).filter(|row| !row.cell(at).is_empty());
            let all_whole = rows.clone().all(|row| is_digits(row.cell(at)));
            let split = (all_whole || is_prose) && rows.any(|row| is_digits(row.cell(at)) && is_split(row));
            let doubt = "has whole numbers with digits in the next cell: if the comma between them is a decimal mark, write a point";
            split.then(|| Note::DoubtfulValues { column: column.quoted(), doubt })
        })
    }
}

/// Whether two names such as `node1` and `node2` share their stem with both names of `other`.
fn has_form_of(row: &Row<'_>, other: &Row<'_>) -> bool {
    let first = row.cell(0);
    let stem = &first[..first.floor_char_boundary(first.len().saturating_sub(1))];
    let mut names = [row.cell(1), other.cell(0), other.cell(1)].into_iter();
    !stem.is_empty() && names.all(|name| name.starts_with(stem))
}

fn end_names<'b>(edge: &Draft, builder: &'b Builder<'_>) -> Option<[&'b str; 2]> {
    // An end that awaits its declaration has no vertex yet.
    builder.implicit_vertices.then(|| edge.ends.map(|end| builder.network()[end].name()))
}

fn odd_row(edge: &Draft, names: [&str; 2], resembles: &'static str) -> Note {
    Note::OddRow { line: edge.line, row: shown(&names.join(" ")), resembles }
}

/// Finds a first line `n m` that counts the vertices and the edges below it.
fn count_line(builder: &Builder<'_>) -> Option<Note> {
    let (first, others) = builder.edges().split_first()?;
    let names = end_names(first, builder)?;
    let [vertices, edges] = names.map(|name| name.parse::<usize>().ok());
    let used = || others.iter().flat_map(|edge| edge.ends).collect::<HashSet<_>>().len();
    let counts = !others.is_empty()
        && edges? == others.len()
        && (used()..=2 * others.len()).contains(&vertices?);
    (counts && builder.options.header.is_none() && first.values.probability.is_none())
        .then(|| odd_row(first, names, "the numbers of vertices and edges"))
}

/// Finds an edge that meets no other, between names that columns have.
fn second_header(header: &Header<'_, '_>, builder: &Builder<'_>) -> Option<Note> {
    if header.row.commented || !builder.implicit_vertices {
        return None;
    }
    let mut degrees = vec![0_usize; builder.network().vertex_count()];
    for end in builder.edges().iter().flat_map(|edge| edge.ends) {
        degrees[end.index()] += 1;
    }
    let is_apart = |edge: &&Draft| edge.ends.iter().all(|end| degrees[end.index()] == 1);
    builder
        .edges()
        .iter()
        .filter(is_apart)
        .filter(|edge| edge.values.probability.is_none())
        .find_map(|edge| {
            let names = end_names(edge, builder)?;
            let mut row = Row::default();
            row.cells.extend(names.map(Into::into));
            let heads = named_ends(&row, &[]).is_some()
                || (is_noun(names[0]) && (is_column_name(names[1]) || is_noun(names[1])));
            heads.then(|| odd_row(edge, names, "the header of another table"))
        })
}
