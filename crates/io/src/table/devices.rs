//! The table that says where the devices are.

use super::roster::Roster;
use crate::{
    ReadError, ReadErrorKind, ReadOptions,
    builder::Builder,
    columns::{NODE_COLUMNS, Owner, Role},
    text::folded,
    values::Interpreter,
};

/// What the column of links may be called, best first. An `id` would be the device's own.
const LINK_COLUMNS: [&str; 11] = [
    "link", "linkid", "linkname", "edge", "edgeid", "pipe", "pipeid", "line", "lineid", "branch",
    "branchid",
];

fn find<'a>(source: &'a str, delimiter: Option<u8>, options: &ReadOptions) -> Option<Roster<'a>> {
    Roster::find(source, delimiter, options, |cell| {
        LINK_COLUMNS.contains(&&*folded(cell)) || NODE_COLUMNS.contains(&&*folded(cell))
    })
}

/// Whether a sheet has columns for both a link and a node.
#[cfg(feature = "xlsx")]
pub(crate) fn heads_devices(sheet: &str, options: &ReadOptions) -> bool {
    find(sheet, Some(super::SHEET_DELIMITER), options).is_some_and(|roster| {
        roster.position(&LINK_COLUMNS).and(roster.position(&NODE_COLUMNS)).is_some()
    })
}

pub(crate) fn read_devices(
    source: &str,
    delimiter: Option<u8>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let options = builder.options;
    let roster = find(source, delimiter, options).ok_or_else(|| ReadErrorKind::Syntax {
        problem: "a table of devices needs a header, such as `link,node,device`: add one".into(),
    })?;
    let lacks = |what: &str| roster.lacks("devices", what);
    let links = roster.position(&LINK_COLUMNS).ok_or_else(|| lacks("a column `link`"))?;
    let mut reader = Interpreter::new(Owner::Devices, options);
    let layout = roster.layout(links, &mut reader, options)?;
    reader.columns.with_role(&[Role::Node]).ok_or_else(|| lacks("a column `node`"))?;
    roster.read(links, &layout, "link", builder, |builder, link, fields, line| {
        let (node, fitting) = reader.listed_device(fields)?;
        builder.listed_device(link, node, fitting, line)
    })
}
