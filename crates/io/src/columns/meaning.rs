//! What the name of a column or attribute means.

use crate::{
    Quantity,
    text::{folded, listed, narrowed, shown},
    unit::{LengthUnit, Unit, is_demand_unit, split_unit},
};

/// What the column of nodes in a table of devices may be called.
pub(crate) const NODE_COLUMNS: [&str; 9] =
    ["node", "nodeid", "nodename", "vertex", "vertexid", "bus", "busid", "junction", "junctionid"];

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
    Id,
    /// An id, unless it only numbers parallel edges.
    Key,
    Kind,
    Length,
    /// A length, where there is no other.
    Distance,
    /// A rate that, unlike [`Rate`](Self::Rate), gives no lifetime.
    Failures,
    /// A time that, unlike [`Mttr`](Self::Mttr), needs its unit even beside a mean life.
    RepairTime,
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

    /// Whether a column chosen for `quantity` takes the place of those with this role.
    pub(super) fn yields_to(self, quantity: Quantity) -> bool {
        match quantity {
            Quantity::Reliability | Quantity::Unreliability => {
                matches!(self, Self::Working | Self::Failing | Self::Mttr | Self::RepairTime)
            }
            Quantity::FailureRate => {
                matches!(self, Self::Rate | Self::Scale | Self::Shape | Self::Failures)
            }
            Quantity::Length => matches!(self, Self::Length | Self::Distance),
            Quantity::Demand => matches!(self, Self::Demand | Self::Load),
        }
    }

    fn of(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Reliability => Self::Working,
            Quantity::Unreliability => Self::Failing,
            Quantity::FailureRate => Self::Rate,
            Quantity::Length => Self::Length,
            Quantity::Demand => Self::Demand,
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
    /// What a column of demands is measured in, if the file says so.
    pub(crate) demand_unit: Option<String>,
}

impl Column {
    fn new(name: &str, role: Role, unit: Unit) -> Self {
        let demand_unit = matches!(role, Role::Demand | Role::Load)
            .then(|| demand_unit(&narrowed(name)))
            .flatten();
        Self { name: shown(name.trim()), role, unit, tentative: false, demand_unit }
    }

    /// The column of a well-known name.
    pub(crate) fn known(name: &str) -> Option<Self> {
        let (role, unit, stem) = meaning(&narrowed(name))?;
        let tentative = matches!(&*stem, "rate" | "lambda" | "λ" | "scale" | "shape");
        Some(Self { tentative, ..Self::new(name, role, unit) })
    }

    /// The column of a name for what owners record. Vertices and the ends of edges have such names
    /// too, so unlike a [`known`](Self::known) one it is no sign of a header.
    pub(crate) fn of_asset(name: &str, owner: Owner) -> Option<Self> {
        if owner == Owner::Devices && NODE_COLUMNS.contains(&&*folded(name)) {
            return Some(Self::new(name, Role::Node, Unit::None));
        }
        let (role, unit) = asset_meaning(&narrowed(name))?;
        let fits = match role {
            Role::Device => owner == Owner::Devices,
            Role::SwitchingTime | Role::InService | Role::Closed => {
                matches!(owner, Owner::Edges | Owner::Devices)
            }
            Role::Failures | Role::RepairTime => true,
            Role::Kind | Role::Risks => owner != Owner::Risks,
            Role::Demand | Role::Load | Role::DemandUnit | Role::Customers | Role::IsSource => {
                owner == Owner::Vertices
            }
            _ => owner == Owner::Edges,
        };
        fits.then(|| Self::new(name, role, unit))
    }

    /// The column that the options name for a quantity.
    pub(super) fn chosen(heading: &str, quantity: Quantity) -> Self {
        let name = &*narrowed(heading);
        let written = split_unit(name).map_or("", |(_, unit)| unit);
        let unit = match (quantity, Unit::of_rate(written)) {
            (Quantity::Demand, _) => Unit::None,
            (Quantity::Length, _) => match asset_meaning(name) {
                Some((Role::Length | Role::Distance, unit)) => unit,
                _ => (LengthUnit::named(&folded(written)))
                    .or_else(|| LengthUnit::named(&folded(name)))
                    .map_or(Unit::None, Unit::Length),
            },
            _ if name.contains('%') || Unit::parse(written) == Unit::Percent => Unit::Percent,
            (
                Quantity::FailureRate,
                unit @ (Unit::Hours(_) | Unit::Fit | Unit::PerLength { .. }),
            ) => unit,
            _ => Unit::None,
        };
        Self::new(heading, Role::of(quantity), unit)
    }

    /// How a message refers to the column.
    pub(crate) fn quoted(&self) -> String {
        if self.is_numbered() { self.name.clone() } else { listed([&self.name]) }
    }

    /// Whether its name is one for customers, whatever it was chosen for.
    pub(crate) fn counts_customers(&self) -> bool {
        names_customers(&folded(&self.name))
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
        "directed" | "isdirected" => Role::Directed,
        "type" | "typ" | "tipo" | "tipus" | "típus" | "tür" | "тип" | "类型" | "類型"
        | "タイプ" => Role::Type,
        _ => return None,
    })
}

fn asset_meaning(name: &str) -> Option<(Role, Unit)> {
    const OWNERS: [&str; 10] =
        ["edge", "link", "line", "pipe", "branch", "cable", "asset", "node", "vertex", "bus"];
    let bare = |name: &str| {
        let name = folded(name);
        OWNERS.iter().find_map(|owner| name.strip_prefix(owner)).unwrap_or(&name).to_owned()
    };
    let whole = bare(name);
    let role = match &*whole {
        // A column that is only called `Pipe` says which pipe.
        "" if OWNERS[..7].contains(&&*folded(name)) => Role::Id,
        "id" | "uid" | "fid" => Role::Id,
        "key" => Role::Key,
        "kind" | "type" => Role::Kind,
        "demand" | "basedemand" => Role::Demand,
        "demandunit" => Role::DemandUnit,
        "issource" => Role::IsSource,
        "status" | "inservice" | "active" | "enabled" => Role::InService,
        "outofservice" => Role::OutOfService,
        "closed" => Role::Closed,
        "oneway" | "direction" => Role::OneWay,
        "fromdevice" => Role::FromDevice,
        "todevice" => Role::ToDevice,
        "device" | "devicekind" | "devicetype" | "switchtype" => Role::Device,
        "load" => Role::Load,
        _ if names_customers(&whole) => Role::Customers,
        _ if split_demand_unit(name)
            .is_some_and(|(stem, unit)| bare(stem) == "load" && is_demand_unit(unit)) =>
        {
            Role::Load
        }
        _ if names_risks(&whole) => Role::Risks,
        _ if is_cost(name, bare) => Role::Cost,
        _ if split_demand_unit(name)
            .is_some_and(|(stem, _)| matches!(&*bare(stem), "demand" | "basedemand")) =>
        {
            Role::Demand
        }
        _ => {
            let (stem, unit) = split_unit(name).unwrap_or((name, ""));
            return measure(&whole, &bare(stem), unit, name.contains(['(', '[']));
        }
    };
    Some((role, Unit::None))
}

/// Whether a folded name is one for shared risks, such as `srlgs` or `riskgroup2`. A bare `risk`
/// is not, since it is as often a score or a probability.
pub(crate) fn names_risks(name: &str) -> bool {
    const STEMS: [&str; 6] =
        ["srlg", "srg", "sharedrisk", "sharedriskgroup", "sharedrisklinkgroup", "riskgroup"];
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let mut endings = STEMS.iter().filter_map(|stem| name.strip_prefix(stem));
    endings.any(|ending| matches!(ending, "" | "s" | "id" | "ids" | "name" | "names" | "list"))
}

/// Whether a folded name is one for a number of customers.
fn names_customers(name: &str) -> bool {
    let counts = ["numberof", "noof", "num", "nr", "n", "total"];
    let name = counts.iter().find_map(|count| name.strip_prefix(count)).unwrap_or(name);
    let rest = ["customer", "consumer"].iter().find_map(|word| name.strip_prefix(word));
    matches!(rest, Some("s" | "count" | "scount" | "sserved"))
}

/// Whether a name is one for what a whole link costs: `price (EUR)` is, and `cost (EUR/km)` is not.
fn is_cost(name: &str, bare: impl Fn(&str) -> String) -> bool {
    let (stem, currency) = name.split_once(['(', '[']).unwrap_or((name, ""));
    matches!(&*bare(stem), "cost" | "price")
        && !currency.contains('/')
        && !folded(currency).contains("per")
}

/// A length, a time or a rate. The `whole` name and its `stem` are folded.
fn measure(whole: &str, stem: &str, written: &str, bracketed: bool) -> Option<(Role, Unit)> {
    const STEMS: [(&str, Role); 14] = [
        ("length", Role::Length),
        ("distance", Role::Distance),
        ("dist", Role::Distance),
        ("repairtime", Role::RepairTime),
        ("repairduration", Role::RepairTime),
        ("meanrepairtime", Role::RepairTime),
        ("repair", Role::RepairTime),
        ("switchingtime", Role::SwitchingTime),
        ("switchtime", Role::SwitchingTime),
        ("switching", Role::SwitchingTime),
        ("fromswitchingtime", Role::FromSwitchingTime),
        ("fromswitching", Role::FromSwitchingTime),
        ("toswitchingtime", Role::ToSwitchingTime),
        ("toswitching", Role::ToSwitchingTime),
    ];
    const RATES: &str = "failures faults breaks outages faultrate breakrate outagerate \
        failurefrequency lambda λ";
    if RATES.split(' ').any(|known| known == stem) {
        let unit = Unit::of_rate(written);
        let is_rate = matches!(unit, Unit::Hours(_) | Unit::Fit | Unit::PerLength { .. });
        return is_rate.then_some((Role::Failures, unit));
    }
    STEMS.into_iter().find_map(|(known, role)| {
        let rest = whole.strip_prefix(known)?;
        let unit = match (role, Unit::parse(rest), LengthUnit::named(rest)) {
            // `repair_hours` is a time, but `repair`, `repair_year` and `repair (USD)` need not be.
            (_, time, _) if known == "repair" => (time == Unit::Hours(1.0)).then_some(time)?,
            (_, Unit::None | Unit::Percent | Unit::Other, _) if known.ends_with("switching") => {
                return None;
            }
            _ if rest.is_empty() => Unit::None,
            (_, time @ Unit::Hours(_), _)
                if role == Role::RepairTime || role.is_switching_time() =>
            {
                time
            }
            (Role::Length | Role::Distance, _, Some(unit)) => Unit::Length(unit),
            _ => (bracketed && stem == known).then_some(Unit::Other)?,
        };
        Some((role, unit))
    })
}

fn demand_unit(name: &str) -> Option<String> {
    let counts = ["customers", "consumers"].iter().any(|word| folded(name).contains(word));
    Some(if counts { "customers" } else { split_demand_unit(name)?.1 }.to_owned())
}

/// Splits `demand (m³/d)` or `load_MW`. What follows `demand_` is as often a year or a season.
fn split_demand_unit(name: &str) -> Option<(&str, &str)> {
    let (stem, unit) = split_unit(name)?;
    let unit = unit.trim_end_matches([')', ']']).trim();
    let is_bracketed = name.contains(['(', '[']) && unit.starts_with(char::is_alphabetic);
    (is_demand_unit(unit) || is_bracketed).then_some((stem, unit))
}

/// Whether a name that has no role sounds as if it might hold probabilities.
pub(super) fn suggests_probability(name: &str) -> bool {
    let name = folded(name);
    ["probab", "reliab", "availab", "uptime"].iter().any(|part| name.contains(part))
}
