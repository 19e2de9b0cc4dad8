//! MATPOWER cases, versions 1 and 2: the buses, and the branches that are in service.
//!
//! A case is a MATLAB program, which is not run. Its matrices are read as they are written, and a
//! statement that could change the network afterwards is refused.

use std::collections::HashSet;

use crate::{
    Note, ReadError, ReadErrorKind,
    builder::Builder,
    text::{Lines, shown},
};

/// The columns that shape the network: each one's name, and its number counting from 1.
const BUS_COLUMNS: [(&str, usize); 2] = [("BUS_I", 1), ("BUS_TYPE", 2)];
const BRANCH_COLUMNS: [(&str, usize); 3] = [("F_BUS", 1), ("T_BUS", 2), ("BR_STATUS", 11)];
const DC_LINE_COLUMNS: [(&str, usize); 1] = [("BR_STATUS", 3)];
const ISOLATED: f64 = 4.0;

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let code = without_comments(text);
    let case = Case::parse(&code)?;
    let lacks = |name| ReadErrorKind::Syntax { problem: format!("there is no `mpc.{name} = [ ]`") };
    let buses = rows(&code, case.bus.ok_or_else(|| lacks("bus"))?, BUS_COLUMNS)?;
    let branches = rows(&code, case.branch.ok_or_else(|| lacks("branch"))?, BRANCH_COLUMNS)?;
    let mut names = strings(case.bus_name.unwrap_or(""));
    let mut isolated = HashSet::new();
    for ([number, kind], line) in buses {
        let name = names.next().unwrap_or_default();
        let label = builder.vertex_reader.columns.field("label", name, line)?;
        builder.vertex(&number.to_string(), label.as_slice(), line)?;
        isolated.extend((kind == ISOLATED).then(|| number.to_string()));
    }
    let mut out_of_service = 0;
    for ([from, to, status], line) in branches {
        let (from, to) = (from.to_string(), to.to_string());
        if status == 0.0 || isolated.contains(&from) || isolated.contains(&to) {
            out_of_service += 1;
        } else {
            builder.edge([&from, &to], None, &[], line)?;
        }
    }
    let dc_lines = case.dcline.map_or(Ok(Vec::new()), |body| rows(&code, body, DC_LINE_COLUMNS))?;
    let lines = dc_lines.iter().filter(|([status], _)| *status != 0.0).count();
    let notes = [
        (out_of_service, Note::OutOfService { branches: out_of_service }),
        (isolated.len(), Note::IsolatedBuses { buses: isolated.len() }),
        (lines, Note::SkippedDcLines { lines }),
    ];
    notes.into_iter().filter(|(count, _)| *count > 0).for_each(|(_, note)| builder.note(note));
    Ok(())
}

/// Marks a line break that `...` continues over, so that line numbers stay right.
const CONTINUED: &str = "\0\n";

/// The characters of some code, each with its offset and whether it is part of a string.
fn scan(code: &str) -> impl Iterator<Item = (usize, u8, bool)> {
    let (mut quote, mut previous) = (None, b' ');
    code.bytes().enumerate().map(move |(at, byte)| {
        let was_quoted = quote.is_some();
        let transposes =
            byte == b'\'' && (previous.is_ascii_alphanumeric() || b")]}_.".contains(&previous));
        quote = match quote {
            Some(open) if byte == open || byte == b'\n' => None,
            None if matches!(byte, b'\'' | b'"') && !transposes => Some(byte),
            unchanged => unchanged,
        };
        previous = byte;
        (at, byte, byte != b'\n' && (was_quoted || quote.is_some()))
    })
}

fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut blocks = 0_usize;
    for line in text.lines() {
        blocks += usize::from(line.trim() == "%{");
        let ends = |&(at, byte, quoted): &(usize, u8, bool)| {
            !quoted && (matches!(byte, b'%' | b'#') || line.as_bytes()[at..].starts_with(b"..."))
        };
        match scan(line).find(ends) {
            _ if blocks > 0 => code.push('\n'),
            Some((at, b'.', _)) => code.extend([&line[..at], CONTINUED]),
            Some((at, ..)) => code.extend([&line[..at], "\n"]),
            None => code.extend([line, "\n"]),
        }
        blocks = blocks.saturating_sub(usize::from(line.trim() == "%}"));
    }
    code
}

/// Splits at the `separators` that lie outside all brackets and strings, and drops blank parts.
fn split<'a>(code: &'a str, separators: &'static [u8]) -> impl Iterator<Item = &'a str> {
    let (mut depth, mut start) = (0_usize, 0);
    let cuts = scan(code).filter(move |&(at, byte, quoted)| {
        match byte {
            _ if quoted => return false,
            b'\n' if code[..at].ends_with('\0') && !separators.contains(&b' ') => return false,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && separators.contains(&byte)
    });
    let parts = cuts
        .map(|(at, ..)| at)
        .chain([code.len()])
        .map(move |end| trimmed(&code[std::mem::replace(&mut start, end + 1)..end]));
    parts.filter(|part| !part.is_empty())
}

fn trimmed(code: &str) -> &str {
    code.trim_matches(|c: char| c.is_whitespace() || c == '\0')
}

const BETWEEN_CELLS: &[u8] = b" \t,\n";

/// What lies between the brackets of each matrix.
#[derive(Default)]
struct Case<'a> {
    bus: Option<&'a str>,
    branch: Option<&'a str>,
    dcline: Option<&'a str>,
    bus_name: Option<&'a str>,
}

impl<'a> Case<'a> {
    fn parse(code: &'a str) -> Result<Self, ReadError> {
        let mut case = Self::default();
        for statement in split(code, b";,\n") {
            let Some((target, value)) = statement.split_once('=') else { continue };
            let (variable, index) = target.split_once(['(', '{']).unzip();
            let name = trimmed(variable.unwrap_or(target));
            let name = name.split_once('.').map_or(name, |(_, field)| field);
            let value = trimmed(value);
            let (slot, columns): (_, &[_]) = match name {
                "bus" => (&mut case.bus, &BUS_COLUMNS),
                "branch" => (&mut case.branch, &BRANCH_COLUMNS),
                "dcline" => (&mut case.dcline, &DC_LINE_COLUMNS),
                "bus_name" if index.is_none() => {
                    case.bus_name = value.strip_prefix('{').and_then(|v| v.strip_suffix('}'));
                    continue;
                }
                _ => continue,
            };
            let body = value.strip_prefix('[').and_then(|value| value.strip_suffix(']'));
            let problem = match index {
                Some(index) if spares(index, columns) => continue,
                None if slot.is_none() && body.is_some() => {
                    *slot = body;
                    continue;
                }
                None if slot.is_none() && value.starts_with('[') => "has no closing `]`: add it",
                _ => "is computed, and MATLAB is not run: store the result with `savecase`",
            };
            let problem = format!("`{}` {problem}", shown(trimmed(target)));
            return Err(ReadError::syntax(Lines::new(code).of(statement), problem));
        }
        Ok(case)
    }
}

/// Whether an index such as `:, [BR_R BR_X])` plainly leaves `columns` alone.
fn spares(index: &str, columns: &[(&str, usize)]) -> bool {
    let mut parts = split(trimmed(index).trim_end_matches(')'), b",");
    let (Some(_), Some(chosen), None) = (parts.next(), parts.next(), parts.next()) else {
        return false;
    };
    split(chosen.trim_matches(['[', ']']), BETWEEN_CELLS).all(|column| {
        let constant = column.bytes().all(|b| matches!(b, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
        constant && columns.iter().all(|&(name, at)| column != name && column.parse() != Ok(at))
    })
}

/// The numbers in some `columns` of each row of a matrix, with the row's line.
fn rows<const N: usize>(
    code: &str,
    body: &str,
    columns: [(&str, usize); N],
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
            let cell = cells.get(at - 1).copied().unwrap_or("");
            *number = cell.parse().ok().filter(|n: &f64| n.is_finite()).ok_or_else(|| {
                let problem = format!("column {at}, {name}, needs a number, not `{}`", shown(cell));
                ReadError::syntax(line, problem)
            })?;
        }
        Ok((numbers, line))
    };
    split(body, b";\n").map(read).collect()
}

/// The cells of a row. As in MATLAB, `1 -2` is two cells and `1 - 2` is one, which is no number.
fn cells(row: &str) -> Vec<&str> {
    let mut cells = Vec::new();
    let mut continues = false;
    for part in split(row, BETWEEN_CELLS) {
        let joins = continues || part.starts_with(['*', '/', '^']) || matches!(part, "+" | "-");
        match cells.last_mut() {
            Some(cell) if joins => *cell = "an expression",
            _ => cells.push(part),
        }
        continues = part.ends_with(['*', '/', '^', '+', '-']);
    }
    cells
}

fn strings(body: &str) -> impl Iterator<Item = String> {
    split(body, b";, \t\n").map(|string| {
        let quote = if string.starts_with('"') { '"' } else { '\'' };
        let content = string.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote));
        content.unwrap_or(string).trim().replace("''", "'")
    })
}
