//! Ditto marks, which stand for the cell above them.

use std::{borrow::Cow, mem};

use super::rows::Row;
use crate::{Location, Note, ReadError, builder::Builder, spreadsheet::is_ditto};

/// The cells of the last row of data.
#[derive(Default)]
pub(super) struct Above<'a>(Vec<Cow<'a, str>>);

impl<'a> Above<'a> {
    /// Puts these cells in place of the ditto marks in the `row` below.
    pub(super) fn fill(
        &mut self,
        row: &mut Row<'a>,
        builder: &mut Builder<'_>,
    ) -> Result<(), ReadError> {
        for (at, cell) in row.cells.iter_mut().enumerate().filter(|(_, cell)| is_ditto(cell)) {
            *cell = self.0.get_mut(at).map(mem::take).unwrap_or_default();
            builder.expand(cell.len(), row.line)?;
            let location = Location::new(builder.file.as_deref(), Some(row.line));
            builder.note(Note::DittoMarks { location });
        }
        Ok(())
    }

    /// Takes the cells of a row that has been read.
    pub(super) fn keep(&mut self, row: &mut Row<'a>) {
        mem::swap(&mut self.0, &mut row.cells);
    }
}
