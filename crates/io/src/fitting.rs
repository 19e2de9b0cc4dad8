//! What sits at one end of an edge, on its way into or out of a network.

use netrel_graph::{Device, Edge, EdgeId, End, Network, NetworkError};

use crate::{blank::is_blank, text::folded};

/// A time without a device is kept for one that comes later.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Fitting {
    pub(crate) device: Option<Device>,
    pub(crate) hours: Option<f64>,
}

impl Fitting {
    pub(crate) fn of(edge: &Edge, end: End) -> Self {
        Self { device: edge.device(end), hours: edge.switching_hours(end) }
    }

    /// Two accounts of one end as one, unless they disagree. The time beside a device prevails.
    pub(crate) fn joined(self, other: Self) -> Option<Self> {
        let [first, second] = if self.device.is_none() && other.device.is_some() {
            [other, self]
        } else {
            [self, other]
        };
        let times_differ = first.hours.zip(second.hours).is_some_and(|(a, b)| a != b);
        let clashes = second.device.is_some() && (first.device != second.device || times_differ);
        (!clashes).then_some(Self { hours: first.hours.or(second.hours), ..first })
    }

    /// What it leaves open stays as it is.
    pub(crate) fn assign(
        self,
        network: &mut Network,
        edge: EdgeId,
        end: End,
    ) -> Result<(), NetworkError> {
        self.device.map_or(Ok(()), |device| network.set_device(edge, end, device))?;
        self.hours.map_or(Ok(()), |hours| network.set_switching_hours(edge, end, hours))
    }
}

/// Whether a cell says that there is no device.
pub(crate) fn is_solid(text: &str) -> bool {
    is_blank(text) || matches!(text.trim(), "-" | "–" | "—") || folded(text) == "solid"
}
