//! How a network stores what an owner records of an edge or a vertex.

use std::{fmt, num::NonZero};

use smol_str::SmolStr;

use crate::{Device, NetworkError, Probability};

/// A finite number, 0 or more. Unlike that of an `f64`, its `Option` takes no more room.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Amount(NonZero<u64>);

impl Amount {
    pub(crate) fn new(parameter: &'static str, value: f64) -> Result<Self, NetworkError> {
        // The sign bit is clear, so the sum stays in range.
        let bits = NetworkError::amount(parameter, value)?.to_bits();
        Ok(Self(NonZero::<u64>::MIN.saturating_add(bits)))
    }

    pub(crate) fn get(self) -> f64 {
        f64::from_bits(self.0.get() - 1)
    }
}

impl fmt::Debug for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// Every edge of a large network may have one, so it is packed, and short texts lie within it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Asset {
    pub(crate) name: Option<SmolStr>,
    pub(crate) kind: Option<SmolStr>,
    /// The length of an edge in km, or the demand of a vertex.
    pub(crate) size: Option<Amount>,
    pub(crate) fixed_failures_per_year: Option<Amount>,
    pub(crate) failures_per_km_year: Option<Amount>,
    pub(crate) repair_hours: Option<Amount>,
    pub(crate) customers: Option<Amount>,
    /// By [`End`](crate::End), as are the times.
    pub(crate) devices: [Option<Device>; 2],
    pub(crate) switching_hours: [Option<Amount>; 2],
    pub(crate) is_source: bool,
    pub(crate) is_geographic: bool,
}

pub(crate) static BLANK: Asset = Asset {
    name: None,
    kind: None,
    size: None,
    fixed_failures_per_year: None,
    failures_per_km_year: None,
    repair_hours: None,
    customers: None,
    devices: [None; 2],
    switching_hours: [None; 2],
    is_source: false,
    is_geographic: false,
};

impl Asset {
    pub(crate) fn failures_per_year(&self) -> Option<f64> {
        let fixed = self.fixed_failures_per_year.map(Amount::get);
        let Some(per_km) = self.failures_per_km_year.map(Amount::get) else { return fixed };
        let km = self.size.map(Amount::get).or((per_km == 0.0).then_some(0.0))?;
        Some((fixed.unwrap_or(0.0) + per_km * km).min(f64::MAX))
    }

    /// The probability that follows from the rate and the repair time.
    pub(crate) fn availability(&self) -> Option<Probability> {
        let derived = Probability::from_repair(self.failures_per_year()?, self.repair_hours?.get());
        // Both are in range, so only their product can fail, by overflowing.
        Some(derived.unwrap_or(Probability::ZERO))
    }
}
