//! The assignments of a case, and what can be known of them without running it.

use std::{collections::HashMap, ops::RangeInclusive};

use super::syntax::{BETWEEN_CELLS, outermost, split, trimmed};

/// MATPOWER's names for the columns of `bus`, `branch` and `gen`, each in order.
const COLUMN_NAMES: [&str; 3] = [
    "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN",
    "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX PF QF PT QT \
     MU_SF MU_ST MU_ANGMIN MU_ANGMAX",
    "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX \
     RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF MU_PMAX MU_PMIN MU_QMAX MU_QMIN",
];
/// A longer list of columns is taken to be unknown, which keeps the work linear.
const LONGEST_CONSTANT: usize = 200;

/// A statement such as `path(index) = value`, or one of the targets in `[a, b] = value`.
pub(super) struct Assignment<'a> {
    pub(super) target: &'a str,
    /// Such as `mpc.bus`.
    pub(super) path: &'a str,
    pub(super) index: Option<&'a str>,
    /// Octave's `*` in `*=`, and the like.
    pub(super) operator: Option<char>,
    pub(super) value: &'a str,
}

pub(super) struct Program<'a> {
    pub(super) assignments: Vec<Assignment<'a>>,
    /// The first statement that runs text as code.
    pub(super) evaluation: Option<&'a str>,
    /// The value of each variable, if it only ever has one.
    constants: HashMap<&'a str, Option<&'a str>>,
}

impl<'a> Program<'a> {
    pub(super) fn parse(code: &'a str) -> Self {
        let mut program =
            Self { assignments: Vec::new(), evaluation: None, constants: HashMap::new() };
        for statement in
            split(code, b";,\n").filter(|statement| !statement.starts_with("function "))
        {
            if ["eval(", "eval (", "evalin(", "assignin("]
                .iter()
                .any(|call| statement.starts_with(call))
            {
                program.evaluation.get_or_insert(statement);
            }
            let Some((left, operator, value)) = sides(statement) else { continue };
            // These calls give MATPOWER's own names their usual values.
            if value.starts_with("idx_") {
                continue;
            }
            let last = last_target(left);
            let several = last.strip_prefix('[').and_then(|list| list.strip_suffix(']'));
            let is_plain = several.is_none() && operator.is_none() && !statement.starts_with("for");
            for target in
                split(several.unwrap_or(last), if several.is_some() { BETWEEN_CELLS } else { b"" })
            {
                let (path, index) = target.split_once(['(', '{']).unzip();
                let path = trimmed(path.unwrap_or(target));
                let constant = (is_plain && index.is_none()).then_some(value);
                program
                    .constants
                    .entry(path)
                    .and_modify(|earlier| *earlier = None)
                    .or_insert(constant);
                program.assignments.push(Assignment { target, path, index, operator, value });
            }
        }
        program
    }

    /// What a variable always stands for, or else the expression itself.
    pub(super) fn resolved(&self, expression: &'a str) -> &'a str {
        self.constants.get(expression).copied().flatten().unwrap_or(expression)
    }

    /// The columns that an index such as `:, [PD QD])` takes of a matrix of this `width`, with its
    /// rows. `None` if they cannot be told.
    pub(super) fn selection(
        &self,
        index: &'a str,
        width: usize,
    ) -> Option<(&'a str, Vec<RangeInclusive<usize>>)> {
        let mut parts = split(trimmed(index).strip_suffix(')')?, b",");
        let (Some(rows), Some(chosen), None) = (parts.next(), parts.next(), parts.next()) else {
            return None;
        };
        let chosen = Some(self.resolved(chosen)).filter(|list| list.len() <= LONGEST_CONSTANT)?;
        let items = match chosen.strip_prefix('[').and_then(|list| list.strip_suffix(']')) {
            Some(list) => split(list, BETWEEN_CELLS).collect(),
            None => vec![chosen],
        };
        let range = |item: &'a str| {
            // Any step takes no more than the whole range does.
            let mut ends = item.split(':').map(|end| self.column(trimmed(end), width));
            let first = ends.next()??;
            let last = ends.next_back().unwrap_or(Some(first))?;
            Some(first.min(last)..=first.max(last))
        };
        Some((rows, items.into_iter().map(range).collect::<Option<_>>()?))
    }

    fn column(&self, name: &'a str, width: usize) -> Option<usize> {
        let standard =
            |name| COLUMN_NAMES.iter().find_map(|names| names.split(' ').position(|n| n == name));
        match name.strip_prefix("end").map(trimmed) {
            Some("") => Some(width),
            Some(beyond) if beyond.starts_with('+') => {
                width.checked_add(trimmed(&beyond[1..]).parse().ok()?)
            }
            _ if self.constants.contains_key(name) => {
                self.number(name).filter(|n| n.fract() == 0.0).map(|n| n as usize)
            }
            _ => name.parse().ok().or_else(|| Some(standard(name)? + 1)),
        }
    }

    pub(super) fn number(&self, expression: &'a str) -> Option<f64> {
        Some(self.resolved(expression)).filter(|text| text.len() <= LONGEST_CONSTANT)?.parse().ok()
    }
}

/// What stands before and after the sign of an assignment, with any operator before that sign.
fn sides(statement: &str) -> Option<(&str, Option<char>, &str)> {
    if let Some(left) = statement.strip_suffix("--").or_else(|| statement.strip_suffix("++")) {
        return Some((trimmed(left), Some('+'), ""));
    }
    let bytes = statement.as_bytes();
    let compares = |at: usize| {
        bytes.get(at + 1) == Some(&b'=') || at == 0 || b"=<>~!".contains(&bytes[at - 1])
    };
    let at = outermost(statement).find(|&at| bytes[at] == b'=' && !compares(at))?;
    let left = &statement[..at];
    let operator = left.chars().next_back().filter(|last| "+-*/^&|".contains(*last));
    let left = if operator.is_some() { left[..at - 1].trim_end_matches('.') } else { left };
    Some((trimmed(left), operator, trimmed(&statement[at + 1..])))
}

/// The target, without a condition before it as in `if (x) a(1) = 0`.
fn last_target(left: &str) -> &str {
    let bytes = left.as_bytes();
    let begins = |&at: &usize| {
        let (previous, next) = (bytes[at], bytes.get(at + 1).copied().unwrap_or(b' '));
        (previous.is_ascii_whitespace() || previous == b')')
            && (next.is_ascii_alphabetic() || next == b'[')
    };
    outermost(left).filter(begins).last().map_or(left, |at| &left[at + 1..])
}
