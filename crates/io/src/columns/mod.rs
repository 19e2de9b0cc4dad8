//! The columns or attributes of a file, and which of them are read.

mod cell_units;
pub(crate) mod ends;
mod meaning;

use std::{borrow::Cow, collections::HashMap};

use meaning::suggests_probability;
pub(crate) use meaning::{Column, NODE_COLUMNS, Owner, Role, names_risks};

use crate::{
    Quantity, ReadError, ReadErrorKind, ReadOptions,
    text::{folded, listed, shown},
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
    ignored: &'o [String],
    ignores_devices: bool,
    /// Every name met, with its rank.
    by_name: HashMap<String, (usize, Option<ColumnId>)>,
    list: Vec<Column>,
    /// How many of them are [of assets](Column::of_asset). Too many of these refuse no file.
    of_assets: usize,
    /// For a column and a unit that its cells name, the column in that unit.
    twins: HashMap<(ColumnId, String), ColumnId>,
}

impl<'o> Columns<'o> {
    pub(crate) fn new(owner: Owner, options: &'o ReadOptions) -> Self {
        let chosen: &[_] = match owner {
            Owner::Edges => &options.edge_columns,
            Owner::Vertices => &options.vertex_columns,
            Owner::Risks | Owner::Devices => &[],
        };
        let ignored = &options.ignored_columns;
        Self {
            owner,
            chosen,
            ignored,
            ignores_devices: options.ignore_devices,
            by_name: HashMap::new(),
            list: Vec::new(),
            of_assets: 0,
            twins: HashMap::new(),
        }
    }

    /// The column of this name, if it means anything.
    pub(crate) fn find(&mut self, name: &str) -> Result<Option<ColumnId>, ReadError> {
        self.find_or(name, || Column::known(name))
    }

    /// Keeps a key that holds an end, as `from device` may, from being read for a device too.
    pub(crate) fn reserve_for_end(&mut self, name: &str) {
        if ends::names_device(name) && !self.by_name.contains_key(name) {
            self.by_name.insert(name.to_owned(), (self.by_name.len(), None));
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
        let id =
            self.find_or(&number.to_string(), || Column::known("p").filter(|_| follows_ends))?;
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
        self.find_or(name, || {
            Some(Column {
                name: name.into(),
                role: Role::Distance,
                unit,
                tentative: false,
                demand_unit: None,
            })
        })
    }

    fn find_or(
        &mut self,
        name: &str,
        unasked: impl FnOnce() -> Option<Column>,
    ) -> Result<Option<ColumnId>, ReadError> {
        if let Some(&(_, id)) = self.by_name.get(name) {
            return Ok(id);
        }
        let mut column =
            self.asked_for(name).or_else(|| unasked().filter(|c| self.admits(name, c)));
        if column.is_none() && self.of_assets < MAX_COLUMNS {
            column = Column::of_asset(name, self.owner).filter(|c| self.admits(name, c));
            self.of_assets += usize::from(column.is_some());
        }
        let id = column.is_some().then_some(self.list.len());
        self.list.extend(column);
        if self.list.len() - self.of_assets - self.twins.len() > MAX_COLUMNS {
            let problem = format!("more than {MAX_COLUMNS} attributes have like names: drop some");
            return Err(ReadErrorKind::Syntax { problem }.into());
        }
        self.by_name.insert(name.to_owned(), (self.by_name.len(), id));
        Ok(id)
    }

    fn asked_for(&self, name: &str) -> Option<Column> {
        let &(quantity, _) = self.chosen.iter().find(|(_, chosen)| same_name(chosen, name))?;
        Some(Column::chosen(name, quantity))
    }

    /// Whether a well-known column is neither ignored nor displaced by a chosen one.
    fn admits(&self, name: &str, column: &Column) -> bool {
        let is_of_devices = Role::OF_DEVICES.contains(&column.role);
        let is_ignored = self.is_ignored(name) || (is_of_devices && self.ignores_devices);
        !is_ignored && !self.chosen.iter().any(|&(quantity, _)| column.role.yields_to(quantity))
    }

    pub(crate) fn has_chosen(&self, wanted: Quantity) -> bool {
        self.chosen.iter().any(|&(quantity, _)| quantity == wanted)
    }

    fn is_ignored(&self, name: &str) -> bool {
        self.ignored.iter().any(|ignored| same_name(ignored, name))
    }

    pub(crate) fn get(&self, id: ColumnId) -> &Column {
        &self.list[id]
    }

    /// Every name met, in the file's order.
    fn names(&self) -> Vec<&str> {
        let mut names = vec![""; self.by_name.len()];
        for (name, &(rank, _)) in &self.by_name {
            names[rank] = name;
        }
        names
    }

    /// A column that was passed over though it sounds like a probability.
    pub(crate) fn overlooked(&self) -> Option<String> {
        let mut names = self.names().into_iter();
        names.find(|name| suggests_probability(name) && !self.is_ignored(name)).map(shown)
    }

    /// The first column with one of these roles.
    pub(crate) fn with_role(&self, roles: &[Role]) -> Option<&Column> {
        self.list.iter().find(|column| roles.contains(&column.role))
    }

    /// Confirms that every column the options name was met.
    pub(crate) fn check_chosen(&self) -> Result<(), ReadErrorKind> {
        let met = |chosen: &str| self.by_name.keys().any(|name| same_name(chosen, name));
        self.chosen.iter().find(|(_, chosen)| !met(chosen)).map_or(Ok(()), |(_, name)| {
            Err(ReadErrorKind::NoSuchColumn { name: name.clone(), columns: listed(self.names()) })
        })
    }
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    let folded_a = folded(a);
    a == b || (!folded_a.is_empty() && folded_a == folded(b))
}
