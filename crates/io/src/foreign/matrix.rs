//! Telling an adjacency matrix from a table of edges that happens to be square.

use crate::number::{coordinate, is_numeric};

/// The widest that a list of edges with no header can be.
const LIST_WIDTH: usize = 3;

pub(super) fn is_certain(text: &str) -> bool {
    Square::of(text).is_some_and(|square| {
        let is_wide = square.rows.len() > LIST_WIDTH;
        square.labels == Labels::Words || (is_wide && square.is_hollow() && square.is_symmetric())
    })
}

pub(super) fn is_likely(text: &str) -> bool {
    Square::of(text).is_some_and(|square| {
        square.rows.len() >= LIST_WIDTH && (square.is_hollow() || square.is_symmetric())
    })
}

/// The last row, after the number of its line.
pub(super) fn last_row(text: &str) -> Option<(usize, &str)> {
    lines(text).last()
}

fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_row = |line: &str| !line.trim().is_empty() && !line.starts_with(['#', '%']);
    (1..).zip(text.lines()).filter(move |(_, line)| is_row(line))
}

/// What stands both above the columns and before the rows.
#[derive(PartialEq)]
enum Labels {
    None,
    /// A data frame of edges may have these too.
    Numbers,
    Words,
}

/// As many rows of numbers as each has cells.
struct Square<'a> {
    rows: Vec<Vec<&'a str>>,
    labels: Labels,
}

impl<'a> Square<'a> {
    /// Gives up at the first row too many, so that a long table costs nothing.
    fn of(text: &'a str) -> Option<Self> {
        let mut lines = lines(text).map(|(_, line)| line).peekable();
        let first = lines.next()?;
        let delimiter = ['\t', ';', ','].into_iter().find(|&mark| first.contains(mark));
        lines.peek()?;
        let top = cells(first, delimiter);
        let is_entries = |row: &Vec<&str>| row.iter().skip(1).all(|cell| is_entry(cell));
        let rows = lines.take(top.len() + 1).map(|line| cells(line, delimiter));
        let mut rows: Vec<_> =
            rows.map(|row| is_entries(&row).then_some(row)).collect::<Option<_>>()?;
        let (labels, width) = (labels(&top, &rows), top.len());
        if labels != Labels::None {
            for row in &mut rows {
                row.remove(0);
            }
        } else if top.len() > rows.len() {
            rows.insert(0, top);
        }
        // A sheet's rows end at their last filled cell.
        let fits = |row: &Vec<&str>| {
            row.len() == rows.len() || (labels != Labels::None && row.len() < rows.len())
        };
        let is_square = (width == rows.len() || labels != Labels::None)
            && rows.iter().all(|row| fits(row) && row.iter().all(|cell| is_entry(cell)));
        let has_numbers = rows.iter().flatten().any(|cell| is_numeric(cell));
        (is_square && has_numbers).then_some(Self { rows, labels })
    }

    fn at(&self, row: usize, column: usize) -> f64 {
        self.rows[row].get(column).and_then(|cell| coordinate(cell)).unwrap_or(0.0)
    }

    fn is_hollow(&self) -> bool {
        (0..self.rows.len()).all(|at| self.at(at, at) == 0.0)
    }

    /// Only the cells that are written are visited, which keeps a sparse sheet cheap.
    fn is_symmetric(&self) -> bool {
        let mut rows = self.rows.iter().enumerate();
        rows.all(|(i, row)| (0..row.len()).all(|j| self.at(i, j) == self.at(j, i)))
    }
}

fn labels(top: &[&str], rows: &[Vec<&str>]) -> Labels {
    // The corner may be blank, hold a word, or be left out.
    let names = match top {
        [corner, names @ ..] if names.len() == rows.len() && !is_numeric(corner) => names,
        names => names,
    };
    let is_labelled = names.len() > 1
        && rows.iter().map(|row| row.first()).eq(names.iter().map(Some))
        && rows.iter().any(|row| row.len() > names.len());
    match (is_labelled, names.iter().any(|name| is_numeric(name))) {
        (false, _) => Labels::None,
        (true, true) => Labels::Numbers,
        (true, false) => Labels::Words,
    }
}

/// The cells of a line, without quotation marks or the brackets that numerical libraries print.
fn cells(line: &str, delimiter: Option<char>) -> Vec<&str> {
    fn bare(cell: &str) -> &str {
        cell.trim_matches(['"', '[', ']', ' '])
    }
    match delimiter {
        Some(delimiter) => line.split(delimiter).map(bare).collect(),
        None => line.split_whitespace().map(bare).filter(|cell| !cell.is_empty()).collect(),
    }
}

fn is_entry(cell: &str) -> bool {
    let marks = ["", "-", "x", "inf", "nan", "na"];
    is_numeric(cell) || marks.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}
