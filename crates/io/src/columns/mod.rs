//! What the name of a column or attribute means.

use std::{borrow::Cow, collections::HashMap};

use crate::{
    Quantity, ReadError, ReadErrorKind,
    text::{folded, listed, shown},
    unit::{Unit, split_unit},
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Working,
    Failing,
    Mtbf,
    Mttf,
    Mttr,
    Rate,
    Scale,
    Shape,
    Label,
    /// A label, where there is no other.
    Name,
    X,
    Y,
    Longitude,
    Latitude,
    /// Both coordinates.
    Point,
    Directed,
    /// Gephi's column, which says `Directed` or `Undirected` where other files say anything.
    Type,
}

impl Role {
    fn gives_probability(self) -> bool {
        matches!(self, Self::Working | Self::Failing | Self::Mttr)
    }

    fn gives_lifetime(self) -> bool {
        matches!(self, Self::Rate | Self::Scale | Self::Shape)
    }

    fn of(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Reliability => Self::Working,
            Quantity::Unreliability => Self::Failing,
            Quantity::FailureRate => Self::Rate,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// As the file spells it.
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) unit: Unit,
    /// The name has other meanings too, so the values must confirm it.
    pub(crate) tentative: bool,
}

impl Column {
    /// The column of a well-known name.
    pub(crate) fn known(name: &str) -> Option<Self> {
        let (role, unit, stem) = meaning(name)?;
        let tentative = matches!(&*stem, "rate" | "lambda" | "λ" | "scale" | "shape");
        Some(Self { name: shown(name.trim()), role, unit, tentative })
    }

    /// How a message refers to the column.
    pub(crate) fn quoted(&self) -> String {
        if self.is_numbered() { self.name.clone() } else { listed([&self.name]) }
    }

    /// Whether the column is one of a table with no header.
    pub(crate) fn is_numbered(&self) -> bool {
        self.name.starts_with("column ")
    }
}

fn meaning(name: &str) -> Option<(Role, Unit, String)> {
    let whole = folded(name);
    if let Some(role) = role(&whole) {
        return Some((role, if name.contains('%') { Unit::Percent } else { Unit::None }, whole));
    }
    let (stem, unit) = split_unit(name)?;
    let stem = folded(stem);
    let role = role(&stem)?;
    let unit = if role == Role::Rate { Unit::of_rate(unit) } else { Unit::parse(unit) };
    let fits = match role {
        // `P (MW)` is power, `p_min` a bound, and `rate (Mbit/s)` a data rate.
        Role::Working | Role::Failing => matches!(unit, Unit::None | Unit::Percent),
        Role::Mtbf | Role::Mttf | Role::Mttr => name.contains(['(', '[']) || unit != Unit::Other,
        Role::Rate => stem.ends_with("rate") && stem != "rate",
        Role::Scale => matches!(unit, Unit::Hours(_)),
        Role::X | Role::Y | Role::Longitude | Role::Latitude => name.contains(['(', '[']),
        _ => false,
    };
    fits.then_some((role, unit, stem))
}

fn role(name: &str) -> Option<Role> {
    let owners = ["edge", "link", "node", "vertex"];
    let name = owners.iter().find_map(|owner| name.strip_prefix(owner)).unwrap_or(name);
    Some(match name {
        "p"
        | "prob"
        | "probability"
        | "reliability"
        | "availability"
        | "avail"
        | "pup"
        | "successprobability"
        | "workingprobability"
        | "survivalprobability" => Role::Working,
        "q"
        | "unreliability"
        | "unavailability"
        | "failureprobability"
        | "failureprob"
        | "failprob"
        | "failprobability"
        | "probabilityoffailure"
        | "pfail"
        | "pfailure"
        | "probfail"
        | "pdown"
        | "outageprobability" => Role::Failing,
        "mtbf" | "meantimebetweenfailures" => Role::Mtbf,
        "mttf" | "meantimetofailure" => Role::Mttf,
        "mttr" | "meantimetorepair" => Role::Mttr,
        "failurerate" | "failrate" | "hazardrate" | "rate" | "lambda" | "λ" => Role::Rate,
        "weibullscale" | "scale" => Role::Scale,
        "weibullshape" | "shape" => Role::Shape,
        "label" => Role::Label,
        "name" => Role::Name,
        "x" => Role::X,
        "y" => Role::Y,
        "longitude" | "lon" | "lng" | "long" => Role::Longitude,
        "latitude" | "lat" => Role::Latitude,
        "pos" => Role::Point,
        "directed" => Role::Directed,
        "type" => Role::Type,
        _ => return None,
    })
}

/// Whether a name that has no role sounds as if it might hold probabilities.
fn suggests_probability(name: &str) -> bool {
    let name = folded(name);
    ["probab", "reliab", "availab", "uptime"].iter().any(|part| name.contains(part))
}

/// The position of a [`Column`] among its [`Columns`].
pub(crate) type ColumnId = usize;

/// The columns of a file's edges, or of its vertices, as they are met.
pub(crate) struct Columns<'o> {
    chosen: &'o [(Quantity, String)],
    ignored: &'o [String],
    /// Every name met, with its rank.
    by_name: HashMap<String, (usize, Option<ColumnId>)>,
    list: Vec<Column>,
}

impl<'o> Columns<'o> {
    pub(crate) fn new(chosen: &'o [(Quantity, String)], ignored: &'o [String]) -> Self {
        Self { chosen, ignored, by_name: HashMap::new(), list: Vec::new() }
    }

    /// The column of this name, if it means anything.
    pub(crate) fn find(&mut self, name: &str) -> Result<Option<ColumnId>, ReadError> {
        self.find_or(name, || Column::known(name))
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

    fn find_or(
        &mut self,
        name: &str,
        unasked: impl FnOnce() -> Option<Column>,
    ) -> Result<Option<ColumnId>, ReadError> {
        if let Some(&(_, id)) = self.by_name.get(name) {
            return Ok(id);
        }
        let column = self.asked_for(name).or_else(|| unasked().filter(|c| self.admits(name, c)));
        let id = column.is_some().then_some(self.list.len());
        self.list.extend(column);
        if self.list.len() > MAX_COLUMNS {
            let problem = format!("more than {MAX_COLUMNS} attributes have like names: drop some");
            return Err(ReadErrorKind::Syntax { problem }.into());
        }
        self.by_name.insert(name.to_owned(), (self.by_name.len(), id));
        Ok(id)
    }

    fn asked_for(&self, name: &str) -> Option<Column> {
        let &(quantity, _) = self.chosen.iter().find(|(_, chosen)| same_name(chosen, name))?;
        let written = split_unit(name).map_or("", |(_, unit)| unit);
        let unit = match (quantity, Unit::of_rate(written)) {
            _ if name.contains('%') || Unit::parse(written) == Unit::Percent => Unit::Percent,
            (Quantity::FailureRate, unit @ (Unit::Hours(_) | Unit::Fit)) => unit,
            _ => Unit::None,
        };
        Some(Column { name: shown(name.trim()), role: Role::of(quantity), unit, tentative: false })
    }

    /// Whether a well-known column is neither ignored nor displaced by a chosen one.
    fn admits(&self, name: &str, column: &Column) -> bool {
        let displaces = |role: Role| {
            (role.gives_probability() && column.role.gives_probability())
                || (role.gives_lifetime() && column.role.gives_lifetime())
        };
        !self.is_ignored(name)
            && !self.chosen.iter().any(|&(quantity, _)| displaces(Role::of(quantity)))
    }

    pub(crate) fn has_chosen_rate(&self) -> bool {
        self.chosen.iter().any(|&(quantity, _)| Role::of(quantity) == Role::Rate)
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

    /// A column that was passed over though it may say which edges can be used, and which way.
    pub(crate) fn state(&self) -> Option<String> {
        let is_state = |name: &str| {
            matches!(
                &*folded(name),
                "status"
                    | "inservice"
                    | "outofservice"
                    | "oneway"
                    | "direction"
                    | "active"
                    | "enabled"
                    | "closed"
            )
        };
        self.names().into_iter().find(|name| is_state(name) && !self.is_ignored(name)).map(shown)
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
