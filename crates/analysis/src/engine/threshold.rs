//! An amount of demand that an outage may pass.

use std::{fmt, str::FromStr};

use crate::AnalysisError;

/// A loss this near a threshold is not more than it. Above 1, that is a share of the threshold.
const MARGIN: f64 = 1e-9;

/// An amount of demand, in the demand's own unit or as a share of all of it.
///
/// It is read from `250` or from `5%`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Threshold {
    /// In the unit of the demands. Where no vertex has a demand, it counts vertices.
    Amount(f64),
    /// From 0 to 1.
    Share(f64),
}

impl Threshold {
    /// The amount, where the demands add up to `total`.
    pub(crate) fn amount(self, total: f64) -> Result<f64, AnalysisError> {
        match self {
            Self::Amount(amount @ 0.0..f64::INFINITY) => Ok(amount),
            Self::Share(share @ 0.0..=1.0) => Ok(share * total),
            _ => Err(invalid(self)),
        }
    }
}

/// The most that may be lost without passing `amount`, besides what is `always_lost`.
pub(crate) fn allowance(amount: f64, always_lost: f64) -> f64 {
    amount + MARGIN * amount.max(1.0) - always_lost
}

fn invalid(value: impl fmt::Display) -> AnalysisError {
    AnalysisError::invalid(
        "a threshold",
        value,
        "an amount of 0 or more, or a share from 0% to 100%",
    )
}

impl FromStr for Threshold {
    type Err = AnalysisError;

    fn from_str(text: &str) -> Result<Self, AnalysisError> {
        let read = match text.trim().strip_suffix('%') {
            Some(percent) => {
                percent.trim().parse().map(|percent: f64| Self::Share(percent / 100.0))
            }
            None => text.trim().parse().map(Self::Amount),
        };
        let threshold = read.map_err(|_| invalid(format!("`{text}`")))?;
        threshold.amount(0.0).map(|_| threshold)
    }
}

impl fmt::Display for Threshold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Amount(amount) => amount.fmt(f),
            // Fewer digits keep 7% from becoming 7.000000000000001%.
            Self::Share(share) => write!(f, "{}%", (share * 100.0) as f32),
        }
    }
}
