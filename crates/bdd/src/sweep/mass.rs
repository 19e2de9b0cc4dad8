//! Sums of probability.

/// A sum of non-negative terms.
pub(super) trait Mass: Copy + Default + Send + Sync {
    fn of(term: f64) -> Self;
    fn add(&mut self, term: f64);
    fn total(self) -> f64;
}

impl Mass for f64 {
    #[inline]
    fn of(term: f64) -> Self {
        term
    }

    #[inline]
    fn add(&mut self, term: f64) {
        *self += term;
    }

    #[inline]
    fn total(self) -> f64 {
        self
    }
}

/// A sum that also adds up its own rounding errors (Knuth's two-sum).
///
/// Its total is within two roundings of the truth for up to 2^26 terms, however they are ordered.
/// That is what lets bounds state a small, rigorous margin.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Compensated {
    sum: f64,
    error: f64,
}

impl Mass for Compensated {
    #[inline]
    fn of(term: f64) -> Self {
        Self { sum: term, error: 0.0 }
    }

    #[inline]
    fn add(&mut self, term: f64) {
        let sum = self.sum + term;
        let absorbed = sum - self.sum;
        self.error += (self.sum - (sum - absorbed)) + (term - absorbed);
        self.sum = sum;
    }

    #[inline]
    fn total(self) -> f64 {
        self.sum + self.error
    }
}

/// `term` or 0, by a multiplication: a choice between floats would compile to a branch.
#[inline]
pub(super) fn only_if(condition: bool, term: f64) -> f64 {
    static FACTORS: [f64; 2] = [0.0, 1.0];
    term * std::hint::black_box(&FACTORS)[usize::from(condition)]
}
