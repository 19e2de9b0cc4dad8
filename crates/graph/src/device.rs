//! Valves, breakers, fuses and switches: what keeps a fault from spreading.

use std::{fmt, str::FromStr};

use crate::{Edge, EdgeId, Network, NetworkError, VertexId, record::Amount};

/// One of the two ends of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    /// The end at [`Edge::source`].
    Source,
    /// The end at [`Edge::target`].
    Target,
}

impl End {
    /// The source end, then the target end.
    pub const BOTH: [Self; 2] = [Self::Source, Self::Target];

    /// The opposite end.
    #[must_use]
    pub const fn other(self) -> Self {
        match self {
            Self::Source => Self::Target,
            Self::Target => Self::Source,
        }
    }
}

/// What sits at one end of an edge, and stops a fault there. Devices never fail.
///
/// In a network with no device, every edge and vertex is isolated by itself. In a network with any,
/// an end that has none is solid, and a fault takes down its whole [segment](crate::Segments).
///
/// ```
/// use netrel_graph::{Device, EdgeId, End, Network};
///
/// let mut feeder = Network::from_edges([("substation", "pole"), ("pole", "farm")])?;
/// feeder.set_device(EdgeId::new(0), End::Source, Device::Breaker)?;
/// feeder.set_device(EdgeId::new(1), End::Source, "LBS".parse()?)?;
/// assert_eq!(feeder.fill_switching_hours(1.0)?, 1);
/// assert_eq!(feeder[EdgeId::new(1)].device(End::Source), Some(Device::Disconnector));
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Device {
    /// A circuit breaker or a recloser, which opens at once.
    Breaker,
    /// A fuse, which blows at once.
    Fuse,
    /// A valve, which is taken to be shut at once.
    Valve,
    /// A switch that is opened after its switching time.
    Disconnector,
    /// A normally open tie. It always bounds a fault, and can be closed after its switching time.
    Tie,
}

/// What owners call each device, in lower case and without spaces or marks.
const WORDS: [(Device, &str); 5] = [
    (Device::Breaker, "breaker circuitbreaker cb recloser autorecloser acr"),
    (Device::Fuse, "fuse cutout fusecutout fusedcutout dropoutfuse"),
    (Device::Valve, "valve gatevalve isolationvalve sluicevalve stopvalve butterflyvalve"),
    (
        Device::Disconnector,
        "disconnector disconnect disconnectswitch ds isolator switch loadbreakswitch loadswitch \
         lbs ls sectionaliser sectionalizer sectionalisingswitch sectionalizingswitch",
    ),
    (Device::Tie, "open tie tieswitch normallyopen normallyopenpoint openpoint nop"),
];

impl Device {
    /// Every kind of device.
    pub const ALL: &[Self] =
        &[Self::Breaker, Self::Fuse, Self::Valve, Self::Disconnector, Self::Tie];

    /// The name in files and results. That of a tie is `open`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Breaker => "breaker",
            Self::Fuse => "fuse",
            Self::Valve => "valve",
            Self::Disconnector => "disconnector",
            Self::Tie => "open",
        }
    }

    /// Whether it acts only after a switching time.
    pub const fn is_switched(self) -> bool {
        matches!(self, Self::Disconnector | Self::Tie)
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Reads a [`name`](Device::name) or another usual word, such as `CB`, `recloser`, `LBS`,
/// `sectionaliser`, `tie` or `normally open`, whatever its case and spacing.
impl FromStr for Device {
    type Err = NetworkError;

    fn from_str(text: &str) -> Result<Self, NetworkError> {
        let letters = text.chars().filter(|c| c.is_alphanumeric());
        let word: String = letters.flat_map(char::to_lowercase).collect();
        let found = WORDS.iter().find(|(_, words)| words.split(' ').any(|known| known == word));
        found
            .map(|&(device, _)| device)
            .ok_or_else(|| NetworkError::UnknownDevice { name: text.to_owned() })
    }
}

impl Edge {
    /// The vertex at one end.
    pub fn vertex(&self, end: End) -> VertexId {
        self.ends.both()[end as usize]
    }

    /// The end that is at `vertex`, if one is. For a self-loop that is the source end.
    pub fn end_at(&self, vertex: VertexId) -> Option<End> {
        End::BOTH.into_iter().find(|&end| self.vertex(end) == vertex)
    }

    /// The device at one end.
    pub fn device(&self, end: End) -> Option<Device> {
        self.attributes.asset().devices[end as usize]
    }

    /// How long switching takes at one end. It counts only where the device
    /// [is switched](Device::is_switched).
    pub fn switching_hours(&self, end: End) -> Option<f64> {
        self.attributes.asset().switching_hours[end as usize].map(Amount::get)
    }
}

impl Network {
    /// Puts a device at one end of an edge, in place of any that was there.
    ///
    /// # Errors
    /// If the edge is not of this network.
    pub fn set_device(
        &mut self,
        edge: EdgeId,
        end: End,
        device: Device,
    ) -> Result<(), NetworkError> {
        self.update_asset(edge.into(), |asset| asset.devices[end as usize] = Some(device))
    }

    /// Sets how long it takes, after a fault, to open or close the device at one end of an edge.
    ///
    /// # Errors
    /// If the edge is not of this network, or the time is negative or not finite.
    pub fn set_switching_hours(
        &mut self,
        edge: EdgeId,
        end: End,
        hours: f64,
    ) -> Result<(), NetworkError> {
        let hours = Amount::new("switching time", hours)?;
        self.update_asset(edge.into(), |asset| asset.switching_hours[end as usize] = Some(hours))
    }

    /// Gives `hours` to every switched device that has no time, and returns how many those were.
    ///
    /// # Errors
    /// If the time is negative or not finite.
    pub fn fill_switching_hours(&mut self, hours: f64) -> Result<usize, NetworkError> {
        Amount::new("switching time", hours)?;
        let untimed: Vec<_> = self.untimed_devices().collect();
        untimed.iter().try_for_each(|&(edge, end)| self.set_switching_hours(edge, end, hours))?;
        Ok(untimed.len())
    }

    /// Takes away every device, so that each edge and vertex is isolated by itself again.
    pub fn remove_devices(&mut self) {
        for edge in (0..self.edge_count()).map(EdgeId::new) {
            // The id is this network's own.
            let _ = self.update_asset(edge.into(), |asset| asset.devices = [None; 2]);
        }
    }

    /// Every device with its place, by edge and then by end.
    pub fn devices(&self) -> impl Iterator<Item = (EdgeId, End, Device)> + Clone {
        self.edges().flat_map(|(id, edge)| {
            End::BOTH.into_iter().filter_map(move |end| Some((id, end, edge.device(end)?)))
        })
    }

    /// The places of the devices that are switched but have no switching time.
    pub fn untimed_devices(&self) -> impl Iterator<Item = (EdgeId, End)> {
        let switched = self.devices().filter(|&(.., device)| device.is_switched());
        switched
            .map(|(edge, end, _)| (edge, end))
            .filter(|&(edge, end)| self[edge].switching_hours(end).is_none())
    }

    /// Whether any edge has a device.
    pub fn has_devices(&self) -> bool {
        self.devices().next().is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_usual_words_name_devices() {
        for &device in Device::ALL {
            assert_eq!(device.name().parse(), Ok(device));
        }
        let words = ["CB", "Recloser", "LBS", "sectionaliser", "tie", "Normally open"];
        let (breaker, switch, tie) = (Device::Breaker, Device::Disconnector, Device::Tie);
        assert_eq!(words.map(str::parse), [breaker, breaker, switch, switch, tie, tie].map(Ok));
        assert!("".parse::<Device>().is_err() && "no".parse::<Device>().is_err());
    }

    #[test]
    fn only_switched_devices_without_a_time_take_the_default() -> Result<(), NetworkError> {
        let bare = Network::from_edges([("a", "b"), ("b", "c")])?;
        let (mut network, [first, second]) = (bare.clone(), [0, 1].map(EdgeId::new));
        network.set_device(first, End::Source, Device::Breaker)?;
        network.remove_devices();
        assert_eq!(network, bare);

        network.set_device(first, End::Source, Device::Breaker)?;
        network.set_device(second, End::Source, Device::Disconnector)?;
        network.set_device(second, End::Target, Device::Tie)?;
        network.set_switching_hours(second, End::Source, 0.5)?;
        assert_eq!(network.fill_switching_hours(2.0)?, 1);
        let times = network.devices().map(|(edge, end, _)| network[edge].switching_hours(end));
        assert!(times.eq([None, Some(0.5), Some(2.0)]));
        assert!(network.fill_switching_hours(-1.0).is_err());
        Ok(())
    }
}
