//! The filled cells of one sheet, and the delimited text that they make.

use std::{
    collections::{BTreeMap, BTreeSet},
    iter::repeat_n,
};

use calamine::DataRef;
use smol_str::SmolStr;

use super::{
    archive::{Workbook, damaged},
    cell::{self, Notation},
};
use crate::{
    Decimal, ReadErrorKind, ReadOptions,
    columns::ends::{Claim, candidates},
    number::{evident_decimal, is_numeric},
    table::SHEET_DELIMITER,
};

/// The least that a filled cell takes in a workbook's XML, beside its value.
const CELL_BYTES: usize = "<c><v></v></c>".len();
/// How far down a header may be.
const SEARCHED_ROWS: usize = 100;

#[derive(Clone)]
struct Cell {
    /// The row and the column, from 0.
    place: (u32, u32),
    text: SmolStr,
    is_number: bool,
}

/// Only filled cells are held, so a far corner costs no more than a near one.
pub(super) struct Grid<'o> {
    cells: Vec<Cell>,
    /// What the cells would take if none were shared or merged.
    bytes: usize,
    options: &'o ReadOptions,
}

impl<'o> Grid<'o> {
    /// The filled cells among the first `count` of a sheet.
    pub(super) fn read(
        workbook: &mut Workbook<'_>,
        sheet: &str,
        count: usize,
        options: &'o ReadOptions,
    ) -> Result<Self, ReadErrorKind> {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
        let notations: Vec<_> = reader.styles().iter().map(Notation::of).collect();
        let mut grid = Self { cells: Vec::new(), bytes: 0, options };
        for _ in 0..count {
            let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? else {
                break;
            };
            let value = cell.get_value();
            // Blanks count too, since a shared text may be all spaces.
            grid.charge(if let DataRef::SharedString(text) = value { text.len() } else { 0 })?;
            let text = cell::text(value, notations.get(style).copied().unwrap_or_default());
            if !text.is_empty() {
                grid.charge(CELL_BYTES)?;
                let is_number = matches!(value, DataRef::Float(_));
                grid.cells.push(Cell { place: cell.get_position(), text: text.into(), is_number });
            }
        }
        grid.sort();
        Ok(grid)
    }

    fn charge(&mut self, bytes: usize) -> Result<(), ReadErrorKind> {
        self.bytes = self.bytes.saturating_add(bytes);
        check_size(self.bytes, self.options)
    }

    fn sort(&mut self) {
        self.cells.sort_by_key(|cell| cell.place);
        self.cells.dedup_by_key(|cell| cell.place);
    }

    /// Gives each row the value of a cell that is merged down over it. A heading is not repeated,
    /// since below it that would make an edge of the row that holds the units.
    pub(super) fn fill_merged(
        &mut self,
        workbook: &mut Workbook<'_>,
        sheet: &str,
    ) -> Result<(), ReadErrorKind> {
        let rows: BTreeSet<_> = self.cells.iter().map(|cell| cell.place.0).collect();
        let (header, mut copies) = (self.header_row(), Vec::new());
        let regions = workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
        let spans =
            regions.iter().filter(|own| Some(own.start.0) == header && own.end.1 > own.start.1);
        let spans: BTreeMap<_, _> = spans.map(|own| (own.start.1, own.end.1)).collect();
        for region in regions {
            let (top, column) = region.start;
            let found = self.cells.binary_search_by_key(&region.start, |cell| cell.place);
            let Some(at) = found.ok().filter(|_| header != Some(top)) else { continue };
            for &row in rows.range(top..).skip(1).take_while(|&&row| row <= region.end.0) {
                self.charge(CELL_BYTES + self.cells[at].text.len())?;
                copies.push(Cell { place: (row, column), ..self.cells[at].clone() });
            }
        }
        // The copies go first, to win over whatever the merging hides.
        self.cells.splice(..0, copies);
        self.sort();
        if let Some(top) = header {
            self.join_header(top, &spans);
        }
        Ok(())
    }

    /// Makes one header of two rows, as `From` merged over `Area` and `Bus`, if the ends are then
    /// still named. The `spans` of the `top` row are the first and last columns of its merged cells.
    fn join_header(&mut self, top: u32, spans: &BTreeMap<u32, u32>) {
        let [start, middle, end] = [0, 1, 2]
            .map(|rows| self.cells.partition_point(|cell| cell.place.0 < top.saturating_add(rows)));
        let (above, below) = (&self.cells[start..middle], &self.cells[middle..end]);
        let mut joined: BTreeMap<_, _> =
            above.iter().map(|cell| (cell.place.1, cell.text.clone())).collect();
        let tops = joined.clone();
        for &Cell { place: (_, column), ref text, .. } in below {
            let span = spans.range(..=column).next_back().filter(|&(_, &last)| column <= last);
            let over = tops.get(span.map_or(&column, |(first, _)| first));
            joined
                .insert(column, over.map_or(text.clone(), |over| format!("{over} {text}").into()));
        }
        let names: Vec<_> = joined.values().collect();
        if !spans.is_empty()
            && candidates(&names).iter().any(|ends| {
                ends.has_noun
                    && ends.positions.iter().all(|&at| !tops.values().any(|own| own == names[at]))
            })
        {
            let cells = joined.into_iter().map(|(column, text)| Cell {
                place: (top, column),
                text,
                is_number: false,
            });
            self.cells.splice(start..end, cells);
        }
    }

    /// The first row with words for the two ends.
    fn header_row(&self) -> Option<u32> {
        let mut rows = self.cells.chunk_by(|a, b| a.place.0 == b.place.0).take(SEARCHED_ROWS);
        let names_ends = |row: &&[Cell]| {
            let names: Vec<_> = row.iter().map(|cell| &cell.text).collect();
            candidates(&names).iter().any(|ends| ends.claim != Claim::Letters)
        };
        rows.find(names_ends).map(|row| row[0].place.0)
    }

    /// A line for each row, so that errors name the row that the spreadsheet shows.
    pub(super) fn into_text(self) -> Result<String, ReadErrorKind> {
        let columns = self.columns();
        let has_commas = self.has_decimal_commas();
        let (mut text, mut row, mut column) = (String::new(), 0, 0);
        for cell in &self.cells {
            if cell.place.0 > row {
                text.extend(repeat_n('\n', (cell.place.0 - row) as usize));
                (row, column) = (cell.place.0, 0);
            }
            let next = columns.partition_point(|&filled| filled < cell.place.1);
            text.extend(repeat_n(char::from(SHEET_DELIMITER), next - column));
            column = next;
            if cell.text.contains('"') || cell.text.starts_with('\'') {
                text.extend(["\"", &cell.text.replace('"', "\"\""), "\""]);
            } else {
                text.push_str(&cell.text);
            }
            // Among decimal commas, `1.234` would pass for thousands, and `1.2340` cannot.
            if has_commas
                && cell.is_number
                && cell.text.contains('.')
                && evident_decimal(&cell.text).is_none()
            {
                text.push('0');
            }
            check_size(text.len(), self.options)?;
        }
        Ok(text)
    }

    /// The columns that are kept. Margins and gaps go, unless the options count columns.
    fn columns(&self) -> Vec<u32> {
        let ReadOptions { end_columns, edge_columns, ignored_columns, meanings, .. } = self.options;
        let mut names = (end_columns.iter().flatten())
            .chain(edge_columns.iter().map(|(_, name)| name))
            .chain(meanings.iter().map(|(name, _)| name))
            .chain(ignored_columns);
        let filled: BTreeSet<_> = self.cells.iter().map(|cell| cell.place.1).collect();
        match filled.last() {
            Some(&last) if names.any(|name| name.parse::<u16>().is_ok()) => (0..=last).collect(),
            _ => filled.into_iter().collect(),
        }
    }

    fn has_decimal_commas(&self) -> bool {
        let has_comma =
            |text: &str| is_numeric(text) && evident_decimal(text) == Some(Decimal::Comma);
        match self.options.decimal {
            Some(decimal) => decimal == Decimal::Comma,
            None => self.cells.iter().any(|cell| !cell.is_number && has_comma(&cell.text)),
        }
    }
}

fn check_size(bytes: usize, options: &ReadOptions) -> Result<(), ReadErrorKind> {
    let limit = options.max_bytes;
    if bytes > limit { Err(ReadErrorKind::TooManyBytes { limit, unpacked: true }) } else { Ok(()) }
}

/// The line of the first formula that has no result. Libraries that write workbooks calculate
/// nothing: they store no results, or 0 for all.
pub(super) fn uncalculated(
    workbook: &mut Workbook<'_>,
    sheet: &str,
) -> Result<Option<usize>, ReadErrorKind> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut first_zero, mut has_results) = (None, false);
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        let line = cell.pos.0 as usize + 1;
        match cell.value {
            _ if cell.formula.is_none() => {}
            DataRef::Empty => return Ok(Some(line)),
            DataRef::Float(0.0) => _ = first_zero.get_or_insert(line),
            _ => has_results = true,
        }
    }
    Ok(first_zero.filter(|_| !has_results))
}
