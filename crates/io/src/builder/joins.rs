//! Tables that are joined to a network's edges or vertices by their ids.

use std::{
    borrow::Cow,
    cell::OnceCell,
    collections::{BTreeSet, HashMap, HashSet},
};

use super::Builder;
use crate::{
    blank::is_blank,
    columns::{Field, Owner, Role},
    text::essence,
};

/// What a first reading of a file finds, so that a table's key can be told by its values.
#[derive(Default)]
pub(crate) struct Survey {
    pub(crate) edges: Ids,
    pub(crate) vertices: Ids,
    /// It is a map with no points, whose vertices a table may declare.
    pub(crate) has_only_lines: bool,
}

impl Survey {
    pub(super) fn add_edge(&mut self, id: Option<&str>, [a, b]: [&str; 2]) {
        if let Some(id) = id {
            self.edges.add(id);
        }
        self.vertices.add(a);
        self.vertices.add(b);
    }
}

#[derive(Default)]
pub(crate) struct Ids {
    all: HashSet<Box<str>>,
    /// None stands for several.
    by_essence: OnceCell<HashMap<String, Option<Box<str>>>>,
}

impl Ids {
    pub(super) fn add(&mut self, id: &str) {
        if !self.all.contains(id) {
            self.all.insert(id.into());
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn examples(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|id| &**id).collect::<BTreeSet<_>>().into_iter().take(3)
    }

    /// The id in a cell, also if a spreadsheet has made `7` of `007`, or a data frame `7.0`.
    pub(crate) fn find(&self, cell: &str) -> Option<&str> {
        let by_essence = || {
            let mut all = HashMap::new();
            for id in &self.all {
                all.entry(essence(id)).and_modify(|own| *own = None).or_insert(Some(id.clone()));
            }
            all
        };
        let alike = || self.by_essence.get_or_init(by_essence).get(&essence(cell))?.as_ref();
        self.all.get(cell).or_else(alike).map(|id| &**id)
    }
}

/// The fields that a table has for each id.
pub(super) type Rows = HashMap<Box<str>, Vec<Field<'static>>>;

impl Builder<'_> {
    pub(crate) fn join(&mut self, owner: Owner, rows: Rows) {
        self.joined[usize::from(owner == Owner::Vertices)] = rows;
    }

    /// The filled fields of a row, but for those that would give its edge another id.
    pub(crate) fn overruling(&mut self, owner: Owner, fields: &[Field<'_>]) -> Vec<Field<'static>> {
        let columns = &self.reader(owner).columns;
        let counts = |field: &&Field<'_>| match columns.get(field.column).role {
            Role::Id | Role::Key => false,
            Role::Label | Role::Name | Role::Kind => !field.text.is_empty(),
            _ => !is_blank(&field.text),
        };
        let owned = |own: &Field<'_>| Field {
            column: own.column,
            text: own.text.to_string().into(),
            line: own.line,
        };
        fields.iter().filter(counts).map(owned).collect()
    }

    /// The fields of the row that is joined to `id`, and those of the file that these leave standing.
    pub(super) fn with_row<'f>(
        &self,
        owner: Owner,
        id: Option<&str>,
        own: &'f [Field<'f>],
    ) -> Cow<'f, [Field<'f>]> {
        let of_vertices = owner == Owner::Vertices;
        let Some(row) = id.and_then(|id| self.joined[usize::from(of_vertices)].get(id)) else {
            return own.into();
        };
        let columns =
            if of_vertices { &self.vertex_reader.columns } else { &self.edge_reader.columns };
        let role = |field: &Field<'_>| columns.get(field.column).role;
        let is_rate = |field: &Field<'_>| {
            matches!(role(field), Role::Rate | Role::Mtbf | Role::Mttf)
                && !columns.get(field.column).is_on_trial()
                && !is_blank(&field.text)
        };
        // A probability beside a rate follows from it, and must not outlive a change to either.
        let has_rate = row.iter().any(is_rate);
        let is_stale = has_rate
            || own.iter().any(is_rate) && row.iter().any(|field| role(field) == Role::Repair);
        let stands = |field: &&Field<'_>| match role(field) {
            Role::Working | Role::Failing if is_stale => false,
            _ if has_rate && is_rate(field) => false,
            Role::Label if row.iter().any(|other| role(other) == Role::Name) => false,
            own => !row.iter().any(|other| own.yields_to(role(other))),
        };
        row.iter().chain(own.iter().filter(stands)).cloned().collect()
    }
}
