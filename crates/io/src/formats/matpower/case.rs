//! The matrices of a case, and what later statements do to them.

use super::syntax::{BETWEEN_CELLS, cells, split, trimmed};
use crate::{
    ReadError,
    text::{Lines, shown},
};

/// A column's name, and its number counting from 1.
pub(super) type Column = (&'static str, usize);

/// The columns that shape the network.
pub(super) const BUS_COLUMNS: [Column; 2] = [("BUS_I", 1), ("BUS_TYPE", 2)];
pub(super) const BRANCH_COLUMNS: [Column; 3] = [("F_BUS", 1), ("T_BUS", 2), ("BR_STATUS", 11)];
pub(super) const DC_LINE_COLUMNS: [Column; 1] = [("BR_STATUS", 3)];
/// The columns of the demands, and of the sources.
pub(super) const LOAD_COLUMNS: [Column; 1] = [("PD", 3)];
pub(super) const GENERATOR_COLUMNS: [Column; 3] = [("GEN_BUS", 1), ("GEN_STATUS", 8), ("PMAX", 9)];

const COMPUTED: &str = "is computed, and MATLAB is not run: store the result with `savecase`";

/// What lies between the brackets of each matrix.
pub(super) struct Case<'a> {
    pub(super) bus: Option<&'a str>,
    pub(super) branch: Option<&'a str>,
    pub(super) dcline: Option<&'a str>,
    pub(super) bus_name: Option<&'a str>,
    /// A fault here or in the loads leaves the network itself readable.
    pub(super) generators: Result<Option<&'a str>, ReadError>,
    /// What the loads are multiplied by: feeders list them in kW, and then convert them.
    pub(super) load_factor: Result<f64, ReadError>,
}

impl<'a> Case<'a> {
    pub(super) fn parse(code: &'a str) -> Result<Self, ReadError> {
        let (mut bus, mut branch, mut dcline, mut bus_name) = (None, None, None, None);
        let (mut generators, mut load_factor) = (Ok(None), Ok(1.0));
        for statement in split(code, b";,\n") {
            let Some(assignment) = Assignment::parse(code, statement) else { continue };
            match assignment.name {
                "bus" => {
                    assignment.apply(&mut bus, &BUS_COLUMNS)?;
                    if assignment.index.is_some() && !assignment.spares(&LOAD_COLUMNS) {
                        let factor =
                            || assignment.factor().ok_or_else(|| assignment.error(COMPUTED));
                        load_factor = load_factor.and_then(|earlier| Ok(earlier * factor()?));
                    }
                }
                "branch" => assignment.apply(&mut branch, &BRANCH_COLUMNS)?,
                "dcline" => assignment.apply(&mut dcline, &DC_LINE_COLUMNS)?,
                // Converting PMAX to another unit leaves the same generators above 0.
                "gen"
                    if assignment.spares(&GENERATOR_COLUMNS[..2])
                        && assignment.factor().is_some() => {}
                "gen" => {
                    generators = generators.and_then(|mut slot| {
                        assignment.apply(&mut slot, &GENERATOR_COLUMNS).map(|()| slot)
                    });
                }
                "bus_name" if assignment.index.is_none() => {
                    bus_name = assignment.value.strip_prefix('{').and_then(|v| v.strip_suffix('}'));
                }
                _ => {}
            }
        }
        Ok(Self { bus, branch, dcline, bus_name, generators, load_factor })
    }
}

/// A statement such as `mpc.name(index) = value`.
struct Assignment<'a> {
    code: &'a str,
    target: &'a str,
    name: &'a str,
    index: Option<&'a str>,
    value: &'a str,
}

impl<'a> Assignment<'a> {
    fn parse(code: &'a str, statement: &'a str) -> Option<Self> {
        let (target, value) = statement.split_once('=')?;
        let (variable, index) = target.split_once(['(', '{']).unzip();
        let name = trimmed(variable.unwrap_or(target));
        let name = name.split_once('.').map_or(name, |(_, field)| field);
        Some(Self { code, target: trimmed(target), name, index, value: trimmed(value) })
    }

    /// Puts a matrix into its empty `slot`. Any other change to its `columns` is an error.
    fn apply(&self, slot: &mut Option<&'a str>, columns: &[Column]) -> Result<(), ReadError> {
        let is_first = self.index.is_none() && slot.is_none();
        match self.value.strip_prefix('[').map(|value| value.strip_suffix(']')) {
            _ if self.spares(columns) => Ok(()),
            Some(None) if is_first => Err(self.error("has no closing `]`: add it")),
            Some(body) if is_first => {
                *slot = body;
                Ok(())
            }
            _ => Err(self.error(COMPUTED)),
        }
    }

    /// The rows and the columns of an index such as `:, [BR_R BR_X])`, if the columns are plain.
    fn selection(&self) -> Option<(&'a str, Vec<&'a str>)> {
        let mut parts = split(trimmed(self.index?).trim_end_matches(')'), b",");
        let (Some(rows), Some(chosen), None) = (parts.next(), parts.next(), parts.next()) else {
            return None;
        };
        let columns: Vec<_> = split(chosen.trim_matches(['[', ']']), BETWEEN_CELLS).collect();
        let is_constant =
            |name: &&str| name.bytes().all(|b| matches!(b, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
        columns.iter().all(is_constant).then_some((rows, columns))
    }

    /// Whether the index plainly leaves `columns` alone.
    fn spares(&self, columns: &[Column]) -> bool {
        let is_spared = |chosen: &&str| {
            columns.iter().all(|&(name, at)| *chosen != name && chosen.parse() != Ok(at))
        };
        self.selection().is_some_and(|(_, chosen)| chosen.iter().all(is_spared))
    }

    /// The positive number by which whole columns are multiplied, as in `x(:, PD) = x(:, PD) / 1e3`.
    fn factor(&self) -> Option<f64> {
        let dense = |code: &str| code.replace(|c: char| c.is_whitespace() || c == '\0', "");
        let value = dense(self.value);
        let operation = value.strip_prefix(&dense(self.target));
        let factor = operation.and_then(|operation| {
            match operation.trim_start_matches('.').split_at_checked(1)? {
                ("*", number) => number.parse().ok(),
                ("/", number) => number.parse().ok().map(f64::recip),
                _ => None,
            }
        });
        let is_whole = self.selection().is_some_and(|(rows, _)| rows == ":");
        factor.filter(|factor| is_whole && factor.is_normal() && *factor > 0.0)
    }

    fn error(&self, problem: &str) -> ReadError {
        let line = Lines::new(self.code).of(self.target);
        ReadError::syntax(line, format!("`{}` {problem}", shown(self.target)))
    }
}

/// The numbers in some `columns` of each row of a matrix, with the row's line.
pub(super) fn rows<const N: usize>(
    code: &str,
    body: &str,
    columns: [Column; N],
) -> Result<Vec<([f64; N], usize)>, ReadError> {
    let (mut lines, mut width) = (Lines::new(code), None);
    let read = |row| {
        let (line, cells) = (lines.of(row), cells(row));
        let expected = *width.get_or_insert(cells.len());
        if cells.len() != expected {
            let problem = format!("this row has {} columns, and the first {expected}", cells.len());
            return Err(ReadError::syntax(line, problem));
        }
        let mut numbers = [0.0; N];
        for (number, (name, at)) in numbers.iter_mut().zip(columns) {
            // A generator may have no limit.
            let is_valid = |n: &f64| n.is_finite() || (name == "PMAX" && n.is_infinite());
            let cell = cells.get(at - 1).copied().unwrap_or("");
            *number = cell.parse().ok().filter(is_valid).ok_or_else(|| {
                let problem = format!("column {at}, {name}, needs a number, not `{}`", shown(cell));
                ReadError::syntax(line, problem)
            })?;
        }
        Ok((numbers, line))
    };
    split(body, b";\n").map(read).collect()
}
