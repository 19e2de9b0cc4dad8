//! The matrices of a case, and what later statements do to them.

use super::{
    matrix::{Column, Matrix},
    program::{Assignment, Program},
    syntax::{rows, trimmed},
};
use crate::{
    ReadError,
    text::{Lines, shown},
};

/// The columns that shape the network.
pub(super) const BUS_COLUMNS: [Column; 2] = [("BUS_I", 1), ("BUS_TYPE", 2)];
pub(super) const BRANCH_COLUMNS: [Column; 3] = [("F_BUS", 1), ("T_BUS", 2), ("BR_STATUS", 11)];
/// The columns of the demands, and of the sources.
pub(super) const LOAD_COLUMNS: [Column; 1] = [("PD", 3)];
pub(super) const GENERATOR_COLUMNS: [Column; 3] = [("GEN_BUS", 1), ("GEN_STATUS", 8), ("PMAX", 9)];
pub(super) const LEAST_POWER_COLUMNS: [Column; 1] = [("PMIN", 10)];

/// Tables of links that extensions of the format add, for DC grids, switches and three phases.
const OTHER_LINKS: [&str; 9] = [
    "branchdc", "dcbranch", "convdc", "dcconv", "switch", "line3p", "xfmr3p", "buslink", "trafo3w",
];
/// Functions that give a case back with the same buses, branches, loads and generators.
const HARMLESS_CALLS: [&str; 4] = ["toggle_", "add_userfcn", "remove_userfcn", "struct"];

const COMPUTED: &str = "is computed, and MATLAB is not run: store the result with `savecase`";

pub(super) struct Case<'a> {
    pub(super) bus: Option<Matrix<'a>>,
    pub(super) branch: Option<Matrix<'a>>,
    pub(super) dcline: Option<&'a str>,
    pub(super) bus_name: Option<&'a str>,
    /// The names of the tables whose rows join buses, and that are not read.
    pub(super) other_links: Vec<&'a str>,
    /// A fault here or in the loads leaves the network itself readable.
    pub(super) generators: Result<Option<Matrix<'a>>, ReadError>,
    /// A change to PMIN, which matters only to dispatchable loads.
    pub(super) least_power_fault: Option<ReadError>,
    /// What the loads are multiplied by: feeders list them in kW, and then convert them.
    pub(super) load_factor: Result<f64, ReadError>,
}

impl<'a> Case<'a> {
    pub(super) fn parse(code: &'a str) -> Result<Self, ReadError> {
        let program = Program::parse(code);
        if let Some(statement) = program.evaluation {
            return Err(error(code, statement, COMPUTED));
        }
        // A case of version 1 has bare variables in place of a structure's fields.
        let mut paths = program.assignments.iter().map(|assignment| assignment.path);
        let owner =
            paths.find_map(|path| path.strip_suffix(".bus").filter(|owner| !owner.contains('.')));
        let mut case = Self {
            bus: None,
            branch: None,
            dcline: None,
            bus_name: None,
            other_links: Vec::new(),
            generators: Ok(None),
            least_power_fault: None,
            load_factor: Ok(1.0),
        };
        for assignment in &program.assignments {
            let field = match owner {
                Some(owner) if owner == assignment.path => Some(""),
                Some(owner) => {
                    assignment.path.strip_prefix(owner).and_then(|rest| rest.strip_prefix('.'))
                }
                None => Some(assignment.path),
            };
            if let Some(field) = field {
                case.apply(field, &Change { code, program: &program, assignment })?;
            }
        }
        Ok(case)
    }

    /// The field is empty for a change to the whole case, or to a field whose name is computed.
    fn apply(&mut self, field: &'a str, change: &Change<'a, '_>) -> Result<(), ReadError> {
        let Assignment { index, value, .. } = *change.assignment;
        match field {
            "" if self.bus.is_none()
                || HARMLESS_CALLS.iter().any(|call| value.starts_with(call)) && index.is_none() => {
            }
            "" if value.starts_with("scale_load") => self.scale_loads(None, change),
            "" => return Err(change.computed()),
            "bus" => {
                change.apply(&mut self.bus, &BUS_COLUMNS)?;
                if index.is_some() && !change.spares(self.bus.as_ref(), &LOAD_COLUMNS) {
                    self.scale_loads(change.factor(), change);
                }
            }
            "branch" => change.apply(&mut self.branch, &BRANCH_COLUMNS)?,
            "gen" => {
                let Ok(slot) = &mut self.generators else { return Ok(()) };
                if index.is_some() && !change.spares(slot.as_ref(), &LEAST_POWER_COLUMNS) {
                    self.least_power_fault = Some(change.computed());
                }
                // Converting PMAX to another unit leaves the same generators above 0.
                let columns = &GENERATOR_COLUMNS[..if change.factor().is_some() { 2 } else { 3 }];
                if let Err(fault) = change.apply(slot, columns) {
                    self.generators = Err(fault);
                }
            }
            "dcline" => self.dcline = change.body().or(self.dcline),
            "bus_name" => self.bus_name = change.body().or(self.bus_name),
            _ if OTHER_LINKS.contains(&field) && !self.other_links.contains(&field) => {
                let is_empty = change.body().is_some_and(|body| rows(body).next().is_none());
                self.other_links.extend((!is_empty).then_some(field));
            }
            _ => {}
        }
        Ok(())
    }

    fn scale_loads(&mut self, factor: Option<f64>, change: &Change<'_, '_>) {
        if let Ok(earlier) = self.load_factor {
            self.load_factor =
                factor.map(|factor| earlier * factor).ok_or_else(|| change.computed());
        }
    }
}

/// An assignment to one of the case's fields.
struct Change<'a, 'p> {
    code: &'a str,
    program: &'p Program<'a>,
    assignment: &'p Assignment<'a>,
}

impl<'a> Change<'a, '_> {
    /// What lies between the brackets, if a whole list is written out. One of names may be transposed.
    fn body(&self) -> Option<&'a str> {
        let Assignment { index: None, operator: None, value, .. } = *self.assignment else {
            return None;
        };
        let value = self.program.resolved(value);
        let names = value
            .trim_end_matches(['\'', '.'])
            .strip_prefix('{')
            .and_then(|list| list.strip_suffix('}'));
        names.or_else(|| value.strip_prefix('[')?.strip_suffix(']'))
    }

    /// Puts a matrix into its empty `slot`. Any other change to its `columns` is an error.
    fn apply(&self, slot: &mut Option<Matrix<'a>>, columns: &[Column]) -> Result<(), ReadError> {
        let Assignment { target, value, .. } = *self.assignment;
        match self.body() {
            _ if self.spares(slot.as_ref(), columns) => {}
            Some(body) if slot.is_none() => *slot = Some(Matrix::parse(self.code, body)?),
            None if value.starts_with('[') && !value.contains(']') => {
                return Err(error(self.code, target, "has no closing `]`: add it"));
            }
            _ => return Err(self.computed()),
        }
        Ok(())
    }

    /// Whether it plainly leaves `columns` as they are, and where they are.
    fn spares(&self, matrix: Option<&Matrix<'_>>, columns: &[Column]) -> bool {
        let Assignment { index, value, .. } = *self.assignment;
        let selection = index.and_then(|index| self.program.selection(index, matrix?.width));
        let deletes = value.strip_prefix('[').is_some_and(|rest| trimmed(rest) == "]");
        selection.is_some_and(|(_, chosen)| {
            let hits = |at: usize| {
                chosen.iter().any(|range| range.contains(&at) || deletes && *range.start() < at)
            };
            !columns.iter().any(|&(_, at)| hits(at))
        })
    }

    /// The positive number by which whole columns are multiplied, as in `x(:, PD) = x(:, PD) / 1e3`.
    fn factor(&self) -> Option<f64> {
        let Assignment { target, index, operator, value, .. } = *self.assignment;
        let (operator, operand) = operator.map(|operator| (operator, value)).or_else(|| {
            let at = value.rfind(['*', '/'])?;
            let dense = |code: &'a str| code.chars().filter(|&c| !c.is_whitespace() && c != '\0');
            let is_itself = |side: &'a str| dense(side.trim_end_matches('.')).eq(dense(target));
            let (left, operator, right) = (
                trimmed(&value[..at]),
                char::from(value.as_bytes()[at]),
                trimmed(&value[at + 1..]),
            );
            let before = (operator == '*' && is_itself(right)).then_some((operator, left));
            is_itself(left).then_some((operator, right)).or(before)
        })?;
        let factor = match operator {
            '*' => self.program.number(operand)?,
            '/' => self.program.number(operand)?.recip(),
            _ => return None,
        };
        let is_whole = self.program.selection(index?, 0).is_some_and(|(rows, _)| rows == ":");
        (is_whole && factor.is_normal() && factor > 0.0).then_some(factor)
    }

    fn computed(&self) -> ReadError {
        error(self.code, self.assignment.target, COMPUTED)
    }
}

fn error(code: &str, part: &str, problem: &str) -> ReadError {
    ReadError::syntax(Lines::new(code).of(part), format!("`{}` {problem}", shown(part)))
}
