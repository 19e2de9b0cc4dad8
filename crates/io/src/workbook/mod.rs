//! Excel workbooks. A sheet becomes delimited text, so that it is read as any other table is.

mod archive;
mod cell;
mod grid;

use calamine::{Reader, SheetType, SheetVisible};

use crate::{
    Note, ReadError, ReadErrorKind, ReadOptions,
    columns::Owner,
    table,
    text::{listed, same_name, shown},
};
use archive::Workbook;
use grid::Grid;

/// The most sheets that are searched for a table, and the most cells of each.
const SEARCHED_SHEETS: usize = 1024;
const SEARCHED_CELLS: usize = 10_000;

/// The sheet with the table of `owner`, a line for each row, and what was assumed about it.
pub(crate) fn sheet(
    bytes: &[u8],
    owner: Option<Owner>,
    wanted: Option<&str>,
    options: &ReadOptions,
) -> Result<(String, Vec<Note>), ReadError> {
    let mut workbook = archive::open(bytes, options.max_bytes)?;
    let (name, choice) = match wanted {
        Some(wanted) => (find(&workbook, wanted)?, None),
        None => choose(&mut workbook, owner, options)?,
    };
    let mut grid = Grid::read(&mut workbook, &name, usize::MAX, options)?;
    grid.fill_merged(&mut workbook, &name)?;
    let stale = grid::uncalculated(&mut workbook, &name)?;
    let notes = choice.into_iter().chain(stale.map(|line| Note::UncalculatedFormulas { line }));
    Ok((grid.into_text()?, notes.collect()))
}

/// The sheet with this name, or else with this number.
fn find(workbook: &Workbook<'_>, wanted: &str) -> Result<String, ReadErrorKind> {
    let names = workbook.sheet_names();
    let found = (names.iter().find(|name| *name == wanted))
        .or_else(|| names.iter().find(|name| same_name(name, wanted)))
        .or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
    let absent = || ReadErrorKind::NoSuchSheet { name: shown(wanted), sheets: listed(&names) };
    found.cloned().ok_or_else(absent)
}

/// The first visible sheet whose header suits `owner`, or else the first that has any cell.
fn choose(
    workbook: &mut Workbook<'_>,
    owner: Option<Owner>,
    options: &ReadOptions,
) -> Result<(String, Option<Note>), ReadError> {
    let visible = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let names: Vec<_> = visible.map(|sheet| sheet.name.clone()).collect();
    let (mut suitable, mut others) = (Vec::new(), Vec::new());
    for name in names.iter().take(SEARCHED_SHEETS) {
        let start = Grid::read(workbook, name, SEARCHED_CELLS, options)?.into_text()?;
        if !start.is_empty() {
            if table::heads(&start, owner, options) { &mut suitable } else { &mut others }
                .push(name);
        }
    }
    if suitable.is_empty() && names.len() > SEARCHED_SHEETS {
        let problem =
            format!("the table is on none of the first {SEARCHED_SHEETS} sheets: name its sheet");
        return Err(ReadErrorKind::Syntax { problem }.into());
    }
    let doubtful = suitable.len() != 1 || names.len() > SEARCHED_SHEETS;
    suitable.append(&mut others);
    let (name, others) = suitable.split_first().ok_or(ReadErrorKind::Empty)?;
    if matches!(owner, Some(Owner::Risks | Owner::Devices)) {
        // No option names this sheet, so the choice must not be open.
        if doubtful && !others.is_empty() {
            let (things, columns) = match owner {
                Some(Owner::Risks) => ("risks", "a column `risk`"),
                _ => ("devices", "the columns `link` and `node`"),
            };
            let problem =
                format!("cannot tell which sheet lists the {things}: give just one {columns}");
            return Err(ReadErrorKind::Syntax { problem }.into());
        }
        return Ok(((*name).clone(), None));
    }
    let note = (!others.is_empty()).then(|| Note::ChosenSheet {
        sheet: shown(name),
        others: listed(others),
        doubtful,
    });
    // A sheet that the options name for the vertices is no news.
    let is_vertex_sheet = |other: &&String| {
        options.vertex_sheet.as_ref().is_some_and(|sheet| same_name(sheet, other))
    };
    Ok(((*name).clone(), note.filter(|_| !others.iter().all(is_vertex_sheet))))
}
