//! Aligned columns of text.

use std::fmt;

use netrel::{Figure, Ranked};

use super::printable;

/// Bounds this close are shown as one number, of the digits that they share.
const CLOSE: f64 = 1e-3;

#[derive(Debug)]
pub(crate) struct Table {
    /// The header comes first.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new<const N: usize>(
        header: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) -> Self {
        let rows = [header.map(str::to_owned)].into_iter().chain(rows);
        Self { rows: rows.map(|row| row.iter().map(|cell| printable(cell)).collect()).collect() }
    }

    /// Leaves out the columns that have only a heading.
    pub(crate) fn without_blank_columns(mut self) -> Self {
        for column in (0..self.rows[0].len()).rev() {
            if self.rows.len() > 1 && self.rows[1..].iter().all(|row| row[column].is_empty()) {
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<_> = (0..self.rows[0].len()).filter_map(width).collect();
        for row in &self.rows {
            let padded = row
                .iter()
                .zip(&widths)
                .map(|(cell, &width)| cell.clone() + &" ".repeat(width - cell.chars().count() + 2));
            writeln!(f, "{}", padded.collect::<String>().trim_end())?;
        }
        Ok(())
    }
}

/// Six significant digits, for a cell of a table.
pub(crate) fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if value == 0.0 || (1e-3..1e6).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Such as `3`, or `3=` for a tie.
pub(crate) fn rank<T: Copy>(place: &Ranked<T>) -> String {
    format!("{}{}", place.rank(), if place.is_tied() { "=" } else { "" })
}

/// Says so if listing only the `top` places of a ranking cuts through a tie.
pub(crate) fn ties_left_out<T: Copy>(ranking: &[Ranked<T>], top: usize) -> Option<String> {
    let (listed, rest) = ranking.split_at_checked(top)?;
    let last = listed.last()?.rank();
    let count = rest.iter().take_while(|place| place.rank() == last).count();
    (count > 0).then(|| format!("and {count} more at rank {last}"))
}

/// What is known of a value times `scale`: a few digits, a range, or an estimate with its interval.
pub(crate) fn known(figure: impl Into<Figure>, scale: f64) -> String {
    let figure = figure.into();
    if figure.interval().relative_width() <= CLOSE {
        brief(figure.value() * scale)
    } else {
        figure.scaled(scale).to_string()
    }
}

/// Three significant digits, which is more than anyone knows of a failure rate.
pub(crate) fn brief(value: f64) -> String {
    to_digits(value, 3)
}

pub(crate) fn to_digits(value: f64, digits: usize) -> String {
    rounded(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// With its unit in brackets, unless that is blank.
pub(crate) fn heading(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} ({unit})") }
}
