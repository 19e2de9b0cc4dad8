//! One column or attribute, with its meaning and its unit.

use std::{path::Path, rc::Rc};

use super::{
    headings::meaning,
    role::{Owner, Role, Standing},
};
use crate::{
    Quantity,
    number::Mark,
    text::{folded, listed, narrowed, shown},
    unit::{LengthUnit, Unit, demand_unit},
};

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
    /// Whether its name is one for customers, whatever it was chosen for.
    pub(crate) counts_customers: bool,
    pub(crate) annex: Option<Rc<Annex>>,
}

impl Column {
    pub(super) fn new(name: &str, (role, unit, standing): (Role, Unit, Standing)) -> Self {
        let demand_unit = match role {
            Role::Demand if names_customers(name) => Some("customers".into()),
            Role::Demand | Role::Load => demand_unit(&narrowed(name)).map(str::to_owned),
            _ => None,
        };
        let counts_customers = role == Role::Customers
            || role == Role::Demand
                && meaning(&narrowed(name), Owner::Vertices)
                    .is_some_and(|own| own.0 == Role::Customers);
        let name = shown(name.trim());
        Self { name, role, unit, standing, demand_unit, counts_customers, annex: None }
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

    /// Whether the column is one of a table with no header.
    pub(crate) fn is_numbered(&self) -> bool {
        self.name.starts_with("column ")
    }
}

fn names_customers(name: &str) -> bool {
    ["customers", "consumers"].iter().any(|word| folded(name).contains(word))
}
