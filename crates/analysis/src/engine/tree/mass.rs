//! The arithmetic of a pass: plain probabilities, ones with a slope, or ones of twice the digits.

use std::{
    fmt::Debug,
    ops::{Add, Mul},
};

use netrel_graph::Probability;

use crate::engine::{double::Double, sum::Sum};

/// A probability, with whatever else a pass carries beside it.
pub(super) trait Mass:
    Copy + Debug + Default + From<f64> + Add<Output = Self> + Mul<Output = Self> + Send + Sync
{
    type Sum: Copy + Default + Send + Sync;

    /// Its rounding errors, beside those of a float.
    const FINENESS: f64 = 1.0;

    /// The masses of being up and of being down, for what fails `rate` times a year while it is up.
    fn of_states(chance: Probability, rate: f64) -> [Self; 2];

    fn value(self) -> f64;

    /// The difference of the values.
    fn less(self, other: Self) -> f64 {
        self.value() - other.value()
    }

    /// The derivative of the value, if that is carried.
    fn slope(self) -> f64 {
        0.0
    }

    fn add_to(self, sum: &mut Self::Sum);

    fn total(sum: Self::Sum) -> Self;
}

/// A sum of masses whose rounding error does not grow with its length.
#[derive(Clone, Copy, Default)]
pub(super) struct Total<M: Mass>(M::Sum);

impl<M: Mass> Total<M> {
    #[inline]
    pub(super) fn add(&mut self, term: M) {
        term.add_to(&mut self.0);
    }

    #[inline]
    pub(super) fn total(self) -> M {
        M::total(self.0)
    }
}

impl Mass for f64 {
    type Sum = Sum;

    fn of_states(chance: Probability, _: f64) -> [Self; 2] {
        [chance.p(), chance.q()]
    }

    #[inline]
    fn value(self) -> f64 {
        self
    }

    #[inline]
    fn add_to(self, sum: &mut Sum) {
        sum.add(self);
    }

    #[inline]
    fn total(sum: Sum) -> Self {
        sum.total()
    }
}

/// The effect of a variable is the difference of two masses, which may agree in many digits.
impl Mass for Double {
    type Sum = Self;

    const FINENESS: f64 = 4.0 * f64::EPSILON;

    /// The two sum to exactly 1, or a variable would seem to matter where it does not.
    fn of_states(chance: Probability, _: f64) -> [Self; 2] {
        if chance.q() <= chance.p() {
            [Self::complement_of(chance.q()), chance.q().into()]
        } else {
            [chance.p().into(), Self::complement_of(chance.p())]
        }
    }

    #[inline]
    fn value(self) -> f64 {
        self.head
    }

    fn less(self, other: Self) -> f64 {
        self.minus(other)
    }

    #[inline]
    fn add_to(self, sum: &mut Self) {
        *sum = *sum + self;
    }

    #[inline]
    fn total(sum: Self) -> Self {
        sum
    }
}

/// A probability with its derivative, as every component's chance of failing grows by its failures
/// in a year. For an outage that is the sum of rate, chance of working and Birnbaum importance over
/// all components, which is how often the outage begins.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dual {
    value: f64,
    slope: f64,
}

impl From<f64> for Dual {
    fn from(value: f64) -> Self {
        Self { value, slope: 0.0 }
    }
}

impl Add for Dual {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, slope: self.slope + other.slope }
    }
}

impl Mul for Dual {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let slope = self.slope * other.value + self.value * other.slope;
        Self { value: self.value * other.value, slope }
    }
}

impl Mass for Dual {
    type Sum = (Sum, f64);

    fn of_states(chance: Probability, rate: f64) -> [Self; 2] {
        let slope = rate * chance.p();
        [Self { value: chance.p(), slope: -slope }, Self { value: chance.q(), slope }]
    }

    #[inline]
    fn value(self) -> f64 {
        self.value
    }

    fn slope(self) -> f64 {
        self.slope
    }

    #[inline]
    fn add_to(self, (values, slopes): &mut Self::Sum) {
        values.add(self.value);
        *slopes += self.slope;
    }

    #[inline]
    fn total((values, slope): Self::Sum) -> Self {
        Self { value: values.total(), slope }
    }
}
