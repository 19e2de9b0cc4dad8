//! Sums whose rounding error does not grow with their length.

/// The rounded sum, and what the rounding lost (Knuth).
#[inline]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let absorbed = sum - a;
    (sum, (a - (sum - absorbed)) + (b - absorbed))
}

/// A sum of non-negative terms, within two roundings of the truth for up to 2^26 of them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub(crate) fn add(&mut self, term: f64) {
        let (rounded, lost) = two_sum(self.rounded, term);
        *self = Self { rounded, lost: self.lost + lost };
    }

    #[inline]
    pub(crate) fn total(self) -> f64 {
        self.rounded + self.lost
    }
}

impl FromIterator<f64> for Sum {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }
}
