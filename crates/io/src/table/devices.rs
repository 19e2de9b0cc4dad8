//! The table that says where the devices are.

use super::roster::Roster;
use crate::{
    ReadError, ReadErrorKind, ReadOptions,
    builder::Builder,
    columns::{Column, Owner, Role, ends::is_link_noun},
    text::folded,
    values::Interpreter,
};

/// An `id` would be the device's own, and so would an `asset id`.
fn names_link(heading: &str) -> bool {
    is_link_noun(heading) && !heading.starts_with("asset")
}

fn find<'a>(source: &'a str, delimiter: Option<u8>, options: &ReadOptions) -> Option<Roster<'a>> {
    Roster::find(source, delimiter, Owner::Devices, options, |cell| names_link(&folded(cell)))
}

/// Whether a sheet has columns for both a link and a node.
#[cfg(feature = "xlsx")]
pub(super) fn heads_devices(sheet: &str, options: &ReadOptions) -> bool {
    find(sheet, Some(super::SHEET_DELIMITER), options).is_some_and(|roster| {
        roster.position(options, names_link).and(roster.position(options, names_node)).is_some()
    })
}

fn names_node(heading: &str) -> bool {
    Column::of(heading, Owner::Devices).is_some_and(|column| column.role == Role::Node)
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
    // `link` and `link id` come before `link name`.
    let links = roster.position(options, |own| names_link(own) && !own.ends_with("name"));
    let links = links
        .or_else(|| roster.position(options, names_link))
        .ok_or_else(|| lacks("a column `link`"))?;
    roster.position(options, names_node).ok_or_else(|| lacks("a column `node`"))?;
    let mut reader = Interpreter::new(Owner::Devices, options);
    let layout = roster.layout(links, &mut reader, options)?;
    builder.note_table(&reader.columns);
    roster.read(Some((links, "link")), &layout, builder, |builder, row, fields| {
        let (node, fitting) = reader.listed_device(fields)?;
        builder.listed_device(&roster.text(row, links), node, fitting, row.line)
    })
}
