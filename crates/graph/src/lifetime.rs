//! How long a component lasts.

use std::fmt;

use crate::{NetworkError, Probability};

/// The distribution of a component's time to failure, with no repair.
///
/// The component survives to time `t` with probability `exp(-(t / scale)^shape)`.
/// A shape of 1 is the exponential distribution.
///
/// ```
/// let lifetime = netrel_graph::Lifetime::exponential(1e-3)?;
/// assert!((lifetime.survival(1000.0).p() - (-1.0f64).exp()).abs() < 1e-15);
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Lifetime {
    scale: f64,
    shape: f64,
}

impl Lifetime {
    /// A constant failure rate, per unit of time. A rate of 0 never fails.
    ///
    /// # Errors
    /// If `rate` is negative or not finite.
    pub fn exponential(rate: f64) -> Result<Self, NetworkError> {
        Ok(Self { scale: NetworkError::amount("failure rate", rate)?.recip(), shape: 1.0 })
    }

    /// A Weibull lifetime. An infinite scale never fails.
    ///
    /// # Errors
    /// If `scale` or `shape` is not above 0, or `shape` is not finite.
    pub fn weibull(scale: f64, shape: f64) -> Result<Self, NetworkError> {
        NetworkError::require(scale > 0.0, "Weibull scale", scale, "a number above 0")?;
        let valid = shape > 0.0 && shape.is_finite();
        NetworkError::require(valid, "Weibull shape", shape, "a finite number above 0")?;
        Ok(Self { scale, shape })
    }

    /// The time by which all but `1/e` of such components have failed.
    pub const fn scale(self) -> f64 {
        self.scale
    }

    /// The shape: below 1 for early failures, 1 for a constant rate, above 1 for wear.
    pub const fn shape(self) -> f64 {
        self.shape
    }

    /// The chance of still working at `time`. Nothing has failed by time 0.
    pub fn survival(self, time: f64) -> Probability {
        if time > 0.0 && self.scale.is_finite() {
            let hazard = (time / self.scale).powf(self.shape);
            Probability::balanced((-hazard).exp(), -(-hazard).exp_m1())
        } else {
            Probability::ONE
        }
    }
}

/// As the expression that makes it.
impl fmt::Debug for Lifetime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { scale: f64::INFINITY, shape } => {
                write!(f, "Lifetime::weibull(f64::INFINITY, {shape:?})?")
            }
            Self { scale, shape } => write!(f, "Lifetime::weibull({scale:?}, {shape:?})?"),
        }
    }
}
