//! The table that says how likely each shared risk is.

use super::{headings::is_column_name, roster::Roster};
use crate::{
    ReadError, ReadErrorKind, ReadOptions,
    builder::Builder,
    columns::{Owner, names_risks},
    text::folded,
    values::Interpreter,
};

/// What the column of names may be called, best first. Failing these, it is called as on an edge.
const NAME_COLUMNS: [&str; 3] = ["risk", "riskid", "riskname"];

fn find<'a>(source: &'a str, delimiter: Option<u8>, options: &ReadOptions) -> Option<Roster<'a>> {
    Roster::find(source, delimiter, options, |cell| {
        let name = folded(cell);
        NAME_COLUMNS.contains(&&*name) || names_risks(&name) || is_column_name(cell)
    })
}

/// Whether a sheet has a `risk` column. An `srlg` is no sign, since a sheet of vertices has one too.
#[cfg(feature = "xlsx")]
pub(crate) fn heads_risks(sheet: &str, options: &ReadOptions) -> bool {
    find(sheet, Some(super::SHEET_DELIMITER), options)
        .is_some_and(|roster| roster.position(&NAME_COLUMNS).is_some())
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
    let header = &roster.header;
    let lacks = |what: &str| roster.lacks("risks", what);
    let names = (roster.position(&NAME_COLUMNS))
        .or_else(|| header.cells.iter().position(|cell| names_risks(&folded(cell))))
        .ok_or_else(|| lacks("a column `risk`"))?;
    let mut reader = Interpreter::new(Owner::Risks, options);
    let layout = roster.layout(names, &mut reader, options)?;
    if !reader.has_chances() {
        return Err(lacks("`q`, or `failure rate (1/yr)` and `repair time (h)`"));
    }
    roster.read(names, &layout, "risk", builder, |builder, name, fields, line| {
        let (chance, doubt) = reader.chance(fields, line)?;
        builder.risk(name, chance, doubt, line)
    })
}
