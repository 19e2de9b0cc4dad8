//! A table with a header, and a row for each of some named things.

use std::{borrow::Cow, cmp::Reverse};

use super::{
    Layout, check_shape,
    comments::sample,
    dialect,
    ditto::Above,
    header::units,
    is_remark, misfit,
    rows::{Row, Rows, SPACE},
    text,
};
use crate::{
    ReadError, ReadOptions,
    builder::Builder,
    columns::{Column, Field, Owner},
    number::Mark,
    text::{folded, listed},
    values::Interpreter,
};

pub(super) struct Roster<'a> {
    source: &'a str,
    delimiter: u8,
    sample: Vec<Row<'a>>,
    pub(super) header: Row<'a>,
}

impl<'a> Roster<'a> {
    /// The table in `source`, if some row has headings that are known to `owner` or name a key.
    pub(super) fn find(
        source: &'a str,
        delimiter: Option<u8>,
        owner: Owner,
        options: &ReadOptions,
        is_key: impl Fn(&str) -> bool,
    ) -> Option<Self> {
        let (announced, source) = dialect::announced(source);
        let is_known = |cell: &str| {
            is_key(cell) || options.explains(cell, owner) || Column::of(cell, owner).is_some()
        };
        let known = |row: &Row<'_>| row.filled().filter(|(_, cell)| is_known(cell)).count();
        let delimiters = match delimiter.or(announced).or(options.delimiter) {
            Some(delimiter) => vec![delimiter],
            // The comma is tried even where there is none, for one column of names with spaces.
            None => dialect::candidates(source).chain([b',', SPACE]).collect(),
        };
        let readings = delimiters.into_iter().filter_map(|delimiter| {
            // Split at white space, a title has words that name columns.
            let enough = if delimiter == SPACE { 2 } else { 1 };
            let sample = sample(source, delimiter, |row| known(row) > 1);
            let mut headers = sample.iter().filter(|row| known(row) >= enough);
            // A title such as `Customers` stands alone in its row.
            let header =
                headers.clone().find(|row| row.filled().count() > 1).or(headers.next())?.clone();
            Some(Self { source, delimiter, sample, header })
        });
        readings.min_by_key(|own| {
            (own.delimiter == SPACE, Reverse(known(&own.header)), own.header.line)
        })
    }

    /// The position of the heading that `fits` once it is folded. `ID` yields to an `id` beside it.
    pub(super) fn position(
        &self,
        options: &ReadOptions,
        fits: impl Fn(&str) -> bool,
    ) -> Option<usize> {
        let headings = || self.header.cells.iter().map(|cell| options.heading(cell));
        headings().position(&fits).or_else(|| headings().position(|own| fits(&folded(own))))
    }

    /// How a message refers to a column.
    pub(super) fn quoted(&self, position: usize) -> String {
        match self.header.cell(position) {
            "" => format!("column {}", position + 1),
            name => listed([name]),
        }
    }

    pub(super) fn text<'r>(&self, row: &'r Row<'_>, position: usize) -> Cow<'r, str> {
        text(row, position, self.delimiter)
    }

    /// The error for a table of these `things` that is without `what`.
    pub(super) fn lacks(&self, things: &str, what: &str) -> ReadError {
        let problem = format!(
            "a table of {things} needs {what}, but has {}: rename or add columns",
            listed(&self.header.cells)
        );
        ReadError::syntax(self.header.line, problem)
    }

    pub(super) fn mark(&self, key: usize, options: &ReadOptions) -> Mark {
        options
            .decimal
            .map_or_else(|| dialect::mark(&self.sample, self.delimiter, &[key]), Mark::Known)
    }

    /// Tells `reader` of the decimal mark, and of the columns beside the `key` with their units.
    pub(super) fn layout(
        &self,
        key: usize,
        reader: &mut Interpreter<'_>,
        options: &ReadOptions,
    ) -> Result<Layout, ReadError> {
        reader.mark = self.mark(key, options);
        let layout = Layout::new(&self.header, &[key], &mut reader.columns)?;
        layout.with_units(units(&self.header, &[key], &self.sample), &mut reader.columns)
    }

    fn is_data(&self, row: &Row<'_>) -> bool {
        // Files that were joined repeat their header.
        let width = self.header.cells.len();
        row.line > self.header.line
            && !is_remark(row, width)
            && (width == 1 || row.cells != self.header.cells)
    }

    /// Shows every row as it stands.
    pub(super) fn scan(&self, mut visit: impl FnMut(&Row<'_>)) {
        let (mut rows, mut row) = (Rows::new(self.source, self.delimiter), Row::default());
        while rows.read(&mut row) {
            if self.is_data(&row) {
                visit(&row);
            }
        }
    }

    /// Hands over each row with its fields. It must fill the column of a `needed` thing.
    pub(super) fn read<'o>(
        &self,
        needed: Option<(usize, &str)>,
        layout: &Layout,
        builder: &mut Builder<'o>,
        mut take: impl FnMut(&mut Builder<'o>, &Row<'_>, &[Field<'_>]) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (mut rows, mut row) = (Rows::new(self.source, self.delimiter), Row::default());
        let mut above = Above::default();
        while rows.read(&mut row) {
            if !self.is_data(&row) || layout.units_line == Some(row.line) {
                continue;
            }
            above.fill(&mut row, builder)?;
            check_shape(&row, self.header.cells.len(), self.delimiter)?;
            if let Some((_, noun)) = needed.filter(|&(at, _)| row.cell(at).is_empty()) {
                return Err(misfit(&row, format_args!("names no {noun}")));
            }
            take(builder, &row, &layout.fields(&row, self.delimiter))?;
            above.keep(&mut row);
        }
        Ok(())
    }
}
