//! Tables of edges, of vertices, of risks and of devices, whether their cells lie between delimiters or white space.

mod comments;
mod devices;
mod dialect;
mod ditto;
mod doubts;
mod edges;
mod header;
mod headings;
mod key;
mod parts;
mod quoting;
mod risks;
mod roster;
mod rows;
mod traffic;

pub(crate) use devices::read_devices;
pub(crate) use edges::{read, read_delimited};
pub(crate) use parts::{Surveyor, read_parts};
pub(crate) use risks::read_risks;
pub(crate) use rows::tuple;
pub(crate) use traffic::read_traffic;

use rows::Row;

use crate::{
    ReadError, ReadErrorKind,
    columns::{ColumnId, Columns, Field},
    spreadsheet::unprotect,
    text::shown,
};

/// What separates the cells of a workbook's sheet, once it is text.
pub(crate) const SHEET_DELIMITER: u8 = b'\t';

/// Whether a sheet has the header of a table of `owner`, or with none, that of a network's edges.
#[cfg(feature = "xlsx")]
pub(crate) fn heads(
    sheet: &str,
    owner: Option<crate::columns::Owner>,
    options: &crate::ReadOptions,
) -> bool {
    use crate::columns::Owner;
    let names_ends =
        header::named(&header::sample(sheet, SHEET_DELIMITER, options), options).is_some();
    let has_parts = |owner| parts::find(sheet, Some(SHEET_DELIMITER), owner, options).is_ok();
    match owner {
        None => names_ends,
        Some(Owner::Edges) => has_parts(Owner::Edges),
        Some(Owner::Vertices) => !names_ends && has_parts(Owner::Vertices),
        Some(Owner::Risks) => !names_ends && risks::heads_risks(sheet, options),
        Some(Owner::Devices) => !names_ends && devices::heads_devices(sheet, options),
    }
}

/// The columns of a table that mean something, by position.
#[derive(Default)]
struct Layout {
    columns: Vec<(usize, ColumnId)>,
    units_line: Option<usize>,
}

impl Layout {
    /// The columns that `header` names, apart from those that hold the `names` of things.
    fn new(
        header: &Row<'_>,
        names: &[usize],
        columns: &mut Columns<'_>,
    ) -> Result<Self, ReadError> {
        let mut layout = Self::default();
        for (position, name) in header.filled().filter(|(position, _)| !names.contains(position)) {
            layout.columns.extend(columns.find(name)?.map(|column| (position, column)));
        }
        for &position in names {
            columns.reserve(header.cell(position));
        }
        Ok(layout)
    }

    /// Gives each column the unit that it has in a row of `units`.
    fn with_units(
        mut self,
        units: Option<&Row<'_>>,
        columns: &mut Columns<'_>,
    ) -> Result<Self, ReadError> {
        let Some(units) = units else { return Ok(self) };
        for (position, id) in &mut self.columns {
            let unit = units.cell(*position);
            *id = columns.under_unit(*id, unit).ok_or_else(|| {
                let (column, value) = (columns.get(*id).quoted(), shown(unit));
                ReadErrorKind::InvalidValue { column, value, expected: "a unit that suits it" }
                    .at(units.line)
            })?;
        }
        Ok(Self { units_line: Some(units.line), ..self })
    }

    fn fields<'r>(&self, row: &'r Row<'_>, delimiter: u8) -> Vec<Field<'r>> {
        let present = self.columns.iter().take_while(|&&(position, _)| position < row.cells.len());
        let field =
            |&(at, column)| Field { column, text: text(row, at, delimiter), line: row.line };
        present.map(field).collect()
    }
}

/// A cell without what protects it from spreadsheets.
fn text<'r>(row: &'r Row<'_>, position: usize, delimiter: u8) -> std::borrow::Cow<'r, str> {
    let cell = row.cell(position);
    if delimiter == rows::SPACE { cell.into() } else { unprotect(cell) }
}

fn misfit(row: &Row<'_>, problem: impl std::fmt::Display) -> ReadError {
    ReadErrorKind::Row { problem: format!("`{}` {problem}", row.shown()) }.at(row.line)
}

/// Whether a row is a comment, or begins with `#` and is too wide to be anything else.
fn is_remark(row: &Row<'_>, width: usize) -> bool {
    row.commented || (row.cells.len() > width && row.cell(0).starts_with('#'))
}

/// Refuses a row that has run into the next, or whose cells have slipped.
fn check_shape(row: &Row<'_>, width: usize, delimiter: u8) -> Result<(), ReadError> {
    if row.unclosed {
        Err(ReadError::syntax(row.line, "a quotation mark is never closed: close or remove it"))
    } else if row.cells.len() > width {
        let hint =
            if delimiter == rows::SPACE { " (a name with spaces needs double quotes)" } else { "" };
        Err(misfit(row, format_args!("has {} cells, not {width}{hint}", row.cells.len())))
    } else {
        Ok(())
    }
}
