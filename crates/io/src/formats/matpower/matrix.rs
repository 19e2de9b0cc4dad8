//! The cells of a matrix that is written out.

use super::syntax::{cells, rows};
use crate::{
    ReadError,
    text::{Lines, shown},
};

/// A column's name, and its number counting from 1.
pub(super) type Column = (&'static str, usize);

#[derive(Default)]
pub(super) struct Matrix<'a> {
    cells: Vec<&'a str>,
    pub(super) width: usize,
    /// The line of each row.
    lines: Vec<usize>,
}

impl<'a> Matrix<'a> {
    /// `body` is what lies between the brackets, within `code`.
    pub(super) fn parse(code: &str, body: &'a str) -> Result<Self, ReadError> {
        let (mut matrix, mut lines) = (Self::default(), Lines::new(code));
        for row in rows(body) {
            let (line, start) = (lines.of(row), matrix.cells.len());
            cells(row, &mut matrix.cells);
            let count = matrix.cells.len() - start;
            if matrix.lines.is_empty() {
                matrix.width = count;
            } else if count != matrix.width {
                let problem =
                    format!("this row has {count} columns, and the first {}", matrix.width);
                return Err(ReadError::syntax(line, problem));
            }
            matrix.lines.push(line);
        }
        Ok(matrix)
    }

    /// The numbers in some `columns` of each row, with the row's line.
    pub(super) fn numbers<const N: usize>(
        &self,
        columns: [Column; N],
    ) -> Result<Vec<([f64; N], usize)>, ReadError> {
        let read = |(row, &line): (usize, &usize)| {
            let cells = &self.cells[row * self.width..][..self.width];
            let mut numbers = [0.0; N];
            for (number, (name, at)) in numbers.iter_mut().zip(columns) {
                // A generator may have no limit.
                let is_valid = |n: &f64| n.is_finite() || (name == "PMAX" && n.is_infinite());
                let cell = cells.get(at - 1).copied().unwrap_or("");
                *number = cell.parse().ok().filter(is_valid).ok_or_else(|| {
                    let problem =
                        format!("column {at}, {name}, needs a number, not `{}`", shown(cell));
                    ReadError::syntax(line, problem)
                })?;
            }
            Ok((numbers, line))
        };
        self.lines.iter().enumerate().map(read).collect()
    }
}
