//! The table that says how likely each shared risk is.

use super::roster::Roster;
use crate::{
    ReadError, ReadErrorKind, ReadOptions,
    builder::Builder,
    columns::{Column, Owner, Role},
    text::folded,
    values::Interpreter,
};

fn names_risk(heading: &str) -> bool {
    ["risk", "riskid", "riskname"].contains(&heading)
}

/// Failing a `risk`, the column of names is called as on an edge.
fn names_risks(heading: &str) -> bool {
    Column::of(heading, Owner::Edges).is_some_and(|column| column.role == Role::Risks)
}

fn find<'a>(source: &'a str, delimiter: Option<u8>, options: &ReadOptions) -> Option<Roster<'a>> {
    Roster::find(source, delimiter, Owner::Risks, options, |cell| {
        names_risk(&folded(cell)) || names_risks(cell)
    })
}

/// Whether a sheet has a `risk` column. An `srlg` is no sign, since a sheet of vertices has one too.
#[cfg(feature = "xlsx")]
pub(super) fn heads_risks(sheet: &str, options: &ReadOptions) -> bool {
    find(sheet, Some(super::SHEET_DELIMITER), options)
        .is_some_and(|roster| roster.position(options, names_risk).is_some())
}

pub(crate) fn read_risks(
    source: &str,
    delimiter: Option<u8>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let options = builder.options;
    let roster = find(source, delimiter, options).ok_or_else(|| ReadErrorKind::Syntax {
        problem: "a table of risks needs a header, such as `risk,q`: add one".into(),
    })?;
    let lacks = |what: &str| roster.lacks("risks", what);
    let names = (roster.position(options, |own| own == "risk"))
        .or_else(|| roster.position(options, names_risk))
        .or_else(|| roster.position(options, names_risks))
        .ok_or_else(|| lacks("a column `risk`"))?;
    let mut reader = Interpreter::new(Owner::Risks, options);
    let layout = roster.layout(names, &mut reader, options)?;
    if !reader.has_chances() {
        return Err(lacks("`q`, or `failure rate (1/yr)` and `repair time (h)`"));
    }
    builder.note_table(&reader.columns);
    roster.read(Some((names, "risk")), &layout, builder, |builder, row, fields| {
        let (chance, doubt) = reader.chance(fields, row.line)?;
        builder.risk(&roster.text(row, names), chance, doubt, row.line)
    })
}
