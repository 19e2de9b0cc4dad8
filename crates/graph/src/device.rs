//! Valves, breakers, fuses and switches: what keeps a fault from spreading.

use std::{fmt, str::FromStr};

use crate::NetworkError;

/// One of the two ends of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    /// The end at [`Edge::source`](crate::Edge::source).
    Source,
    /// The end at [`Edge::target`](crate::Edge::target).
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
}
