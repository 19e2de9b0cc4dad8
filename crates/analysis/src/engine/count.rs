//! Whole numbers of any size.

use std::fmt;

use num_bigint::BigUint;

/// An exact count, of any size. It displays in decimal.
///
/// ```
/// use netrel_analysis::Count;
///
/// let count = Count::from(431);
/// assert!(count > Count::from(16));
/// assert_eq!((count.to_u64(), count.to_string()), (Some(431), "431".to_owned()));
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) BigUint);

impl Count {
    /// The count, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// The count, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }

    /// The count to about 16 digits, or infinity beyond the range of a float.
    pub fn to_f64(&self) -> f64 {
        let digits = self.0.iter_u64_digits().rev();
        digits.fold(0.0, |high, digit| high * 2f64.powi(64) + digit as f64)
    }

    /// The count in base 256, lowest digit first, as big-integer libraries read it.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_bytes_le()
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Self(count.into())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// About what a number of this many bits takes, with its allocation.
pub(crate) fn bytes_of(bits: u64) -> usize {
    size_of::<BigUint>() + 32 + (bits / 8) as usize
}
