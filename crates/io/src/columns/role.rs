//! What a column or attribute can mean, and for whom.

use crate::Quantity;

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
        use Role::{
            Closed, Demand, Failing, InService, Kind, Latitude, Load, Longitude, OutOfService,
            Point, Rate, Repair, Scale, Shape, Type, Working, X, Y,
        };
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
