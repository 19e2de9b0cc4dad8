//! A table with a header, and a row for each of some named things.

use super::{
    Layout, check_shape,
    comments::sample,
    dialect,
    ditto::Above,
    is_remark, misfit,
    rows::{Row, Rows, SPACE},
    text,
};
use crate::{
    ReadError, ReadOptions,
    builder::Builder,
    columns::Field,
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
    /// The table in `source`, if some row has headings that are known.
    pub(super) fn find(
        source: &'a str,
        delimiter: Option<u8>,
        options: &ReadOptions,
        is_known: impl Fn(&str) -> bool,
    ) -> Option<Self> {
        let (announced, source) = dialect::announced(source);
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
            let header = sample.iter().find(|row| known(row) >= enough)?.clone();
            Some(Self { source, delimiter, sample, header })
        });
        readings.min_by_key(|roster| (roster.delimiter == SPACE, roster.header.line))
    }

    /// The position of the first of these folded `headings` that the header has.
    pub(super) fn position(&self, headings: &[&str]) -> Option<usize> {
        let cells = &self.header.cells;
        headings.iter().find_map(|wanted| {
            // An attribute `ID` yields to the `id` beside it.
            let spelled = cells.iter().position(|cell| cell == wanted);
            spelled.or_else(|| cells.iter().position(|cell| folded(cell) == *wanted))
        })
    }

    /// The error for a table of these `things` that is without `what`.
    pub(super) fn lacks(&self, things: &str, what: &str) -> ReadError {
        let problem = format!(
            "a table of {things} needs {what}, but has {}: rename or add columns",
            listed(&self.header.cells)
        );
        ReadError::syntax(self.header.line, problem)
    }

    /// Tells `reader` of the decimal mark, and of the columns beside that of the `names`.
    pub(super) fn layout(
        &self,
        names: usize,
        reader: &mut Interpreter<'_>,
        options: &ReadOptions,
    ) -> Result<Layout, ReadError> {
        if options.decimal.is_none() {
            reader.mark = dialect::mark(&self.sample, self.delimiter, &[names]);
        }
        Layout::new(&self.header, &[names], &mut reader.columns)
    }

    /// Hands over the name, the fields and the line of each row, which must name a `noun`.
    pub(super) fn read<'o>(
        &self,
        names: usize,
        layout: &Layout,
        noun: &str,
        builder: &mut Builder<'o>,
        mut declare: impl FnMut(&mut Builder<'o>, &str, &[Field<'_>], usize) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        let (delimiter, width) = (self.delimiter, self.header.cells.len());
        let (mut rows, mut row) = (Rows::new(self.source, delimiter), Row::default());
        let mut above = Above::default();
        while rows.read(&mut row) {
            if row.line <= self.header.line || is_remark(&row, width) {
                continue;
            }
            above.fill(&mut row, builder)?;
            check_shape(&row, width, delimiter)?;
            if row.cell(names).is_empty() {
                return Err(misfit(&row, format_args!("names no {noun}")));
            }
            declare(
                builder,
                &text(&row, names, delimiter),
                &layout.fields(&row, delimiter),
                row.line,
            )?;
            above.keep(&mut row);
        }
        Ok(())
    }
}
