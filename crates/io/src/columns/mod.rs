//! The columns or attributes of a file, and which of them are read.

mod cell_units;
mod column;
pub(crate) mod ends;
mod headings;
mod role;

use std::{borrow::Cow, collections::HashMap, rc::Rc};

pub(crate) use column::{Annex, Column};
use headings::{suggests_failures, suggests_probability};
pub(crate) use role::{Owner, Role, Standing};

use crate::{
    Location, Note, Quantity, ReadError, ReadErrorKind, ReadOptions,
    text::{listed, same_name, shown},
};

/// One value of an edge or a vertex.
#[derive(Clone, Debug)]
pub(crate) struct Field<'a> {
    pub(crate) column: ColumnId,
    pub(crate) text: Cow<'a, str>,
    pub(crate) line: usize,
}

/// The most columns with a meaning, which bounds the work for each edge or vertex.
const MAX_COLUMNS: usize = 64;

/// The position of a [`Column`] among its [`Columns`].
pub(crate) type ColumnId = usize;

/// The columns of a file's edges, or of its vertices, as they are met.
pub(crate) struct Columns<'o> {
    pub(crate) owner: Owner,
    chosen: &'o [(Quantity, String)],
    options: &'o ReadOptions,
    /// The names of the file that is being read.
    by_name: HashMap<String, Option<ColumnId>>,
    /// The names of all files in their order, each with whether it is read.
    met: Vec<(String, bool)>,
    /// Those that stand over ends and keys.
    pub(crate) reserved: Vec<String>,
    /// How many of the first come from earlier files.
    earlier: usize,
    /// The file that is being read, if it is joined to the network.
    annex: Option<Rc<Annex>>,
    list: Vec<Column>,
    /// How many of them are [of assets](Standing::Asset). Too many of these refuse no file.
    of_assets: usize,
    /// For a column and a unit that its cells name, the column in that unit.
    twins: HashMap<(ColumnId, String), ColumnId>,
}

impl<'o> Columns<'o> {
    pub(crate) fn new(owner: Owner, options: &'o ReadOptions) -> Self {
        Self {
            owner,
            chosen: options.chosen(owner),
            options,
            by_name: HashMap::new(),
            met: Vec::new(),
            reserved: Vec::new(),
            earlier: 0,
            annex: None,
            list: Vec::new(),
            of_assets: 0,
            twins: HashMap::new(),
        }
    }

    /// Turns to another file, in which the same names are other columns.
    pub(crate) fn begin_file(&mut self, annex: Option<Annex>) {
        self.by_name.clear();
        (self.earlier, self.annex) = (self.met.len(), annex.map(Rc::new));
    }

    /// The column of this name, if it means anything.
    pub(crate) fn find(&mut self, name: &str) -> Result<Option<ColumnId>, ReadError> {
        let (options, owner) = (self.options, self.owner);
        self.find_or(name, || Column::of(options.heading(name), owner))
    }

    /// Keeps a name that stands over ends or keys, as `from device` may, from being read as more.
    pub(crate) fn reserve(&mut self, name: &str) {
        if !self.by_name.contains_key(name) {
            self.by_name.insert(name.to_owned(), None);
            self.reserved.push(name.to_owned());
        }
    }

    /// The field for a value, if its column means anything.
    pub(crate) fn field<'a>(
        &mut self,
        name: &str,
        text: impl Into<Cow<'a, str>>,
        line: usize,
    ) -> Result<Option<Field<'a>>, ReadError> {
        Ok(self.find(name)?.map(|column| Field { column, text: text.into(), line }))
    }

    /// The fields for the values of one line, each after the name of its column.
    pub(crate) fn fields<'n, 'a>(
        &mut self,
        values: impl IntoIterator<Item = (&'n str, &'a str)>,
        line: usize,
    ) -> Result<Vec<Field<'a>>, ReadError> {
        let fields = values.into_iter().map(|(name, text)| self.field(name, text, line));
        fields.filter_map(Result::transpose).collect()
    }

    /// The column at `number` in a table with no header, where the reliability follows the ends.
    pub(crate) fn numbered(
        &mut self,
        number: usize,
        follows_ends: bool,
    ) -> Result<Option<ColumnId>, ReadError> {
        let (name, options) = (number.to_string(), self.options);
        let usual = || Column::known("p").filter(|_| follows_ends);
        let id = self
            .find_or(&name, || Column::of(options.heading(&name), Owner::Edges).or_else(usual))?;
        // The last of them may well be empty.
        self.met.last_mut().into_iter().for_each(|(_, is_read)| *is_read = true);
        if let Some(id) = id {
            self.list[id].name = format!("column {number}");
        }
        Ok(id)
    }

    /// The column for lengths that are measured along a drawn line.
    #[cfg(feature = "geojson")]
    pub(crate) fn measured_length(
        &mut self,
        unit: crate::unit::Unit,
    ) -> Result<Option<ColumnId>, ReadError> {
        let name = "length as drawn";
        self.find_or(name, || Some(Column::new(name, (Role::Length, unit, Standing::Fallback))))
    }

    fn find_or(
        &mut self,
        name: &str,
        unasked: impl FnOnce() -> Option<Column>,
    ) -> Result<Option<ColumnId>, ReadError> {
        if let Some(&id) = self.by_name.get(name) {
            return Ok(id);
        }
        let mut column =
            self.asked_for(name).or_else(|| unasked().filter(|c| self.admits(name, c)));
        if let Some(own) = &mut column {
            (own.name, own.annex) = (shown(name.trim()), self.annex.clone());
            // A joined load overrules the file's demands, where a file's own would yield to them.
            if own.annex.is_some() && own.role == Role::Load && own.demand_unit.is_some() {
                own.role = Role::Demand;
            }
            self.of_assets += usize::from(own.standing >= Standing::Asset);
        }
        let id = column.is_some().then_some(self.list.len());
        self.list.extend(column);
        if self.list.len() - self.of_assets - self.twins.len() > MAX_COLUMNS {
            let problem = format!("more than {MAX_COLUMNS} attributes have like names: drop some");
            return Err(ReadErrorKind::Syntax { problem }.into());
        }
        self.by_name.insert(name.to_owned(), id);
        self.met.push((name.to_owned(), id.is_some()));
        Ok(id)
    }

    fn asked_for(&self, name: &str) -> Option<Column> {
        let &(quantity, _) = self.chosen.iter().find(|(_, chosen)| same_name(chosen, name))?;
        Some(Column::chosen(self.options.heading(name), quantity))
    }

    /// Whether a well-known column is neither ignored nor displaced by a chosen one.
    fn admits(&self, name: &str, column: &Column) -> bool {
        let is_displaced = self.chosen.iter().any(|&(own, _)| column.role.yields_to(Role::of(own)));
        let is_surplus = column.standing >= Standing::Asset && self.of_assets >= MAX_COLUMNS;
        let is_unwanted = self.options.ignore_devices && Role::OF_DEVICES.contains(&column.role);
        !(self.options.ignores(name) || is_displaced || is_surplus || is_unwanted)
    }

    pub(crate) fn has_chosen(&self, wanted: Quantity) -> bool {
        self.chosen.iter().any(|&(quantity, _)| quantity == wanted)
    }

    pub(crate) fn get(&self, id: ColumnId) -> &Column {
        &self.list[id]
    }

    /// Every name met, in the files' order.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.met.iter().map(|(name, _)| &**name)
    }

    /// Whether the file that is being read has this name, and it is read.
    pub(crate) fn reads(&self, name: &str) -> bool {
        self.by_name.get(name).is_some_and(Option::is_some)
    }

    /// The names of the file that is being read that mean nothing, or yield to others.
    pub(crate) fn unread(&self) -> impl Iterator<Item = &str> {
        let is_shadowed = |name: &str| {
            let column = self.by_name[name].map(|id| self.get(id));
            column.filter(|own| own.standing == Standing::Fallback).is_some_and(|own| {
                self.list
                    .iter()
                    .any(|other| other.role == own.role && other.standing < own.standing)
            })
        };
        let is_unknown = |name: &str| Column::of(name, self.owner).is_none();
        self.met[self.earlier..].iter().filter_map(move |(name, is_read)| {
            let is_unread = if *is_read { is_shadowed(name) } else { is_unknown(name) };
            (is_unread && !self.options.ignores(name)).then_some(&**name)
        })
    }

    /// A column that was passed over though it sounds like a probability.
    pub(crate) fn overlooked(&self) -> Option<String> {
        self.names()
            .find(|name| suggests_probability(name) && !self.options.ignores(name))
            .map(shown)
    }

    /// The first column with one of these roles.
    pub(crate) fn with_role(&self, roles: &[Role]) -> Option<&Column> {
        self.list.iter().find(|column| roles.contains(&column.role))
    }

    /// Confirms that every column the options name was met.
    pub(crate) fn check_chosen(&self) -> Result<(), ReadErrorKind> {
        check_met(self.chosen.iter().map(|(_, name)| name), &self.names().collect::<Vec<_>>())
    }
}

/// Confirms that each of the `wanted` names is among those `met`.
pub(crate) fn check_met<'a>(
    mut wanted: impl Iterator<Item = &'a String>,
    met: &[&str],
) -> Result<(), ReadErrorKind> {
    let absent = wanted.find(|wanted| !met.iter().any(|name| same_name(wanted, name)));
    absent.map_or(Ok(()), |name| {
        Err(ReadErrorKind::NoSuchColumn { name: name.clone(), columns: listed(met) })
    })
}

/// The one line on the `unread` columns of a file. Where these may be a drawing's many attributes,
/// it has `only_telling` ones, which sound as if they would change an answer.
pub(crate) fn passed_over<'a>(
    unread: impl Iterator<Item = &'a str>,
    table: Option<Location>,
    only_telling: bool,
) -> Option<Note> {
    let mut seen = std::collections::HashSet::new();
    let (mut names, others): (Vec<_>, Vec<_>) =
        unread.filter(|&name| seen.insert(name)).partition(|name| suggests_failures(name));
    let doubtful = !names.is_empty();
    names.extend(others.into_iter().filter(|name| !only_telling && !ends::is_identifier(name)));
    let count = names.len();
    (count > 0).then(|| Note::PassedOver { table, columns: listed(names), count, doubtful })
}

impl ReadOptions {
    pub(crate) fn chosen(&self, owner: Owner) -> &[(Quantity, String)] {
        match owner {
            Owner::Edges => &self.edge_columns,
            Owner::Vertices => &self.vertex_columns,
            Owner::Risks | Owner::Devices => &[],
        }
    }

    /// Whether the options say what a column holds.
    pub(crate) fn explains(&self, name: &str, owner: Owner) -> bool {
        let mut named = self
            .chosen(owner)
            .iter()
            .map(|own| &own.1)
            .chain(self.meanings.iter().map(|own| &own.0));
        named.any(|own| same_name(own, name))
    }
}
