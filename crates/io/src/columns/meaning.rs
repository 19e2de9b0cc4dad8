//! What a column or attribute means.

use std::{path::Path, rc::Rc};

use super::headings::meaning;
use crate::{
    Quantity,
    number::Mark,
    text::{folded, listed, narrowed, shown},
    unit::{LengthUnit, Unit, demand_unit},
};

/// Whose columns they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    Edges,
    Vertices,
    Risks,
    Devices,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Working,
    Failing,
    Mtbf,
    Mttf,
    Repair,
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
    Id,
    /// An id, unless it only numbers parallel edges.
    Key,
    Kind,
    Length,
    Demand,
    /// A demand, in a file that has no other.
    Load,
    DemandUnit,
    Customers,
    IsSource,
    InService,
    OutOfService,
    Closed,
    OneWay,
    /// The names of the risks that a component shares.
    Risks,
    Cost,
    FromDevice,
    ToDevice,
    /// That in a row of a table of devices.
    Device,
    /// The time at both ends, unless one has its own.
    SwitchingTime,
    FromSwitchingTime,
    ToSwitchingTime,
    /// Where a device in a table is.
    Node,
}

impl Role {
    /// What an edge's columns may say of its devices.
    pub(crate) const OF_DEVICES: [Self; 5] = [
        Self::FromDevice,
        Self::ToDevice,
        Self::SwitchingTime,
        Self::FromSwitchingTime,
        Self::ToSwitchingTime,
    ];

    pub(super) fn is_switching_time(self) -> bool {
        matches!(self, Self::SwitchingTime | Self::FromSwitchingTime | Self::ToSwitchingTime)
    }

    /// Whether a column with the role `other` takes the place of one with this, when the options
    /// choose it or a joined table has it.
    pub(crate) fn yields_to(self, other: Self) -> bool {
        use Role::*;
        match other {
            Working | Failing => matches!(self, Working | Failing | Repair),
            Rate => matches!(self, Rate | Scale | Shape),
            Demand | Load => matches!(self, Demand | Load),
            X | Longitude | Point => matches!(self, X | Y | Longitude | Latitude | Point),
            InService | OutOfService | Closed => matches!(self, InService | OutOfService | Closed),
            Kind | Type => self == Kind,
            _ => self == other,
        }
    }

    pub(super) fn of(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Reliability => Self::Working,
            Quantity::Unreliability => Self::Failing,
            Quantity::FailureRate => Self::Rate,
            Quantity::Length => Self::Length,
            Quantity::Demand => Self::Demand,
        }
    }
}

/// How much the name of a column says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Standing {
    /// It shows its row to be a header. Such a rate gives a lifetime, and such a repair time goes
    /// with a mean life even if neither has a unit.
    Sure,
    /// The same, but it has other meanings too, so the values must confirm it.
    OnTrial,
    /// It is for what owners record. Vertices have such names too, so it shows no header.
    Asset,
    /// The same, and any other column of its role comes first.
    Fallback,
}

/// A table that is joined to the network, and has its own way of writing numbers.
#[derive(Debug)]
pub(crate) struct Annex {
    pub(crate) file: Box<Path>,
    pub(crate) mark: Mark,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    /// As the file spells it.
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) unit: Unit,
    pub(crate) standing: Standing,
    /// What a column of demands is measured in, if the file says so.
    pub(crate) demand_unit: Option<String>,
    pub(crate) annex: Option<Rc<Annex>>,
}

impl Column {
    pub(super) fn new(name: &str, (role, unit, standing): (Role, Unit, Standing)) -> Self {
        let demand_unit = match role {
            Role::Demand if names_customers(name) => Some("customers".into()),
            Role::Demand | Role::Load => demand_unit(&narrowed(name)).map(str::to_owned),
            _ => None,
        };
        Self { name: shown(name.trim()), role, unit, standing, demand_unit, annex: None }
    }

    /// The column of a known name.
    pub(crate) fn of(name: &str, owner: Owner) -> Option<Self> {
        meaning(&narrowed(name), owner).map(|meaning| Self::new(name, meaning))
    }

    /// The column of a name that shows its row to be a header.
    pub(crate) fn known(name: &str) -> Option<Self> {
        Self::of(name, Owner::Edges).filter(|column| column.standing < Standing::Asset)
    }

    /// The column that the options name for a quantity. Its unit is the longest end of its name
    /// that makes one, and any `km` before that belongs to a rate's.
    pub(super) fn chosen(heading: &str, quantity: Quantity) -> Self {
        let name = &*narrowed(heading);
        let gaps = name.match_indices(|c: char| !c.is_alphanumeric()).map(|(at, _)| at);
        let mut parts = [0].into_iter().chain(gaps.take(32)).map(|at| name.split_at(at));
        let rate = |(before, end): (&str, &str)| {
            let unit = Some(Unit::of_rate(end)).filter(|unit| unit.is_rate())?;
            let mut words = before.split(|c: char| !c.is_alphanumeric());
            let length =
                words.find(|word| word.len() > 1 && LengthUnit::named(&folded(word)).is_some());
            Some(length.map_or(unit, |length| Unit::of_rate(&format!("{length} {end}"))))
        };
        let known = meaning(name, Owner::Edges).filter(|own| own.0 == Role::of(quantity));
        let unit = match quantity {
            Quantity::Demand => None,
            Quantity::Length => (known.map(|own| own.1)).or_else(|| {
                parts.find_map(|(_, end)| LengthUnit::named(&folded(end)).map(Unit::Length))
            }),
            _ if name.contains('%')
                || parts.clone().any(|(_, end)| Unit::parse(end) == Unit::Percent) =>
            {
                Some(Unit::Percent)
            }
            Quantity::FailureRate => known
                .map(|own| own.1)
                .filter(|unit| unit.is_rate())
                .or_else(|| parts.find_map(rate)),
            _ => None,
        };
        Self::new(heading, (Role::of(quantity), unit.unwrap_or(Unit::None), Standing::Sure))
    }

    pub(crate) fn is_on_trial(&self) -> bool {
        self.standing == Standing::OnTrial
    }

    /// How a message refers to the column.
    pub(crate) fn quoted(&self) -> String {
        if self.is_numbered() { self.name.clone() } else { listed([&self.name]) }
    }

    /// Whether its name is one for customers, whatever it was chosen for.
    pub(crate) fn counts_customers(&self) -> bool {
        Self::of(&self.name, Owner::Vertices).is_some_and(|own| own.role == Role::Customers)
    }

    /// Whether the column is one of a table with no header.
    pub(crate) fn is_numbered(&self) -> bool {
        self.name.starts_with("column ")
    }
}

fn names_customers(name: &str) -> bool {
    ["customers", "consumers"].iter().any(|word| folded(name).contains(word))
}
