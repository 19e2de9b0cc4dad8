//! How long a network lasts: exactly, or as far as that could be found.

use netrel_bdd::LimitError;
use netrel_graph::Probability;

use crate::{Approach, Basis, Ended, Figure};

/// How long a network lasts without repair, as [`lifetime`](crate::lifetime()) finds it.
#[derive(Clone, Debug)]
pub struct Survival {
    pub(super) mttf: f64,
    pub(super) points: Vec<(f64, Probability)>,
    pub(super) underflow: bool,
    pub(super) approach: Approach,
}

/// Answers with the same figures are equal, however they were found.
impl PartialEq for Survival {
    fn eq(&self, other: &Self) -> bool {
        (self.mttf, &self.points, self.underflow) == (other.mttf, &other.points, other.underflow)
    }
}

impl Survival {
    /// The mean time to failure, accurate to 1e-9 of itself. It is infinite if components that
    /// never fail connect the terminals, and 0 if nothing does.
    pub fn mttf(&self) -> f64 {
        self.mttf
    }

    /// Each time that was asked for, with the reliability `p` and the unreliability `q` at it.
    pub fn points(&self) -> &[(f64, Probability)] {
        &self.points
    }

    /// Whether a reliability or an unreliability is above 0 but below 1e-300. It is then given
    /// as 0, and every 0 at a time after 0 is such a value.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }

    /// How the answer was reached. It is always exact.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}

/// How long a network lasts without repair, as [`Mission::life`](crate::Mission::life) finds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Life {
    pub(super) mttf: Figure,
    pub(super) points: Vec<(f64, [Figure; 2])>,
    pub(super) underflow: bool,
    pub(super) samples: Option<u64>,
    pub(super) approach: Approach,
    pub(super) ended: Ended,
}

impl From<Survival> for Life {
    fn from(Survival { mttf, points, underflow, approach }: Survival) -> Self {
        let exact = |value: f64| Figure::certified(value.into(), true);
        let points =
            points.into_iter().map(|(time, own)| (time, [own.p(), own.q()].map(exact))).collect();
        Self { mttf: exact(mttf), points, underflow, samples: None, approach, ended: Ended::Exact }
    }
}

impl Life {
    /// The mean time to failure. It is infinite if components that never fail are enough, and 0 if
    /// not even all of them are.
    pub fn mttf(&self) -> Figure {
        self.mttf
    }

    /// Each time that was asked for, with the reliability and the unreliability at it.
    pub fn points(&self) -> &[(f64, [Figure; 2])] {
        &self.points
    }

    /// What the answer rests on. Some of its figures may be known better.
    pub fn basis(&self) -> Basis {
        let is_estimated = self.points.iter().any(|(_, own)| own[1].basis() == Basis::Estimate);
        Basis::new(self.ended == Ended::Exact, is_estimated || self.samples.is_some())
    }

    /// The scenarios behind an estimate of the mean.
    pub fn samples(&self) -> Option<u64> {
        self.samples
    }

    /// As [`Survival::underflowed`].
    pub fn underflowed(&self) -> bool {
        self.underflow
    }

    /// The limit that stopped the work, if one did.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// How the mean was reached.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }
}
