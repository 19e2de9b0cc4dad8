//! A table of edges or of vertices that goes with a network's file.

use std::collections::HashMap;

use super::{
    key::{self, Candidates, Key},
    roster::Roster,
};
use crate::{
    Location, Note, ReadError, ReadErrorKind, ReadOptions,
    builder::{Builder, Ids, Survey},
    columns::{Annex, Field, Owner},
    text::shown,
};

/// Finds the network's ids. It reads the file once more, so it is called only where there is need.
pub(crate) type Surveyor<'a> = &'a dyn Fn() -> Result<&'a Survey, ReadError>;

pub(super) fn find<'a>(
    source: &'a str,
    delimiter: Option<u8>,
    owner: Owner,
    options: &ReadOptions,
) -> Result<Roster<'a>, ReadError> {
    Roster::find(source, delimiter, owner, options, |cell| key::is_heading(cell, owner, options))
        .ok_or_else(|| {
            let things = if owner == Owner::Edges { "edges" } else { "vertices" };
            let problem = format!("a table of {things} needs a header, such as `id,p`: add one");
            ReadErrorKind::NoKey { problem }.into()
        })
}

/// Declares the vertices beside a table of edges, which `lists_all`, or else joins the rows to the
/// edges or vertices that the network's file will declare.
pub(crate) fn read_parts(
    source: &str,
    delimiter: Option<u8>,
    owner: Owner,
    lists_all: bool,
    survey: Surveyor<'_>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let roster = find(source, delimiter, owner, builder.options)?;
    let candidates = Candidates::of(&roster, owner, builder.options);
    if let Some(key) = candidates.only().filter(|_| lists_all) {
        return declare(&roster, &key, builder);
    }
    let survey = survey()?;
    let ids = if owner == Owner::Edges { &survey.edges } else { &survey.vertices };
    let key = candidates.choose(&roster, ids, lists_all)?;
    if key.found == 0 && (!lists_all || ids.len() > 0) {
        return Err(key::absent(&roster, ids));
    }
    let replaces_points =
        owner == Owner::Vertices && survey.has_only_lines && key.found == ids.len();
    if lists_all || replaces_points {
        return declare(&roster, &key, builder);
    }
    join(&roster, &key, owner, ids, builder)
}

fn declare(roster: &Roster<'_>, key: &Key, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let layout = roster.layout(key.position, &mut builder.vertex_reader, builder.options)?;
    builder.note_unread(Owner::Vertices);
    roster.read(Some((key.position, "vertex")), &layout, builder, |builder, row, fields| {
        builder.vertex(&roster.text(row, key.position), fields, row.line)
    })?;
    builder.lists_vertices = true;
    if key.rival.is_some() {
        let rows = builder.network().vertex_count();
        builder.add_note(joined(roster, key, Owner::Vertices, [rows, 0], builder));
    }
    Ok(())
}

fn join(
    roster: &Roster<'_>,
    key: &Key,
    owner: Owner,
    ids: &Ids,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let (options, file) = (builder.options, builder.file.clone().unwrap_or_default());
    let reader = builder.reader(owner);
    let mark = roster.mark(key.position, options);
    reader.columns.begin_file(Some(Annex { file: file.as_path().into(), mark }));
    let own_mark = reader.mark;
    let layout = roster.layout(key.position, reader, options)?;
    reader.mark = own_mark;
    builder.note_unread(owner);
    let mut rows: HashMap<Box<str>, (usize, Vec<Field<'static>>)> = HashMap::new();
    let (mut first_unmatched, mut unmatched) = (None, 0);
    roster.read(None, &layout, builder, |builder, row, fields| {
        let cell = roster.text(row, key.position);
        let Some(id) = ids.find(&cell) else {
            first_unmatched.get_or_insert((row.line, shown(&cell)));
            unmatched += 1;
            return Ok(());
        };
        let fields = builder.overruling(owner, fields);
        let (line, earlier) = rows.entry(id.into()).or_insert((row.line, fields.clone()));
        let is_same = |(a, b): (&Field<'_>, &Field<'_>)| a.column == b.column && a.text == b.text;
        if earlier.len() != fields.len() || !earlier.iter().zip(&fields).all(is_same) {
            let problem = format!("`{}` has other values on line {line}: keep one row", shown(id));
            return Err(ReadError::syntax(row.line, problem));
        }
        Ok(())
    })?;
    builder.add_note(joined(roster, key, owner, [rows.len(), ids.len() - rows.len()], builder));
    if let Some((line, id)) = first_unmatched {
        let location = Location::new(Some(&file), Some(line));
        builder.add_note(Note::UnmatchedRows { location, id, rows: unmatched });
    }
    builder.join(owner, rows.into_iter().map(|(id, (_, fields))| (id, fields)).collect());
    Ok(())
}

fn joined(
    roster: &Roster<'_>,
    key: &Key,
    owner: Owner,
    [rows, others]: [usize; 2],
    builder: &Builder<'_>,
) -> Note {
    Note::JoinedRows {
        table: Location::new(builder.file.as_deref(), None),
        key: roster.quoted(key.position),
        rival: key.rival.map(|rival| roster.quoted(rival)),
        rows,
        others,
        of_vertices: owner == Owner::Vertices,
    }
}
